package tdmie

import (
	"math"
	"math/cmplx"
)

// These routines run along spectra. The native ones take as many values as fill their registers, and
// return that number. dst may be one of the other arguments.

// burstValues take as long as maxBurst multiply-adds.
const burstValues = maxBurst / 16

// multiplyAdd sets dst to scale·a·b + weight·c.
func multiplyAdd(dst []complex128, scale float64, a, b []complex128, weight float64, c []complex128) {
	a, b, c = a[:len(dst)], b[:len(dst)], c[:len(dst)]
	i := 0
	for len(dst)-i >= vectorValues && hasVectors {
		i += multiplyAddNative(&dst[i], &a[i], &b[i], &c[i], min(len(dst)-i, burstValues), scale, weight)
	}
	for ; i < len(dst); i++ {
		dst[i] = scaleBy(scale, a[i]*b[i]) + scaleBy(weight, c[i])
	}
}

// multiply sets dst to a·b.
func multiply(dst, a, b []complex128) { multiplyAdd(dst, 1, a, b, 0, a) }

// divide sets dst to a/(b + shift), as reciprocal does.
func divide(dst, a, b []complex128, shift float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	i := 0
	for len(dst)-i >= vectorValues && hasVectors {
		i += divideNative(&dst[i], &a[i], &b[i], min(len(dst)-i, burstValues), shift)
	}
	for ; i < len(dst); i++ {
		dst[i] = a[i] * reciprocal(complex(real(b[i])+shift, imag(b[i])))
	}
}

// addMultiples adds to each lane of dst its factor times that lane of x.
func addMultiples(dst []complex128, factors *lanes, x []complex128) {
	i := 0
	for x = x[:len(dst)]; len(dst)-i >= vectorValues && hasVectors; {
		i += addMultiplesNative(&dst[i], &x[i], min(len(dst)-i, burstValues), factors)
	}
	for ; i < len(dst); i++ {
		dst[i] += factors[i%vectorValues] * x[i]
	}
}

// conjugateDots returns Σ conj(a)·b in each lane.
func conjugateDots(a, b []complex128) (sums lanes) {
	i := 0
	for b = b[:len(a)]; len(a)-i >= vectorValues && hasVectors; {
		i += conjugateDotsNative(&a[i], &b[i], min(len(a)-i, burstValues), &sums)
	}
	for ; i < len(a); i++ {
		sums[i%vectorValues] += cmplx.Conj(a[i]) * b[i]
	}
	return sums
}

// addMultiple adds factor·x to dst.
func addMultiple(dst []complex128, factor complex128, x []complex128) {
	addMultiples(dst, &lanes{factor, factor, factor, factor}, x)
}

// conjugateDot returns Σ conj(a)·b.
func conjugateDot(a, b []complex128) complex128 {
	sums := conjugateDots(a, b)
	return sums[0] + sums[1] + sums[2] + sums[3]
}

// norm returns the 2-norm of values between 1e-150 and 1e150.
func norm(x []complex128) float64 { return math.Sqrt(real(conjugateDot(x, x))) }
