package tdmie_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

var (
	kinds = map[string]func(tdmie.Params) (*tdmie.Solver, error){
		"soft": tdmie.NewSoft, "rigid": tdmie.NewRigid, "penetrable": tdmie.NewPenetrable,
	}
	methods = []struct {
		name  string
		solve solveFunc
	}{{"March", (*tdmie.Solver).March}, {"Reference", (*tdmie.Solver).Reference}}
	quantities = []tdmie.Quantity{
		tdmie.Potential, tdmie.Pressure, tdmie.RadialVelocity, tdmie.VelocityX, tdmie.VelocityY, tdmie.VelocityZ,
	}

	oblique   = r3.Vec{X: 1.0 / 3, Y: 2.0 / 3, Z: -2.0 / 3}
	aside     = r3.Vec{X: 0.6, Z: -0.8}
	up        = r3.Vec{Z: 1}
	unitPulse = tdmie.Gaussian{Center: 0.3, Bandwidth: 0.3} // ka up to 6; it peaks at t = 12.7
)

type solveFunc func(*tdmie.Solver, int) (*tdmie.History, error)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// unitParams returns a problem with a = v = ρ = 1, which 300 steps cover.
func unitParams() tdmie.Params {
	return tdmie.Params{
		Radius: 1, Exterior: tdmie.Medium{Density: 1, Speed: 1}, Interior: tdmie.Medium{Density: 1.7, Speed: 0.7},
		Incident: tdmie.PlaneWave{Direction: oblique, Pulse: unitPulse}, TimeStep: 0.1,
	}
}

func struckBy(in tdmie.Incident) tdmie.Params {
	p := unitParams()
	p.Incident = in
	return p
}

// paperParams returns the paper's problem.
func paperParams() tdmie.Params {
	return tdmie.Params{
		Radius: 10e-6, Exterior: tdmie.Medium{Density: 1000, Speed: 1500}, Interior: tdmie.Medium{Density: 1000 / 1.2, Speed: 340},
		Incident: tdmie.PlaneWave{Direction: up, Pulse: tdmie.Gaussian{Center: 20e6, Bandwidth: 15e6}},
	}
}

// gaussian returns the documented formula of a pulse without Derivative, and its derivative.
func gaussian(g tdmie.Gaussian, t float64) (value, rate float64) {
	sigma, omega := 3/(2*math.Pi*g.Bandwidth), 2*math.Pi*g.Center
	u := t - 8*sigma - g.Delay
	envelope := math.Exp(-u * u / (2 * sigma * sigma))
	if g.Amplitude != 0 {
		envelope *= g.Amplitude
	}
	sin, cos := math.Sincos(omega*u + g.Phase)
	return envelope * cos, -envelope * (omega*sin + u/(sigma*sigma)*cos)
}

func eachMethod(t *testing.T, test func(t *testing.T, solve solveFunc)) {
	t.Helper()
	for _, method := range methods {
		t.Run(method.name, func(t *testing.T) { test(t, method.solve) })
	}
}

func peak(m mat.Matrix) float64 { return max(mat.Max(m), -mat.Min(m)) }

func distance(a, b mat.Matrix) float64 {
	var d mat.Dense
	d.Sub(a, b)
	if math.IsNaN(mat.Sum(&d)) {
		return math.Inf(1)
	}
	return peak(&d)
}

// assertClose checks got against a want that is not all zero, relative to its peak.
func assertClose(t *testing.T, want, got mat.Matrix, tolerance float64, label string) {
	t.Helper()
	assert.Positive(t, peak(want), label)
	assert.LessOrEqual(t, distance(want, got)/peak(want), tolerance, label)
}

func times(factor float64, m mat.Matrix) *mat.Dense {
	var scaled mat.Dense
	scaled.Scale(factor, m)
	return &scaled
}

func plus(a, b mat.Matrix) *mat.Dense {
	var sum mat.Dense
	sum.Add(a, b)
	return &sum
}

// tabulate returns f at the instants, as one row.
func tabulate(instants []float64, f func(t float64) float64) *mat.Dense {
	row := mat.NewDense(1, len(instants), nil)
	for j, t := range instants {
		row.Set(0, j, f(t))
	}
	return row
}
