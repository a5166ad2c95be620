package tdmie

// These are what the vector routines take, in assembly and in Go.

// vectorValues complex values fill the widest register.
const vectorValues = 4

// lanes hold a scalar for each of several vectors that are interleaved: value j of a slice is in lane j mod 4.
type lanes [vectorValues]complex128

// A combination sets row i of dst to scale·Σₖ m[i,k]·(row k of x), or adds that. The rows hold up to vectorValues
// frequencies side by side, and may have gaps between them. dst must not overlap x, and neither may be empty.
type combination struct {
	dst, x             []complex128
	rows, terms, width int
	dstStride, xStride int
	down, across       int // m[i,k] starts at i·down + k·across
	scale              float64
	adds               bool
}
