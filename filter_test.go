package tdmie

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/dsp/fourier"
)

func TestFilterAtEveryEdge(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 400 {
		size := func() int { return 1 + random.IntN([]int{5, 150, 3 * fftTaps}[random.IntN(3)]) }
		f, x, got := filter{random.IntN(400) - 300, wholeNumbers(random, size())}, wholeNumbers(random, size()), make([]float64, size())
		from, want := random.IntN(600)-300, make([]float64, len(got))
		for j := range want {
			for i, tap := range f.coef {
				if k := from + j + f.first + i; k >= 0 && k < len(x) {
					want[j] += tap * x[k]
				}
			}
		}
		f.apply(got, x, from)
		require.InDeltaSlice(t, want, got, 1e-6) // of sums up to 1e8
	}
}

// BenchmarkLongFilter shows where fftTaps lies.
func BenchmarkLongFilter(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, taps := range []int{250, 500, 1000, 4000} {
		f, x, dst := filter{0, wholeNumbers(random, taps)}, wholeNumbers(random, 8192+taps), make([]float64, 8192)
		for name, run := range map[string]func(){"direct": func() { accumulate(dst, f.coef, x, 1) }, "FFT": func() { f.applyByFFT(dst, x, 0) }} {
			b.Run(fmt.Sprintf("taps=%d/%s", taps, name), func(b *testing.B) {
				for b.Loop() {
					run()
				}
			})
		}
	}
}

func BenchmarkConvolutionFFT(b *testing.B) {
	const n = 1024
	x, z, general := wholeNumbers(rand.New(rand.NewPCG(1, 1)), 2*n), make([]complex128, n+1), fourier.NewFFT(2*n)
	for name, run := range map[string]func(){"own": func() { convolutionFFTOf(n).ofSamples(z[:n], x) }, "gonum": func() { general.Coefficients(z, x) }} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				run()
			}
		})
	}
}
