package tdmie

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

type accumulator = func(dst, coef, x []float64, stride int)

// accumulators holds every version of the inner loop that this machine can run.
var accumulators = map[string]accumulator{"Go": accumulateGo}

// wholeNumbers multiply and add exactly, so that every version must agree to the bit.
func wholeNumbers(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = float64(random.IntN(2001) - 1000)
	}
	return x
}

func TestAccumulate(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for width := 1; width <= 200; width++ {
		for _, count := range []int{1, 2, 15, 16, 17, 32, 47, 100} {
			for _, stride := range []int{0, 1, 2, width + 3} {
				coef, x := wholeNumbers(random, count), wholeNumbers(random, (count-1)*stride+width)
				start := wholeNumbers(random, width+16) // with margins that must stay as they are
				want := slices.Clone(start)
				for j := range width {
					for k, c := range coef {
						want[8+j] += c * x[k*stride+j]
					}
				}
				for name, run := range accumulators {
					got := slices.Clone(start)
					run(got[8:8+width], coef, x, stride)
					require.True(t, slices.Equal(want, got), "%s: width %d, %d coefficients, stride %d", name, width, count, stride)
				}
			}
		}
	}
	assert.Panics(t, func() { accumulate(make([]float64, 4), make([]float64, 2), make([]float64, 4), 1) })
}

// BenchmarkInnerLoop takes a block of steps with each version, and with floats.Dot.
func BenchmarkInnerLoop(b *testing.B) {
	for _, taps := range []int{100, 500, 4000} {
		random := rand.New(rand.NewPCG(1, 1))
		coef, x, dst := wholeNumbers(random, taps), wholeNumbers(random, taps+blockSteps), make([]float64, blockSteps)
		bench := func(name string, run accumulator) {
			b.Run(fmt.Sprintf("taps=%d/%s", taps, name), func(b *testing.B) {
				for b.Loop() {
					run(dst, coef, x, 1)
				}
				b.ReportMetric(2*float64(taps*blockSteps)*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
			})
		}
		bench("Dot", func(dst, coef, x []float64, _ int) {
			for j := range dst {
				dst[j] += floats.Dot(coef, x[j:j+len(coef)])
			}
		})
		for _, name := range []string{"Go", "AVX2", "AVX512", "NEON"} {
			if run := accumulators[name]; run != nil {
				bench(name, run)
			}
		}
	}
}

// Go cannot preempt assembly, so no call into it may be long.
func TestLongSumsComeInBursts(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	coef, x := wholeNumbers(random, 3000), wholeNumbers(random, 2*3000+1500)
	want, got, work := make([]float64, 1500), make([]float64, 1500), 0
	accumulateGo(want, coef, x, 2)
	inBursts(func(dst, coef, x []float64, stride int) {
		work = max(work, len(dst)*len(coef))
		accumulateGo(dst, coef, x, stride)
	}, got, coef, x, 2)
	assert.Equal(t, want, got)
	assert.Equal(t, maxBurst, work)
	clear(got)
	accumulate(got, coef, x, 2)
	assert.Equal(t, want, got)
}
