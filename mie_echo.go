package tdmie

import "math"

// An echoOperator is H·T at one frequency. Its vectors hold the spheres end to end.
type echoOperator struct {
	workers      workerPool
	pairs        []spherePair
	offsets      []int
	factors      []complexMatrix
	column       int // of the factors
	translations []translation

	outgoing       []splitVector // by sphere
	here, there    splitVector
	gathered, sums complexMatrix
}

func (o *echoOperator) prepare(memory *scratch, s *scene, z complex128, degrees int) error {
	o.here, o.there = newSplitVector(memory, degrees*degrees), newSplitVector(memory, degrees*degrees)
	o.gathered, o.sums = memory.complexMatrix(1, degrees), memory.complexMatrix(2, degrees)
	for i := range s.spheres {
		o.outgoing = append(o.outgoing, newSplitVector(memory, o.offsets[i+1]-o.offsets[i]))
	}
	o.translations = make([]translation, len(o.pairs))
	return o.workers.alone().each(len(o.pairs), func(_, k int) error {
		p := &o.pairs[k]
		radii := [2]float64{s.spheres[p.spheres[0]].radius / s.radius, s.spheres[p.spheres[1]].radius / s.radius}
		o.translations[k] = newTranslation(memory, radii, p.distance/s.radius, p.degrees, z)
		return nil
	})
}

// turnAll takes a vector into the frame of a rotation, if there is one, or back. What is then rounding is zero,
// so that an order which nothing drives costs nothing.
func (o *echoOperator) turnAll(x []complex128, r *rotation, into bool) {
	for i := 0; r != nil && i < len(o.outgoing); i++ {
		own, matrices := x[o.offsets[i]:o.offsets[i+1]], r.back
		if into {
			matrices = r.into
		}
		o.here.load(own)
		o.there.rotate(o.here, matrices, degreeOf(len(own)))
		for k := range own {
			own[k] = complex(o.there[0][k], o.there[1][k])
		}
		for n := 0; into && n*n < len(own); n++ {
			degree := reals(own[n*n : (n+1)*(n+1)])
			for k, noise := 0, 4*epsilon*peak(degree); k < len(degree); k++ {
				if math.Abs(degree[k]) <= noise {
					degree[k] = 0
				}
			}
		}
	}
}

func (o *echoOperator) apply(dst, x []complex128) error {
	for i, u := range o.outgoing {
		for n := range o.factors[i].Rows {
			factor := o.factors[i].row(n)[o.column]
			for k := n * n; k < (n+1)*(n+1); k++ {
				z := factor * x[o.offsets[i]+k]
				u[0][k], u[1][k] = real(z), imag(z)
			}
		}
	}
	half := reals(o.gathered.Data)
	gathered := splitVector{half[:len(half)/2], half[len(half)/2:]}
	for k := range o.pairs {
		p := &o.pairs[k]
		if err := o.workers.ctx.Err(); err != nil {
			return err
		}
		for side, to := range p.spheres {
			sent, received := o.outgoing[p.spheres[1-side]], o.there
			if p.rotation != nil {
				o.here.rotate(sent, p.rotation.into, p.degrees[1-side])
				sent = o.here
			}
			if o.translations[k].apply(received, sent, side, gathered, o.sums); p.rotation != nil {
				o.here.rotate(received, p.rotation.back, p.degrees[side])
				received = o.here
			}
			for i := range p.degrees[side] * p.degrees[side] {
				dst[o.offsets[to]+i] += complex(received[0][i], received[1][i])
			}
		}
	}
	return nil
}
