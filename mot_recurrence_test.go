package tdmie

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
)

// randomSystem returns a diagonally dominant system, which is therefore stable, whose filters
// reach back by up to so many steps.
func randomSystem(random *rand.Rand, unknowns, back, ahead int) system {
	z := newSystem(unknowns)
	for i, row := range z {
		for k := range row {
			own := back - random.IntN(back/2+1)*min(i+k, 1)
			row[k] = filter{-own, make([]float64, own+ahead+1)}
			for j := range row[k].coef {
				row[k].coef[j] = random.NormFloat64() / float64(2*unknowns*(own+1))
				if j > own {
					row[k].coef[j] = random.NormFloat64() * math.Pow(0.3, float64(j-own)) / float64(2*unknowns)
				}
			}
		}
		row[i].coef[-row[i].first] = 1
	}
	return z
}

// The lengths lie on each side of the changes to partitions, and to larger ones.
func TestRecurrenceMatchesStepByStep(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, c := range [][2]int{{1, 3}, {3, 100}, {2, fftTaps - 1}, {1, fftTaps}, {2, 1024}, {3, 1500}, {1, 14_000}} {
		m, back := c[0], c[1]
		z, steps := randomSystem(random, m, back, 0), (back/blockSteps+20)*blockSteps
		x, marcher, now := newMatrix(m, back+steps), newRecurrence(nil, z).start(nil), mat.NewDense(m, m, z.tap(nil, 0).Data)
		for j := range steps {
			rhs := mat.NewVecDense(m, nil)
			for i, row := range z {
				sum := random.NormFloat64()
				marcher.forcing(i)[j%blockSteps] = sum
				for k, f := range row {
					for tap, v := range x.row(k)[back+j+f.first : back+j] {
						sum -= f.coef[tap] * v
					}
				}
				rhs.SetVec(i, sum)
			}
			require.NoError(t, rhs.SolveVec(now, rhs))
			for k := range m {
				x.row(k)[back+j] = rhs.AtVec(k)
			}
			if j%blockSteps == blockSteps-1 {
				marcher.advance()
				for k := range m {
					require.InDeltaSlice(t, x.row(k)[back+j+1-blockSteps:][:blockSteps], marcher.latest(k), 1e-12, "%v", c)
				}
			}
		}
		assert.Zero(t, testing.AllocsPerRun(20, marcher.advance))
	}
}

func TestTailStaysClearOfDenormals(t *testing.T) {
	m := newRecurrence(nil, system{{filter{-1, []float64{-0.5, 1}}}}).start(nil)
	m.forcing(0)[0] = 1
	for range 40 {
		m.advance()
		assert.False(t, peak(m.latest(0)) != 0 && peak(m.latest(0)) < 1e-200)
	}
	assert.Zero(t, peak(m.latest(0)))
}
