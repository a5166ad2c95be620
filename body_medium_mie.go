package tdmie

import "math/cmplx"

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

// taylorTerms reach rounding across a solid that is thin.
const taylorTerms = 24

// termsFor returns how many terms reach rounding, if each is (x + j·h)/j times the one before. The first
// few are small differences, so rounding is taken beside the last of those.
func termsFor(x, h float64, leading int) int {
	j, size, factorial := leading, 1.0, 1.0
	for j < taylorTerms && size > factorial*epsilon/16 {
		j++
		size, factorial = size*(x+float64(j)*h), factorial*float64(j)
	}
	return j
}

// thin reports whether a solid between two radii is thin at a wavenumber, which is the degree plus the shear
// wave's argument. Its regular and outgoing waves then nearly cancel.
func thin(wavenumber, inner, outer float64) bool { return max(wavenumber, 10)*(outer-inner) < inner }

// step carries a state across a thin solid, by the Taylor series in h = (outer − inner)/inner of the
// equations of motion. With D = r·d/dr, Δ = 2u − Lv, ℓ = 1 − 2μ/M, γ = μ(1 + 2ℓ) and m = ρs²r²:
//
//	Du = u + t/M − ℓΔ         Dt = mu + 2ℓt + 2γΔ + Lτ
//	Dv = 2v − u + τ/μ         Dτ = mv − τ − ℓt − γΔ + μ(L − 2)v
func (m *harmonicMedium) step(y *modeState, n int, inner, outer, wavenumber float64) {
	const bending = 4 // the order at which a shell's stiffness against it enters
	h, order, mass := (outer-inner)/inner, float64(n*(n+1)), scaleBy(inner*inner, m.inertia)
	soft, weak := reciprocal(m.long), reciprocal(m.shear)
	lame := 1 - scaleBy(2, m.shear*soft)
	gamma, twist := m.shear*(1+lame+lame), scaleBy(order-2, m.shear)
	var change modeState
	var u1, u2, v1, v2 complex128 // the two terms before, for the factor (1 + x)² in m
	u, force, slip, shear := y.u, y.t, y.v, y.shear
	for j := range termsFor(h*max(wavenumber, 10), h, bending) {
		v, t, area := slip, force, u+u-scaleBy(order, slip)
		if n == 1 {
			v, t, area = slip+u, force-shear-shear, -slip-slip
		}
		radialForce, tangentialForce := mass*(u+scaleBy(h, u1+u1+scaleBy(h, u2))), mass*(v+scaleBy(h, v1+v1+scaleBy(h, v2)))
		strain, hoop := t*soft-lame*area, lame*t+gamma*area
		onForce, onSlip, onShear := radialForce+hoop+hoop+scaleBy(order, shear), v+v-u+shear*weak, tangentialForce-shear-hoop+twist*v
		switch n {
		case 0:
			onSlip, onShear = 0, 0
		case 1:
			onSlip, onForce = slip+slip+shear*weak-strain, radialForce+tangentialForce+tangentialForce
		}
		k, factor := float64(j), h/float64(j+1)
		u1, u2, v1, v2 = u, u1, v, v1
		u, force = scaleBy(factor, strain+scaleBy(1-k, u)), scaleBy(factor, onForce-scaleBy(k, force))
		slip, shear = scaleBy(factor, onSlip-scaleBy(k, slip)), scaleBy(factor, onShear-scaleBy(k, shear))
		change.set(change.u+u, change.t+force, change.v+slip, change.shear+shear)
	}
	y.set(y.u+change.u, y.t+change.t, y.v+change.v, y.shear+change.shear)
}

// separate makes the second of two states orthogonal to the first, so that a step keeps them apart.
// Stresses count as the strains that they cause at the given wavenumber.
func (m *harmonicMedium) separate(y *allowedStates, n int, wavenumber float64) {
	order, compliance, a := float64(n*(n+1)), 1/(real(m.shear*cmplx.Conj(m.shear))*wavenumber*wavenumber), &y.states[0]
	dot := func(b *modeState) complex128 {
		return cmplx.Conj(a.u)*b.u + scaleBy(order, cmplx.Conj(a.v)*b.v) + scaleBy(compliance, cmplx.Conj(a.t)*b.t+scaleBy(order, cmplx.Conj(a.shear)*b.shear))
	}
	factor := scaleBy(-1/real(dot(a)), dot(&y.states[1]))
	y.states[1].add(factor, a)
	y.fields[1] += factor * y.fields[0]
}
