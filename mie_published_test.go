package tdmie

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"
)

// Target strengths in dB from Jech et al., JASA 138, 3742 (2015): kHz, then the
// rigid, pressure-release, gas-filled and weakly scattering sphere.
func jech(t *testing.T) [][]float64 {
	t.Helper()
	return published(t, "jech2015/sphere_ts.csv",
		[]float64{12, -54.44, -42.29, -42.34, -103.95},
		[]float64{38, -49.09, -45, -44.99, -94.13},
		[]float64{120, -46.09, -45.85, -45.92, -97.41},
		[]float64{200, -45.58, -45.95, -46.45, -106.59},
		[]float64{400, -45.84, -46, -46.05, -95.37})
}

func TestTargetStrengths(t *testing.T) {
	const rounding = 0.0051
	pulse, back := Gaussian{Center: 200e3, Bandwidth: 200e3, Delay: 20e-6}, r3.Vec{Z: -1}
	for column, c := range []struct {
		kind   func(Params) (*Solver, error)
		inside Medium
	}{{NewRigid, Medium{}}, {NewSoft, Medium{}}, {NewPenetrable, Medium{1.24, 345}}, {NewPenetrable, Medium{1028.9, 1480.3}}} {
		s, err := c.kind(Params{Radius: 0.01, Exterior: Medium{1026.8, 1477.3}, Interior: c.inside, Incident: PlaneWave{r3.Vec{Z: 1}, pulse}})
		require.NoError(t, err)
		for _, row := range jech(t) {
			p, err := s.Mie(1000 * row[0])
			require.NoError(t, err)
			strength, err := p.TargetStrength()
			require.NoError(t, err)
			assert.InDelta(t, row[1+column], strength, rounding, "Mie, column %d at %g kHz", column, row[0])
		}
		if c.inside != (Medium{}) {
			continue
		}
		h, err := s.March(4000)
		require.NoError(t, err)
		echo, err := h.FarField(back)
		require.NoError(t, err)
		ping, err := h.Incident(Potential, r3.Vec{})
		require.NoError(t, err)
		for _, row := range jech(t) {
			var out, in complex128
			for j, time := range h.Times() {
				turn := -2000 * math.Pi * row[0] * time
				out, in = out+cmplx.Rect(echo.At(0, j), turn), in+cmplx.Rect(ping.At(0, j), turn)
			}
			assert.InDelta(t, row[1+column], 20*math.Log10(cmplx.Abs(out/in)), rounding, "March, column %d at %g kHz", column, row[0])
		}
	}
}

// The shells of Jech et al. (2015): kHz, then the pressure-release, gas-filled and weakly scattering one.
// The calibration spheres are from the tests of echoSMs.
func TestLayeredTargetStrengths(t *testing.T) {
	strength := func(frequency float64, layers ...Layer) float64 {
		s, err := NewLayered(Params{Exterior: Medium{1026.8, 1477.3}, Incident: PlaneWave{Direction: r3.Vec{Z: 1}}}, layers...)
		require.NoError(t, err)
		p, err := s.Mie(frequency)
		require.NoError(t, err)
		decibels, err := p.TargetStrength()
		require.NoError(t, err)
		return decibels
	}
	weak := Fluid{Density: 1028.9, Speed: 1480.3}
	for _, row := range published(t, "layered/jech2015_shell_ts.csv", []float64{12, -42.83, -42.8, -99.15}, []float64{14, -43.4, -43.44, -96.79}) {
		for column, pair := range [][2]Material{{weak, Soft}, {Fluid{Density: 1070, Speed: 1570}, Fluid{Density: 1.24, Speed: 345}}, {weak, Fluid{Density: 1031, Speed: 1483.3}}} {
			assert.InDelta(t, row[1+column], strength(1000*row[0], Layer{0.01, pair[0]}, Layer{0.009, pair[1]}), 0.0051, "column %d at %g kHz", column, row[0])
		}
	}
	carbide := Layer{0.01905, Solid{Density: 14900, Speed: 6853, ShearSpeed: 4171}}
	assert.InDelta(t, -42.3297, strength(38e3, carbide), 1e-4)
	assert.InDelta(t, -33.5507, strength(38e3, Layer{0.03, Solid{Density: 8947, Speed: 4760, ShearSpeed: 2288.5}}), 1e-4)
	for _, row := range published(t, "layered/wc381_ts.csv") {
		assert.InDelta(t, row[3], strength(row[0], carbide), 1e-9, "at %g Hz", row[0])
	}
}
