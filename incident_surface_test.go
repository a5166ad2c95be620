package tdmie_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

func inAir(radius float64, in tdmie.Incident) tdmie.Params {
	return tdmie.Params{Radius: radius, Exterior: tdmie.Medium{Density: 1.21, Speed: 343}, Incident: in}
}

// Outgoing waves in closed form are their own boundary data: g(t − (r−a)/v)/r, and its derivative
// along an axis.
func TestPulsatingAndOscillatingSpheres(t *testing.T) {
	const a, v, steps = 0.2, 343.0, 300
	pulse := tdmie.Gaussian{Center: 400, Bandwidth: 500, Delay: 1e-3}
	g, once := gaussians(pulse), pulse
	once.Derivative = 1
	sigma := 3 / (2 * math.Pi * pulse.Bandwidth)
	along := func(d r3.Vec) float64 { return r3.Dot(d, oblique) }
	scaled := func(p tdmie.Gaussian, amplitude float64) tdmie.Gaussian { p.Amplitude = amplitude; return p }
	twice := once
	twice.Derivative = 2
	monopole := func(x r3.Vec, t float64) float64 { return g.value(t-(r3.Norm(x)-a)/v) / r3.Norm(x) }
	dipole := func(x r3.Vec, t float64) float64 {
		r := r3.Norm(x)
		value, rate := g(t - (r-a)/v)
		return along(x) / r * (value/(r*r) + rate/(v*r))
	}
	for name, c := range map[string]struct {
		kind  string
		data  tdmie.Sum
		field func(r3.Vec, float64) float64
	}{
		"soft monopole":  {"soft", tdmie.Sum{tdmie.BoundaryData{Pulse: scaled(pulse, 1/a)}}, monopole},
		"rigid monopole": {"rigid", tdmie.Sum{tdmie.BoundaryData{Pulse: scaled(pulse, -1/(a*a))}, tdmie.Piston{Axis: up, Angle: math.Pi, Pulse: scaled(once, -1/(a*v*sigma))}}, monopole},
		"soft dipole":    {"soft", tdmie.Sum{tdmie.BoundaryData{Pattern: along, Pulse: scaled(pulse, 1/(a*a))}, tdmie.BoundaryData{Pattern: along, Pulse: scaled(once, 1/(a*v*sigma))}}, dipole},
		"rigid dipole": {"rigid", tdmie.Sum{
			tdmie.BoundaryData{Pattern: along, Pulse: scaled(pulse, -2/(a*a*a))}, tdmie.BoundaryData{Pattern: along, Pulse: scaled(once, -2/(a*a*v*sigma))},
			tdmie.BoundaryData{Pattern: along, Pulse: scaled(twice, -1/(a*v*v*sigma*sigma))},
		}, dipole},
	} {
		s := must(kinds[c.kind](inAir(a, c.data)))
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			h := must(solve(s, steps))
			for _, x := range []r3.Vec{r3.Scale(a, aside), r3.Scale(3*a, up)} {
				want := tabulate(h.Times(), func(t float64) float64 { return c.field(x, t) })
				assertClose(t, want, must(h.Total(tdmie.Potential, x)), 1e-10, name)
				assertClose(t, want, must(h.Scattered(tdmie.Potential, x)), 1e-10, name)
			}
			assert.Zero(t, peak(must(h.Incident(tdmie.Pressure, up))))
			assert.Zero(t, peak(must(h.Scattered(tdmie.Pressure, r3.Vec{}))))
			assert.LessOrEqual(t, h.Degrees(), 2)
			if name == "soft monopole" {
				assertClose(t, tabulate(h.Times(), func(t float64) float64 { return -1.21 * g.rate(t+a/v) }), must(h.FarPressure(aside)), 1e-10, "far pressure")
			}
		})
	}
}

func TestPublishedRadiators(t *testing.T) {
	const a = 0.0875
	pulsating := must(must(tdmie.NewRigid(inAir(a, tdmie.BoundaryData{}))).Mie(343 / (2 * math.Pi * a)))
	assert.InEpsilon(t, 1.21*343/math.Sqrt2, cmplx.Abs(must(pulsating.Surface(tdmie.Pressure, up))[0]), 1e-14)

	// From SciPy's Hankel functions.
	ear := must(must(tdmie.NewRigid(inAir(a, tdmie.PointSource{Position: r3.Scale(a, oblique)}))).Mie(1000))
	assert.InDelta(t, 0, cmplx.Abs(must(ear.Total(tdmie.Potential, r3.Scale(1.2, oblique)))[0]-(0.034681279479369-0.10478084207291i)), 1e-13)
}

// Sauter and Veit (Numer. Math. 123, 2013): in degree 0, Vσ = g has the solution σ = 2·Σ g′(t − 2k).
func TestSauterAndVeit(t *testing.T) {
	t.Parallel()
	g := corner(4, -2)
	for _, pulse := range []tdmie.Func{{F: g.value, End: 30, MaxFrequency: 60}, {F: g.value, End: math.Inf(1)}} {
		s := must(tdmie.NewSoft(struckBy(tdmie.BoundaryData{Pulse: pulse})))
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			h := must(solve(s, 51))
			want := tabulate(h.Times(), func(t float64) float64 { return 2 * (g.rate(t) + g.rate(t-2) + g.rate(t-4)) })
			assertClose(t, want, must(h.Density(tdmie.SingleLayer, up)), 1e-10, "σ")
			assertClose(t, tabulate(h.Times(), func(t float64) float64 { return -g.rate(t) - g.value(t) }), must(h.Surface(tdmie.RadialVelocity, up)), 1e-10, "d")
			assert.InDelta(t, 0.273635897866484, want.At(0, 30), 1e-14)
			assert.Equal(t, 1, h.Degrees())
		})
	}
}

func TestSmoothPatternIsWhatTheSurfaceDoes(t *testing.T) {
	pattern := func(d r3.Vec) float64 { return 40 * math.Exp(3*d.X*d.Y-d.Z) }
	for kind, q := range map[string]tdmie.Quantity{"soft": tdmie.Potential, "rigid": tdmie.RadialVelocity} {
		p := struckBy(tdmie.Sum{tdmie.BoundaryData{Pattern: pattern, Pulse: unitPulse}, withPulse(unitPulse)})
		p.Radius = 0.7
		s := must(kinds[kind](p))
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			h := must(solve(s, 250))
			want := tabulate(h.Times(), func(t float64) float64 { return pattern(oblique) * gaussians(unitPulse).value(t) })
			assertClose(t, want, must(h.Surface(q, oblique)), 1e-10, kind)
			assertClose(t, want, must(h.Total(q, r3.Scale(p.Radius, oblique))), 1e-10, kind)
		})
		report := must(s.Check(250, r3.Scale(2, aside)))
		assert.Less(t, max(report.Disagreement, report.Truncation), 1e-10)
	}
}

// What a source on the surface gives at a point is what a source at that point gives on the surface,
// and a piston's field is the integral of that over its cap.
func TestSurfaceSourcesAreReciprocal(t *testing.T) {
	const angle, steps = 0.6, 280
	rigid := func(in tdmie.Incident) *tdmie.Solver { return must(tdmie.NewRigid(struckBy(in))) }
	for _, x := range []r3.Vec{r3.Scale(1.1, up), r3.Scale(1.04, up), r3.Scale(-3, up)} {
		heard := must(rigid(tdmie.PointSource{Position: x, Pulse: unitPulse}).Reference(steps))
		heights, weights := make([]float64, 200), make([]float64, 200)
		quad.Legendre{}.FixedLocations(heights, weights, math.Cos(angle), 1)
		var ring []r3.Vec
		for _, z := range heights {
			ring = append(ring, r3.Vec{X: math.Sqrt(1 - z*z), Z: z})
		}
		var integral mat.Dense
		integral.Mul(mat.NewDense(1, len(weights), weights), must(heard.Surface(tdmie.Pressure, ring...)))
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			h := must(solve(rigid(tdmie.PointSource{Position: aside, Pulse: unitPulse}), steps))
			assertClose(t, must(heard.Surface(tdmie.Pressure, aside)), must(h.Total(tdmie.Pressure, x)), 1e-10, "source")
			h = must(solve(rigid(tdmie.Piston{Axis: up, Angle: angle, Pulse: unitPulse}), steps))
			assertClose(t, times(-2*math.Pi, &integral), must(h.Total(tdmie.Pressure, x)), 1e-10, "piston")
		})
	}
}

// The power through a distant sphere is the work that the cap does, mode by mode.
func TestPistonRadiatesItsWork(t *testing.T) {
	const frequency = 1500
	p := must(must(tdmie.NewRigid(inAir(0.1, tdmie.Piston{Axis: up, Angle: 0.4}))).Mie(frequency))
	directions, weights := meridian(60)
	var radiated, work float64
	for i, d := range directions {
		radiated += weights[i] * math.Pow(cmplx.Abs(must(p.FarField(d)))*2*math.Pi*frequency, 2) / 343
	}
	for n := range p.Degrees() {
		c, d := p.Mode(n, 0)
		work += 0.1 * 0.1 * real(-2i*math.Pi*frequency*c*cmplx.Conj(d))
	}
	assert.InEpsilon(t, work, radiated, 1e-12)
}

func TestPointsTooNearARoughSource(t *testing.T) {
	for _, in := range []tdmie.Incident{tdmie.Piston{Axis: up, Angle: 1, Pulse: unitPulse}, tdmie.PointSource{Position: up, Pulse: unitPulse}} {
		p := struckBy(in)
		s, near := must(tdmie.NewRigid(p)), r3.Scale(1.0001, aside)
		h, phasor := must(s.March(200)), must(s.Mie(0.3))
		for field, err := range map[string]error{
			"directions[0]": failure(h.Surface(tdmie.Potential, aside)), "points[1]": failure(h.Total(tdmie.Pressure, r3.Scale(2, up), near)),
			"points[0]": failure(phasor.Scattered(tdmie.Potential, near)), "probes[0]": failure(s.Stream(tdmie.SurfaceProbe(tdmie.Potential, aside))),
		} {
			assertNames(t, err, tdmie.ErrAccuracy, field)
			assert.ErrorContains(t, err, "Degrees")
		}
		require.NoError(t, failure(phasor.Total(tdmie.VelocityX, r3.Scale(1.01, aside))))
		report := must(s.Check(200))
		assert.Less(t, max(report.Disagreement, report.Truncation), 1e-10)

		p.Degrees = 30
		s = must(tdmie.NewRigid(p))
		assertClose(t, must(must(s.Reference(200)).Surface(tdmie.Potential, aside)), must(must(s.March(200)).Surface(tdmie.Potential, aside)), 1e-10, "truncated")
	}
}

func TestSurfaceSourcesStream(t *testing.T) {
	x := r3.Scale(1.3, aside)
	for kind, sources := range map[string][]tdmie.Incident{
		"soft":  {tdmie.BoundaryData{Pattern: func(d r3.Vec) float64 { return d.X * d.Z }, Pulse: tdmie.AsPressure(unitPulse)}},
		"rigid": {tdmie.BoundaryData{Pulse: unitPulse}, tdmie.Piston{Axis: oblique, Angle: 0.3, Pulse: unitPulse}, tdmie.PointSource{Position: oblique, Pulse: unitPulse}},
	} {
		for _, in := range sources {
			p := struckBy(in)
			p.Radius = 1
			s := must(kinds[kind](p))
			h := must(s.Reference(300))
			for _, q := range quantities[:4] {
				got := must(feed(must(s.Stream(tdmie.TotalProbe(q, x))), 1, 300, func(j int) float64 { return gaussians(unitPulse).value(0.1 * float64(j)) }, func() int { return 77 }))
				assertClose(t, must(h.Total(q, x)), got, 1e-10, q.String())
			}
		}
	}
}

func TestBadSurfaceSourcesAreNamed(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		kind, field string
		in          tdmie.Incident
		is          error
	}{
		{"penetrable", "Incident", tdmie.BoundaryData{Pulse: unitPulse}, tdmie.ErrInvalid},
		{"soft", "Incident", tdmie.Piston{Axis: up, Angle: 1, Pulse: unitPulse}, tdmie.ErrInvalid},
		{"soft", "Incident.Position", tdmie.PointSource{Position: up, Pulse: unitPulse}, tdmie.ErrInvalid},
		{"rigid", "Incident.Angle", tdmie.Piston{Axis: up, Angle: 30, Pulse: unitPulse}, tdmie.ErrInvalid},
		{"rigid", "Incident.Axis", tdmie.Piston{Angle: 1, Pulse: unitPulse}, tdmie.ErrInvalid},
		{"rigid", "Incident.Pulse", tdmie.BoundaryData{Pulse: tdmie.AsPressure(unitPulse)}, tdmie.ErrInvalid},
		{"rigid", "Incident.Pattern", tdmie.BoundaryData{Pattern: func(r3.Vec) float64 { return math.NaN() }, Pulse: unitPulse}, tdmie.ErrCallback},
		{"rigid", "Incident.Pattern", tdmie.BoundaryData{Pattern: func(d r3.Vec) float64 { return math.Abs(d.Z) }, Pulse: unitPulse}, tdmie.ErrLimit},
	} {
		assertNames(t, failure(kinds[c.kind](struckBy(c.in))), c.is, c.field)
	}
}
