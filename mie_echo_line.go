package tdmie

import (
	"math"
	"slices"
)

// addEchoesOnLine is addTurnedEchoes for spheres on a line. The orders do not mix there, so each is a small system of its own,
// which takes only the iterations that it needs.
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
	op := y.newLineOperator(memory)
	for m := range op.orders {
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
	orders int     // that the waves drive, and a pair exchanges
	target float64 // of an order

	translations []translation // by pair, as the next two
	pairDegrees  [][2]int
	matrices     []orderMatrix
}

func (y *echoSystem) newLineOperator(memory *scratch) *lineOperator {
	o := &lineOperator{echoSystem: y, matrices: make([]orderMatrix, len(y.frame.pairs))}
	cuts, exchanged, driven := cutsFor(y.needs, 1), 0, 0
	for k := range y.frame.pairs {
		p := &y.frame.pairs[k]
		o.translations, o.pairDegrees = append(o.translations, y.translation(memory, p, cuts)), append(o.pairDegrees, spared(p, cuts))
		exchanged = max(exchanged, o.translations[k].few)
	}
	for _, l := range y.layouts {
		driven = max(driven, l.degrees)
	}
	o.orders = min(exchanged, driven)
	o.target = y.target / math.Sqrt(float64(2*o.orders-1))
	return o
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
			if p, h := &o.frame.pairs[k], &o.matrices[k]; h.Rows > 0 {
				side := slices.Index(p.spheres[:], to)
				c.rows, c.terms, c.x = o.pairDegrees[k][side]-m, o.pairDegrees[k][1-side]-m, outgoing.spheres[p.spheres[1-side]].Data
				h.carry(&c, side)
			}
		}
		return nil
	})
}
