package tdmie

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestInverseKeepsItsSmallEntries(t *testing.T) {
	const a, b, c, d = 1.3, 0.7, 3e9, 0.9
	for k, want := range []float64{d, -b, -c, a} {
		assert.InEpsilon(t, want/(a*d-b*c), invert(nil, matrixOf([]float64{a, b, c, d}, 2, 2)).Data[k], 4*epsilon)
	}
}
