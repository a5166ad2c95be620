package tdmie

import (
	"math"
	"math/cmplx"
	"sort"
)

// carrySolid carries all the states across a solid. Their fields become the observed components at its
// outer radius, if there are any. Unless it is welded to the next layer, only the state without shear is left.
func (c *layerCrossing) carrySolid(all *stateTable, observed []component, welded bool) {
	var room [strip]float64
	var y allowedStates
	wavenumbers := room[:len(c.inertia)] // of the shear wave, which ascend
	for i, x := range c.waves[1].argument[1] {
		wavenumbers[i] = cmplx.Abs(x)
	}
	carried := all.components
	for n := range all.states[0][uRow].Rows {
		memory := borrowScratch()
		thick := sort.Search(len(wavenumbers), func(i int) bool { return !c.isThin(float64(n+1) + wavenumbers[i]) })
		if all.components = carried; thick > 0 {
			if all.at(&y, n, 0, thick); n > 0 {
				y.separate(memory, n, c.moduli[1], wavenumbers)
			}
			c.crossThin(&y, n, float64(n+1)+wavenumbers[thick-1])
		}
		if thick < len(wavenumbers) {
			all.at(&y, n, thick, len(wavenumbers))
			(&solidStep{c, memory, n, thick, len(wavenumbers) - thick}).carry(&y)
		}
		all.components = max(carried, len(observed))
		if all.at(&y, n, 0, len(wavenumbers)); observed != nil {
			c.observeSolid(memory, &y, n, observed)
		}
		if n > 0 && !welded {
			y.freeOfShear()
		}
		memory.release()
	}
}

// A solidStep crosses a thick solid in one degree, at so many Laplace variables from one on.
type solidStep struct {
	*layerCrossing
	memory         *scratch
	n, from, width int
}

// of returns the step's part of a matrix by degree.
func (c *solidStep) of(m *complexMatrix) []complex128 { return m.Data[c.n*m.Stride+c.from:][:c.width] }

// coinciding returns at how many of its Laplace variables the two waves are nearly the same on one side, as they are well
// short of the shear wave's turning point.
func (c *solidStep) coinciding(side int) int {
	y := c.waves[1].argument[side][c.from:]
	return sort.Search(c.width, func(i int) bool { return real(y[i]*cmplx.Conj(y[i])) >= 0.64*float64(c.n*c.n) })
}

func (c *solidStep) newStates() (w [2]modeState) {
	for j := range w {
		for i := range stateRows {
			w[j][i] = c.memory.complexes(c.width)
		}
	}
	return w
}

// basis sets w to the regular or the outgoing waves on one side. Where they coincide, the second is the shear wave less
// the longitudinal one, in which their static part never appears.
func (c *solidStep) basis(w *[2]modeState, side int, outgoing bool) {
	power, a, b := float64(c.n), &c.waves[0].regular[side], &c.waves[1].regular[side]
	if outgoing {
		power, a, b = float64(-c.n-1), &c.waves[0].outgoing[side], &c.waves[1].outgoing[side]
	}
	terms, mu := c.memory.complexMatrix(waveTerms, c.width), c.moduli[1][c.from:]
	copy(terms.row(byOne), ones)
	copy(terms.row(byModulus), mu)
	multiplyAdd(terms.row(byMass), c.radii[side]*c.radii[side], c.inertia[c.from:], ones, 0, ones)
	copy(terms.row(byLong), c.of(a))
	copy(terms.row(byShear), c.of(b))
	multiply(terms.row(byLongStress), c.of(a), mu)
	multiply(terms.row(byShearStress), c.of(b), mu)

	static, long, shear := solidWaves(c.n, power)
	first, difference, second, apart := static.plus(1, &long), shear.plus(-1, &long), static.plus(1, &shear), c.coinciding(side)
	if c.n == 0 {
		second = waveState{}
	}
	w[0].set(&first, terms, 0, c.width)
	w[1].set(&difference, terms, 0, apart)
	w[1].set(&second, terms, apart, c.width)
}

// carry replaces the states that are allowed at the inner radius by those at the outer one:
//
//	Y₂ = Reg₂ − Out₂·H·⟨Y₁,Out₁⟩⁻¹⟨Y₁,Reg₁⟩·F,
//
// where F and H are the decays and ⟨,⟩ is the reciprocity product.
func (c *solidStep) carry(y *allowedStates) {
	if c.radii[0] == 0 {
		c.basis(&y.states, 1, false)
		return
	}
	regular, outgoing := c.newStates(), c.newStates()
	c.basis(&regular, 0, false)
	c.basis(&outgoing, 0, true)
	f, h := c.decays()
	onOutgoing := c.reciprocity(&y.states, &outgoing)
	if c.n == 0 { // which has no second state
		copy(onOutgoing[1][1], ones)
	}
	solve := onOutgoing.inverse(c.memory, -1)
	if y.components > 0 {
		wronskians := c.reciprocity(&outgoing, &regular)
		for k := range y.components {
			amplitudes := solve.times(c.memory, [2][]complex128{y.fields[0][k], y.fields[1][k]})
			fields := f.transposed().times(c.memory, wronskians.transposed().times(c.memory, amplitudes))
			copy(y.fields[0][k], fields[0])
			copy(y.fields[1][k], fields[1])
		}
	}
	onRegular := c.reciprocity(&y.states, &regular)
	c.basis(&y.states, 1, false)
	c.basis(&outgoing, 1, true)
	for j, column := range f.transposed() {
		amplitudes := h.times(c.memory, solve.times(c.memory, onRegular.times(c.memory, column)))
		y.states[j].add(amplitudes[0], &outgoing[0])
		y.states[j].add(amplitudes[1], &outgoing[1])
	}
}

// reciprocity returns the matrix of ⟨aᵢ, bⱼ⟩.
func (c *solidStep) reciprocity(a, b *[2]modeState) (m squareOfRows) {
	for i := range a {
		for j := range b {
			m[i][j] = a[i].reciprocity(c.memory, &b[j], float64(c.n*(c.n+1)))
		}
	}
	return m
}

// decay returns the factors by which a regular wave falls inwards and an outgoing one outwards, and its
// Wronskian's factor regular − outgoing, less 2n + 1, at each radius.
func (c *solidStep) decay(w *waveRatios) (regular, outgoing []complex128, wronskians [2][]complex128) {
	odd := float64(2*c.n + 1)
	for side := range wronskians {
		wronskians[side] = c.memory.mix(1, c.of(&w.regular[side]), -1, c.of(&w.outgoing[side]))
	}
	regular, outgoing = c.memory.complexes(c.width), c.of(&w.fall)
	multiplyAdd(regular, c.radii[1]/c.radii[0], outgoing, wronskians[1], odd*c.radii[1]/c.radii[0], outgoing)
	divide(regular, regular, wronskians[0], odd)
	return regular, outgoing, wronskians
}

// decays returns the triangular matrices that take the regular amplitudes inwards and the outgoing ones
// outwards. Where the waves coincide, their corners are differences of the two waves' decays.
func (c *solidStep) decays() (f, h squareOfRows) {
	var wronskians [2][2][]complex128
	for w := range 2 {
		f[w][w], h[w][w], wronskians[w] = c.decay(&c.waves[w])
	}
	f[0][1], h[0][1] = c.memory.zeros(c.width), c.memory.zeros(c.width)
	inner, outer := c.coinciding(0), c.coinciding(1)
	copy(f[0][1][:inner], f[1][1])
	addScaled(reals(f[0][1][:outer]), -1, reals(f[0][0]))
	copy(h[0][1][:outer], h[1][1])
	addScaled(reals(h[0][1][:inner]), -1, reals(h[0][0]))

	// At the lowest frequencies those differences cancel. The multiplication theorem (DLMF 10.44.1) gives each
	// regular decay over its static value, less 1, and the Wronskian then gives the outgoing ones.
	ratio := c.radii[0] / c.radii[1]
	q, first := (ratio-1)*(c.radii[0]+c.radii[1])/(2*c.radii[1]), c.of(&c.waves[1].regular[1])
	low := sort.Search(outer, func(i int) bool { return q*q*real(first[i]*cmplx.Conj(first[i])) >= 1 })
	if low == 0 {
		return f, h
	}
	var series, excess [2][]complex128 // the latter is by how much the Wronskian's factor is larger at the inner radius
	terms, static := termsFor(-q*cmplx.Abs(first[low-1]), 0, 2), math.Pow(ratio, float64(c.n))
	for w := range series {
		series[w], excess[w] = c.memory.zeros(low), c.memory.mix(1, wronskians[w][0][:low], -1, wronskians[w][1])
		for j := terms; j > 0; j-- {
			ratios := c.waves[w].regular[1].row(c.n + j - 1)[c.from:]
			multiplyAdd(series[w], q/float64(j), ratios, series[w], q/float64(j), ratios)
		}
		divide(excess[w], excess[w], wronskians[w][1], float64(2*c.n+1))
		multiplyAdd(excess[w], 1, excess[w], series[w], 1, excess[w])
	}
	multiplyAdd(f[0][1][:low], static, series[1], ones, -static, series[0])
	multiplyAdd(h[0][1][:low], static*ratio, c.memory.mix(1, excess[1], -1, excess[0]), ones, ratio, f[0][1])
	return f, h
}
