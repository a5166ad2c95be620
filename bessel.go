package tdmie

import (
	"math"
)

// The Mie series needs the modified spherical Bessel functions iₙ and kₙ
// (DLMF 10.47, scaled so that k₀ = e⁻ᶻ/z) only through the ratios
//
//	wₙ = z·iₙ₊₁/iₙ = z·iₙ′/iₙ − n,    uₙ = z·kₙ₊₁/kₙ = n − z·kₙ′/kₙ.
//
// These neither overflow nor divide by z, and the Wronskian gives the product
// iₙ·kₙ = 1/(z·(wₙ + uₙ)). Each recurrence runs for many arguments side by side,
// so that divisions overlap.

// A grid is a complex matrix with one row per degree and one column per argument.
type grid struct {
	rows, columns int
	data          []complex128
}

func newGrid(rows, columns int) grid { return grid{rows, columns, make([]complex128, rows*columns)} }

func (g grid) row(n int) []complex128 { return g.data[n*g.columns:][:g.columns] }

func (g grid) fill(value complex128) {
	for i := range g.data {
		g.data[i] = value
	}
}

// reciprocal returns 1/z for |z| < 1e150. It takes zero for a tiny number, so
// that a recurrence passes through a zero of its function unharmed.
func reciprocal(z complex128) complex128 {
	norm := real(z)*real(z) + imag(z)*imag(z)
	if norm < 1e-280 {
		return 1e140
	}
	scale := 1 / norm
	return complex(real(z)*scale, -imag(z)*scale)
}

// flushed returns z, or 0 if products of it could become denormal.
func flushed(z complex128) complex128 {
	if math.Abs(real(z))+math.Abs(imag(z)) < 1e-120 {
		return 0
	}
	return z
}

func scaled(z []complex128, factor float64) []complex128 {
	out := make([]complex128, len(z))
	for i, v := range z {
		out[i] = complex(real(v)*factor, imag(v)*factor)
	}
	return out
}

// regularRatios fills w with wₙ(z) by the downward recurrence. It starts far
// enough beyond the turning point n = |z| to have forgotten its first guess.
func regularRatios(w grid, z []complex128) {
	var size float64
	for _, v := range z {
		size = max(size, math.Abs(real(v))+math.Abs(imag(v)))
	}
	start := int(max(float64(w.rows), size)+8*math.Cbrt(size)) + 6
	above := w.row(w.rows - 1)
	clear(above)
	for n := start; n >= 0; n-- {
		row, odd := w.row(min(n, w.rows-1)), complex(float64(2*n+3), 0)
		for i, v := range z {
			row[i] = v * v * reciprocal(odd+above[i])
		}
		above = row
	}
}

// outgoingRatios fills u with x·uₙ(z/x), which tends to z as x → 0, by the
// upward recurrence.
func outgoingRatios(u grid, z []complex128, x float64) {
	for i, v := range z {
		u.data[i] = v + complex(x, 0)
	}
	for n := 1; n < u.rows; n++ {
		row, below, odd := u.row(n), u.row(n-1), complex(float64(2*n+1)*x, 0)
		for i, v := range z {
			row[i] = odd + v*v*reciprocal(below[i])
		}
	}
}

// runningProduct fills row n of dst with the product of factor·num/den over the
// rows below n.
func runningProduct(dst, num, den grid, factor float64) {
	for i := range dst.columns {
		dst.data[i] = 1
	}
	for i := range len(dst.data) - dst.columns {
		ratio := num.data[i] * reciprocal(den.data[i])
		dst.data[i+dst.columns] = flushed(dst.data[i] * complex(real(ratio)*factor, imag(ratio)*factor))
	}
}
