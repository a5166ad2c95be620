package tdmie

import (
	"math"
	"math/cmplx"
	"sync"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

// A contour samples Laplace transforms at s = damping + jωₖ, and inverts them.
//
// The samples describe the signal times exp(−damping·t), repeated every period,
// so what wraps around is damped by exp(−damping·period). An FFT gives that
// signal on a grid, and Gaussian gridding (Greengard and Lee, SIAM Review 46,
// 2004) carries it to any instant.
type contour struct {
	damping, period float64
	count           int // of frequencies
	length          int // of the grid
	step            float64
	growth          []float64 // exp(damping·t) on the grid, from sample 1−gridHalf to the window's end
	ffts            sync.Pool // of *fourier.FFT
}

// At this oversampling, a Gaussian of this variance in steps² both aliases and is
// cut off at about exp(−35).
const (
	gridOversampling = 2.5
	gridVariance     = 3
	gridHalf         = 16
)

// gridBatch instants have their weights made together, so that the work overlaps.
const gridBatch = 8

// A plan is an FFT with its buffers, for one goroutine at a time.
type plan struct {
	fft      *fourier.FFT
	signal   []float64
	spectrum []complex128
	done     func()
}

// newContour returns a contour for the instants up to window, and frequencies up to
// top. What lies beyond band is so faint that it needs less oversampling.
func newContour(window, period, damping, band, top float64) *contour {
	c := &contour{damping: damping, period: period, count: int(top*period/(2*math.Pi)) + 2}
	c.length = smoothLength(int(2 * gridOversampling * (math.Floor(band*period/(2*math.Pi)) + 2)))
	c.step = period / float64(c.length)
	c.growth = exponentials(damping*c.step, 1-gridHalf, int(window/c.step)+2*gridHalf+1)
	return c
}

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

func (c *contour) plan() plan {
	fft, ok := c.ffts.Get().(*fourier.FFT)
	if !ok {
		fft = fourier.NewFFT(c.length)
	}
	memory := borrowScratch()
	return plan{fft, reals(memory.grid(1, c.length/2).data), memory.grid(1, c.length/2+1).data, func() {
		c.ffts.Put(fft)
		memory.release()
	}}
}

// smoothLength returns the least length from n up that suits gonum's FFT. Prime
// factors above 5 make it slow and inexact, and it panics on more than 13 factors,
// of which a 4 counts as one. Odd lengths are avoided.
func smoothLength(n int) int {
	best := math.MaxInt
	for fives, a := 2, 0; fives/5 < n; fives, a = 5*fives, a+1 {
		for threes, b := fives, 0; threes/3 < n; threes, b = 3*threes, b+1 {
			length, twos := threes, 1
			for length < n {
				length, twos = 2*length, twos+1
			}
			if a+b+(twos+1)/2 <= 13 {
				best = min(best, length)
			}
		}
	}
	return best
}

func (c *contour) at(k int) complex128 { return complex(c.damping, 2*math.Pi*float64(k)/c.period) }

// analyse returns the transforms of signals that are sampled on the grid from
// index first on, scaled as synthesise needs them.
func (c *contour) analyse(rows [][]float64, first int) grid {
	p := c.plan()
	defer p.done()
	decay, scale := exponentials(-c.damping*c.step, first, len(rows[0])), make([]complex128, c.count)
	for k := range scale { // undo what the Gaussian will do
		z := times(c.step, c.at(k))
		scale[k] = times(1/(math.Sqrt(2*math.Pi*gridVariance)*float64(c.length)), cmplx.Exp(-gridVariance*z*z/2))
	}
	spectra := newGrid(len(rows), c.count)
	for i, row := range rows {
		clear(p.signal)
		floats.MulTo(p.signal[first:][:len(row)], row, decay)
		p.fft.Coefficients(p.spectrum, p.signal)
		for k, v := range p.spectrum[:c.count] {
			spectra.row(i)[k] = v * scale[k]
		}
	}
	return spectra
}

// synthesise adds to out[i][j] scale times the signal with the transform
// in row i of spectra, or its derivative, at the ascending instants since(j) > 0.
func (c *contour) synthesise(workers crew, out [][]float64, spectra grid, derivative bool, scale float64, since func(j int) float64) error {
	count := len(out[0])
	memory := borrowScratch()
	defer memory.release()
	grids := memory.table(len(out), int(since(count-1)/c.step)+2*gridHalf)
	if err := workers.each(len(out), func(_, i int) error {
		p := c.plan()
		defer p.done()
		clear(p.spectrum[copy(p.spectrum, spectra.row(i)):])
		for k := 0; derivative && k < c.count; k++ {
			p.spectrum[k] *= c.at(k)
		}
		p.fft.Sequence(p.signal, p.spectrum)
		copy(grids[i], p.signal[c.length-gridHalf+1:])
		copy(grids[i][gridHalf-1:], p.signal)
		floats.Mul(grids[i], c.growth[:len(grids[i])])
		return nil
	}); err != nil {
		return err
	}
	const run = 4096 // instants for one worker
	return workers.each((count+run-1)/run, func(_, part int) error {
		var weights [gridBatch][2 * gridHalf]float64
		var cells [gridBatch]int
		var fractions [gridBatch]float64
		for from := part * run; from < min((part+1)*run, count); from += gridBatch {
			some := cells[:min(gridBatch, count-from)]
			for j := range some {
				x := since(from+j) / c.step
				some[j] = int(x)
				fractions[j] = x - float64(some[j])
			}
			gaussianWeights(&weights, &fractions, scale)
			for i, grid := range grids {
				for j, cell := range some {
					out[i][from+j] += floats.Dot(weights[j][:], grid[cell:][:2*gridHalf])
				}
			}
		}
		return nil
	})
}

// gridGaussian holds the Gaussian at ½, 1½, … steps.
var gridGaussian = func() (g [gridHalf]float64) {
	for k := range g {
		x := float64(k) + 0.5
		g[k] = math.Exp(-x * x / (2 * gridVariance))
	}
	return g
}()

// gaussianWeights fills each w[j] with scale times the Gaussian centred fractions[j]
// of a step after w[j][gridHalf−1]. Its exponentials have such small arguments that a
// short Taylor series reaches rounding, several times faster than math.Exp.
func gaussianWeights(w *[gridBatch][2 * gridHalf]float64, fractions *[gridBatch]float64, scale float64) {
	exp := func(x float64) (even, odd float64) { // cosh x and sinh x, for |x| ≤ 1/6
		y := x * x
		even = 1 + y*(1./2+y*(1./24+y*(1./720+y*(1./40320+y*(1./3628800)))))
		odd = x * (1 + y*(1./6+y*(1./120+y*(1./5040+y*(1./362880+y*(1./39916800))))))
		return even, odd
	}
	var ratios, inverses, middles [gridBatch]float64
	for j, fraction := range fractions {
		x := fraction - 0.5
		even, odd := exp(x * (1. / gridVariance))
		ratios[j], inverses[j] = even+odd, even-odd
		even, odd = exp((x - x*x) * (0.5 / gridVariance))
		middles[j] = scale * (even + odd)
	}
	for j := range w {
		row, ratio, inverse := &w[j], ratios[j], inverses[j]
		up, down := middles[j], middles[j]*inverse
		for k, g := range &gridGaussian {
			row[gridHalf-1-k], row[gridHalf+k] = down*g, up*g
			down, up = down*inverse, up*ratio
		}
	}
}
