package tdmie

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/spatial/r3"
)

// The harmonics of a direction are the coefficients of an impulse there, which turns with it.
func TestRotationTurnsAnImpulse(t *testing.T) {
	const degrees = 120
	x := r3.Unit(r3.Vec{X: 0.2, Y: -0.7, Z: 0.4})
	for _, axis := range append(spreadDirections()[:3], r3.Vec{Z: -1}, r3.Unit(r3.Vec{X: 1e-5, Z: 1})) {
		a := anglesOf(axis)
		turned := r3.NewRotation(-math.Atan2(a.sin, a.cos), r3.Vec{Y: 1}).Rotate(r3.NewRotation(-a.azimuth, r3.Vec{Z: 1}).Rotate(x))
		before, got, want := make([]float64, degrees*degrees), make([]float64, degrees*degrees), make([]float64, degrees*degrees)
		realHarmonics(before, x, nil)
		realHarmonics(want, turned, nil)
		for n, m := range newRotation(axis, degrees).into {
			accumulate(got[n*n:][:m.Cols], before[n*n:][:m.Rows], m.Data, m.Stride)
		}
		assert.InDeltaSlice(t, want, got, 1e-11)
	}
}
