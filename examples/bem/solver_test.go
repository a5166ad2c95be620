package bem_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
	"github.com/tdmie/tdmie/examples/bem"
)

// faults are planted between the oracle and the solver.
var faults = map[string]func(incident *mat.Dense, i, j int) float64{
	"none":           func(in *mat.Dense, i, j int) float64 { return in.At(i, j) },
	"sign error":     func(in *mat.Dense, i, j int) float64 { return -in.At(i, j) },
	"one-step delay": func(in *mat.Dense, i, j int) float64 { return in.At(i, max(j-1, 0)) },
}

func TestConvergesToTheSphere(t *testing.T) {
	const duration = 24
	microphones := []r3.Vec{{X: 2}, {Y: -1.5, Z: 1}, {Z: -3}}
	var widths []float64
	traceErrors, fieldErrors := map[string][]float64{}, map[string][]float64{}
	for refinements := 1; refinements <= 3; refinements++ {
		width := math.Ldexp(1, -refinements)
		solver := bem.New(bem.Icosphere(refinements), width)
		widths = append(widths, width)

		sphere, err := tdmie.NewSoft(tdmie.Params{
			Radius: 1, Exterior: tdmie.Medium{Density: 1, Speed: 1}, TimeStep: width,
			Incident: tdmie.PlaneWave{Direction: r3.Vec{X: 1, Y: 2, Z: -2}, Pulse: tdmie.Gaussian{Bandwidth: 0.35}},
		})
		require.NoError(t, err)
		exact, err := sphere.Reference(int(duration / width))
		require.NoError(t, err)
		incident, err := exact.Incident(tdmie.Potential, solver.Centroids...)
		require.NoError(t, err)
		trace, err := exact.Surface(tdmie.RadialVelocity, solver.Centroids...)
		require.NoError(t, err)
		field, err := exact.Scattered(tdmie.Potential, microphones...)
		require.NoError(t, err)

		for name, fault := range faults {
			var drive mat.Dense
			drive.Apply(func(i, j int, _ float64) float64 { return fault(incident, i, j) }, incident)
			density, err := solver.March(&drive)
			require.NoError(t, err)
			traceError, err := tdmie.RelativeError(density, trace, solver.Areas, nil)
			require.NoError(t, err)
			fieldError, err := tdmie.RelativeError(solver.Scattered(density, microphones...), field, nil, nil)
			require.NoError(t, err)
			traceErrors[name], fieldErrors[name] = append(traceErrors[name], traceError), append(fieldErrors[name], fieldError)
		}
	}
	for name := range faults {
		traceOrder, err := tdmie.ConvergenceOrder(widths, traceErrors[name])
		require.NoError(t, err)
		fieldOrder, err := tdmie.ConvergenceOrder(widths, fieldErrors[name])
		require.NoError(t, err)
		t.Logf("%s: trace errors %.2g, order %.2f; field errors %.2g, order %.2f", name, traceErrors[name], traceOrder, fieldErrors[name], fieldOrder)

		// Flat triangles and linear interpolation are both of second order. Piecewise
		// constants promise the trace itself only first order.
		passes := math.Abs(fieldOrder-2) < 0.2 && traceOrder > 0.9
		assert.Equal(t, name == "none", passes, name)
	}
}

// Two spheres test what one cannot: a solver's reflections between bodies.
func TestConvergesToTwoSpheres(t *testing.T) {
	centres, microphones := []r3.Vec{{X: -1.5}, {X: 1.5}}, []r3.Vec{{Y: 0.1}, {X: 4}, {Y: -2, Z: 2}}
	var widths, misses []float64
	for refinements := 1; refinements <= 3; refinements++ {
		width := math.Ldexp(1, -refinements)
		var mesh []r3.Triangle
		var spheres []tdmie.Sphere
		for _, c := range centres {
			for _, t := range bem.Icosphere(refinements) {
				mesh = append(mesh, r3.Triangle{r3.Add(t[0], c), r3.Add(t[1], c), r3.Add(t[2], c)})
			}
			spheres = append(spheres, tdmie.Sphere{Center: c, Layers: []tdmie.Layer{{Radius: 1, Material: tdmie.Soft}}})
		}
		solver := bem.New(mesh, width)
		pair, err := tdmie.NewCluster(tdmie.Params{
			Exterior: tdmie.Medium{Density: 1, Speed: 1}, TimeStep: width, Tolerance: 1e-6,
			Incident: tdmie.PlaneWave{Direction: r3.Vec{X: 1, Y: 2, Z: -2}, Pulse: tdmie.Gaussian{Bandwidth: 0.35}},
		}, spheres...)
		require.NoError(t, err)
		exact, err := pair.Reference(int(20 / width)) // later, the finest mesh turns unstable in the gap
		require.NoError(t, err)
		incident, err := exact.Incident(tdmie.Potential, solver.Centroids...)
		require.NoError(t, err)
		want, err := exact.Scattered(tdmie.Potential, microphones...)
		require.NoError(t, err)
		density, err := solver.March(incident)
		require.NoError(t, err)
		miss, err := tdmie.RelativeError(solver.Scattered(density, microphones...), want, nil, nil)
		require.NoError(t, err)
		widths, misses = append(widths, width), append(misses, miss)
	}
	order, err := tdmie.ConvergenceOrder(widths, misses)
	require.NoError(t, err)
	t.Logf("field errors %.2g, order %.2f", misses, order)
	assert.InDelta(t, 2, order, 0.2)
}
