package tdmie_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// The values are Rodrigues' formula, summed by mpmath at 2,500 digits.
func TestHarmonicAtHighDegree(t *testing.T) {
	for _, c := range []struct {
		n, m int
		at   r3.Vec
		want complex128
	}{
		{2000, 0, r3.Vec{X: 0x1p-10, Z: 1}, 4.4734689520729797},
		{2000, 1, r3.Vec{X: 0x1p-30, Z: -1}, 1.6622181504613806e-5},
		{2000, 3, r3.Vec{X: 0x1p-9, Y: 0x1p-10, Z: 1}, -1.3769417012354665 - 7.5731793567950655i},
		{2000, 730, r3.Vec{X: 3, Z: 7.5}, 0.72942232157163195}, // sinᵐθ underflows
		{2000, 2000, r3.Vec{X: 4, Y: 3, Z: 0.125}, 0.53314194813733233 - 0.93109572988087231i},
		{1999, 1000, r3.Vec{X: 1, Y: -2, Z: -2}, 0.10781113036796783 - 0.40092383851887638i},
		{1999, 0, r3.Vec{Z: -1e300}, complex(-math.Sqrt(3999/(4*math.Pi)), 0)},
		{2000, 1, up, 0},
		{2, 3, aside, 0},
	} {
		got := tdmie.Harmonic(c.n, c.m, c.at)
		assert.LessOrEqual(t, cmplx.Abs(got-c.want), 1e-12*cmplx.Abs(c.want), c)
		assert.LessOrEqual(t, cmplx.Abs(tdmie.Harmonic(c.n, -c.m, c.at)-complex(float64(1-2*(c.m%2)), 0)*cmplx.Conj(got)), 1e-15, c)
	}
	assert.True(t, cmplx.IsNaN(tdmie.Harmonic(1, 0, r3.Vec{})))
}

func TestHarmonicsSumRule(t *testing.T) {
	for _, n := range []int{0, 1, 2, 7, 2000} {
		for _, at := range []r3.Vec{up, {X: 1e-4, Z: -1}, oblique, {Y: 1}} {
			sum := 0.0
			for m := -n; m <= n; m++ {
				sum += math.Pow(cmplx.Abs(tdmie.Harmonic(n, m, at)), 2)
			}
			assert.InEpsilon(t, float64(2*n+1)/(4*math.Pi), sum, 1e-12)
		}
	}
}
