package tdmie

import "math/cmplx"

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

// The rows of some states side by side.
const (
	uRow = iota
	tRow
	vRow
	shearRow
	stateRows
)

// crossThin carries both states of degree n across a thin solid, at some of its media and up to a wavenumber.
func crossThin(states []allowedStates, media []harmonicMedium, n int, radii [2]float64, wavenumber float64) {
	memory := borrowScratch()
	defer memory.release()
	y := memory.complexMatrix(stateRows, 2*len(states))
	u, t, v, shear := y.row(uRow), y.row(tRow), y.row(vRow), y.row(shearRow)
	for i := range u {
		s := &states[i/2].states[i%2]
		u[i], t[i], v[i], shear[i] = s.u, s.t, s.v, s.shear
	}
	taylorStep(memory, y, media, n, radii, wavenumber)
	for i := range u {
		states[i/2].states[i%2].set(u[i], t[i], v[i], shear[i])
	}
}

// taylorStep sums the series in h = (outer − inner)/inner of the equations of motion, for two states in each
// medium. With D = r·d/dr, Δ = 2u − Lv, ℓ = 1 − 2μ/M, γ = μ(1 + 2ℓ) and m = ρs²r²:
//
//	Du = u + t/M − ℓΔ         Dt = mu + 2ℓt + 2γΔ + Lτ
//	Dv = 2v − u + τ/μ         Dτ = mv − τ − ℓt − γΔ + μ(L − 2)v
func taylorStep(memory *scratch, y complexMatrix, media []harmonicMedium, n int, radii [2]float64, wavenumber float64) {
	const bending = 4 // the order at which a shell's stiffness against it enters
	h, order := (radii[1]-radii[0])/radii[0], float64(n*(n+1))
	row := func() []complex128 { return memory.complexes(y.Cols) }
	one, mass, mu, soft, weak, lame, gamma := row(), row(), row(), row(), row(), row(), row()
	for k := range media {
		m, i := &media[k], 2*k
		one[i], mass[i], mu[i], soft[i], weak[i] = 1, scaleBy(radii[0]*radii[0], m.inertia), m.shear, reciprocal(m.long), reciprocal(m.shear)
		one[i+1], mass[i+1], mu[i+1], soft[i+1], weak[i+1] = 1, mass[i], mu[i], soft[i], weak[i]
	}
	multiplyAdd(lame, -2, mu, soft, 1, one)
	multiplyAdd(gamma, 2, mu, lame, 1, mu)
	mix := func(dst []complex128, p float64, a []complex128, q float64, b []complex128) {
		multiplyAdd(dst, p, a, one, q, b)
	}

	term, change, earlier := memory.complexMatrix(stateRows, y.Cols), memory.complexMatrix(stateRows, y.Cols), memory.complexMatrix(4, y.Cols)
	copy(term.Data, y.Data)
	clear(change.Data)
	clear(earlier.Data)
	// inertia multiplies a series by m, which grows as (1 + x)². It keeps what the next two terms get from this one.
	inertia := func(dst, x []complex128, which int) {
		next, last := earlier.row(2*which), earlier.row(2*which+1)
		mix(dst, 1, x, 1, next)
		multiply(dst, dst, mass)
		mix(next, 2*h, x, h*h, last)
		copy(last, x)
	}
	u, force, slip, shear := term.row(uRow), term.row(tRow), term.row(vRow), term.row(shearRow)
	v, t, area, strain, hoop, onForce, onSlip, onShear := slip, force, row(), row(), row(), row(), row(), row()
	if n == 1 {
		v, t = row(), row()
	}
	for j := range termsFor(h*max(wavenumber, 10), h, bending) {
		if mix(area, 2, u, -order, slip); n == 1 {
			mix(v, 1, slip, 1, u)
			mix(t, 1, force, -2, shear)
			mix(area, -2, slip, 0, one)
		}
		multiply(strain, t, soft)
		multiplyAdd(strain, -1, lame, area, 1, strain)
		multiply(hoop, lame, t)
		multiplyAdd(hoop, 1, gamma, area, 1, hoop)
		inertia(onForce, u, 0)
		inertia(onShear, v, 1)
		k, factor := float64(j), h/float64(j+1)
		if n == 1 {
			mix(onForce, 1, onForce, 2, onShear)
			multiplyAdd(onSlip, 1, shear, weak, -1, strain)
		} else {
			mix(onForce, 1, onForce, 2, hoop)
			mix(onForce, 1, onForce, order, shear)
			multiplyAdd(onSlip, 1, shear, weak, -1, u)
		}
		if n > 0 {
			mix(onShear, 1, onShear, -1, hoop)
			multiplyAdd(onShear, order-2, mu, v, 1, onShear)
			mix(shear, factor, onShear, -factor*(1+k), shear)
			mix(slip, factor, onSlip, factor*(2-k), slip)
		}
		mix(u, factor, strain, factor*(1-k), u)
		mix(force, factor, onForce, -factor*k, force)
		addScaled(reals(change.Data), 1, reals(term.Data))
	}
	addScaled(reals(y.Data), 1, reals(change.Data))
}
