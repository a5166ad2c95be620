package tdmie

import (
	"math"
	"slices"
)

// addEchoesOnLine is addTurnedEchoes for spheres on a line. The orders do not mix there, so each is a small system of its own,
// and one that the waves hardly drive costs nothing.
func (y *echoSystem) addEchoesOnLine(excitations []complexMatrix) error {
	memory := borrowScratch()
	defer memory.release()
	given, echoes := excitations, excitations
	if y.frame.rotation != nil {
		turned, back := y.newVector(memory, squared), y.newVector(memory, squared)
		clear(back.all)
		given, echoes = turned.spheres, back.spheres
		for i, e := range excitations {
			y.frame.rotation.turn(given[i], e, y.layouts[i].degrees, true)
		}
	}
	op, cuts, orders := lineOperator{echoSystem: y}, cutsFor(y.needs, 1), 0
	for k := range y.frame.pairs {
		op.translations = append(op.translations, y.translation(memory, &y.frame.pairs[k], cuts))
		op.pairDegrees, orders = append(op.pairDegrees, spared(&y.frame.pairs[k], cuts)), max(orders, op.translations[k].few)
	}
	op.matrices = make([]complexMatrix, len(op.translations))
	driven := 0
	for _, l := range y.layouts {
		driven = max(driven, l.degrees)
	}
	orders = min(orders, driven)
	op.target = y.target / math.Sqrt(float64(2*orders-1))
	for m := range orders {
		if err := op.addOrder(echoes, given, m); err != nil {
			return err
		}
	}
	for i := 0; y.frame.rotation != nil && i < len(excitations); i++ {
		y.frame.rotation.turn(excitations[i], echoes[i], y.degrees[i], false)
	}
	return nil
}

// A lineOperator is H for the orders ±m of spheres on a line.
type lineOperator struct {
	*echoSystem
	translations []translation // by pair
	pairDegrees  [][2]int
	matrices     []complexMatrix
	target       float64 // of an order
}

// addOrder adds the echoes of the orders ±m of an excitation.
func (o *lineOperator) addOrder(echoes, given []complexMatrix, m int) error {
	memory := borrowScratch()
	defer memory.release()
	for k := range o.translations {
		o.matrices[k] = o.translations[k].next(memory)
	}
	rows := func(degrees int) int { return max(degrees-m, 0) }
	b, outgoing := o.newVector(memory, rows), o.newVector(memory, rows)
	factors, first := memory.complexes(len(b.all)), memory.complexes(len(b.all))
	for i, own := range o.factors {
		copy(factors[b.offsets[i]:b.offsets[i+1]], own.Data[min(m, own.Rows)*len(o.s):])
	}
	apply := func(dst, x []complex128, _ float64) error {
		multiply(outgoing.all, factors, x)
		return o.apply(dst, outgoing, m)
	}
	for signed := -m; signed <= m; signed += max(2*m, 1) {
		clear(b.all)
		for i, own := range b.spheres {
			for n := m; n < o.layouts[i].degrees; n++ {
				copy(own.row(n-m), given[i].row(realIndex(n, signed)))
			}
		}
		if norm(b.all) == 0 {
			continue
		}
		clear(first)
		if err := apply(first, b.all, 1); err != nil {
			return err
		}
		clear(b.all)
		o.target = max(o.target, epsilon*o.size(first))
		if err := o.iterate(b.all, first, apply, o.target); err != nil {
			return err
		}
		for i, own := range b.spheres {
			for k := range own.Rows {
				sums := echoes[i].row(realIndex(m+k, signed))
				for j, v := range own.row(k) {
					sums[j] += v
				}
			}
		}
	}
	return nil
}

// apply adds H times the outgoing waves to dst.
func (o *lineOperator) apply(dst []complex128, outgoing echoVector, m int) error {
	return o.workers.each(len(o.degrees), func(_, to int) error {
		w := len(o.s)
		c := combination{dst: dst[outgoing.offsets[to]:], width: w, dstStride: w, xStride: w, scale: 1 / o.radius(to), adds: true}
		for _, k := range o.heard[to] {
			if p, h := &o.frame.pairs[k], o.matrices[k]; h.Rows > 0 {
				side := slices.Index(p.spheres[:], to)
				c.rows, c.terms, c.x = o.pairDegrees[k][side]-m, o.pairDegrees[k][1-side]-m, outgoing.spheres[p.spheres[1-side]].Data
				o.translations[k].carry(&c, h, side)
			}
		}
		return nil
	})
}

// turn sets the lower degrees of dst to those of x in the rotation's frame, or else adds them to dst in the caller's.
func (r *rotation) turn(dst, x complexMatrix, degrees int, into bool) {
	c := combination{width: x.Cols, dstStride: dst.Stride, xStride: x.Stride, down: 1, scale: 1, adds: !into}
	matrices := r.back
	if into {
		matrices = r.into
	}
	for n, m := range matrices[:degrees] {
		c.dst, c.rows, c.x, c.terms, c.across = dst.Data[n*n*dst.Stride:], m.Cols, x.Data[n*n*x.Stride:], m.Rows, m.Stride
		c.byReal(m.Data)
	}
}
