package tdmie

import "math/cmplx"

// A modeState is a degree's velocity and stress on a sphere of radius r: u and v are r times the radial
// and the tangential velocity, and t and shear are r²s times the normal and the shear stress.
//
// In degree 1, v stands for v − u and t for t + 2·shear, the net force. A translation then strains
// nothing, even in rounded arithmetic. In a fluid and in degree 0, v and shear are zero.
type modeState struct{ u, t, v, shear complex128 }

func (a modeState) plus(factor complex128, b modeState) modeState {
	return modeState{a.u + factor*b.u, a.t + factor*b.t, a.v + factor*b.v, a.shear + factor*b.shear}
}

// reciprocity returns the product of two states that is the same, over r, on every sphere within
// a layer. order is n(n+1).
func (a modeState) reciprocity(b modeState, order float64) complex128 {
	return a.u*b.t - a.t*b.u + scaleBy(order, a.v*b.shear-a.shear*b.v)
}

// allowedStates are the one or two states that everything within a radius allows. Each comes with
// the field that it sets up on a shell further in.
type allowedStates struct {
	states [2]modeState
	fields [2]complex128
}

// freeOfShear keeps the one combination that a fluid can bear.
func (y *allowedStates) freeOfShear() {
	a, b := y.states[1].shear, -y.states[0].shear
	scale := 1 / (cmplx.Abs(a) + cmplx.Abs(b))
	a, b = scaleBy(scale, a), scaleBy(scale, b)
	sum := modeState{}.plus(a, y.states[0]).plus(b, y.states[1])
	*y = allowedStates{[2]modeState{{u: sum.u, t: sum.t}}, [2]complex128{a*y.fields[0] + b*y.fields[1]}}
}
