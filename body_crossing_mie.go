package tdmie

import (
	"math"
	"math/cmplx"
)

// A layerCrossing carries states from a layer's inner radius to its outer one, at a strip of values
// of the Laplace variable. It needs only ratios of Bessel functions, which cannot overflow.
type layerCrossing struct {
	layer *layer
	radii [2]float64 // inner, which is 0 at the centre, and outer
	media []harmonicMedium
	waves [2]waveRatios
}

// waveRatios are those of one wave at both radii, by degree and then by Laplace variable.
type waveRatios struct {
	argument [2][]complex128
	regular  [2]complexMatrix // x·iₙ₊₁/iₙ
	outgoing [2]complexMatrix // −x·kₙ₋₁/kₙ
	fall     complexMatrix    // kₙ at the outer radius over kₙ at the inner one
}

func newLayerCrossing(memory *scratch, l *layer, inner float64, degrees int, s []complex128) *layerCrossing {
	c := &layerCrossing{layer: l, radii: [2]float64{inner, l.radius}, media: make([]harmonicMedium, len(s))}
	for i, z := range s {
		c.media[i] = harmonicMedium{z, scaleBy(l.density, z*z), l.moduli[0].at(z), l.moduli[1].at(z)}
	}
	for w := range l.waves {
		wavenumbers := memory.complexes(len(s))
		for i, m := range c.media {
			wavenumbers[i] = m.s / cmplx.Sqrt(scaleBy(1/l.density, [2]complex128{m.long, m.shear}[w]))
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
		for i, v := range x {
			w.outgoing[side].Data[i] = -v
		}
		for k, over := range inverse[side].Data[:(degrees-1)*len(x)] {
			v := x[k%len(x)]
			w.outgoing[side].Data[k+len(x)] = -v * v * over
		}
	}
	w.fall = memory.complexMatrix(degrees, len(wavenumbers))
	ratio, count := radii[0]/radii[1], len(wavenumbers)
	for i, k := range wavenumbers {
		w.fall.Data[i] = scaleBy(ratio, cmplx.Exp(scaleBy(radii[0]-radii[1], k)))
	}
	for k := count; k < len(w.fall.Data); k++ {
		w.fall.Data[k] = flushed(scaleBy(ratio, w.fall.Data[k-count]*u[1].Data[k-count]*inverse[0].Data[k-count]))
	}
	return w
}

// decays returns the factors by which the regular wave falls inwards and the outgoing one outwards, and
// by how much the Wronskian's factor 2n + 1 + regular − outgoing is larger at the inner radius.
func (w *waveRatios) decays(n, k int, radii [2]float64) (regular, outgoing, excess complex128) {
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

// basis returns the regular or the outgoing waves on one side.
func (c *layerCrossing) basis(n, column, side int, outgoing bool) [2]modeState {
	k, both, power := n*len(c.media)+column, n > 0 && c.layer.solid(), float64(n)
	var excess [2]complex128
	for w := range c.layer.waves {
		if excess[w] = c.waves[w].regular[side].Data[k]; outgoing {
			excess[w], power = c.waves[w].outgoing[side].Data[k], float64(-n-1)
		}
	}
	return c.media[column].waves(n, power, c.radii[side], excess[0], excess[1], both, both && c.coincide(n, column, side))
}

// carry replaces the states that are allowed at the inner radius by those at the outer one:
//
//	Y₂ = Reg₂ − Out₂·H·⟨Y₁,Out₁⟩⁻¹⟨Y₁,Reg₁⟩·F,
//
// where F and H are the decays and ⟨,⟩ is the reciprocity product.
func (c *layerCrossing) carry(y *allowedStates, n, column int) {
	m, order := &c.media[column], float64(n*(n+1))
	switch {
	case c.radii[0] == 0:
		y.states = c.basis(n, column, 1, false)
		return
	case c.layer.solid() && thin(n, c.radii[0], c.radii[1], c.waves[1].argument[1][column]):
		if n > 0 {
			m.separate(y, n, float64(n+1)+cmplx.Abs(c.waves[1].argument[1][column]))
			y.states[1] = m.step(y.states[1], n, c.radii[0], c.radii[1])
		}
		y.states[0] = m.step(y.states[0], n, c.radii[0], c.radii[1])
		return
	}
	regular, outgoing := c.basis(n, column, 0, false), c.basis(n, column, 0, true)
	top, echo := c.basis(n, column, 1, false), c.basis(n, column, 1, true)
	if n == 0 || !c.layer.solid() {
		f, h, _ := c.waves[0].decays(n, n*len(c.media)+column, c.radii)
		f /= -y.states[0].reciprocity(outgoing[0], 0)
		y.fields[0] *= f * outgoing[0].reciprocity(regular[0], 0)
		y.states[0] = top[0].plus(h*f*y.states[0].reciprocity(regular[0], 0), echo[0])
		return
	}
	products := func(a, b [2]modeState) square {
		return square{{a[0].reciprocity(b[0], order), a[0].reciprocity(b[1], order)}, {a[1].reciprocity(b[0], order), a[1].reciprocity(b[1], order)}}
	}
	f, h := c.solidDecays(n, column)
	solve := products(y.states, outgoing).inverse()
	amplitudes := h.times(solve.times(products(y.states, regular).times(f)))
	fields := solve.transposed().times(products(outgoing, regular).times(f)).after(y.fields)
	for j := range y.states {
		y.states[j], y.fields[j] = top[j].plus(-amplitudes[0][j], echo[0]).plus(-amplitudes[1][j], echo[1]), -fields[j]
	}
}

// solidDecays returns the matrices that take the regular amplitudes inwards and the outgoing ones
// outwards. Where the waves coincide, their corners are differences of the two waves' decays.
func (c *layerCrossing) solidDecays(n, column int) (f, h square) {
	k, ratio := n*len(c.media)+column, c.radii[0]/c.radii[1]
	var excess [2]complex128
	for w := range excess {
		f[w][w], h[w][w], excess[w] = c.waves[w].decays(n, k, c.radii)
	}
	if c.coincide(n, column, 0) {
		f[0][1], h[0][1] = f[1][1], -h[0][0]
	}
	if !c.coincide(n, column, 1) {
		return f, h
	}
	f[0][1], h[0][1] = f[1][1]-f[0][0], h[1][1]-h[0][0]
	q := (ratio - 1) * (c.radii[0] + c.radii[1]) / (2 * c.radii[1])
	if cmplx.Abs(c.waves[1].regular[1].Data[k])*-q >= 1 {
		return f, h
	}
	// Those differences cancel. The multiplication theorem (DLMF 10.44.1) gives each regular decay
	// over its static value, less 1, and the Wronskian then gives the outgoing ones.
	var change [2]complex128
	for j := taylorTerms; j > 0; j-- {
		for w := range change {
			change[w] = scaleBy(q/float64(j), c.waves[w].regular[1].Data[k+(j-1)*len(c.media)]) * (1 + change[w])
		}
	}
	static := math.Pow(ratio, float64(n))
	f[0][1] = scaleBy(static, change[1]-change[0])
	h[0][1] = scaleBy(static*ratio, change[1]-change[0]+(1+change[1])*excess[1]-(1+change[0])*excess[0])
	return f, h
}
