package tdmie

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/cmplxs"
)

// onEveryCPU runs a test with each set of vector instructions that this machine has.
var onEveryCPU = func(test func()) { test() }

func wholeComplexes(random *rand.Rand, n int) []complex128 {
	z := make([]complex128, n)
	copy(reals(z), wholeNumbers(random, 2*n))
	return z
}

func TestComplexRoutines(t *testing.T) {
	onEveryCPU(func() {
		random := rand.New(rand.NewPCG(1, 1))
		for _, n := range []int{0, 1, 3, 4, 5, 8, 11, 64, 67, 2*burstValues + 7} {
			a, b, c := wholeComplexes(random, n+1), wholeComplexes(random, n+1), wholeComplexes(random, n+1)
			sums, quotients, want := slices.Clone(c), slices.Clone(b), slices.Clone(c)
			multiplyAdd(sums[:n], 3, a, b, -5, sums)
			divide(quotients[:n], a, quotients, 0.5)
			for i := range n {
				want[i] = 3*a[i]*b[i] - 5*c[i]
				if exact := a[i] / (b[i] + 0.5); cmplx.Abs(quotients[i]-exact) > 3*epsilon*cmplx.Abs(exact) {
					require.Equal(t, exact, quotients[i])
				}
			}
			require.True(t, slices.Equal(want, sums), n)
			require.Equal(t, b[n], quotients[n])

			factors, dots := lanes{2 - 3i, 1i, -4, 5 + 7i}, lanes{}
			for i := range n {
				dots[i%4], want[i] = dots[i%4]+cmplx.Conj(a[i])*b[i], want[i]+factors[i%4]*a[i]
			}
			require.Equal(t, dots, conjugateDots(a[:n], b))
			require.InDelta(t, cmplxs.Norm(a[:n], 2), norm(a[:n]), 1e-13*norm(a))
			addMultiples(sums[:n], &factors, a)
			require.True(t, slices.Equal(want, sums), n)
		}
		huge := make([]complex128, 5)
		divide(huge, ones, huge, 0)
		for _, v := range huge {
			assert.InEpsilon(t, 1e140, real(v), 1e-15)
		}
	})
}
