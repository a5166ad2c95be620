package tdmie

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Gaussian gridding (Greengard and Lee, SIAM Review 46, 2004) carries a signal from a grid to
// any instant. At this oversampling, a Gaussian of this variance in steps² both aliases and
// is cut off at about exp(−35).
const (
	gridOversampling = 2.5
	gridVariance     = 3
	gridHalf         = 16
)

// gridBatch instants have their weights made together, so that the work overlaps.
const gridBatch = 8

// regrid adds to out[i][j], for j in a range, scale times grids[i] convolved with the Gaussian
// at position(j). Element gridHalf−1 of a grid lies at the position first, a whole number.
func regrid(out, grids [][]float64, from, to int, scale, first float64, position func(j int) float64) {
	var weights [gridBatch][2 * gridHalf]float64
	var cells [gridBatch]int
	var fractions [gridBatch]float64
	for ; from < to; from += gridBatch {
		some := cells[:min(gridBatch, to-from)]
		for j := range some {
			x := position(from + j)
			whole := math.Floor(x)
			some[j], fractions[j] = max(int(whole-first), 0), x-whole
		}
		gaussianWeights(&weights, &fractions, scale)
		for i, grid := range grids {
			for j, cell := range some {
				out[i][from+j] += floats.Dot(weights[j][:], grid[cell:][:2*gridHalf])
			}
		}
	}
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
