package tdmie

import "math/cmplx"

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
	return work, 1000 + 2*float64(len(b.layers))
}

func (b layeredBody) admittance(num, den complexMatrix, s []complex128) {
	s = awayFromZero(s)
	for k, y := range sweepOutwards(b.stack, num.Rows, s, -1, scalar) {
		z := s[k%len(s)]
		num.Data[k], den.Data[k] = y.states[0].u, y.states[0].t/(z*z)
		scale := 1 / (cmplx.Abs(num.Data[k]) + cmplx.Abs(den.Data[k]))
		num.Data[k], den.Data[k] = scaleBy(scale, num.Data[k]), scaleBy(scale, den.Data[k])
	}
}

func (b layeredBody) inward(_ *scratch, degrees int, s []complex128) func(*scratch, shell) complexMatrix {
	return func(memory *scratch, at shell) complexMatrix {
		st, inner := b.splitAt(max(at.radius, leastRadius*b.layers[len(b.layers)-1].radius))
		out, s := memory.complexMatrix(degrees, len(s)), awayFromZero(s)
		for k, y := range sweepOutwards(st, degrees, s, inner, at.component) {
			z := s[k%len(s)]
			out.Data[k] = y.fields[0] * z * z / y.states[0].t
		}
		return out
	}
}

func awayFromZero(s []complex128) []complex128 {
	if len(s) == 1 && cmplx.Abs(s[0]) < leastLaplace {
		return []complex128{complex(0, leastLaplace)}
	}
	return s
}

// sweepOutwards returns the state that the stack allows a fluid around it, by degree and then by
// Laplace variable. Its field is a component at the outer radius of one layer, unless that is −1.
func sweepOutwards(st stack, degrees int, s []complex128, observed int, of component) []allowedStates {
	all := make([]allowedStates, degrees*len(s))
	for k := range all {
		if st.core.radius > 0 {
			all[k].states = coreStates(st, k >= len(s), s[k%len(s)])
		}
	}
	for i := len(st.layers) - 1; i >= 0; i-- {
		l, memory := &st.layers[i], borrowScratch()
		crossing := newLayerCrossing(memory, l, st.innerRadius(i), degrees, s)
		underSolid := i > 0 && st.layers[i-1].solid()
		for k := range all {
			y, n, column := &all[k], k/len(s), k%len(s)
			crossing.carry(y, n, column)
			for j := 0; i == observed && j < 2; j++ {
				y.fields[j] = crossing.media[column].field(y.states[j], n, l, of)
			}
			if n > 0 && l.solid() && !underSolid {
				y.freeOfShear()
			} else if n > 0 && !l.solid() && underSolid { // the solid may slip
				y.states[1], y.fields[1] = modeState{v: 1}, 0
			}
		}
		memory.release()
	}
	return all
}

// coreStates returns the states that a core allows. tangential says that the degree is not 0.
func coreStates(st stack, tangential bool, s complex128) (states [2]modeState) {
	states = [2]modeState{{t: 1}, {shear: 1}}
	if finite(st.core.impedance) {
		states = [2]modeState{{u: 1, t: scaleBy(st.core.radius*st.core.impedance, s)}, {v: 1}}
	}
	if n := len(st.layers); !tangential || n == 0 || !st.layers[n-1].solid() {
		states[1] = modeState{}
	}
	return states
}
