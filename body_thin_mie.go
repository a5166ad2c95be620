package tdmie

import "math"

// isThin reports whether a solid is thin at a wavenumber, which is the degree plus 1 plus the shear wave's argument.
// Its regular and outgoing waves then nearly cancel. At the lowest wavenumbers that costs the cube of the
// inverse thickness, which is its stiffness against bending.
func (c *layerCrossing) isThin(wavenumber float64) bool {
	return max(wavenumber-4, 2)*c.thickness() < 1
}

// leastWavenumber stands for the powers of r in the equations of motion.
const leastWavenumber = 10

// crossThin carries both states of degree n across a thin solid, at its first Laplace variables and up to a
// wavenumber. It takes steps that are short enough for taylorTerms.
func (c *layerCrossing) crossThin(y *allowedStates, n int, wavenumber float64) {
	wavenumber = max(wavenumber, leastWavenumber)
	inner := c.radii[0]
	for left := math.Ceil(c.thickness() * (wavenumber + leastWavenumber) / 2); left > 0; left-- {
		outer := c.radii[1] - (c.radii[1]-inner)*(left-1)/left
		c.taylorStep(y, n, inner, (outer-inner)/inner, wavenumber)
		inner = outer
	}
}

// taylorStep sums the series in h of the equations of motion, from a radius to 1 + h times it.
// With D = r·d/dr, L = n(n+1), Δ = 2u − Lv, ℓ = 1 − 2μ/M, γ = μ(1 + 2ℓ) and m = ρs²r²:
//
//	Du = u + t/M − ℓΔ         Dt = mu + 2ℓt + 2γΔ + Lτ
//	Dv = 2v − u + τ/μ         Dτ = mv − τ − ℓt − γΔ + μ(L − 2)v
func (c *layerCrossing) taylorStep(y *allowedStates, n int, radius, h, wavenumber float64) {
	const bending = 4 // the order at which a shell's stiffness against it enters
	memory := borrowScratch()
	defer memory.release()
	order, count := float64(n*(n+1)), len(y.states[0][uRow])
	twice := func(x []complex128) []complex128 { // the two states go side by side
		row := memory.complexes(2 * count)
		repeat(row, x[:count])
		return row
	}
	mass, mu, soft, weak := memory.mix(radius*radius, twice(c.inertia), 0, ones), twice(c.moduli[1]), twice(c.moduli[0]), memory.complexes(2*count)
	divide(soft, ones, soft, 0)
	divide(weak, ones, mu, 0)
	lame, gamma, hoop := memory.complexes(2*count), memory.complexes(2*count), memory.complexes(2*count)
	multiplyAdd(lame, -2, mu, soft, 1, ones)
	multiplyAdd(gamma, 2, mu, lame, 1, mu)

	// m grows as (1 + h)², so the inertia of a term draws on the two before it. They take turns in a ring.
	var terms [3]modeState
	ring, change, moved := complexMatrixOf(memory.zeros(3*stateRows*2*count), 3, stateRows*2*count), memory.zeros(stateRows*2*count), memory.complexMatrix(2, 2*count)
	for i := range stateRows {
		for j := range terms {
			terms[j][i] = ring.row(j)[i*2*count:][:2*count]
		}
		copy(terms[0][i], y.states[0][i])
		copy(terms[0][i][count:], y.states[1][i])
	}
	for j := range termsFor(h*wavenumber, h, bending) {
		var growth [3]float64
		growth[j%3], growth[(j+2)%3], growth[(j+1)%3] = 1, 2*h, h*h
		clear(moved.Data)
		accumulate(reals(moved.Data), growth[:], reals(ring.Data), 2*ring.Stride)

		room := borrowScratch()
		term, next, k, f := &terms[j%3], &terms[(j+1)%3], float64(j), h/float64(j+1)
		t, v, area := term.plain(room, n)
		multiply(hoop, lame, t)
		multiplyAdd(hoop, 1, gamma, area, 1, hoop)
		strain := next[uRow]
		multiply(strain, lame, area)
		if n == 1 {
			multiplyAdd(strain, 1, t, soft, -1, strain)
			addScaled(reals(moved.row(vRow)), 1, reals(moved.row(uRow)))
			addScaled(reals(moved.row(uRow)), 2, reals(moved.row(vRow)))
			multiplyAdd(next[vRow], f, term[shearRow], weak, -f, strain)
			addScaled(reals(next[vRow]), f*(2-k), reals(term[vRow]))
			multiplyAdd(next[uRow], f, strain, ones, f*(1-k), term[uRow])
			multiplyAdd(next[tRow], f, moved.row(uRow), mass, -f*k, term[tRow])
		} else {
			multiplyAdd(next[uRow], f, t, soft, -f, strain)
			addScaled(reals(next[uRow]), f*(1-k), reals(term[uRow]))
			multiplyAdd(next[vRow], f, term[shearRow], weak, f*(2-k), v)
			addScaled(reals(next[vRow]), -f*float64(min(n, 1)), reals(term[uRow]))
			multiplyAdd(next[tRow], f, moved.row(uRow), mass, 2*f, hoop)
			accumulate(reals(next[tRow]), []float64{-f * k, f * order}, reals(term[tRow][:4*count]), 4*count)
		}
		if n > 0 {
			multiplyAdd(next[shearRow], f, moved.row(vRow), mass, -f, hoop)
			multiplyAdd(next[shearRow], f*(order-2), mu, v, 1, next[shearRow])
			addScaled(reals(next[shearRow]), -f*(1+k), reals(term[shearRow]))
		}
		addScaled(reals(change), 1, reals(ring.row((j+1)%3)))
		room.release()
	}
	for i := range stateRows {
		for j := range y.states {
			addScaled(reals(y.states[j][i]), 1, reals(change[(2*i+j)*count:]))
		}
	}
}
