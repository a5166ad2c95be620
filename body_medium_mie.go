package tdmie

// A harmonicMedium is a solid's material at one value of the Laplace variable.
type harmonicMedium struct {
	s, inertia  complex128 // the latter is ρs²
	long, shear complex128 // the moduli M and μ
}

// field returns a component of a state at a radius. The scalar one is minus the pressure over s.
func (m *harmonicMedium) field(y *modeState, n int, r float64, of component) complex128 {
	v, t, area := y.v, y.t, 2*y.u-scaleBy(float64(n*(n+1)), y.v)
	if n == 1 {
		v, t, area = y.v+y.u, y.t-2*y.shear, -2*y.v
	}
	switch of {
	case radial:
		return scaleBy(1/r, y.u)
	case tangential:
		return scaleBy(1/r, v)
	}
	return (m.long - scaleBy(4./3, m.shear)) * (t + 2*m.shear*area) / (m.long * scaleBy(r*r, m.s*m.s))
}

// waves sets w to the states of the regular or the outgoing waves at a radius, where each radial function
// is 1. power is n or −n−1, and a and b are what the logarithmic derivatives of the longitudinal and the
// shear wave exceed it by. Degree 0 has no shear wave.
//
// The two share their static part. If subtract is set, the second is the shear wave less the
// longitudinal one, in which that never appears.
func (m *harmonicMedium) waves(w *[2]modeState, n int, power, r float64, a, b complex128, subtract bool) {
	mass, mu := scaleBy(r*r, m.inertia), m.shear
	if n == 0 {
		u := complex(power, 0) + a
		w[0].set(u, mass-scaleBy(4, mu*u), 0, 0)
		w[1].set(0, 0, 0, 0)
		return
	}
	over, muA, muB := 1/(power+1), scaleBy(2, mu*a), scaleBy(2, mu*b)
	u, t, v, tau := complex(power, 0), scaleBy(2*power*(power-1), mu), complex128(1), scaleBy(2*(power-1), mu) // static
	longT, longV, shearT := mass-muA-muA, complex128(0), scaleBy(power, muB)
	if n == 1 {
		v, t, longV, longT, shearT = complex(1-power, 0), 0, -a, mass, scaleBy(2*over, mass)
	}
	w[0].set(u+a, t+longT, v+longV, tau+muA)
	if subtract {
		u, t, v, tau = -a, -longT, -longV, -muA
	}
	w[1].set(u, t+shearT, v+scaleBy(over, b), tau+scaleBy(over, mass-muB))
}
