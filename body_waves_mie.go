package tdmie

// The state of a solid's wave is a real combination of these rows. a and b are what the logarithmic derivatives of the
// longitudinal and the shear wave exceed their static value by.
const (
	byOne         = iota
	byModulus     // μ
	byMass        // ρs²r²
	byLong        // a
	byShear       // b
	byLongStress  // μa
	byShearStress // μb
	waveTerms
)

// A waveState is the weights of those rows in a modeState.
type waveState [stateRows][waveTerms]float64

func (a waveState) plus(factor float64, b *waveState) waveState {
	for i := range a {
		for k, v := range b[i] {
			a[i][k] += factor * v
		}
	}
	return a
}

// solidWaves returns the static part that the two waves of degree n share, and what each adds to it. power is n for the
// regular waves and −n−1 for the outgoing ones, and each radial function is 1. Degree 0 has no shear wave.
func solidWaves(n int, power float64) (static, long, shear waveState) {
	static[uRow][byOne], long[uRow][byLong], long[tRow][byMass] = power, 1, 1
	if n == 0 {
		static[tRow][byModulus], long[tRow][byLongStress] = -4*power, -4
		return static, long, shear
	}
	over := 1 / (power + 1)
	static[shearRow][byModulus], long[shearRow][byLongStress] = 2*(power-1), 2
	shear[vRow][byShear], shear[shearRow][byMass], shear[shearRow][byShearStress] = over, over, -2*over
	if n == 1 {
		static[vRow][byOne], long[vRow][byLong], shear[tRow][byMass] = 1-power, -1, 2*over
	} else {
		static[vRow][byOne], static[tRow][byModulus], long[tRow][byLongStress], shear[tRow][byShearStress] = 1, 2*power*(power-1), -4, 2*power
	}
	return static, long, shear
}

// set evaluates a wave's state from one column of its terms to another.
func (a *modeState) set(w *waveState, terms complexMatrix, from, to int) {
	for i := 0; i < stateRows && from < to; i++ {
		clear(a[i][from:to])
		accumulate(reals(a[i][from:to]), w[i][:], reals(terms.Data[from:]), 2*terms.Stride)
	}
}

// observeSolid sets the fields of degree n to the components of its states at the outer radius. The scalar one is minus
// the pressure over s, which is (M − 4μ/3)(t + 2μΔ)/(Mr²s²) with Δ = 2u − n(n+1)v.
func (c *layerCrossing) observeSolid(memory *scratch, y *allowedStates, n int, components []component) {
	r := c.radii[1]
	for j := range y.states {
		state := &y.states[j]
		t, v, area := state.plain(memory, n)
		for k, of := range components {
			switch field := y.fields[j][k]; of {
			case radial:
				multiplyAdd(field, 1/r, state[uRow], ones, 0, ones)
			case tangential:
				multiplyAdd(field, 1/r, v, ones, 0, ones)
			default:
				multiplyAdd(field, 2, c.moduli[1], area, 1, t)
				multiply(field, field, memory.products(1, c.moduli[0], ones, -4./3, c.moduli[1], ones))
				divide(field, field, c.moduli[0], 0)
				divide(field, field, c.inertia, 0)
				multiplyAdd(field, c.layer.density/(r*r), field, ones, 0, ones)
			}
		}
	}
}

// plain returns a state's t and v with their usual meaning in any degree, and Δ.
func (a *modeState) plain(memory *scratch, n int) (t, v, area []complex128) {
	if n != 1 {
		return a[tRow], a[vRow], memory.mix(2, a[uRow], -float64(n*(n+1)), a[vRow])
	}
	return memory.mix(1, a[tRow], -2, a[shearRow]), memory.mix(1, a[vRow], 1, a[uRow]), memory.mix(-2, a[vRow], 0, a[vRow])
}
