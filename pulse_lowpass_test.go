package tdmie_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

const cutoff = 0.9

// lowPassed convolves a function that is smooth between some instants with the documented kernel.
func lowPassed(f func(float64) float64, breaks ...float64) func(float64) float64 {
	return func(t float64) (sum float64) {
		for i := range breaks[1:] {
			sum += quad.Fixed(func(u float64) float64 {
				x := 1.8 * cutoff * (t - u)
				root := math.Sqrt(1 - x*x/(108*108))
				if !(root > 0) {
					return 0
				}
				return f(u) * 1.8 * cutoff * math.Sin(math.Pi*x) / (math.Pi * x) * math.Sinh(12*math.Pi*root) / (math.Sinh(12*math.Pi) * root)
			}, breaks[i], breaks[i+1], 200, nil, 0)
		}
		return sum
	}
}

func TestLowPassIsTheDocumentedConvolution(t *testing.T) {
	instants := []float64{-30, -2.2, 0, 0.31, 2.7, 5, 12.9, 31}
	steps := func(t float64) float64 { return math.Copysign(2+t, 1.2345-t) }
	for name, c := range map[string]struct {
		pulse tdmie.Pulse
		want  func(float64) float64
	}{
		"jumps":    {tdmie.Func{F: steps, End: 4.1}, lowPassed(steps, 0, 1.2345, 4.1)},
		"burst":    {&tdmie.Func{F: burst(5, 2).value, Start: -3, End: 9, MaxFrequency: 2}, lowPassed(burst(5, 2).value, 0, 5)},
		"Gaussian": {tdmie.Gaussian{Center: 0.6, Bandwidth: 0.6}, lowPassed(gaussians(tdmie.Gaussian{Center: 0.6, Bandwidth: 0.6}).value, -1, 14)},
		"Samples":  {sampled(gaussians(unitPulse), -2, 28, 31), lowPassed(gaussians(unitPulse).value, -2, 28)},
	} {
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			total, incident := heard(solve, tdmie.LowPass(c.pulse, cutoff), instants)
			assertClose(t, tabulate(instants, c.want), incident, 1e-13, name)
			assertClose(t, tabulate(instants, c.want), total, 1e-10, name)
		})
	}
}

func TestLowPassKeepsItsBandAndNothingElse(t *testing.T) {
	low, high := tdmie.Gaussian{Center: 0.5, Bandwidth: 0.1}, tdmie.Gaussian{Center: 1.3, Bandwidth: 0.1}
	instants := []float64{20, 37, 38.2, 39.5}
	_, incident := heard((*tdmie.Solver).Reference, tdmie.LowPass(sampled(gaussians(low, high), -5, 85, 9), 1), instants)
	assertClose(t, tabulate(instants, gaussians(low).value), incident, 1e-13, "the low one")
	assertNames(t, failure(tdmie.NewSoft(struckBy(withPulse(tdmie.LowPass(high, 1))))), tdmie.ErrAccuracy, "Incident.Pulse.cutoff")
	assertNames(t, failure(tdmie.NewSoft(struckBy(withPulse(tdmie.LowPass(high, 0))))), tdmie.ErrInvalid, "Incident.Pulse.cutoff")
}

func inWater(radius float64, pulse tdmie.Pulse) tdmie.Params {
	return tdmie.Params{
		Radius: radius, Exterior: tdmie.Medium{Density: 1000, Speed: 1500}, Interior: tdmie.Medium{Density: 1900, Speed: 2800},
		Incident: withPulse(pulse), TimeStep: 1e-7,
	}
}

func TestWindowedBurst(t *testing.T) {
	t.Parallel()
	hann := tdmie.Func{F: burst(5, 2).stretched(1, 1e-6).value, End: 5e-6, MaxFrequency: 2e6}
	p := inWater(0.01, hann)
	echo := func(solve solveFunc) (*tdmie.History, error) { return solve(must(tdmie.NewRigid(p)), 30) }
	p.Tolerance = 1e-4
	loose := must(echo((*tdmie.Solver).March))
	assert.Less(t, loose.Degrees(), 1000)
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		p.Tolerance, p.Incident = 1e-12, withPulse(hann)
		err := failure(echo(solve))
		assert.ErrorContains(t, err, "LowPass")
		p.Tolerance = advised(t, err)
		assert.Less(t, distance(must(loose.Surface(tdmie.Potential, aside)), must(must(echo(solve)).Surface(tdmie.Potential, aside))), 1e-4+p.Tolerance)
		p.Tolerance, p.Incident = 1e-12, withPulse(tdmie.LowPass(hann, 3e6))
		require.NoError(t, failure(must(echo(solve)).Surface(tdmie.Pressure, down)))
	})
}

// BenchmarkLowPass takes a snapshot of a recorded burst, and of a Gaussian whose spectrum ends at the
// same frequency.
func BenchmarkLowPass(b *testing.B) {
	var points []r3.Vec
	for i := range 128 * 128 {
		points = append(points, r3.Vec{X: 2e-4 * (float64(i%128) - 63.5), Z: 2e-4 * (float64(i/128) - 63.5)})
	}
	recording := sampled(burst(5, 2).stretched(1, 1e-6), 0, 5e-6, 50e6)
	for name, pulse := range map[string]tdmie.Pulse{"LowPass": tdmie.LowPass(recording, 3e6), "Gaussian": tdmie.Gaussian{Center: 1e6, Bandwidth: 0.8e6}} {
		benchJob(b, name, "penetrable", inWater(0.005, pulse), 121, func(h *tdmie.History) (*mat.Dense, error) {
			return must(h.At(12e-6)).Total(tdmie.Pressure, points...)
		})
	}
}
