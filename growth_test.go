package tdmie

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"
)

func TestGrowsFindsAPlantedRoot(t *testing.T) {
	echo := filter{-300, make([]float64, 301)} // 300 roots just inside the circle
	echo.coef[0], echo.coef[300] = -0.99, 1
	for _, rate := range []float64{1e-2, 1e-5, 1e-8} {
		r := math.Exp(rate)
		planted := filter{-2, []float64{r * r, -2 * r * math.Cos(0.7), 1}}
		for _, z := range []system{{{echo.then(planted)}}, {{echo, echo}, {echo, echo.plus(1, planted)}}} {
			assert.True(t, z.grows(t.Context(), 0.9*rate))
			assert.False(t, z.grows(t.Context(), 1.1*rate))
		}
	}
}

// kick returns by how much a recurrence's impulse response grows in 6,400 steps.
func kick(r *recurrence) float64 {
	m := r.start()
	m.forcing(0)[0] = 1
	m.advance()
	first := peak(m.x[0].latest(block))
	for range 100 {
		m.advance()
	}
	return peak(m.x[0].latest(block)) / first
}

// The check must tell the recurrences that really blow up, and the search must
// get past them.
func TestUnstableRecurrenceIsCaughtAndRepaired(t *testing.T) {
	s, err := NewSoft(Params{Radius: 1, Exterior: Medium{1, 1}, Incident: PlaneWave{r3.Vec{Z: 1}, Gaussian{Bandwidth: 0.05}}})
	require.NoError(t, err)
	l, err := s.expandPulse(maxMarchDegrees)
	require.NoError(t, err)
	c, err := s.newCampaign(t.Context(), window{steps: 100}, l, 8, 100)
	require.NoError(t, err)
	shop, tooCoarse, fine := &workshop{method: c.method}, recipe{4, true, maxOrder}, recipe{96, true, maxOrder}
	for r, unstable := range map[recipe]bool{tooCoarse: true, fine: false} {
		scheme := shop.build(3, r)
		assert.Equal(t, unstable, scheme.causal.grows(t.Context(), 1e-6))
		assert.Equal(t, unstable, !(kick(scheme.recurrence) < 1))
	}

	search := c.search(shop, 3)
	search.recipes = []recipe{tooCoarse, fine}
	require.NoError(t, search.prepare())
	assert.Equal(t, fine, search.scheme.recipe)

	search = c.search(shop, 3)
	search.recipes = []recipe{tooCoarse}
	err = search.prepare()
	require.ErrorIs(t, err, ErrAccuracy)
	assert.ErrorContains(t, err, "degree 3")
}

func TestRecurrenceMatchesStepByStep(t *testing.T) {
	shop := &workshop{method: &method{body: fluidBody{2, 0.7}, step: 0.3, degrees: 3, basis: defaultBasis()}}
	z := shop.build(2, recipe{4, true, maxOrder}).causal
	const steps, pad = 4 * block, 200
	x, m := table(2, pad+steps), newRecurrence(z).start()
	for j := range steps {
		rhs, now := [2]float64{math.Sin(float64(j * j))}, [2][2]float64{}
		m.forcing(0)[j%block] = rhs[0]
		for i, row := range z {
			for k, f := range row {
				now[i][k] = f.coef[len(f.coef)-1]
				for tap, c := range f.coef {
					rhs[i] -= c * x[k][pad+j+f.first+tap]
				}
			}
		}
		det := now[0][0]*now[1][1] - now[0][1]*now[1][0]
		x[0][pad+j], x[1][pad+j] = (now[1][1]*rhs[0]-now[0][1]*rhs[1])/det, (now[0][0]*rhs[1]-now[1][0]*rhs[0])/det
		if j%block == block-1 {
			m.advance()
			for k := range x {
				assert.InDeltaSlice(t, x[k][pad+j+1-block:][:block], m.x[k].latest(block), 1e-13*peak(x[k]))
			}
		}
	}
	assert.Zero(t, testing.AllocsPerRun(100, m.advance))
	for range 3000 {
		m.advance()
		assert.False(t, peak(m.x[0].latest(block)) != 0 && peak(m.x[0].latest(block)) < 1e-200, "the tail must stay clear of denormals")
	}
}
