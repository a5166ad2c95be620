package tdmie

import (
	"math"
	"math/cmplx"
	"slices"
	"sync"
)

// A condensation eliminates the unknowns inside a layered body, interface by interface, which is
// Gaussian elimination on the block-banded system. That leaves one unknown a degree on the surface,
//
//	w = d + (s + n + 1)·c,
//
// which is about the incoming wave. Every field is a filter on it, with taps that last as long as the
// body rings, or as its loss remembers.
type condensation struct {
	stack stack
	grid  *symbolGrid
	spare int // nodes

	mu    sync.Mutex
	inner map[float64][][3]filter // by radius, degree and component, as far as they are worth keeping
}

// readoutReach is how far the filters on w read ahead.
const readoutReach = 112

// condensationLength returns the length of the grid for so many steps, and the nepers over that length.
// Undoing the damping magnifies the rounding of the symbols, which is ten times larger with a solid. The
// twin has another length, so it shows what is left of both.
func condensationLength(st stack, steps, tolerance float64) (length, nepers float64) {
	rounding := 1e3 * epsilon
	if slices.ContainsFunc(st.layers, func(l layer) bool { return l.solid() }) {
		rounding *= 10
	}
	gain := min(max(tolerance/rounding, 20), 1e4)
	nepers = -math.Log(wrapShare * tolerance)
	return max((steps+readoutReach)*nepers/math.Log(gain), steps+4*symbolReach), nepers
}

func newCondensation(basis *marchBasis, st stack, t timeline, tolerance float64) *condensation {
	length, nepers := condensationLength(st, float64(t.count), tolerance)
	grid := newSymbolGrid(basis, t.step, t.count+readoutReach, length*(1+float64(basis.spareNodes)/100), nepers)
	return &condensation{stack: st, grid: grid, spare: basis.spareNodes, inner: map[float64][][3]filter{}}
}

// condensationCost returns what the symbols of so many degrees take.
func condensationCost(st stack, degrees int, step, steps, tolerance float64) cost {
	length, _ := condensationLength(st, steps, tolerance)
	c := cost{held: 3 * length * float64(degrees+1), scratch: 4 * length}
	for _, l := range append(st.layers[:len(st.layers):len(st.layers)], layer{radius: 1, waves: 1, speeds: [2]float64{1}}) {
		nodes, waves := gaussCount(degrees, math.Pi*l.radius/(l.speeds[l.waves-1]*step)), float64(l.waves)
		c.work += length / 2 * waves * (float64(degrees)*(40*nodes+4000*waves) + 2000*nodes)
		c.scratch = max(c.scratch, 4*length+18*waves*symbolStrip*nodes+32*symbolStrip*float64(degrees))
	}
	return c
}

// freedoms are the one or two states that everything within a radius allows, each with the components of
// the field that it sets up at some radius further in.
type freedoms struct {
	states [2]interfaceState
	fields [3][2]complex128
}

// carry takes the freedoms through a layer that has so many waves, at value j of s.
func (y *freedoms) carry(l *layerSymbol, j, waves int) {
	if thinness := l.thinness(l.n, j); thinness < 1 {
		motion := l.motion(l.n, j)
		for k := range waves {
			y.states[k] = motion.integrate(y.states[k], l.radii, thinness)
		}
		return
	}
	e, weight := l.equations(j), complex(1/float64(max(l.n*(l.n+1), 1)), 0)
	if l.n == 1 {
		weight *= reciprocal(l.s[j] * l.s[j])
	}
	y.cross(&e, waves, l.inner == nil, weight)
}

// cross is carry by the layer's equations. Its outgoing equations give the inner amplitudes from the
// outer state. The regular ones then constrain that state, and by reciprocity the constraints, turned a
// quarter, are the states that satisfy them. weight is that of the tangential parts in the product.
func (y *freedoms) cross(e *layerEquations, waves int, centre bool, weight complex128) {
	constraints := e.regular[outerSide]
	solve, through := square{{0, 0}, {0, 1}}, square{}
	for w := 0; w < waves && !centre; w++ {
		for k := range waves {
			solve[w][k], through[w][k] = e.outgoing[innerSide][w].dot(&y.states[k]), e.regular[innerSide][w].dot(&y.states[k])
		}
	}
	if !centre {
		solve = solve.inverse()
		through = through.times(solve)
		for w := range waves {
			constraints[w] = constraints[w].plus(-through[w][0], e.outgoing[outerSide][0]).plus(-through[w][1], e.outgoing[outerSide][1])
		}
	}
	var back square
	y.states[1] = interfaceState{}
	for k, c := range constraints[:waves] {
		if y.states[k] = (interfaceState{-c[normalPart], c[radialPart]}); waves == 2 {
			y.states[k][tangentialPart], y.states[k][shearPart] = -c[shearPart]*weight, c[tangentialPart]*weight
		}
		back[0][k], back[1][k] = e.outgoing[outerSide][0].dot(&y.states[k]), e.outgoing[outerSide][1].dot(&y.states[k])
	}
	back = solve.times(back)
	for of := range y.fields {
		y.fields[of] = back.after(y.fields[of])
	}
}

// enter takes the freedoms from layer i of a stack into the one around it.
func (y *freedoms) enter(st stack, i, n int, s complex128) {
	if inner, outer := wavesOf(st, i, n), wavesOf(st, i-1, n); inner > outer { // a fluid bears no shear
		a, b := y.states[1][shearPart], -y.states[0][shearPart]
		scale := 1 / (cmplx.Abs(a) + cmplx.Abs(b))
		keep := square{{scaleBy(scale, a)}, {scaleBy(scale, b)}}
		sum := interfaceState{}.plus(keep[0][0], y.states[0]).plus(keep[1][0], y.states[1])
		y.states = [2]interfaceState{{sum[radialPart], sum[normalPart]}}
		for of := range y.fields {
			y.fields[of] = keep.after(y.fields[of])
		}
	} else if inner < outer { // the solid may slip
		y.states[1] = interfaceState{tangentialPart: 1}
	}
	if inner, outer := movesFreely(st, i, n), movesFreely(st, i-1, n); inner && !outer {
		y.states[0][radialPart] /= s * s
	} else if outer && !inner {
		y.states[0][radialPart] *= s * s
	}
}

// sweep returns the one state that a stack allows on its surface, scaled so that w is 1, by degree and then
// by value of s. Its fields are those at the outer radius of the observed layer, if that is not −1.
func (c *condensation) sweep(workers workerPool, st stack, degrees int, s []complex128, observed int) ([]freedoms, error) {
	all := make([]freedoms, degrees*len(s))
	for k := 0; k < len(all) && st.core.radius > 0; k++ {
		all[k].states = coreFreedoms(st, k/len(s), s[k%len(s)])
	}
	for i := len(st.layers) - 1; i >= 0; i-- {
		if err := c.crossLayer(workers, all, st, i, s, i == observed); err != nil {
			return nil, err
		}
	}
	for k := range all {
		y := &all[k]
		over := 1 / (y.states[0][radialPart] + (s[k%len(s)]+complex(float64(k/len(s)+1), 0))*y.states[0][normalPart])
		y.states[0] = interfaceState{}.plus(over, y.states[0])
		for of := range y.fields {
			y.fields[of][0] *= over
		}
	}
	return all, nil
}

func (c *condensation) crossLayer(workers workerPool, all []freedoms, st stack, i int, s []complex128, observe bool) error {
	memory, degrees := borrowScratch(), len(all)/len(s)
	defer memory.release()
	symbol := newLayerSymbol(memory, &st.layers[i], st.innerRadius(i), s, degrees, c.spare)
	for n := range degrees {
		if err := workers.ctx.Err(); err != nil {
			return err
		}
		symbol.seek(n, movesFreely(st, i, n))
		waves := wavesOf(st, i, n)
		for j, z := range s {
			y := &all[n*len(s)+j]
			if y.carry(symbol, j, waves); observe {
				for of, observer := range symbol.observers(j) {
					y.fields[of] = [2]complex128{observer.dot(&y.states[0]), observer.dot(&y.states[1])}
				}
			}
			y.enter(st, i, n, z)
		}
	}
	return nil
}

// symbols returns three symbols of each degree, which fill makes from the swept states of a strip.
func (c *condensation) symbols(workers workerPool, st stack, degrees, observed int, fill func(s []complex128, swept []freedoms, out [][3]complex128) error) (complexMatrix, error) {
	all := newComplexMatrix(3*degrees, len(c.grid.s))
	return all, workers.each(c.grid.strips(), func(_, i int) error {
		s, first := c.grid.strip(i)
		swept, err := c.sweep(workers, st, degrees, s, observed)
		if err != nil {
			return err
		}
		out := make([][3]complex128, len(swept))
		err = fill(s, swept, out)
		for k, three := range out {
			for m, v := range three {
				all.row(3*(k/len(s)) + m)[first+k%len(s)] = v
			}
		}
		return err
	})
}

// discretisers returns what makes the discretisers of the degrees below a count. It calls progress with
// the fractions of its work as they are done.
func (c *condensation) discretisers(workers workerPool, degrees int, progress func(float64) error) (func() discretiser, error) {
	symbols, err := c.symbols(workers, c.stack, degrees, -1, func(s []complex128, swept []freedoms, out [][3]complex128) error {
		memory := borrowScratch()
		defer memory.release()
		exterior := exteriorSymbol(memory, s, degrees, c.spare)
		for k := range swept {
			if k%len(s) == 0 {
				exterior.seek(k/len(s), true)
			}
			row, y := exteriorRow(exterior, k%len(s)), &swept[k].states[0]
			out[k] = [3]complex128{traceC: y[normalPart], traceD: y[radialPart], 2: row.dot(y)}
		}
		return progress(1 / float64(c.grid.strips()))
	})
	return func() discretiser {
		transform := c.grid.transform()
		return func(memory *scratch, n int, target float64) (*scheme, error) {
			z := system{{transform.taps(memory, symbols.row(3*n+2))}}
			s := eliminatedScheme(memory, []trace{traceIncoming}, eliminate(memory, z, target), target)
			for _, on := range [...]trace{traceC, traceD} {
				s.readouts = append(s.readouts, readout{on, 0, fadedAhead(memory, transform.taps(memory, symbols.row(3*n+int(on))), readoutReach)})
			}
			s.unbounded = true
			return s, nil
		}
	}, err
}

// keptTaps bounds the taps of the inner filters that a condensation keeps.
const keptTaps = 1 << 23

// innerFilters returns, by degree and component, the filters from w to a radius inside.
func (c *condensation) innerFilters(workers workerPool, degrees int, radius float64) ([][3]filter, error) {
	c.mu.Lock()
	filters := c.inner[radius]
	c.mu.Unlock()
	if filters != nil {
		return filters, nil
	}
	st, at := splitFor(c.stack, radius)
	symbols, err := c.symbols(workers, st, degrees, st.find(at), func(_ []complex128, swept []freedoms, out [][3]complex128) error {
		for k, y := range swept {
			out[k] = [3]complex128{y.fields[0][0], y.fields[1][0], y.fields[2][0]}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	filters, transform := make([][3]filter, degrees), c.grid.transform()
	if err := workers.alone().each(3*degrees, func(_, i int) error {
		filters[i/3][i%3] = fadedAhead(nil, transform.taps(nil, symbols.row(i)), readoutReach)
		return nil
	}); err != nil {
		return nil, err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if float64(len(c.inner)+1)*3*float64(degrees)*float64(c.grid.back) <= keptTaps {
		c.inner[radius] = filters
	}
	return filters, nil
}
