package tdmie

import (
	"math"
	"math/cmplx"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// A contour samples Laplace transforms at s = damping + jωₖ, and inverts them.
//
// The samples describe the signal times exp(−damping·t), repeated every period,
// so what wraps around is damped by exp(−damping·period). An FFT gives that
// signal on a grid, whose first instant is t = 0 of the transforms.
type contour struct {
	damping, period float64
	frequencies     int
	grid            timeline
	growth          []float64 // exp(damping·t) on the grid, from sample 1−gridHalf to the problem's end
	fft             *contourFFT
	gridding        func() []complex128 // by frequency: the conjugate of the factor that the grid and the Gaussian apply
}

// newContour returns a contour for a problem, with frequencies up to top. What lies beyond
// band is so faint that it needs less oversampling.
func newContour(p *problem, period, damping, band, top float64) *contour {
	length := contourLength(int(2 * gridOversampling * (math.Floor(band*period/(2*math.Pi)) + 2)))
	c := &contour{damping: damping, period: period, grid: p.timeline(period/float64(length), length), fft: contourFFTOf(length)}
	c.frequencies = c.below(top)
	c.growth = exponentials(damping*c.grid.step, 1-gridHalf, c.cells(p.end)+1)
	c.gridding = sync.OnceValue(func() []complex128 {
		factors := make([]complex128, c.frequencies)
		for k := range factors {
			factors[k] = cmplx.Conj(reciprocal(c.ungridding(k, float64(length), 0)))
		}
		return factors
	})
	return c
}

// scaled returns the same contour in units of a radius that is so many times as large.
func (c *contour) scaled(ratio float64) *contour {
	grid := c.grid
	grid.step /= ratio
	return &contour{damping: c.damping * ratio, period: c.period / ratio, frequencies: c.frequencies, grid: grid, growth: c.growth, fft: c.fft, gridding: c.gridding}
}

// strip returns up to so many values of s, from one on.
func (c *contour) strip(memory *scratch, from, most int) []complex128 {
	s := memory.complexes(min(most, c.frequencies-from))
	for k := range s {
		s[k] = c.at(from + k)
	}
	return s
}

// below returns the number of frequencies that cover a band.
func (c *contour) below(top float64) int { return int(top*c.period/(2*math.Pi)) + 2 }

// cells returns the number of samples that gridding reads up to an instant, which rounding may move into the next cell.
func (c *contour) cells(instant float64) int {
	return int(math.Floor(instant/c.grid.step)-c.grid.first) + 2*gridHalf + 1
}

func (c *contour) at(k int) complex128 { return complex(c.damping, 2*math.Pi*float64(k)/c.period) }

// exponentials returns exp(rate·j) for count values of j from first on, each as a
// product of two from short tables.
func exponentials(rate float64, first, count int) []float64 {
	var fine [16]float64
	for j := range fine {
		fine[j] = math.Exp(rate * float64(j))
	}
	values := make([]float64, count)
	for j := 0; j < count; j += len(fine) {
		addScaled(values[j:min(j+len(fine), count)], math.Exp(rate*float64(first+j)), fine[:])
	}
	return values
}

// buffers returns those of the FFT.
func (c *contour) buffers(memory *scratch) [2][]complex128 {
	return [2][]complex128{memory.complexes(c.fft.half), memory.complexes(c.fft.half)}
}

// ungridding returns the factor that turns a sum over the grid at frequency k into what synthesise needs:
// it undoes what the inverse FFT and the Gaussian will do. It also delays by so many turns, and scales.
func (c *contour) ungridding(k int, scale, turns float64) complex128 {
	z := scaleBy(c.grid.step, c.at(k))
	z = scaleBy(-gridVariance/2.0, z*z)
	return cmplx.Rect(scale*math.Exp(real(z))/(math.Sqrt(2*math.Pi*gridVariance)*float64(c.grid.count)), imag(z)-2*math.Pi*turns)
}

// analyse fills spectra with the transforms of signals that are sampled on the grid from an
// index on.
func (c *contour) analyse(workers workerPool, spectra complexMatrix, rows [][]float64, from int) error {
	decay, scale := exponentials(-c.damping*c.grid.step, from, len(rows[0])), make([]complex128, spectra.Cols)
	if err := workers.inRuns(len(scale), func(from, to int) error {
		for k := from; k < to; k++ {
			scale[k] = c.ungridding(k, 1, 0)
		}
		return nil
	}); err != nil {
		return err
	}
	return workers.each(len(rows), func(_, i int) error {
		memory := borrowScratch()
		defer memory.release()
		buffers := c.buffers(memory)
		clear(buffers[0])
		floats.MulTo(reals(buffers[0])[from:][:len(decay)], rows[i], decay)
		c.fft.coefficients(spectra.row(i), buffers)
		multiply(spectra.row(i), spectra.row(i), scale)
		return nil
	})
}

// A gridInstant is whole steps from the grid's first instant, and a fraction of one.
type gridInstant struct{ whole, fraction float64 }

func (c *contour) locate(instant float64) gridInstant {
	position := instant / c.grid.step
	return gridInstant{math.Floor(position) - c.grid.first, position - math.Floor(position)}
}

// turns returns those of frequency k until an instant. The whole steps are reduced in integers, so that a long
// time costs the phase no digits.
func (c *contour) turns(k int, at gridInstant) float64 {
	length := int64(c.grid.count)
	return (float64(int64(k)*int64(at.whole)%length) + float64(k)*at.fraction) / float64(length)
}

// nepers returns the damping until an instant.
func (c *contour) nepers(at gridInstant) float64 {
	return c.damping * c.grid.step * (at.whole + at.fraction)
}

// place fills a spectrum of zeros, from a frequency on, with the closed form of a transform about an instant.
func (c *contour) place(spectrum []complex128, from int, laplace func(s complex128) complex128, instant float64) {
	at := c.locate(instant)
	size := math.Exp(-c.nepers(at)) / c.grid.step
	for k := from; k < from+len(spectrum) && size != 0; k++ {
		spectrum[k-from] = laplace(c.at(k)) * c.ungridding(k, size, c.turns(k, at))
	}
}
