package tdmie

import (
	"math"
	"math/cmplx"
)

// A layerCrossing carries states from a layer's inner radius to its outer one, at a strip of values
// of the Laplace variable. It needs only ratios of Bessel functions, which cannot overflow.
type layerCrossing struct {
	layer   *layer
	radii   [2]float64      // inner, which is 0 at the centre, and outer
	moduli  [2][]complex128 // M and μ
	inertia []complex128    // ρs²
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
	for w := range l.waves {
		wavenumbers := memory.complexes(len(s))
		c.moduli[w] = memory.complexes(len(s))
		repeat(c.moduli[w], []complex128{complex(l.moduli[w].static, 0)})
		multiplyAdd(wavenumbers, math.Sqrt(l.density/l.moduli[w].static), s, ones, 0, ones)
		for i := 0; i < len(s) && l.moduli[w].factor != 0; i++ {
			c.moduli[w][i] = l.moduli[w].at(s[i])
			wavenumbers[i] = s[i] * reciprocal(cmplx.Sqrt(scaleBy(1/l.density, c.moduli[w][i])))
		}
		for side, r := range c.radii {
			c.waves[w].argument[side] = scaledArguments(memory, wavenumbers, r)
		}
		if l.solid() || !c.isFilm(degrees-1, len(s)-1) {
			c.waves[w].recur(memory, wavenumbers, c.radii, degrees, degrees+(l.waves-1)*taylorTerms)
		}
	}
	return c
}

// thickness returns the layer's, over its inner radius.
func (c *layerCrossing) thickness() float64 { return (c.radii[1] - c.radii[0]) / c.radii[0] }

// film is the thickness, times the wavenumber, below which a fluid is crossed by its Taylor series. The waves at
// its two faces nearly agree, and their difference would lose a factor of its inverse to rounding.
const film = 1.0 / 32

// isFilm reports whether a fluid is one in degree n, at the i-th Laplace variable and so at those before.
func (c *layerCrossing) isFilm(n, i int) bool {
	return c.thickness()*(float64(n+1)+roughSize(c.waves[0].argument[0][i])) < film
}

// recur makes the ratios from the arguments, the regular ones for more degrees than the rest.
func (w *waveRatios) recur(memory *scratch, wavenumbers []complex128, radii [2]float64, degrees, more int) {
	var u, inverse [2]complexMatrix
	for side, r := range radii {
		if r == 0 {
			continue
		}
		x := w.argument[side]
		w.regular[side] = memory.complexMatrix(more, len(x))
		if regularRatios(w.regular[side], x); radii[0] == 0 {
			return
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
		w.fall.Data[i] = scaleBy(ratio, cmplx.Exp(scaleBy(radii[0]-radii[1], k)))
	}
	flush(w.fall.row(0))
	multiply(u[1].Data, u[1].Data, inverse[0].Data)
	for n := 1; n < degrees; n++ {
		if multiplyAdd(w.fall.row(n), ratio, w.fall.row(n-1), u[1].row(n-1), 0, ones); n%flushInterval == 0 {
			flush(w.fall.row(n))
		}
	}
}

// taylorTerms reach rounding across a layer that is thin.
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
