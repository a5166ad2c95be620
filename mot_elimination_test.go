package tdmie

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func never(int) error { return nil }

// The forcing is made from a known solution with the system itself, future taps included.
func TestEliminationRecoversAKnownSolution(t *testing.T) {
	const start, steps = 2 * maxElimination, 1000
	random := rand.New(rand.NewPCG(3, 3))
	for _, m := range []int{1, 2, 3, 7} {
		z, want := randomSystem(random, m, 90, 30), newMatrix(m, steps)
		for k := range m {
			copy(want.row(k)[start:], wholeNumbers(random, 200))
		}
		e := eliminate(nil, z, epsilon)
		forcing, marcher := newMatrix(m, steps+maxElimination), newRecurrence(nil, e.causal).start(nil)
		for i, row := range z {
			for k, f := range row {
				f.apply(forcing.row(i), want.row(k), 0)
				assert.Less(t, peak(e.leftover[i][k].coef), 1e-15)
			}
		}
		for j := 0; j+blockSteps <= steps; j += blockSteps {
			for i, row := range e.weights {
				for l, weights := range row {
					weights.apply(marcher.forcing(i), forcing.row(l), j)
				}
			}
			marcher.advance()
			for k := range m {
				require.InDeltaSlice(t, want.row(k)[j:][:blockSteps], marcher.latest(k), 1e-11, "%d unknowns", m)
			}
		}
	}
}

func TestEliminationFitsItsTarget(t *testing.T) {
	discretise := byElimination(primaryBasis(), fluidBody{1.7, 0.7}, 9, 0.2)()
	order := func(target float64) int {
		s, err := discretise(nil, 8, target)
		require.NoError(t, err)
		return s.weights[0].last()
	}
	assert.Less(t, order(epsilon), maxElimination*2/3)
	assert.Less(t, order(1e-6), order(epsilon)/2)
}

// The kick must tell a recurrence that grows, however slowly, from one that does not.
func TestSensitivityShowsGrowth(t *testing.T) {
	bound := func(rate float64) float64 {
		r := math.Exp(rate)
		z := system{{filter{-2, []float64{r * r, -2 * r * math.Cos(0.7), 1}}}}
		s := eliminatedScheme(nil, []trace{traceC}, elimination{weights: identitySystem(1), causal: z, leftover: newSystem(1)}, epsilon)
		errs, _, err := s.sensitivity(nil, []float64{1}, 1, 100_000, false, never)
		require.NoError(t, err)
		return errs[traceC]
	}
	assert.Less(t, bound(-1e-2), 1e-12)
	assert.Greater(t, bound(2e-4), 1e-3)
}
