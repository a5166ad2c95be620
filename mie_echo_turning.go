package tdmie

import "slices"

// addTurnedEchoes adds the echoes of spheres anywhere to each one's excitation, by real harmonic.
func (y *echoSystem) addTurnedEchoes(excitations []complexMatrix) error {
	memory := borrowScratch()
	defer memory.release()
	op, err := y.newTurningOperator(memory)
	if err != nil {
		return err
	}
	b, factors := y.newVector(memory, squared), y.newVector(memory, squared)
	for i, e := range excitations {
		copyRows(b.spheres[i], e)
		for n := range y.degrees[i] {
			repeat(factors.spheres[i].slice(n*n, 2*n+1).Data, y.factors[i].row(n))
		}
	}
	outgoing, first := y.newVector(memory, squared), memory.zeros(len(b.all))
	apply := func(dst, x []complex128, fallen float64) error {
		multiply(outgoing.all, factors.all, x)
		return op.apply(dst, outgoing, fallen)
	}
	if err := apply(first, b.all, 1); err != nil {
		return err
	}
	target := max(y.target, epsilon*y.size(first))
	if monopoles := y.newMonopoleSolver(b.offsets, func(k int) []complex128 { return op.matrices[k][0].Data }); monopoles != nil {
		err = monopoles.iterate(y, b.all, first, apply, target)
	} else {
		err = y.iterate(b.all, first, apply, target)
	}
	for i, e := range excitations {
		copyRows(e, b.spheres[i])
	}
	return err
}

// A turningOperator is H, for spheres that are not on a line. It turns the waves into each pair's frame, and back.
type turningOperator struct {
	*echoSystem
	matrices [][]orderMatrix // by pair and order
	rooms    []complexMatrix // by worker: the waves that are sent and received in a pair's frame, by order and degree
}

func (y *echoSystem) newTurningOperator(memory *scratch) (*turningOperator, error) {
	pairs, cuts, most := y.frame.pairs, cutsFor(y.needs, 1), slices.Max(y.degrees)
	o := &turningOperator{echoSystem: y, matrices: make([][]orderMatrix, len(pairs))}
	for range min(y.workers.size, len(y.degrees)) {
		o.rooms = append(o.rooms, memory.complexMatrix(2, 2*most*(most+1)*len(y.s)))
	}
	if y.workers.size > 1 {
		memory = nil // goroutines cannot share it
	}
	return o, y.workers.each(len(pairs), func(_, k int) error {
		tables := borrowScratch()
		defer tables.release()
		t := y.translation(tables, &pairs[k], cuts)
		o.matrices[k] = make([]orderMatrix, t.few)
		for m := range t.few {
			o.matrices[k][m] = t.next(memory)
		}
		return nil
	})
}

// apply adds H times the outgoing waves to dst. Once the residual has fallen, fewer degrees will do.
func (o *turningOperator) apply(dst []complex128, outgoing echoVector, fallen float64) error {
	cuts := cutsFor(o.needs, min(responseMargin*fallen, 1))
	return o.workers.each(len(o.degrees), func(worker, to int) error {
		for _, k := range o.heard[to] {
			p := &o.frame.pairs[k]
			side := slices.Index(p.spheres[:], to)
			o.send(dst[outgoing.offsets[to]:], outgoing.spheres[p.spheres[1-side]].Data, k, side, spared(p, cuts), o.rooms[worker])
		}
		return nil
	})
}

// send adds to dst the excitation on one side of pair k, from the outgoing waves x of the other.
func (o *turningOperator) send(dst, x []complex128, k, side int, degrees [2]int, room complexMatrix) {
	p, w, orders := &o.frame.pairs[k], len(o.s), min(degrees[0], degrees[1])
	stride := (max(degrees[0], degrees[1]) | 1) * w // odd, so that the orders do not compete for the cache
	at := func(n, m int) int { return (orders-1+m)*stride + n*w }
	sent, received := room.row(0), room.row(1)

	c := combination{width: w, dstStride: stride, xStride: w, down: 1, scale: 1}
	for n, turn := range p.rotation.into[:degrees[1-side]] {
		m := min(n, orders-1)
		c.dst, c.rows, c.x, c.terms, c.across = sent[at(n, -m):], 2*m+1, x[n*n*w:], 2*n+1, turn.Stride
		c.byReal(turn.Data[n-m:])
	}
	c.dstStride = w
	for m := range orders {
		c.rows, c.terms = degrees[side]-m, degrees[1-side]-m
		for signed := -m; signed <= m; signed += max(2*m, 1) {
			c.dst, c.x = received[at(m, signed):], sent[at(m, signed):]
			o.matrices[k][m].carry(&c, side)
		}
	}
	c.xStride, c.across, c.scale, c.adds = stride, 1, 1/o.radius(p.spheres[side]), true
	for n, turn := range p.rotation.into[:degrees[side]] {
		m := min(n, orders-1)
		c.dst, c.rows, c.x, c.terms, c.down = dst[n*n*w:], 2*n+1, received[at(n, -m):], 2*m+1, turn.Stride
		c.byReal(turn.Data[n-m:])
	}
}
