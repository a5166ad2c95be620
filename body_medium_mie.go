package tdmie

import (
	"math"
	"math/cmplx"
)

// A harmonicMedium is a layer's material at one value of the Laplace variable.
type harmonicMedium struct {
	s, inertia  complex128 // the latter is ρs²
	long, shear complex128 // the moduli M and μ
}

// field returns a component of a state at the layer's outer radius. The scalar one is the potential
// or, in a solid, minus the pressure over s.
func (m *harmonicMedium) field(y modeState, n int, l *layer, of component) complex128 {
	r, v, t, area := l.radius, y.v, y.t, 2*y.u-scaleBy(float64(n*(n+1)), y.v)
	if n == 1 {
		v, t, area = y.v+y.u, y.t-2*y.shear, -2*y.v
	}
	switch {
	case of == radial:
		return scaleBy(1/r, y.u)
	case !l.solid() && of == tangential:
		return t / scaleBy(r*r*r, m.inertia)
	case !l.solid():
		return t / scaleBy(r*r, m.inertia)
	case of == tangential:
		return scaleBy(1/r, v)
	}
	return (m.long - 4*m.shear/3) * (t + 2*m.shear*area) / (m.long * scaleBy(r*r, m.s*m.s))
}

// waves returns the states of the regular or the outgoing waves at a radius, where each radial function
// is 1. power is n or −n−1, and a and b are what the logarithmic derivatives of the longitudinal and the
// shear wave exceed it by.
//
// The two share their static part. If subtract is set, the second is the shear wave less the
// longitudinal one, in which that never appears.
func (m *harmonicMedium) waves(n int, power, r float64, a, b complex128, both, subtract bool) (w [2]modeState) {
	mass, mu := scaleBy(r*r, m.inertia), m.shear
	if !both {
		u := complex(power, 0) + a
		w[0] = modeState{u: u, t: mass - 4*mu*u}
		return w
	}
	over := 1 / (power + 1)
	static := modeState{complex(power, 0), scaleBy(2*power*(power-1), mu), 1, scaleBy(2*(power-1), mu)}
	long := modeState{a, mass - 4*mu*a, 0, 2 * mu * a}
	shear := modeState{0, scaleBy(2*power, mu*b), scaleBy(over, b), scaleBy(over, mass-2*mu*b)}
	if n == 1 {
		static.v, static.t, long.v, long.t, shear.t = complex(1-power, 0), 0, -a, mass, scaleBy(2*over, mass)
	}
	if w[0], w[1] = static.plus(1, long), static.plus(1, shear); subtract {
		w[1] = shear.plus(-1, long)
	}
	return w
}

// taylorTerms reach rounding across a solid that is thin.
const taylorTerms = 24

// thin reports whether a solid between two radii is thin for degree n, given its shear wave's argument.
// Its regular and outgoing waves then nearly cancel.
func thin(n int, inner, outer float64, y complex128) bool {
	return max(float64(n+1)+cmplx.Abs(y), 10)*(outer-inner) < inner
}

// step carries a state across a thin solid, by the Taylor series in h = (outer − inner)/inner of the
// equations of motion. With D = r·d/dr, Δ = 2u − Lv, ℓ = 1 − 2μ/M, γ = μ(1 + 2ℓ) and m = ρs²r²:
//
//	Du = u + t/M − ℓΔ         Dt = mu + 2ℓt + 2γΔ + Lτ
//	Dv = 2v − u + τ/μ         Dτ = mv − τ − ℓt − γΔ + μ(L − 2)v
func (m *harmonicMedium) step(y modeState, n int, inner, outer float64) modeState {
	h, order, mass := (outer-inner)/inner, float64(n*(n+1)), scaleBy(inner*inner, m.inertia)
	soft, weak := 1/m.long, 1/m.shear
	lame := 1 - 2*m.shear*soft
	gamma := m.shear * (1 + 2*lame)
	var change modeState
	var before, earlier [2]complex128 // the terms of u and v, for the factor (1 + x)² in m
	for j, term := 0.0, y; j < taylorTerms; j++ {
		v, t, area := term.v, term.t, 2*term.u-scaleBy(order, term.v)
		if n == 1 {
			v, t, area = term.v+term.u, term.t-2*term.shear, -2*term.v
		}
		radialForce := mass * (term.u + scaleBy(h, 2*before[0]+scaleBy(h, earlier[0])))
		tangentialForce := mass * (v + scaleBy(h, 2*before[1]+scaleBy(h, earlier[1])))
		strain, hoop := t*soft-lame*area, lame*t+gamma*area
		rate := modeState{
			u: term.u + strain, t: radialForce + 2*hoop + scaleBy(order, term.shear),
			v: 2*v - term.u + term.shear*weak, shear: tangentialForce - term.shear - hoop + scaleBy(order-2, m.shear*v),
		}
		switch n {
		case 0:
			rate.v, rate.shear = 0, 0
		case 1:
			rate.v, rate.t = 2*term.v+term.shear*weak-strain, radialForce+2*tangentialForce
		}
		before, earlier = [2]complex128{term.u, v}, before
		term = modeState{}.plus(complex(h/(j+1), 0), rate.plus(complex(-j, 0), term))
		change = change.plus(1, term)
	}
	return y.plus(1, change)
}

// separate makes the second of two states orthogonal to the first, so that a step keeps them apart.
// Stresses count as the strains that they cause at the given wavenumber.
func (m *harmonicMedium) separate(y *allowedStates, n int, wavenumber float64) {
	order, compliance := float64(n*(n+1)), math.Pow(cmplx.Abs(m.shear)*wavenumber, -2)
	dot := func(a, b modeState) complex128 {
		return cmplx.Conj(a.u)*b.u + scaleBy(order, cmplx.Conj(a.v)*b.v) + scaleBy(compliance, cmplx.Conj(a.t)*b.t+scaleBy(order, cmplx.Conj(a.shear)*b.shear))
	}
	factor := -dot(y.states[0], y.states[1]) / dot(y.states[0], y.states[0])
	y.states[1], y.fields[1] = y.states[1].plus(factor, y.states[0]), y.fields[1]+factor*y.fields[0]
}
