package tdmie

import (
	"math"
	"math/cmplx"
)

// carrySolid carries all the states across a solid. If it is observed, the fields become a component at its
// outer radius. Unless it is welded to the next layer, only the state without shear is left.
func (c *layerCrossing) carrySolid(all *stateTable, observed bool, of component, welded bool) {
	var room [strip]allowedStates
	var wavenumbers [strip]float64 // of the shear wave
	states := room[:len(c.media)]
	for column, x := range c.waves[1].argument[1] {
		wavenumbers[column] = cmplx.Abs(x)
	}
	for n := range all.u.Rows {
		static, degree, thinCount := math.Pow(c.radii[0]/c.radii[1], float64(n)), float64(n+1), 0
		for column := range states { // whose frequencies ascend
			y := &states[column]
			if all.load(n*len(states)+column, y); column > thinCount || !thin(degree+wavenumbers[column], c.radii[0], c.radii[1]) {
				c.carry(y, n, column, static)
			} else if thinCount++; n > 0 {
				c.media[column].separate(y, n, degree+wavenumbers[column])
			}
		}
		if thinCount > 0 {
			crossThin(states[:thinCount], c.media[:thinCount], n, c.radii, degree+wavenumbers[thinCount-1])
		}
		for column := range states {
			y := &states[column]
			for j := 0; observed && j < 2; j++ {
				y.fields[j] = c.media[column].field(&y.states[j], n, c.radii[1], of)
			}
			if n > 0 && !welded {
				y.freeOfShear()
			}
			all.store(n*len(states)+column, y)
		}
	}
}

// decays returns the factors by which the regular wave falls inwards and the outgoing one outwards, and
// by how much the Wronskian's factor 2n + 1 + regular − outgoing is larger at the inner radius.
func (w *waveRatios) decays(n, k int, radii *[2]float64) (regular, outgoing, excess complex128) {
	odd := complex(float64(2*n+1), 0)
	inner, outer := w.regular[0].Data[k]-w.outgoing[0].Data[k], w.regular[1].Data[k]-w.outgoing[1].Data[k]
	outgoing = w.fall.Data[k]
	return scaleBy(radii[1]/radii[0], outgoing*(odd+outer)*reciprocal(odd+inner)), outgoing, (inner - outer) * reciprocal(odd+outer)
}

// coincide reports whether a solid's two waves are nearly the same on one side, as they are well
// short of the shear wave's turning point.
func (c *layerCrossing) coincide(n, column, side int) bool {
	y := c.waves[1].argument[side][column]
	return real(y)*real(y)+imag(y)*imag(y) < 0.64*float64(n*n)
}

// basis sets w to the regular or the outgoing waves on one side.
func (c *layerCrossing) basis(w *[2]modeState, n, column, side int, outgoing bool) {
	k, power, long, shear := n*len(c.media)+column, float64(n), &c.waves[0].regular[side], &c.waves[1].regular[side]
	if outgoing {
		power, long, shear = float64(-n-1), &c.waves[0].outgoing[side], &c.waves[1].outgoing[side]
	}
	c.media[column].waves(w, n, power, c.radii[side], long.Data[k], shear.Data[k], c.coincide(n, column, side))
}

// carry replaces the states that are allowed at the inner radius by those at the outer one:
//
//	Y₂ = Reg₂ − Out₂·H·⟨Y₁,Out₁⟩⁻¹⟨Y₁,Reg₁⟩·F,
//
// where F and H are the decays and ⟨,⟩ is the reciprocity product. static is the regular decay at s = 0.
func (c *layerCrossing) carry(y *allowedStates, n, column int, static float64) {
	if c.radii[0] == 0 {
		c.basis(&y.states, n, column, 1, false)
		return
	}
	var regular, outgoing [2]modeState
	c.basis(&regular, n, column, 0, false)
	c.basis(&outgoing, n, column, 0, true)
	var amplitudes [2][2]complex128 // of each outgoing wave, for each new state
	if first, second, order := &y.states[0], &y.states[1], float64(n*(n+1)); n == 0 {
		f, h, _ := c.waves[0].decays(0, column, &c.radii)
		f /= -first.reciprocity(&outgoing[0], 0)
		y.fields[0] *= f * outgoing[0].reciprocity(&regular[0], 0)
		amplitudes[0][0] = h * f * first.reciprocity(&regular[0], 0)
	} else {
		var f, h triangle
		c.solidDecays(&f, &h, n, column, static)
		a, b := first.reciprocity(&outgoing[0], order), first.reciprocity(&outgoing[1], order)
		d, e := second.reciprocity(&outgoing[0], order), second.reciprocity(&outgoing[1], order)
		over := -1 / (a*e - b*d)
		solve := func(p, q complex128) (_, _ complex128) { return over * (e*p - b*q), over * (a*q - d*p) } // by −⟨Y₁,Out₁⟩
		p0, p1 := f.after(first.reciprocity(&regular[0], order), first.reciprocity(&regular[1], order))
		q0, q1 := f.after(second.reciprocity(&regular[0], order), second.reciprocity(&regular[1], order))
		amplitudes[0][0], amplitudes[0][1] = h.before(solve(p0, q0))
		amplitudes[1][0], amplitudes[1][1] = h.before(solve(p1, q1))
		if y.fields[0] != 0 || y.fields[1] != 0 {
			p, q := solve(y.fields[0], y.fields[1])
			y.fields[0], y.fields[1] = f.after(
				p*outgoing[0].reciprocity(&regular[0], order)+q*outgoing[1].reciprocity(&regular[0], order),
				p*outgoing[0].reciprocity(&regular[1], order)+q*outgoing[1].reciprocity(&regular[1], order))
		}
	}
	c.basis(&y.states, n, column, 1, false)
	c.basis(&outgoing, n, column, 1, true)
	for j := range y.states {
		y.states[j].add(amplitudes[j][0], &outgoing[0])
		y.states[j].add(amplitudes[j][1], &outgoing[1])
	}
}

// A triangle is the matrix [long corner; 0 shear].
type triangle struct{ long, corner, shear complex128 }

// after returns a row vector times it.
func (t *triangle) after(p, q complex128) (_, _ complex128) {
	return p * t.long, p*t.corner + q*t.shear
}

// before returns it times a column vector.
func (t *triangle) before(p, q complex128) (_, _ complex128) {
	return t.long*p + t.corner*q, t.shear * q
}

// solidDecays sets the matrices that take the regular amplitudes inwards and the outgoing ones
// outwards. Where the waves coincide, their corners are differences of the two waves' decays.
func (c *layerCrossing) solidDecays(f, h *triangle, n, column int, static float64) {
	k, ratio := n*len(c.media)+column, c.radii[0]/c.radii[1]
	var longExcess, shearExcess complex128
	f.long, h.long, longExcess = c.waves[0].decays(n, k, &c.radii)
	f.shear, h.shear, shearExcess = c.waves[1].decays(n, k, &c.radii)
	if c.coincide(n, column, 0) {
		f.corner, h.corner = f.shear, -h.long
	}
	if !c.coincide(n, column, 1) {
		return
	}
	f.corner, h.corner = f.shear-f.long, h.shear-h.long
	q, first := (ratio-1)*(c.radii[0]+c.radii[1])/(2*c.radii[1]), c.waves[1].regular[1].Data[k]
	size := -q * math.Sqrt(real(first)*real(first)+imag(first)*imag(first))
	if size >= 1 {
		return
	}
	// Those differences cancel. The multiplication theorem (DLMF 10.44.1) gives each regular decay
	// over its static value, less 1, and the Wronskian then gives the outgoing ones.
	var long, shear complex128
	for j := termsFor(size, 0, 2); j > 0; j-- {
		at, factor := k+(j-1)*len(c.media), q/float64(j)
		long, shear = scaleBy(factor, c.waves[0].regular[1].Data[at])*(1+long), scaleBy(factor, c.waves[1].regular[1].Data[at])*(1+shear)
	}
	f.corner = scaleBy(static, shear-long)
	h.corner = scaleBy(static*ratio, shear-long+(1+shear)*shearExcess-(1+long)*longExcess)
}
