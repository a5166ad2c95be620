package tdmie

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
)

// The Mie series needs the modified spherical Bessel functions iₙ and kₙ
// (DLMF 10.47, scaled so that k₀ = e⁻ᶻ/z) only through the ratios
//
//	wₙ = z·iₙ₊₁/iₙ = z·iₙ′/iₙ − n,    uₙ = z·kₙ₊₁/kₙ = n − z·kₙ′/kₙ.
//
// These neither overflow nor divide by z, and the Wronskian gives the product
// iₙ·kₙ = 1/(z·(wₙ + uₙ)). Each recurrence runs for a strip of arguments side by
// side, in vector registers.

// flush zeroes the values whose products could become denormal. Adding a number and
// taking it away again drops what is far below it.
func flush(z []complex128) {
	floats.AddConst(1e-104, reals(z))
	floats.AddConst(-1e-104, reals(z))
}

// flushInterval degrees cannot take a value from there to the denormal numbers.
const flushInterval = 8

// scaledArguments returns factor·z.
func scaledArguments(memory *scratch, z []complex128, factor float64) []complex128 {
	return cmplxs.ScaleRealTo(memory.complexes(len(z)), factor, z)
}

// regularRatios fills w with wₙ(z). As a rule it recurs downwards, from far enough beyond
// the turning point n = |z| to have forgotten its first guess.
func regularRatios(w complexMatrix, z []complex128) {
	size, upwards, n := 0.0, true, float64(w.Rows)
	for _, v := range z {
		size = max(size, roughSize(v))
		// Well short of the turning point, errors grow upwards by only exp(n²·Re z/|z|²).
		upwards = upwards && real(v)*real(v)+imag(v)*imag(v) > max(4*(n+8)*(n+8), n*n*real(v))
	}
	if upwards {
		regularRatiosUpwards(w, z)
		return
	}
	start := int(max(float64(w.Rows), size)+8*math.Cbrt(size)) + 6
	memory := borrowScratch()
	defer memory.release()
	squares, above := memory.complexes(len(z)), w.row(w.Rows-1)
	multiply(squares, z, z)
	clear(above)
	for n := start; n >= 0; n-- {
		row := w.row(min(n, w.Rows-1))
		divide(row, squares, above, float64(2*n+3))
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
		row := w.row(n)
		divide(row, z, w.row(n-1), 0)
		multiplyAdd(row, 1, row, z, -float64(2*n+1), ones)
	}
}

// outgoingRatios returns uₙ(z) and its reciprocal, by the upward recurrence.
func outgoingRatios(memory *scratch, degrees int, z []complex128) (u, inverse complexMatrix) {
	u, inverse = memory.complexMatrix(degrees, len(z)), memory.complexMatrix(degrees, len(z))
	squares := memory.complexes(len(z))
	multiply(squares, z, z)
	multiplyAdd(u.row(0), 1, z, ones, 1, ones)
	for n := range degrees {
		if n > 0 {
			multiplyAdd(u.row(n), 1, squares, inverse.row(n-1), float64(2*n+1), ones)
		}
		divide(inverse.row(n), ones, u.row(n), 0)
	}
	return u, inverse
}

// outgoingWaves fills dst with kₙ(zr)/kₙ(z), or if slope is set with its derivative
// in r, both divided by exp(−z(r−1))/r. It takes x = 1/r, which may be 0, and 1/uₙ(z).
func outgoingWaves(dst, inverse complexMatrix, z []complex128, x float64, slope bool) {
	memory := borrowScratch()
	defer memory.release()
	squares, lagging, quotient := memory.complexes(len(z)), memory.complexes(len(z)), memory.complexes(len(z)) // z² times degree n−1 over uₙ₋₁; degree n over uₙ
	multiply(squares, z, z)
	copy(lagging, z)
	copy(dst.row(0), ones)
	for n := range dst.Rows {
		row, over := dst.row(n), inverse.row(n)
		if n%flushInterval == flushInterval-1 {
			flush(row)
			flush(lagging)
		}
		if multiply(quotient, row, over); n+1 < dst.Rows {
			multiplyAdd(dst.row(n+1), 1, lagging, over, float64(2*n+1)*x, quotient)
		}
		if slope {
			multiplyAdd(row, -1, lagging, ones, -float64(n+1)*x, row)
		}
		multiply(lagging, squares, quotient)
	}
}

// besselRatios returns uₙ, 1/uₙ and wₙ.
func besselRatios(memory *scratch, degrees int, z []complex128) (u, inverse, w complexMatrix) {
	u, inverse = outgoingRatios(memory, degrees, z)
	w = memory.complexMatrix(degrees, len(z))
	regularRatios(w, z)
	return u, inverse, w
}
