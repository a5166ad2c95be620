package tdmie_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// On a constant density the operators have closed forms. With T = 2a/v and
// I = ∫g over the last T: V = v·I/2, K = (g(t−T) − v·I/a)/2, and W follows from
// Calderón's identity WV = ¼ − K².
func TestApplyInDegreeZero(t *testing.T) {
	const a, v = 0.7, 1.9
	p := unitParams()
	p.Radius, p.Exterior.Speed = a, v
	s, instants := must(tdmie.NewSoft(p)), []float64{14, 12.1, -5, 13, 9.5, 1e9}
	for op, want := range map[tdmie.Operator]func(now, then, rateNow, rateThen, integral float64) float64{
		tdmie.SingleLayer:        func(_, _, _, _, i float64) float64 { return v * i / 2 },
		tdmie.DoubleLayer:        func(_, then, _, _, i float64) float64 { return (then - v*i/a) / 2 },
		tdmie.AdjointDoubleLayer: func(_, then, _, _, i float64) float64 { return (then - v*i/a) / 2 },
		tdmie.Hypersingular:      func(_, then, rate, rateThen, i float64) float64 { return (rate+rateThen)/(2*v) + then/a - v*i/(2*a*a) },
	} {
		assertClose(t, tabulate(instants, func(t float64) float64 {
			now, rateNow := gaussian(unitPulse, t)
			then, rateThen := gaussian(unitPulse, t-2*a/v)
			return want(now, then, rateNow, rateThen, quad.Fixed(func(t float64) float64 { g, _ := gaussian(unitPulse, t); return g }, t-2*a/v, t, 40, nil, 0))
		}), mat.NewDense(1, len(instants), must(s.Apply(op, 0, unitPulse, instants...))), 1e-12, "operator")
	}
}

// Each formulation's density must satisfy the equation that docs/oracle.md gives
// for it. Densities come from the series and Apply from the time kernels.
func TestDensitiesSatisfyTheirEquations(t *testing.T) {
	const n, steps = 2, 700
	directions, weights := meridian(24)
	p := struckBy(withPulse(unitPulse))
	p.Radius = 1.3
	var points []r3.Vec
	for i, d := range directions {
		weights[i] *= real(tdmie.Harmonic(n, 0, d))
		points = append(points, r3.Scale(p.Radius, d))
	}
	mode := func(field *mat.Dense, err error) *mat.Dense {
		var row mat.Dense
		row.Mul(mat.NewDense(1, len(weights), weights), must(field, err))
		return &row
	}
	for name, kind := range kinds {
		s := must(kind(p))
		h := must(s.March(steps))
		early := func(m *mat.Dense) mat.Matrix { return m.Slice(0, 1, 0, steps-100) } // clear of the samples' abrupt end
		apply := func(op tdmie.Operator, u *mat.Dense, half float64) *mat.Dense {
			result := must(s.Apply(op, n, tdmie.Samples{Values: u.RawRowView(0), Rate: 1 / p.TimeStep}, h.Times()...))
			return plus(mat.NewDense(1, steps, result), times(half/2, u))
		}
		value, slope := mode(h.Scattered(tdmie.Potential, points...)), mode(h.Scattered(tdmie.RadialVelocity, points...))
		sigma, mu := mode(h.Density(tdmie.SingleLayer, directions...)), mode(h.Density(tdmie.DoubleLayer, directions...))
		c, d := mode(h.Surface(tdmie.Potential, directions...)), mode(h.Surface(tdmie.RadialVelocity, directions...))
		for label, sides := range map[string][2]*mat.Dense{
			"Vσ = φˢ":                 {value, apply(tdmie.SingleLayer, sigma, 0)},
			"(K′ − ½)σ = ∂φˢ/∂n":      {slope, apply(tdmie.AdjointDoubleLayer, sigma, -1)},
			"(K + ½)μ = φˢ":           {value, apply(tdmie.DoubleLayer, mu, 1)},
			"Wμ = −∂φˢ/∂n":            {times(-1, slope), apply(tdmie.Hypersingular, mu, 0)},
			"(½ − K)c + Vd = φⁱ":      {mode(h.Incident(tdmie.Potential, points...)), plus(times(-1, apply(tdmie.DoubleLayer, c, -1)), apply(tdmie.SingleLayer, d, 0))},
			"Wc + (½ + K′)d = ∂φⁱ/∂n": {mode(h.Incident(tdmie.RadialVelocity, points...)), plus(apply(tdmie.Hypersingular, c, 0), apply(tdmie.AdjointDoubleLayer, d, 1))},
		} {
			assertClose(t, early(sides[0]), early(sides[1]), 1e-10, name+": "+label)
		}
	}
}

func TestCheckMeasures(t *testing.T) {
	p := unitParams()
	report := must(must(tdmie.NewRigid(p)).Check(300, r3.Vec{X: 2}))
	assert.Less(t, max(report.Disagreement, report.Truncation), 1e-11)
	assert.Positive(t, report.Disagreement)

	complete := must(must(must(tdmie.NewRigid(p)).March(300)).Surface(tdmie.Potential, oblique))
	p.Degrees = 5
	s := must(tdmie.NewRigid(p))
	lost := distance(complete, must(must(s.March(300)).Surface(tdmie.Potential, oblique)))
	report = must(s.Check(300))
	assert.Equal(t, 5, report.Degrees)
	assert.Less(t, report.Disagreement, 1e-11)
	assert.InDelta(t, 0, math.Log(report.Truncation/lost), 1)

	p.Oversampling, p.HalfWidth = 20, 1
	assert.Greater(t, must(must(tdmie.NewRigid(p)).Check(300)).Disagreement, 1e-5)
}

func TestRelativeError(t *testing.T) {
	want, got := mat.NewDense(2, 2, []float64{1, 2, 3, 4}), mat.NewDense(2, 2, []float64{1, 3, 1, 4})
	assert.InEpsilon(t, math.Sqrt(5.0/30), must(tdmie.RelativeError(got, want, nil, nil)), 1e-15)
	assert.InEpsilon(t, math.Sqrt((2*7+4*3*5)/(2*5+4*2*7+9*3*5+16*3*7.0)), must(tdmie.RelativeError(got, want, []float64{2, 3}, []float64{5, 7})), 1e-15)
	for field, err := range map[string]error{
		"got":               failure(tdmie.RelativeError(got.RowView(0), want, nil, nil)),
		"want":              failure(tdmie.RelativeError(got, (*mat.Dense)(nil), nil, nil)),
		"got[0][0]":         failure(tdmie.RelativeError(times(math.NaN(), got), want, nil, nil)),
		"norm of want":      failure(tdmie.RelativeError(got, times(0, want), nil, nil)),
		"len(pointWeights)": failure(tdmie.RelativeError(got, want, []float64{1}, nil)),
		"timeWeights[1]":    failure(tdmie.RelativeError(got, want, nil, []float64{1, -1})),
	} {
		assertNames(t, err, tdmie.ErrInvalid, field)
	}
}

func TestConvergenceOrder(t *testing.T) {
	assert.InEpsilon(t, 2, must(tdmie.ConvergenceOrder([]float64{1, 0.5, 0.1}, []float64{3, 0.75, 0.03})), 1e-14)
	assertNames(t, failure(tdmie.ConvergenceOrder([]float64{1, 1}, []float64{1, 2})), tdmie.ErrInvalid, "sizes")
	assertNames(t, failure(tdmie.ConvergenceOrder([]float64{1, 2}, []float64{1, 0})), tdmie.ErrInvalid, "errors[1]")
	assertNames(t, failure(tdmie.ConvergenceOrder([]float64{1, 2}, nil)), tdmie.ErrInvalid, "len(errors)")
}

// A study at a coarse step has errors that can be measured by hand, in units where the scales of
// pressure and velocity differ by orders of magnitude from 1 and from each other.
func TestCheckUsesTheScaleOfEachQuantity(t *testing.T) {
	p := paperParams()
	p.Equations, p.Degrees = tdmie.PaperEquations, 4
	s := must(tdmie.NewRigid(p))
	marched, summed, worst := must(s.March(400)), must(s.Reference(400)), 0.0
	for _, q := range quantities[:2] {
		want := must(summed.Surface(q, down, up))
		worst = max(worst, distance(want, must(marched.Surface(q, down, up)))/peak(want))
	}
	report := must(s.Check(400))
	assert.GreaterOrEqual(t, report.Disagreement, worst)
	assert.Less(t, report.Disagreement, 4*worst)
}
