package tdmie_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// March knows nothing of how long an echo lasts.
func TestBriefEchoesMatchMarch(t *testing.T) {
	quick, late := tdmie.Gaussian{Bandwidth: 0.5}, tdmie.Gaussian{Center: 0.3, Bandwidth: 0.2, Derivative: 1, Delay: 131.7, Amplitude: 40}
	points := append(randomDirections(70), r3.Vec{X: 30})
	for name, in := range map[string]tdmie.Incident{
		"one":  withPulse(quick),
		"step": withPulse(tdmie.AsPressure(quick)),
		"several": tdmie.Sum{
			withPulse(quick), tdmie.PointSource{Position: r3.Vec{X: 9}, Pulse: tdmie.AsPressure(late)}, tdmie.BoundaryData{Pulse: tdmie.Ricker(0.1)},
			tdmie.PlaneWave{Direction: aside, Pulse: tdmie.Gaussian{Bandwidth: 0.1, Delay: 280}}, withPulse(tdmie.Gaussian{Bandwidth: 0.1, Delay: 1e4}),
		},
	} {
		for _, kind := range []string{"soft", "rigid"} {
			p := struckBy(in)
			p.TimeStep = 0.7
			s := must(kinds[kind](p))
			got, want := must(s.Reference(450)), must(s.March(450))
			for _, q := range []tdmie.Quantity{tdmie.Potential, tdmie.Pressure, tdmie.VelocityX} {
				assertClose(t, must(want.Scattered(q, points...)), must(got.Scattered(q, points...)), 1e-10, name+", "+kind)
			}
			assertClose(t, must(want.FarField(points...)), must(got.FarField(points...)), 1e-10, name+", "+kind)
		}
	}
}

func TestRoomIsTheSumOfItsEchoes(t *testing.T) {
	const steps = 3000
	p, microphones := room(120), []r3.Vec{{X: 0.042}, {Y: 0.05}}
	read := func(p tdmie.Params, solve solveFunc) *mat.Dense {
		return must(must(solve(must(tdmie.NewRigid(p)), steps)).Total(tdmie.Pressure, microphones...))
	}
	p.Workers = 3
	got := read(p, (*tdmie.Solver).Reference)
	p.Workers = 1
	assert.Equal(t, got, read(p, (*tdmie.Solver).Reference))
	assertClose(t, read(p, (*tdmie.Solver).March), got, 1e-10, "room")
}

func TestSumOfVeryManyWaves(t *testing.T) {
	t.Parallel()
	one := withPulse(tdmie.Gaussian{Bandwidth: 0.02})
	p := struckBy(slices.Repeat(tdmie.Sum{one}, 100_000))
	p.TimeStep, p.Tolerance = 10, 1e-6
	got := must(must(must(tdmie.NewRigid(p)).Reference(40)).Surface(tdmie.Potential, up))
	got.Scale(1e-5, got)
	p.Incident = append(p.Incident.(tdmie.Sum), one)
	assertNames(t, failure(tdmie.NewRigid(p)), tdmie.ErrLimit, "Incident")
	p.Incident = one
	assertClose(t, must(must(must(tdmie.NewRigid(p)).March(40)).Surface(tdmie.Potential, up)), got, 1e-6, "sum")
}

func TestLongReadingReportsProgress(t *testing.T) {
	var reports []float64
	p := sized(3000, 6, 100)
	p.Progress = func(done float64) { reports = append(reports, done) }
	h := must(must(tdmie.NewRigid(p)).Reference(100))
	assert.Equal(t, []float64{1}, reports)
	reports = nil
	must(h.Surface(tdmie.Potential, aside))
	require.Greater(t, len(reports), 100)
	assert.IsNonDecreasing(t, reports)
	assert.InDelta(t, 0.5, reports[len(reports)/2], 0.05)
	assert.Equal(t, len(reports)-1, slices.Index(reports, 1))

	p.Progress = func(done float64) { _ = 1 / int(math.Floor(done)) } // panics until the end
	assert.NoError(t, failure(must(must(tdmie.NewRigid(p)).Reference(100)).Surface(tdmie.Potential, aside)))
}
