package tdmie

import "math"

// A degreeNeed is what decides a sphere's degrees at one frequency: they keep a level, where the waves have a
// weight of at most 1 beside the strongest.
type degreeNeed struct{ ka, level, weight float64 }

// A degreeCut says how few of a sphere's degrees a weak wave needs. Beyond ka they fall geometrically beside
// a neighbour, so that a part of those will do, and never slower than a plane wave's.
type degreeCut struct{ ka, part, least float64 }

// cutsFor returns the cuts for waves that are weaker by a further factor.
func cutsFor(needs []degreeNeed, factor float64) []degreeCut {
	cuts := make([]degreeCut, len(needs))
	for i, n := range needs {
		level := min(n.level/(n.weight*factor), 1)
		cuts[i] = degreeCut{n.ka, min(math.Log(level)/math.Log(n.level), 1), degreesAt(n.ka, 0, level)}
	}
	return cuts
}

// spared returns the degrees of a pair after the cuts.
func spared(p *spherePair, cuts []degreeCut) (degrees [2]int) {
	for side, i := range p.spheres {
		c := cuts[i]
		degrees[side] = min(p.degrees[side], int(max(c.ka+c.part*(float64(p.degrees[side])-c.ka)+leastDegrees, c.least)))
	}
	return degrees
}

// An echoOperator is H·T at one frequency. Its vectors hold the spheres end to end.
type echoOperator struct {
	workers      workerPool
	pairs, whole []spherePair // as they are translated, and before any cut
	needs        []degreeNeed
	offsets      []int
	factors      []complexMatrix
	column       int // of the factors
	translations []translation

	outgoing []splitVector // by sphere
	heard    [][]int       // by sphere: its pairs
	rooms    []echoRoom    // by worker
}

// An echoRoom is what one worker needs to work in.
type echoRoom struct {
	here, there, gathered splitVector
	sums                  complexMatrix
}

func (o *echoOperator) prepare(memory *scratch, s *scene, z complex128, degrees int) error {
	for range min(o.workers.size, len(s.spheres)) {
		o.rooms = append(o.rooms, echoRoom{
			newSplitVector(memory, degrees*degrees), newSplitVector(memory, degrees*degrees), newSplitVector(memory, degrees), memory.complexMatrix(2, degrees),
		})
	}
	o.heard, o.translations = make([][]int, len(s.spheres)), make([]translation, len(o.pairs))
	for i := range s.spheres {
		o.outgoing = append(o.outgoing, newSplitVector(memory, o.offsets[i+1]-o.offsets[i]))
	}
	for k, p := range o.pairs {
		for _, i := range p.spheres {
			o.heard[i] = append(o.heard[i], k)
		}
	}
	if o.workers.size > 1 {
		memory = nil // goroutines cannot share it
	}
	return o.workers.each(len(o.pairs), func(_, k int) error {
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
		o.rooms[0].here.load(own)
		o.rooms[0].there.rotate(o.rooms[0].here, matrices, degreeOf(len(own)))
		for k := range own {
			own[k] = complex(o.rooms[0].there[0][k], o.rooms[0].there[1][k])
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

func (o *echoOperator) apply(dst, x []complex128, fallen float64) error {
	cuts := cutsFor(o.needs, min(responseMargin*fallen, 1))
	for i, u := range o.outgoing {
		for n := range o.factors[i].Rows {
			factor := o.factors[i].row(n)[o.column]
			for k := n * n; k < (n+1)*(n+1); k++ {
				z := factor * x[o.offsets[i]+k]
				u[0][k], u[1][k] = real(z), imag(z)
			}
		}
	}
	return o.workers.each(len(o.heard), func(worker, to int) error {
		room := &o.rooms[worker]
		for _, k := range o.heard[to] {
			p, side := &o.pairs[k], 0
			if p.spheres[1] == to {
				side = 1
			}
			degrees := spared(&o.whole[k], cuts)
			sent, received := o.outgoing[p.spheres[1-side]], room.there
			if p.rotation != nil {
				room.here.rotate(sent, p.rotation.into, degrees[1-side])
				sent = room.here
			}
			if o.translations[k].apply(received, sent, side, degrees, room.gathered, room.sums); p.rotation != nil {
				room.here.rotate(received, p.rotation.back, degrees[side])
				received = room.here
			}
			for i := range degrees[side] * degrees[side] {
				dst[o.offsets[to]+i] += complex(received[0][i], received[1][i])
			}
		}
		return nil
	})
}
