package tdmie

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/spatial/r3"
)

func TestHarmonicValues(t *testing.T) {
	for _, row := range published(t, "boost/sph_harm.csv", // from Boost.Math (John Maddock)
		[]float64{12, 0, 2.7952585220336914, 2.5726342201232910, -0.5066926101167793, 0},
		[]float64{22, 10, 0.8644598126411438, 1.582857370376587, -0.10458848750001873, -0.012675988097635034},
		[]float64{36, 3, 1.0501793622970581, 0.9703075885772705, 0.02802341402382231, -0.006581301207609499},
	) {
		sin, cos := math.Sincos(row[2])
		got := Harmonic(int(row[0]), int(row[1]), r3.Vec{X: sin * math.Cos(row[3]), Y: sin * math.Sin(row[3]), Z: cos})
		assert.InDelta(t, 0, cmplx.Abs(got-complex(row[4], row[5])), 1e-13, row)
	}
}
