package tdmie

import (
	"math/cmplx"
	"slices"
)

// The series carries the states that the inner layers allow outwards, from interface to interface.
// docs/method.md derives it.

// leastLaplace and leastRadius stand for zero. They change nothing to rounding, and products of their
// powers do not underflow.
const (
	leastLaplace = 1e-20
	leastRadius  = 1e-16
)

func (layeredBody) traces() []trace { return []trace{traceC, traceD} }

// terms takes its rounding from the sweep of docs/accuracy.md.
func (b layeredBody) terms() (work, rounding float64) {
	work = 1
	for _, l := range b.layers {
		work += float64(l.waves * l.waves * l.waves)
	}
	return work, 2 * float64(len(b.layers))
}

func (b layeredBody) admittance(num, den complexMatrix, s []complex128) {
	memory := borrowScratch()
	defer memory.release()
	s = awayFromZero(s)
	y, squares := sweepOutwards(memory, b.stack, num.Rows, s, -1, scalar), memory.complexes(len(s))
	multiply(squares, s, s)
	for n := range num.Rows {
		multiply(num.row(n), y.u.row(n), squares)
	}
	for k, t := range y.t.Data {
		scale := 1 / (roughSize(num.Data[k]) + roughSize(t))
		num.Data[k], den.Data[k] = scaleBy(scale, num.Data[k]), scaleBy(scale, t)
	}
}

func (b layeredBody) inward(_ *scratch, degrees int, s []complex128) func(*scratch, shell) complexMatrix {
	return func(memory *scratch, at shell) complexMatrix {
		st, inner := b.splitAt(max(at.radius, leastRadius*b.layers[len(b.layers)-1].radius))
		s := awayFromZero(s)
		y := sweepOutwards(memory, st, degrees, s, inner, at.component)
		for n := range degrees { // t is ρs² times the potential
			divide(y.t.row(n), y.t.row(n), s, 0)
			divide(y.t.row(n), y.t.row(n), s, 0)
		}
		divide(y.field.Data, y.field.Data, y.t.Data, 0)
		return y.field
	}
}

func awayFromZero(s []complex128) []complex128 {
	if len(s) == 1 && cmplx.Abs(s[0]) < leastLaplace {
		return []complex128{complex(0, leastLaplace)}
	}
	return s
}

// sweepOutwards returns the state that the stack allows a fluid around it. Its field is a component at
// the outer radius of one layer, unless that is −1.
func sweepOutwards(memory *scratch, st stack, degrees int, s []complex128, observed int, of component) *stateTable {
	all := &stateTable{u: memory.complexMatrix(degrees, len(s)), t: memory.complexMatrix(degrees, len(s)), field: memory.complexMatrix(degrees, len(s))}
	if slices.ContainsFunc(st.layers, func(l layer) bool { return l.solid() }) {
		all.rest = memory.complexMatrix(degrees*len(s), restValues)
	}
	all.setCore(st.core, s)
	for i := len(st.layers) - 1; i >= 0; i-- {
		l, memory := &st.layers[i], borrowScratch()
		crossing := newLayerCrossing(memory, l, st.innerRadius(i), degrees, s)
		if underSolid := i > 0 && st.layers[i-1].solid(); l.solid() {
			crossing.carrySolid(all, i == observed, of, underSolid)
		} else if crossing.carryFluid(memory, all, i < observed); underSolid { // the solid may slip
			all.setSecond(modeState{v: 1})
		}
		if i == observed && !l.solid() {
			crossing.observeFluid(all, of)
		}
		if memory.release(); i%rescaleInterval == rescaleInterval-1 {
			all.rescale()
		}
	}
	return all
}

// setCore sets the states that a core allows.
func (s *stateTable) setCore(c core, laplace []complex128) {
	clear(s.field.Data)
	if !finite(c.impedance) {
		clear(s.u.Data)
		s.t.fill(1)
		s.setSecond(modeState{shear: 1})
		return
	}
	s.u.fill(1)
	for n := range s.t.Rows {
		multiplyAdd(s.t.row(n), c.radius*c.impedance, laplace, ones, 0, ones)
	}
	s.setSecond(modeState{v: 1})
}

// setSecond gives a state without shear a second one, beyond degree 0.
func (s *stateTable) setSecond(second modeState) {
	clear(s.rest.Data)
	for k := s.u.Cols; k < s.rest.Rows; k++ {
		s.rest.Data[k*restValues+4], s.rest.Data[k*restValues+5] = second.v, second.shear
	}
}
