package tdmie

import (
	"math"
	"math/bits"
	"sync"
)

// A convolutionFFT transforms 2n real samples, held as the real and then the
// imaginary parts of n complex numbers, where n is a power of 4. It evaluates their
// polynomial at the roots of xⁿ − j, so a product of two transforms is a convolution
// whose overflow wraps around negated.
//
// A convolution needs the roots in no particular order, so this skips the sorting and
// unpacking that a general FFT must do. BenchmarkConvolutionFFT compares it with gonum's.
type convolutionFFT [][3]complex128 // by butterfly group: w, w² and w³

// maxFFT bounds n, so that a transform stays in cache.
const maxFFT = 1 << 14

var convolutionFFTs = func() (bySize [8]func() convolutionFFT) {
	for power := range bySize {
		bySize[power] = sync.OnceValue(func() convolutionFFT { return newConvolutionFFT(1 << (2 * power)) })
	}
	return bySize
}()

func convolutionFFTOf(n int) convolutionFFT { return convolutionFFTs[bits.Len(uint(n))/2]() }

// newConvolutionFFT splits x⁴ᵐ − w⁴ into xᵐ − w, xᵐ + w, xᵐ − jw and xᵐ + jw, and so on down.
func newConvolutionFFT(n int) convolutionFFT {
	f, turns := make(convolutionFFT, (n-1)/3), []float64{0.25} // of w⁴; they are exact
	for i := range f {
		w := turns[i] / 4
		turns = append(turns, w, w+0.5, w+0.25, w+0.75)
		for k := range f[i] {
			quarters := int(float64(k+1) * w * float64(4*n))
			f[i][k] = complex(quarterCos(quarters, n), quarterCos(quarters+3*n, n))
		}
	}
	return f
}

func (f convolutionFFT) forward(z []complex128) {
	for m := len(z) / 4; m > 0; m /= 4 {
		for rest := z; len(rest) > 0; rest, f = rest[4*m:], f[1:] {
			w1, w2, w3 := f[0][0], f[0][1], f[0][2]
			a, b, c, d := rest[:m], rest[m:][:m], rest[2*m:][:m], rest[3*m:][:m]
			for i, t0 := range a {
				t1, t2, t3 := w1*b[i], w2*c[i], w3*d[i]
				even, odd, lower, upper := t0+t2, t1+t3, t0-t2, t1-t3
				upper = complex(-imag(upper), real(upper))
				a[i], b[i], c[i], d[i] = even+odd, even-odd, lower+upper, lower-upper
			}
		}
	}
}

// inverse undoes forward, but for a factor n.
func (f convolutionFFT) inverse(z []complex128) {
	conjugate := func(w complex128) complex128 { return complex(real(w), -imag(w)) }
	for m := 1; m < len(z); m *= 4 {
		groups := f[(len(z)/(4*m)-1)/3:]
		for rest := z; len(rest) > 0; rest, groups = rest[4*m:], groups[1:] {
			w1, w2, w3 := conjugate(groups[0][0]), conjugate(groups[0][1]), conjugate(groups[0][2])
			a, b, c, d := rest[:m], rest[m:][:m], rest[2*m:][:m], rest[3*m:][:m]
			for i := range a {
				even, odd, lower, upper := a[i]+b[i], a[i]-b[i], c[i]+d[i], c[i]-d[i]
				upper = complex(imag(upper), -real(upper))
				a[i], b[i], c[i], d[i] = even+lower, w1*(odd+upper), w2*(even-lower), w3*(odd-upper)
			}
		}
	}
}

// ofSamples fills z with the transform of 2n samples.
func (f convolutionFFT) ofSamples(z []complex128, x []float64) {
	for i, late := range x[len(z):][:len(z)] {
		z[i] = complex(x[i], late)
	}
	f.forward(z)
}

// ofTaps fills z with the transform of up to n taps, the oldest first. Multiplied by
// the transform of 2n samples and inverted, it leaves in the imaginary parts the n
// outputs whose newest tap meets the later samples.
func (f convolutionFFT) ofTaps(z []complex128, taps []float64) {
	clear(z)
	for i, tap := range taps {
		z[len(taps)-1-i] = complex(tap/float64(len(z)), 0)
	}
	f.forward(z)
}

// fftSize returns the least power of 4 from n up, within maxFFT.
func fftSize(n float64) int { return min(1<<(2*int(math.Ceil(math.Log2(n)/2))), maxFFT) }
