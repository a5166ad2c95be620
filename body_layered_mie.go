package tdmie

import (
	"math"
	"math/cmplx"
	"slices"
)

// The series carries the states that the inner layers allow outwards, from interface to interface.
// docs/layers.md derives it.

// leastLaplace and leastRadius stand for zero. They change nothing to rounding, and products of their
// powers do not underflow.
const (
	leastLaplace = 1e-20
	leastRadius  = 1e-16
)

func (layeredBody) traces() []trace { return []trace{traceC, traceD} }

// terms counts the rounding of the layers as independent. The sweeps of docs/accuracy.md bear out the factor.
func (b layeredBody) terms() (work, rounding float64) {
	work = 1
	for _, l := range b.layers {
		work += float64(l.waves * l.waves * l.waves)
	}
	return work, 8 * math.Sqrt(float64(len(b.layers)))
}

func (b layeredBody) admittance(memory *scratch, degrees int, s []complex128) (num, den complexMatrix) {
	s = awayFromZero(s)
	y, squares := &sweepOutwards(memory, b.stack, degrees, s, -1, nil).states[0], memory.complexes(len(s))
	num, den = y[uRow], y[tRow]
	multiply(squares, s, s)
	for n := range degrees {
		multiply(num.row(n), num.row(n), squares)
	}
	for k, t := range den.Data {
		scale := 1 / (roughSize(num.Data[k]) + roughSize(t))
		num.Data[k], den.Data[k] = scaleBy(scale, num.Data[k]), scaleBy(scale, t)
	}
	return num, den
}

func (b layeredBody) inward(_ *scratch, degrees int, s []complex128) func(*scratch, shell) complexMatrix {
	return func(memory *scratch, at shell) complexMatrix {
		st, inner := b.splitAt(max(at.radius, leastRadius*b.layers[len(b.layers)-1].radius))
		s := awayFromZero(s)
		y, squares := sweepOutwards(memory, st, degrees, s, inner, at.component.parts()), memory.complexes(len(s))
		t, fields := y.states[0][tRow], y.fields[0]
		multiply(squares, s, s)
		for n := range degrees { // t is ρs² times the potential
			divide(t.row(n), t.row(n), squares, 0)
		}
		for k := range y.components {
			divide(fields.slice(k*degrees, degrees).Data, fields.Data[k*len(t.Data):], t.Data, 0)
		}
		return fields
	}
}

func awayFromZero(s []complex128) []complex128 {
	if len(s) == 1 && cmplx.Abs(s[0]) < leastLaplace {
		return []complex128{complex(0, leastLaplace)}
	}
	return s
}

// sweepOutwards returns the state that the stack allows a fluid around it. Its fields are some components at
// the outer radius of one layer, unless that is −1.
func sweepOutwards(memory *scratch, st stack, degrees int, s []complex128, observed int, of []component) *stateTable {
	all := newStateTable(memory, degrees, len(s), len(of), slices.ContainsFunc(st.layers, func(l layer) bool { return l.solid() }))
	all.setCore(st.core, s)
	for i := len(st.layers) - 1; i >= 0; i-- {
		l, memory := &st.layers[i], borrowScratch()
		crossing, underSolid := newLayerCrossing(memory, l, st.innerRadius(i), degrees, s), i > 0 && st.layers[i-1].solid()
		switch {
		case l.solid() && i == observed:
			crossing.carrySolid(all, of, underSolid)
		case l.solid():
			crossing.carrySolid(all, nil, underSolid)
		default:
			if crossing.carryFluid(memory, all); i == observed {
				crossing.observeFluid(all, of)
			}
			if underSolid { // which may slip
				all.setSecond(vRow)
			}
		}
		if i%rescaleInterval == rescaleInterval-1 {
			all.rescale(memory, underSolid)
		}
		memory.release()
	}
	return all
}

// setCore sets the states that a core allows.
func (s *stateTable) setCore(c core, laplace []complex128) {
	u, t := s.states[0][uRow], s.states[0][tRow]
	if !finite(c.impedance) {
		clear(u.Data)
		t.fill(1)
		s.setSecond(shearRow)
		return
	}
	u.fill(1)
	for n := range t.Rows {
		multiplyAdd(t.row(n), c.radius*c.impedance, laplace, ones, 0, ones)
	}
	s.setSecond(vRow)
}
