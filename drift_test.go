package tdmie

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// dipoleResonance is the frequency at which j₁′(ka) = 0, where a light sphere rings.
const dipoleResonance = 2.0815759778181 / (2 * math.Pi)

// holdTone streams a tone into the two lowest degrees of a light sphere.
func holdTone(t *testing.T, density, frequency float64, steps int) (*Stream, error) {
	t.Helper()
	s, err := NewPenetrable(Params{
		Radius: 1, Exterior: Medium{1, 1}, Interior: Medium{density, 1}, TimeStep: 0.2, Degrees: 2, Tolerance: 2e-11,
		Incident: PlaneWave{r3.Vec{Z: 1}, Gaussian{Center: 0.15, Bandwidth: 0.15}},
	})
	require.NoError(t, err)
	st, err := s.Stream(SurfaceProbe(Potential, r3.Vec{Z: 1}))
	require.NoError(t, err)
	frequency = math.Round(frequency*s.timeStep*(1<<30)) / (1 << 30) // so that the phase is exact
	tone := make([]float64, steps)
	for j := range tone {
		_, cycle := math.Modf(frequency * float64(j))
		tone[j] = math.Erfc(float64(700-j)/100) / 2 * math.Cos(2*math.Pi*cycle)
	}
	return st, st.Step(mat.NewDense(1, steps, nil), tone)
}

// Under a steady tone, the watch must read ω·dc/dω.
func TestWatchMatchesTheSeries(t *testing.T) {
	st, err := holdTone(t, 0.002, dipoleResonance, 100_000)
	require.NoError(t, err)
	dipole := func(detuning float64) complex128 {
		p, err := st.solver.Mie(dipoleResonance * (1 + detuning))
		require.NoError(t, err)
		c, _ := p.Mode(1, 0)
		return c
	}
	sensitivity := cmplx.Abs((dipole(1e-6) - dipole(-1e-6)) / (2e-6 * dipole(0)))
	assert.Greater(t, sensitivity, 500.0)
	assert.InEpsilon(t, sensitivity, st.lanes[1].watch.turned[traceC]/st.lanes[1].peaks[traceC].solution, 0.05)
}

func TestStreamStopsBeforeItDrifts(t *testing.T) {
	_, err := holdTone(t, 1e-4, dipoleResonance, 100_000)
	require.ErrorIs(t, err, ErrAccuracy)
	assert.ErrorContains(t, err, "degree 1")
	_, err = holdTone(t, 1e-4, 0.8*dipoleResonance, 100_000)
	assert.NoError(t, err, "off the resonance")
}
