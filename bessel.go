package tdmie

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"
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

// flushed returns z, or 0 if products of it could become denormal.
func flushed(z complex128) complex128 {
	if math.Abs(real(z))+math.Abs(imag(z)) < 1e-120 {
		return 0
	}
	return z
}

// scaledArguments returns factor·z.
func scaledArguments(memory *scratch, z []complex128, factor float64) []complex128 {
	return cmplxs.ScaleRealTo(memory.complexes(len(z)), factor, z)
}

// regularRatios fills w with wₙ(z). As a rule it recurs downwards, from far enough beyond
// the turning point n = |z| to have forgotten its first guess.
func regularRatios(w complexMatrix, z []complex128) {
	size, upwards, n := 0.0, true, float64(w.Rows)
	for _, v := range z {
		size = max(size, math.Abs(real(v))+math.Abs(imag(v)))
		// Well short of the turning point, errors grow upwards by only exp(n²·Re z/|z|²).
		upwards = upwards && real(v)*real(v)+imag(v)*imag(v) > max(4*(n+8)*(n+8), n*n*real(v))
	}
	if upwards {
		regularRatiosUpwards(w, z)
		return
	}
	start := int(max(float64(w.Rows), size)+8*math.Cbrt(size)) + 6
	above := w.row(w.Rows - 1)[:len(z)]
	clear(above)
	for n := start; n >= 0; n-- {
		row, odd := w.row(min(n, w.Rows-1))[:len(z)], complex(float64(2*n+3), 0)
		for i, v := range z {
			row[i] = v * v * reciprocal(odd+above[i])
		}
		above = row
	}
}

// regularRatiosUpwards starts from w₀ = z·coth z − 1, so its cost does not grow with |z|.
func regularRatiosUpwards(w complexMatrix, z []complex128) {
	for i, v := range z {
		echo := cmplx.Exp(-2 * v)
		w.Data[i] = v*(1+echo)*reciprocal(1-echo) - 1
	}
	for n := 1; n < w.Rows; n++ {
		row, below, odd := w.row(n)[:len(z)], w.row(n - 1)[:len(z)], complex(float64(2*n+1), 0)
		for i, v := range z {
			row[i] = v*v*reciprocal(below[i]) - odd
		}
	}
}

// outgoingRatios returns uₙ(z) and its reciprocal, by the upward recurrence.
func outgoingRatios(memory *scratch, degrees int, z []complex128) (u, inverse complexMatrix) {
	u, inverse = memory.complexMatrix(degrees, len(z)), memory.complexMatrix(degrees, len(z))
	for i, v := range z {
		u.Data[i], inverse.Data[i] = 1+v, reciprocal(1+v)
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
func outgoingWaves(dst, inverse complexMatrix, z []complex128, x float64, slope bool) {
	var ratios, lagging [strip]complex128 // degree n, and z² times degree n−1 over uₙ₋₁
	for i, v := range z {
		ratios[i], lagging[i] = 1, v
	}
	for n := range dst.Rows {
		row, over, odd, degree := dst.row(n)[:len(z)], inverse.row(n)[:len(z)], float64(2*n+1)*x, float64(n)*x
		for i, v := range z {
			ratio := ratios[i]
			next := scaleBy(odd, ratio) + lagging[i]
			if row[i] = ratio; slope {
				row[i] = scaleBy(degree, ratio) - next
			}
			ratios[i], lagging[i] = next*over[i], v*v*over[i]*ratio
		}
		for i := 0; n%4 == 3 && i < len(z); i++ {
			ratios[i], lagging[i] = flushed(ratios[i]), flushed(lagging[i])
		}
	}
}

// besselRatios returns uₙ, 1/uₙ and wₙ.
func besselRatios(memory *scratch, degrees int, z []complex128) (u, inverse, w complexMatrix) {
	u, inverse = outgoingRatios(memory, degrees, z)
	w = memory.complexMatrix(degrees, len(z))
	regularRatios(w, z)
	return u, inverse, w
}
