package tdmie

import (
	"math"
	"math/bits"
	"math/cmplx"
	"sync"
)

// A contourFFT transforms real signals whose spectra end below a quarter of their length. It takes their even and
// odd samples as the parts of half as many complex ones. Goroutines may share it. BenchmarkContourFFT compares it with gonum's.
type contourFFT struct {
	half  int
	roots []complex128 // exp(2πjk/half), for three quarters of a turn
	twist []complex128 // j·exp(πjk/half), for a quarter
}

// contourLength returns the least length from n up that is a power of two, or three times one.
func contourLength(n int) int {
	power := 1 << bits.Len(uint(max(n, 64)-1))
	if power/4*3 >= max(n, 64) {
		return power / 4 * 3
	}
	return power
}

// keptFFT is the longest that is kept for other contours. All of them together take 1 MB.
const keptFFT = 1 << 15

var contourFFTs sync.Map // by length

func contourFFTOf(length int) *contourFFT {
	if kept, ok := contourFFTs.Load(length); ok {
		return kept.(*contourFFT)
	}
	half := length / 2
	f := &contourFFT{half, make([]complex128, half/4*3), make([]complex128, half/2+1)}
	for k := 0; k <= half/4; k++ {
		sin, cos := math.Sincos(math.Pi * float64(k) / float64(half))
		f.twist[k], f.twist[half/2-k] = complex(-sin, cos), complex(-cos, sin)
	}
	for k := range half / 4 {
		w := f.twist[2*k]
		f.roots[k], f.roots[k+half/4], f.roots[k+half/2] = complex(imag(w), -real(w)), w, complex(-imag(w), real(w))
	}
	if length <= keptFFT {
		contourFFTs.Store(length, f)
	}
	return f
}

// sequence returns Σ spectrum[k]·exp(2πjkm/length) over k of both signs, in one of two buffers of half the length.
func (f *contourFFT) sequence(spectrum []complex128, buffers [2][]complex128) []float64 {
	z, count := buffers[0], len(spectrum)
	clear(z[count : f.half-count+1])
	multiply(z[:count], spectrum, f.twist)
	for k := 1; k < count; k++ {
		z[k], z[f.half-k] = spectrum[k]+z[k], cmplx.Conj(spectrum[k]-z[k])
	}
	z[0] = complex(real(spectrum[0]), real(spectrum[0]))
	return reals(f.transform(z, buffers[1]))
}

// coefficients fills spectrum with Σ signal[m]·exp(−2πjkm/length), for the signal that the first buffer holds.
func (f *contourFFT) coefficients(spectrum []complex128, buffers [2][]complex128) {
	z := f.transform(buffers[0], buffers[1])
	for k := range spectrum {
		here, mirrored := z[(f.half-k)%f.half], cmplx.Conj(z[k])
		spectrum[k] = scaleBy(0.5, here+mirrored+cmplx.Conj(f.twist[k])*(here-mirrored))
	}
}

// transform returns Σ x[k]·exp(2πjkm/half), in x or in y. Stockham's passes leave it in order.
func (f *contourFFT) transform(x, y []complex128) []complex128 {
	stride := 1
	for ; f.half/stride%4 == 0; stride, x, y = 4*stride, y, x {
		f.passOfFour(y, x, stride)
	}
	if f.half/stride%2 == 0 {
		for i, middle := 0, f.half/2; i < middle; i += stride {
			a, b, sums, differences := x[i:][:stride], x[middle+i:][:stride], y[2*i:][:stride], y[2*i+stride:][:stride]
			for q, v := range a {
				sums[q], differences[q] = v+b[q], v-b[q]
			}
			for q, root := 0, f.roots[i]; i > 0 && q < stride; q++ {
				differences[q] *= root
			}
		}
		stride, x = 2*stride, y
	}
	if stride < f.half {
		a, b, c := x[:stride], x[stride:][:stride], x[2*stride:][:stride]
		for q, v := range a {
			sum, difference := b[q]+c[q], scaleBy(math.Sqrt(3)/2, b[q]-c[q])
			middle, across := v-scaleBy(0.5, sum), complex(-imag(difference), real(difference))
			a[q], b[q], c[q] = v+sum, middle+across, middle-across
		}
	}
	return x
}

func (f *contourFFT) passOfFour(y, x []complex128, stride int) {
	const burst = burstValues / 4
	quarter := f.half / 4
	_, _ = x[f.half-1], y[f.half-1] // the assembly checks no bounds
	for i := 0; i < quarter && hasVectors; i += burst {
		first := i - i%stride
		butterfliesNative(&y[3*first+i], &x[i], &f.roots[0], quarter, stride, first, max(min(burst, quarter-i)/stride, 1), min(stride, burst))
	}
	for first := 0; first < quarter && !hasVectors; first += stride {
		w1, w2, w3, out := f.roots[first], f.roots[2*first], f.roots[3*first], y[4*first:][:4*stride]
		for q, a := range x[first:][:stride] {
			b, c, d := x[quarter+first+q], x[2*quarter+first+q], x[3*quarter+first+q]
			even, odd, lower, upper := a+c, b+d, a-c, complex(imag(d)-imag(b), real(b)-real(d))
			out[q], out[stride+q], out[2*stride+q], out[3*stride+q] = even+odd, w1*(lower+upper), w2*(even-odd), w3*(lower-upper)
		}
	}
}
