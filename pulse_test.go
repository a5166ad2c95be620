package tdmie_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// heard returns the wave at the centre of an invisible sphere, which the solver
// has to rebuild from the surface, and the incident wave there.
func heard(solve solveFunc, pulse tdmie.Pulse, instants []float64) (total, incident *mat.Dense) {
	p := struckBy(tdmie.PlaneWave{Direction: up, Pulse: pulse})
	p.Interior = p.Exterior
	h := must(must(solve(must(tdmie.NewPenetrable(p)), 400)).At(instants...))
	return must(h.Total(tdmie.Potential, r3.Vec{})), must(h.Incident(tdmie.Potential, r3.Vec{}))
}

func TestPulseShapes(t *testing.T) {
	shifted := tdmie.Gaussian{Center: 0.4, Bandwidth: 0.3, Amplitude: -3, Delay: -9, Phase: 1}
	formula := func(t float64) float64 { g, _ := gaussian(shifted, t); return g }
	derivative := shifted
	derivative.Derivative = 1
	recording := tdmie.Samples{Rate: 3, Start: -11}
	for k := range 90 {
		recording.Values = append(recording.Values, formula(recording.Start+float64(k)/recording.Rate))
	}
	var instants []float64
	for t := -8.0; t < 30; t += 0.173 {
		instants = append(instants, t)
	}
	for name, c := range map[string]struct {
		pulse tdmie.Pulse
		g     func(float64) float64
	}{
		"Gaussian":   {shifted, formula},
		"derivative": {derivative, func(t float64) float64 { _, rate := gaussian(shifted, t); return rate * 3 / (2 * math.Pi * 0.3) }},
		"Func":       {tdmie.Func{F: formula, Start: -10, End: 18, MaxFrequency: 1}, formula},
		"Samples":    {recording, formula},
		"Ricker": {tdmie.Ricker(0.2), func(t float64) float64 {
			x := math.Pi*0.2*t - 8/math.Sqrt2
			return (1 - 2*x*x) * math.Exp(-x*x)
		}},
	} {
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			total, incident := heard(solve, c.pulse, instants)
			assertClose(t, tabulate(instants, c.g), incident, 1e-12, name)
			assertClose(t, tabulate(instants, c.g), total, 1e-10, name)
		})
	}
}

func noise(count int) []float64 {
	random, values := rand.New(rand.NewPCG(7, 7)), make([]float64, count)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}

func TestNoisySamplesStandForTheDocumentedSignal(t *testing.T) {
	recording := tdmie.Samples{Values: noise(25), Rate: 1.5, Start: 2}
	signal := func(t float64) (sum float64) {
		for k, v := range recording.Values {
			x := (t-recording.Start)*recording.Rate - float64(k)
			if root := math.Sqrt(1 - x*x/3600); x == 0 {
				sum += v
			} else if math.Abs(x) < 60 {
				sum += v * math.Sin(math.Pi*x) / (math.Pi * x) * math.Sinh(12*math.Pi*root) / (math.Sinh(12*math.Pi) * root)
			}
		}
		return sum
	}
	instants := []float64{-20, -3.3, 1.9, 2, 4, 7.77, 18, 18.4, 30}
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		total, _ := heard(solve, recording, instants)
		assertClose(t, tabulate(instants, signal), total, 1e-10, "signal")
		assert.InDelta(t, recording.Values[3], total.At(0, 4), 1e-10)
	})
}

// A sphere that is driven for long must not be taken for one that rings for long.
func TestLongRecording(t *testing.T) {
	p := struckBy(withPulse(tdmie.Samples{Values: noise(30_000), Rate: 1}))
	p.TimeStep, p.Degrees = 10, 3
	for name, kind := range kinds {
		assert.Less(t, must(must(kind(p)).Check(3000)).Disagreement, 1e-10, name)
	}
}

func TestNarrowBurstInAWideDeclaration(t *testing.T) {
	for _, start := range []float64{0, 1e-4, 4.321e-4, 9.9e-4} {
		g := burst(5, 2).stretched(1, 1e-6)
		pulse := tdmie.Func{F: func(t float64) float64 { return g.value(t - start) }, End: 1e-3, MaxFrequency: 3e3}
		assertNames(t, failure(tdmie.NewRigid(struckBy(withPulse(pulse)))), tdmie.ErrInvalid, "Incident.Pulse.MaxFrequency")
	}
	silence := tdmie.Func{F: func(float64) float64 { return 0 }, End: 1, MaxFrequency: 3}
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		assert.Zero(t, peak(must(must(solve(must(tdmie.NewRigid(struckBy(withPulse(silence)))), 10)).Total(tdmie.Pressure, up))))
	})
}

// The cost of one instant must not depend on the length of the recording.
func TestApplyAtOneInstantOfALongRecording(t *testing.T) {
	const rate = 100
	values := make([]float64, 200_000)
	for k := range values {
		values[k] = float64(k % 2)
	}
	got := must(must(tdmie.NewSoft(unitParams())).Apply(tdmie.SingleLayer, 0, tdmie.Samples{Values: values, Rate: rate}, 1000))
	assert.InDelta(t, 0.5, got[0], 1e-10, "half the integral over two units of time")
}
