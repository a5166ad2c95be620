package tdmie

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A rotation holds, by degree, the orthogonal matrices that take coefficients of the real harmonics into a
// frame with another polar axis, and back. Row i of a matrix is what coefficient i contributes.
type rotation struct{ into, back []matrix }

// rotationValues returns the size of a rotation, in float64 values.
func rotationValues(degrees float64) float64 { return 8.0 / 3 * degrees * degrees * degrees }

// newRotation returns the rotation to a unit axis: about y by its polar angle, and then about z by its azimuth.
func newRotation(axis r3.Vec, degrees int) *rotation {
	a, r := anglesOf(axis), &rotation{make([]matrix, degrees), make([]matrix, degrees)}
	for n := range degrees {
		r.into[n], r.back[n] = newMatrix(2*n+1, 2*n+1), newMatrix(2*n+1, 2*n+1)
	}
	same, opposite := make([]float64, degrees), make([]float64, degrees)
	for m := range degrees {
		sin, cos := math.Sincos(float64(m) * a.azimuth)
		for k := range degrees {
			a.wigner(same, m, k)
			a.wigner(opposite, m, -k)
			sign, norm := float64(1-2*(k%2)), math.Sqrt(float64(min(m+1, 2))/float64(min(k+1, 2)))
			if k == 0 {
				sign = 0
			}
			for n := max(m, k); n < degrees; n++ {
				set := func(from, to int, v float64) { r.into[n].row(n + from)[n+to], r.back[n].row(n + to)[n+from] = v, v }
				even, odd := norm*(same[n]+sign*opposite[n]), same[n]-sign*opposite[n]
				if m > 0 && k > 0 {
					set(m, -k, -sin*odd)
					set(-m, -k, cos*odd)
				}
				if set(m, k, cos*even); m > 0 {
					set(-m, k, sin*even)
				}
			}
		}
	}
	return r
}

// wigner sets dst[n] to Wigner's function dⁿₘₖ(θ), from n = max(|m|, |k|) on, by its upward recurrence.
func (a angles) wigner(dst []float64, m, k int) {
	larger := math.Sqrt((1 + math.Abs(a.cos)) / 2) // of the sine and the cosine of θ/2
	sin, cos := a.sin/(2*larger), larger
	if a.cos < 0 {
		sin, cos = cos, sin
	}
	apart, together := max(m-k, k-m), max(m+k, -m-k)
	value, before, binomial := 1.0, 0.0, 1.0
	for range together {
		value *= cos
	}
	for i := 1; i <= apart; i++ {
		value, binomial = value*sin, binomial*float64(together+i)/float64(i)
	}
	value *= math.Sqrt(binomial)
	if k < m && apart%2 == 1 {
		value = -value
	}
	root := func(n float64) float64 { return math.Sqrt((n*n - float64(m*m)) * (n*n - float64(k*k))) }
	for i := (apart + together) / 2; i < len(dst); i++ {
		n := float64(i)
		if dst[i] = value; i == 0 {
			value, before = a.cos, value
		} else {
			value, before = ((2*n+1)*(n*(n+1)*a.cos-float64(m*k))*value-(n+1)*root(n)*before)/(n*root(n+1)), value
		}
	}
}

// turn sets the lower degrees of dst to those of x in the rotation's frame, or else adds them to dst in the caller's.
func (r *rotation) turn(dst, x complexMatrix, degrees int, into bool) {
	c := combination{width: x.Cols, dstStride: dst.Stride, xStride: x.Stride, down: 1, scale: 1, adds: !into}
	matrices := r.back
	if into {
		matrices = r.into
	}
	for n, m := range matrices[:degrees] {
		c.dst, c.rows, c.x, c.terms, c.across = dst.Data[n*n*dst.Stride:], m.Cols, x.Data[n*n*x.Stride:], m.Rows, m.Stride
		c.byReal(m.Data)
	}
}
