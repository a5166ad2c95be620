package tdmie

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
)

// A symbolGrid turns symbols into taps. It evaluates them on a circle outside the unit one, at
//
//	s = σ(z)/Δt,   σ = T′ + 2h,
//
// the APSWF's derivative plus the high-pass as an absorption. In the band σ is log z, and its real
// part is never negative. So a passive body's taps describe a passive system at every frequency.
type symbolGrid struct {
	s       []complex128
	length  int
	damping float64 // a step
	back    int     // the steps of taps that are good
}

// symbolReach is how far the taps of a symbol reach ahead, before they are below rounding.
const symbolReach = 192

// newSymbolGrid returns the grid for taps that go back so many steps. What comes a whole length later
// is damped by so many nepers.
func newSymbolGrid(basis *marchBasis, step float64, back int, length, nepers float64) *symbolGrid {
	g := &symbolGrid{length: smoothLength(int(length)), back: back}
	g.damping, g.s = nepers/float64(g.length), make([]complex128, g.length/2+1)
	sigma, taps := basis.derivatives[1].filter(0, 1).plus(nil, 2, basis.highPass), make([]float64, g.length)
	for i, tap := range sigma.coef {
		offset := sigma.first + i
		taps[(g.length-offset)%g.length] = tap * math.Exp(g.damping*float64(offset))
	}
	fourier.NewFFT(g.length).Coefficients(g.s, taps)
	for k := range g.s {
		if theta := 2 * math.Pi * float64(k) / float64(g.length); theta < math.Pi/storeOversampling {
			g.s[k] = complex(g.damping, theta) // the same, to more digits
		}
		g.s[k] = scaleBy(1/step, g.s[k])
	}
	return g
}

// symbolStrip values of s fill the registers of accumulate.
const symbolStrip = blockSteps / 2

func (g *symbolGrid) strips() int { return (len(g.s) + symbolStrip - 1) / symbolStrip }

// strip returns the values of s in strip i, and the index of the first.
func (g *symbolGrid) strip(i int) (s []complex128, first int) {
	return g.s[i*symbolStrip : min((i+1)*symbolStrip, len(g.s))], i * symbolStrip
}

// A tapTransform makes the filters of symbols on a grid, for one goroutine.
type tapTransform struct {
	grid   *symbolGrid
	fft    *fourier.FFT
	signal []float64
}

func (g *symbolGrid) transform() tapTransform {
	return tapTransform{g, fourier.NewFFT(g.length), make([]float64, g.length)}
}

func (t tapTransform) taps(memory *scratch, symbol []complex128) filter {
	g := t.grid
	t.fft.Sequence(t.signal, symbol)
	f := filter{-g.back, memory.floats(g.back + symbolReach + 1)}
	for i := range f.coef {
		delay := g.back - i
		f.coef[i] = t.signal[(delay+g.length)%g.length] * math.Exp(g.damping*float64(delay)) / float64(g.length)
	}
	return f
}

// fadedAhead returns f with its taps faded out towards an offset ahead. Those of an elimination or a
// symbol oscillate outside the band, so this hardly changes it in the band. At offset 0 the fade is
// below rounding.
func fadedAhead(memory *scratch, f filter, end int) filter {
	short := f.between(f.first, end).scaled(memory, 1)
	for offset := max(short.first, 0); offset <= short.last(); offset++ {
		short.coef[offset-short.first] *= math.Erfc((float64(offset)/float64(end)-0.6)*10) / 2
	}
	return short
}
