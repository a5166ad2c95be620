package tdmie_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

func TestEndlessPulsesTendToMie(t *testing.T) {
	t.Parallel()
	const a, period = 0.05, 1e-3
	for _, frequency := range []float64{0, 1 / period} {
		on := func(t float64) float64 { return (1 + math.Tanh(t/period-25)) / 2 * math.Cos(2*math.Pi*frequency*t) }
		for name, pulse := range map[string]tdmie.Pulse{
			"declared": tdmie.Func{F: on, End: math.Inf(1), MaxFrequency: 2.5 / period},
			"found":    tdmie.Func{F: on, End: math.Inf(1)},
			"low-pass": tdmie.LowPass(tdmie.Func{F: func(t float64) float64 { return math.Cos(2 * math.Pi * frequency * t) }, End: math.Inf(1)}, 2/period),
		} {
			p := inAir(a, withPulse(pulse))
			p.TimeStep = period / 7
			s := must(tdmie.NewRigid(p))
			points := []r3.Vec{r3.Scale(2*a, aside), r3.Scale(-300*343*period, up)} // the second hears the pulse long before the sphere
			want := must(must(s.Mie(frequency)).Total(tdmie.Potential, points...))
			eachMethod(t, func(t *testing.T, solve solveFunc) {
				end := 7000 * p.TimeStep
				h := must(must(solve(s, 7001)).At(end-0.3*period, end))
				got := must(h.Total(tdmie.Potential, points...))
				for j, time := range h.Times() {
					for i, w := range want {
						assert.InDelta(t, real(w*cmplx.Rect(1, 2*math.Pi*frequency*time)), got.At(i, j), 1e-10, "%s at %g", name, frequency)
					}
				}
			})
		}
	}
}

// A pressure that stays on makes a potential that grows for ever.
func TestEndlessPressure(t *testing.T) {
	step := tdmie.Func{F: func(t float64) float64 { return math.Erfc(7-t) / 2 }, End: math.Inf(1), MaxFrequency: 1}
	s := must(tdmie.NewRigid(struckBy(withPulse(tdmie.AsPressure(step)))))
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		h := must(must(solve(s, 2001)).At(200))
		assert.InDelta(t, 1, must(h.Surface(tdmie.Pressure, aside)).At(0, 0), 1e-10)
		assert.InDelta(t, -193, must(h.Incident(tdmie.Potential, r3.Vec{})).At(0, 0), 1e-10)
	})
	assert.InDelta(t, 1, must(s.Apply(tdmie.SingleLayer, 0, step, 500))[0], 1e-10)

	other := step
	other.Start = -1
	assertNames(t, failure(must(tdmie.NewRigid(struckBy(tdmie.Sum{withPulse(step), withPulse(other)}))).Mie(0.1)), tdmie.ErrInvalid, "Incident[1].Pulse.End")
	abrupt := tdmie.Func{F: math.Cos, End: math.Inf(1), MaxFrequency: 1}
	assertNames(t, failure(tdmie.NewRigid(struckBy(withPulse(abrupt)))), tdmie.ErrInvalid, "Incident.Pulse.Start")
}

func TestBandIsFound(t *testing.T) {
	quick := tdmie.Gaussian{Center: 9, Bandwidth: 3, Amplitude: 1e-6, Delay: 11}
	for name, g := range map[string]formula{"one scale": gaussians(unitPulse), "two": gaussians(unitPulse, quick)} {
		instants := []float64{3, 11.9, 12.3, 12.7, 20}
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			total, _ := heard(solve, tdmie.Func{F: g.value, Start: -100, End: 300}, instants)
			assertClose(t, tabulate(instants, g.value), total, 1e-10, name)
		})
	}
}
