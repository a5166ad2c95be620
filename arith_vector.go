package tdmie

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

func finiteVec(v r3.Vec) bool { return finite(v.X) && finite(v.Y) && finite(v.Z) }

// unit returns the unit vector along v, and whether there is one.
func unit(v r3.Vec) (r3.Vec, bool) {
	size := max(math.Abs(v.X), math.Abs(v.Y), math.Abs(v.Z))
	if size == 0 || !finite(size) {
		return r3.Vec{Z: 1}, false
	}
	v = r3.Vec{X: v.X / size, Y: v.Y / size, Z: v.Z / size}
	return r3.Scale(1/math.Sqrt(r3.Norm2(v)), v), true
}

// lengthRounding returns the relative error in a vector's length that normalising and scaling it
// may have caused, in its own precision. That is single if every coordinate is a float32.
func lengthRounding(v r3.Vec) float64 {
	const units = 8 // in the last place
	single := func(x float64) bool { return float64(float32(x)) == x }
	if single(v.X) && single(v.Y) && single(v.Z) {
		return units * 0x1p-24
	}
	return units * epsilon
}

// spreadDirections returns a dozen directions, spread evenly but on no grid.
func spreadDirections() []r3.Vec { return spiralDirections(12) }

// spiralDirections returns so many directions on Fibonacci's spiral.
func spiralDirections(count int) []r3.Vec {
	directions := make([]r3.Vec, count)
	for i := range directions {
		z := float64(2*i+1)/float64(len(directions)) - 1
		sin, cos := math.Sincos(2 * math.Pi * math.Phi * float64(i+1))
		directions[i] = r3.Vec{X: math.Sqrt(1-z*z) * cos, Y: math.Sqrt(1-z*z) * sin, Z: z}
	}
	return directions
}
