package tdmie

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
)

func TestRegridIsAConvolution(t *testing.T) {
	grid, positions := wholeNumbers(rand.New(rand.NewPCG(1, 1)), 50+2*gridHalf), floats.Span(make([]float64, 133), 0, 50.999)
	want := make([]float64, len(positions))
	for j, x := range positions {
		for k, v := range grid {
			distance := x - float64(k-gridHalf+1)
			want[j] += 2 * v * math.Exp(-distance*distance/(2*gridVariance))
		}
	}
	onEveryCPU(func() {
		got := make([]float64, len(positions))
		regrid(got, grid, positions, 3)
		regrid(got, grid, positions, -1)
		assert.InDeltaSlice(t, want, got, 10*epsilon*peak(want))
		assert.Panics(t, func() { regrid(got, grid[1:], positions, 1) })
	})
}
