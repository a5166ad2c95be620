package tdmie

import (
	"math"
	"math/cmplx"
)

// A layerCrossing carries states from a layer's inner radius to its outer one, at a strip of values
// of the Laplace variable. It needs only ratios of Bessel functions, which cannot overflow.
type layerCrossing struct {
	layer   *layer
	radii   [2]float64       // inner, which is 0 at the centre, and outer
	media   []harmonicMedium // nil in a lossless fluid
	inertia []complex128     // ρs²
	waves   [2]waveRatios
}

// waveRatios are those of one wave at both radii, by degree and then by Laplace variable.
type waveRatios struct {
	argument [2][]complex128
	regular  [2]complexMatrix // x·iₙ₊₁/iₙ
	outgoing [2]complexMatrix // −x·kₙ₋₁/kₙ
	fall     complexMatrix    // kₙ at the outer radius over kₙ at the inner one
}

func newLayerCrossing(memory *scratch, l *layer, inner float64, degrees int, s []complex128) *layerCrossing {
	c := &layerCrossing{layer: l, radii: [2]float64{inner, l.radius}, inertia: memory.complexes(len(s))}
	multiplyAdd(c.inertia, l.density, s, s, 0, ones)
	if l.solid() || l.moduli[0].factor != 0 {
		c.media = make([]harmonicMedium, len(s))
	}
	for i := range c.media {
		m := &c.media[i]
		m.s, m.inertia, m.long, m.shear = s[i], c.inertia[i], l.moduli[0].at(s[i]), l.moduli[1].at(s[i])
	}
	for w := range l.waves {
		wavenumbers := memory.complexes(len(s))
		multiplyAdd(wavenumbers, math.Sqrt(l.density/l.moduli[w].static), s, ones, 0, ones)
		for i := 0; i < len(s) && l.moduli[w].factor != 0; i++ {
			wavenumbers[i] = s[i] / cmplx.Sqrt(scaleBy(1/l.density, [2]complex128{c.media[i].long, c.media[i].shear}[w]))
		}
		c.waves[w] = newWaveRatios(memory, wavenumbers, c.radii, degrees, degrees+(l.waves-1)*taylorTerms)
	}
	return c
}

// newWaveRatios makes the regular ratios for more degrees than the rest.
func newWaveRatios(memory *scratch, wavenumbers []complex128, radii [2]float64, degrees, more int) (w waveRatios) {
	var u, inverse [2]complexMatrix
	for side, r := range radii {
		if r == 0 {
			continue
		}
		x := scaledArguments(memory, wavenumbers, r)
		w.argument[side], w.regular[side] = x, memory.complexMatrix(more, len(x))
		if regularRatios(w.regular[side], x); radii[0] == 0 {
			return w
		}
		u[side], inverse[side] = outgoingRatios(memory, degrees, x)
		w.outgoing[side] = memory.complexMatrix(degrees, len(x))
		multiplyAdd(w.outgoing[side].row(0), -1, x, ones, 0, ones)
		squares := memory.complexes(len(x))
		multiplyAdd(squares, -1, x, x, 0, ones)
		for n := 1; n < degrees; n++ {
			multiply(w.outgoing[side].row(n), squares, inverse[side].row(n-1))
		}
	}
	w.fall = memory.complexMatrix(degrees, len(wavenumbers))
	ratio := radii[0] / radii[1]
	for i, k := range wavenumbers {
		w.fall.Data[i] = flushed(scaleBy(ratio, cmplx.Exp(scaleBy(radii[0]-radii[1], k))))
	}
	multiply(u[1].Data, u[1].Data, inverse[0].Data)
	for n := 1; n < degrees; n++ {
		if multiplyAdd(w.fall.row(n), ratio, w.fall.row(n-1), u[1].row(n-1), 0, ones); n%flushInterval == 0 {
			flush(w.fall.row(n))
		}
	}
	return w
}

// carryFluid replaces the state that is allowed at the inner radius by that at the outer one. It is the formula
// of carry with one wave, whose state is (u, t) = (its logarithmic derivative, ρs²r²), along each degree.
// observed says that there is a field to carry.
func (c *layerCrossing) carryFluid(memory *scratch, all *stateTable, observed bool) {
	w, room := &c.waves[0], memory.complexMatrix(5, len(c.inertia))
	wronskian, onOutgoing, onRegular, factor, mass := room.row(0), room.row(1), room.row(2), room.row(3), room.row(4)
	multiplyAdd(mass, c.radii[1]*c.radii[1], c.inertia, ones, 0, ones)
	for n := range all.u.Rows {
		u, t, degree := all.u.row(n), all.t.row(n), float64(n)
		if c.radii[0] == 0 {
			multiplyAdd(u, degree, ones, ones, 1, w.regular[1].row(n))
			copy(t, mass)
			continue
		}
		multiplyAdd(u, c.radii[0]*c.radii[0], u, c.inertia, 0, ones)
		multiplyAdd(onOutgoing, 1, t, w.outgoing[0].row(n), -degree-1, t) // −⟨Y₁,Out₁⟩
		addScaled(reals(onOutgoing), -1, reals(u))
		multiplyAdd(onRegular, -1, t, w.regular[0].row(n), -degree, t) // ⟨Y₁,Reg₁⟩
		addScaled(reals(onRegular), 1, reals(u))

		// The Wronskians at the two radii make F of H.
		multiplyAdd(wronskian, -1, w.outgoing[1].row(n), ones, 1, w.regular[1].row(n))
		multiplyAdd(factor, 1, w.fall.row(n), wronskian, 2*degree+1, w.fall.row(n))
		divide(factor, factor, onOutgoing, 0)
		if field := all.field.row(n); observed {
			multiply(field, field, factor)
			multiplyAdd(field, -c.radii[0]*c.radii[1], field, c.inertia, 0, ones)
		}
		multiplyAdd(wronskian, -1, w.outgoing[0].row(n), ones, 1, w.regular[0].row(n))
		divide(factor, factor, wronskian, 2*degree+1)
		multiply(factor, factor, onRegular)
		multiplyAdd(factor, c.radii[1]/c.radii[0], factor, w.fall.row(n), 0, ones) // the outgoing wave's amplitude

		multiplyAdd(u, 1, factor, w.outgoing[1].row(n), -degree-1, factor)
		multiplyAdd(t, degree, ones, ones, 1, w.regular[1].row(n))
		addScaled(reals(u), 1, reals(t))
		multiplyAdd(t, 1, factor, mass, 1, mass)
	}
}

// observeFluid sets the field to a component at the outer radius.
func (c *layerCrossing) observeFluid(all *stateTable, of component) {
	r := c.radii[1]
	for n := range all.u.Rows {
		field, scale := all.field.row(n), 1/r
		if copy(field, all.u.row(n)); of != radial {
			divide(field, all.t.row(n), c.inertia, 0)
			if scale /= r; of == tangential {
				scale /= r
			}
		}
		multiplyAdd(field, scale, field, ones, 0, ones)
	}
}
