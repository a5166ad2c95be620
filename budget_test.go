package tdmie

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestBudgetAddsUp(t *testing.T) {
	assert.Less(t, pulseShare+roundingShare+projectionShare+bandShare+degreeShare+wrapShare+radiusShare+interpolationShare, 1.0)
}

func TestNoVerdictOrReportPassesANaN(t *testing.T) {
	const allowed = (pulseShare + roundingShare) * 1e-6
	assert.True(t, verdict{omitted: 0.5 * allowed, rounding: 0.49 * allowed}.passes(1e-6))
	assert.False(t, verdict{omitted: 0.5 * allowed, rounding: 0.51 * allowed}.passes(1e-6))
	assert.False(t, verdict{rounding: math.NaN()}.passes(1e-6))

	good, bad := []float64{0, 1, 0}, []float64{0, math.NaN(), 0}
	assert.NoError(t, new(Report).include(good, good, good, good, 1, Pressure))
	for i := range 4 {
		rows := [4][]float64{good, good, good, good}
		rows[i] = bad
		assert.ErrorIs(t, new(Report).include(rows[0], rows[1], rows[2], rows[3], 1, Pressure), ErrAccuracy)
	}
}
