package tdmie

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

func TestContourFFTMatchesGonums(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, least := range []int{1, 65, 97, 129, 200, 257, 400, 700, 3000, 300_000} {
		length := contourLength(least)
		assert.True(t, length >= least && length <= max(64, least*3/2), least)
		signal, spectrum, general := wholeNumbers(random, length), make([]complex128, length/2+1), fourier.NewFFT(length)
		low := wholeComplexes(random, length/4)
		copy(spectrum, low)
		sequence, coefficients := general.Sequence(nil, spectrum), general.Coefficients(nil, signal)[:len(low)]
		onEveryCPU(func() {
			f, buffers := contourFFTOf(length), [2][]complex128{wholeComplexes(random, length/2), wholeComplexes(random, length/2)}
			assert.Less(t, floats.Distance(sequence, f.sequence(low, buffers), 2), 4*epsilon*floats.Norm(sequence, 2), length)
			copy(reals(buffers[0]), signal)
			f.coefficients(spectrum[:len(low)], buffers)
			assert.Less(t, cmplxs.Distance(coefficients, spectrum[:len(low)], 2), 4*epsilon*cmplxs.Norm(coefficients, 2), length)
		})
	}
}

func BenchmarkContourFFT(b *testing.B) {
	for _, length := range []int{1024, 3072} {
		spectrum, signal, general := wholeComplexes(rand.New(rand.NewPCG(1, 1)), length/2+1), make([]float64, length), fourier.NewFFT(length)
		buffers := [2][]complex128{make([]complex128, length/2), make([]complex128, length/2)}
		b.Run(fmt.Sprint("gonum/", length), func(b *testing.B) {
			for b.Loop() {
				general.Sequence(signal, spectrum)
			}
		})
		b.Run(fmt.Sprint("contour/", length), func(b *testing.B) {
			for b.Loop() {
				contourFFTOf(length).sequence(spectrum[:length/5], buffers)
			}
		})
	}
}
