package tdmie

import (
	"math"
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
	plans           sync.Pool // of *plan
}

// At this oversampling, a Gaussian of this variance in steps² both aliases and is
// cut off at about exp(−35).
const (
	gridOversampling = 2.5
	gridVariance     = 3
	gridHalf         = 16
)

// A plan is an FFT with its buffers, for one goroutine at a time.
type plan struct {
	fft      *fourier.FFT
	signal   []float64
	spectrum []complex128
}

func newContour(period, damping, band float64) *contour {
	c := &contour{damping: damping, period: period, count: int(band*period/(2*math.Pi)) + 2}
	c.length = smoothLength(int(2 * gridOversampling * float64(c.count)))
	c.step = period / float64(c.length)
	return c
}

func (c *contour) plan() *plan {
	if p, ok := c.plans.Get().(*plan); ok {
		return p
	}
	return &plan{fourier.NewFFT(c.length), make([]float64, c.length), make([]complex128, c.length/2+1)}
}

// smoothLength returns the least even number from n up with no prime factor
// above 5. Other lengths make gonum's FFT slow and inexact.
func smoothLength(n int) int {
	best := math.MaxInt
	for fives := 2; fives/5 < n; fives *= 5 {
		for threes := fives; threes/3 < n; threes *= 3 {
			length := threes
			for length < n {
				length *= 2
			}
			best = min(best, length)
		}
	}
	return best
}

func (c *contour) at(k int) complex128 { return complex(c.damping, 2*math.Pi*float64(k)/c.period) }

// analyse returns the transforms of signals that are sampled on the grid from
// index first on, scaled as synthesise needs them.
func (c *contour) analyse(rows [][]float64, first int) grid {
	p := c.plan()
	defer c.plans.Put(p)
	decay, scale := make([]float64, len(rows[0])), make([]float64, c.count)
	for j := range decay {
		decay[j] = math.Exp(-c.damping * c.step * float64(first+j))
	}
	for k := range scale {
		theta := 2 * math.Pi * float64(k) / float64(c.length)
		scale[k] = math.Exp(gridVariance*theta*theta/2) / (math.Sqrt(2*math.Pi*gridVariance) * float64(c.length))
	}
	spectra := newGrid(len(rows), c.count)
	for i, row := range rows {
		clear(p.signal)
		floats.MulTo(p.signal[first:][:len(row)], row, decay)
		p.fft.Coefficients(p.spectrum, p.signal)
		for k, v := range p.spectrum[:c.count] {
			spectra.row(i)[k] = v * complex(scale[k], 0)
		}
	}
	return spectra
}

// synthesise adds to out[i][j] scale times the signal with the transform
// in row i of spectra, or its derivative, at the ascending instants since(j) > 0.
func (c *contour) synthesise(workers crew, out [][]float64, spectra grid, derivative bool, scale float64, since func(j int) float64) error {
	count := len(out[0])
	grids := table(len(out), int(since(count-1)/c.step)+2*gridHalf)
	if err := workers.each(len(out), func(_, i int) error {
		p := c.plan()
		defer c.plans.Put(p)
		clear(p.spectrum[copy(p.spectrum, spectra.row(i)):])
		for k := 0; derivative && k < c.count; k++ {
			p.spectrum[k] *= c.at(k)
		}
		p.fft.Sequence(p.signal, p.spectrum)
		copy(grids[i], p.signal[c.length-gridHalf+1:])
		copy(grids[i][gridHalf-1:], p.signal)
		return nil
	}); err != nil {
		return err
	}
	const run = 4096
	return workers.each((count+run-1)/run, func(_, part int) error {
		var weights [2 * gridHalf]float64
		for j := part * run; j < min((part+1)*run, count); j++ {
			t := since(j)
			cell := int(t / c.step)
			gaussianWeights(&weights, t/c.step-float64(cell), c.damping*t, scale)
			for i, grid := range grids {
				out[i][j] += floats.Dot(weights[:], grid[cell:][:len(weights)])
			}
		}
		return nil
	})
}

var gridGaussian = func() (g [gridHalf + 1]float64) {
	for k := range g {
		g[k] = math.Exp(-float64(k*k) / (2 * gridVariance))
	}
	return g
}()

// gaussianWeights fills w with scale·exp(growth) times the Gaussian centred a
// fraction of a step after w[gridHalf−1], at the cost of two exponentials.
func gaussianWeights(w *[2 * gridHalf]float64, fraction, growth, scale float64) {
	down := scale * math.Exp(growth-fraction*fraction/(2*gridVariance))
	ratio := math.Exp(fraction / gridVariance)
	up, inverse := down*ratio, 1/ratio
	for k := range gridHalf {
		w[gridHalf-1-k], w[gridHalf+k] = down*gridGaussian[k], up*gridGaussian[k+1]
		down, up = down*inverse, up*ratio
	}
}
