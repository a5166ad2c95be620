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
// iₙ·kₙ = 1/(z·(wₙ + uₙ)). Each recurrence runs for a strip of arguments side by
// side, so that divisions overlap.

// strip is the most arguments that go together.
const strip = 32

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

func times(x float64, z complex128) complex128 { return complex(x*real(z), x*imag(z)) }

func scaled(z []complex128, factor float64) []complex128 {
	out := make([]complex128, len(z))
	for i, v := range z {
		out[i] = times(factor, v)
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
	above := w.row(w.rows - 1)[:len(z)]
	clear(above)
	for n := start; n >= 0; n-- {
		row, odd := w.row(min(n, w.rows-1))[:len(z)], complex(float64(2*n+3), 0)
		for i, v := range z {
			row[i] = v * v * reciprocal(odd+above[i])
		}
		above = row
	}
}

// outgoingRatios returns uₙ(z) and its reciprocal, by the upward recurrence.
func outgoingRatios(memory *scratch, degrees int, z []complex128) (u, inverse grid) {
	u, inverse = memory.grid(degrees, len(z)), memory.grid(degrees, len(z))
	for i, v := range z {
		u.data[i], inverse.data[i] = 1+v, reciprocal(1+v)
	}
	for n := 1; n < degrees; n++ {
		row, over, below, odd := u.row(n)[:len(z)], inverse.row(n)[:len(z)], inverse.row(n - 1)[:len(z)], complex(float64(2*n+1), 0)
		for i, v := range z {
			next := odd + v*v*below[i]
			row[i], over[i] = next, reciprocal(next)
		}
	}
	return u, inverse
}

// outgoingWaves fills dst with kₙ(zr)/kₙ(z), or if slope is set with its derivative
// in r, both divided by exp(−z(r−1))/r. It takes x = 1/r, which may be 0, and 1/uₙ(z).
func outgoingWaves(dst, inverse grid, z []complex128, x float64, slope bool) {
	var ratios, lagging [strip]complex128 // degree n, and z² times degree n−1 over uₙ₋₁
	for i, v := range z {
		ratios[i], lagging[i] = 1, v
	}
	for n := range dst.rows {
		row, over, odd, degree := dst.row(n)[:len(z)], inverse.row(n)[:len(z)], float64(2*n+1)*x, float64(n)*x
		for i, v := range z {
			ratio := ratios[i]
			next := times(odd, ratio) + lagging[i]
			if row[i] = ratio; slope {
				row[i] = times(degree, ratio) - next
			}
			ratios[i], lagging[i] = next*over[i], v*v*over[i]*ratio
		}
		for i := 0; n%4 == 3 && i < len(z); i++ {
			ratios[i], lagging[i] = flushed(ratios[i]), flushed(lagging[i])
		}
	}
}
