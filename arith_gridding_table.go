package tdmie

import "math"

// Gaussian gridding (Greengard and Lee, SIAM Review 46, 2004) carries a signal from a grid to
// any instant. At this oversampling, a Gaussian of this variance in steps² both aliases and
// is cut off at about exp(−35).
const (
	gridOversampling = 2.5
	gridVariance     = 3
	gridHalf         = 16
)

// The Gaussian at k + ½ steps either side of a cell's middle, centred x after that, is
//
//	exp(−(k + ½)²/2σ²) · exp(±(k + ½)·x/σ²) · exp(−x²/2σ²).
//
// griddingTable has a column for each k below 4. From these rows on it holds the series in x² of the middle
// factor's cosh, of its sinh over x, and of the last factor; then the first factor for all k; and ½.
const (
	coshRow = iota * griddingTerms
	sinhRow
	middleRow
	gaussianRow

	griddingTerms = 8 // reach rounding for |x| ≤ ½
)

type griddingRows [gaussianRow + gridHalf/4 + 1][4]float64

var griddingTable = func() (table griddingRows) {
	for k := range 4 {
		term, middle := 1.0, 1.0
		for j := range 2 * griddingTerms {
			table[j%2*sinhRow+j/2][k], term = term, term*(float64(k)+0.5)/(gridVariance*float64(j+1))
		}
		for j := range griddingTerms {
			table[middleRow+j][k], middle = middle, middle/(-2*gridVariance*float64(j+1))
		}
		for j := range gridHalf / 4 {
			x := float64(4*j+k) + 0.5
			table[gaussianRow+j][k] = math.Exp(-x * x / (2 * gridVariance))
		}
		table[len(table)-1][k] = 0.5
	}
	return table
}()
