package tdmie

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestGrowsFindsAPlantedRoot(t *testing.T) {
	echo := filter{-300, make([]float64, 301)} // 300 roots just inside the circle
	echo.coef[0], echo.coef[300] = -0.99, 1
	for _, rate := range []float64{1e-2, 1e-5, 1e-8} {
		r := math.Exp(rate)
		planted := filter{-2, []float64{r * r, -2 * r * math.Cos(0.7), 1}}
		for _, z := range []system{{{echo.then(nil, planted)}}, {{echo, echo}, {echo, echo.plus(nil, 1, planted)}}} {
			assert.True(t, grows(t.Context(), z, 0.9*rate))
			assert.False(t, grows(t.Context(), z, 1.1*rate))
		}
	}
}
