package tdmie_test

import (
	"math"
	"math/cmplx"
	"regexp"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

var down = r3.Vec{Z: -1}

// A formula is a pulse and its derivative in closed form.
type formula func(t float64) (value, rate float64)

func (f formula) value(t float64) float64 { v, _ := f(t); return v }
func (f formula) rate(t float64) float64  { _, r := f(t); return r }

// peaks returns those of the pulse and of its derivative from 0 to an instant.
func (f formula) peaks(end float64) (value, rate float64) {
	for j := range 20_000 {
		v, r := f(end * float64(j) / 20_000)
		value, rate = max(value, math.Abs(v)), max(rate, math.Abs(r))
	}
	return value, rate
}

// corner returns the imaginary part of tᵖ·exp(zt) from t = 0 on or, for a real z, the function itself.
func corner(p float64, z complex128) formula {
	return func(t float64) (float64, float64) {
		if t <= 0 {
			return 0, 0
		}
		g := complex(math.Pow(t, p), 0) * cmplx.Exp(z*complex(t, 0))
		if rate := g * (z + complex(p/t, 0)); imag(z) != 0 {
			return imag(g), imag(rate)
		}
		return real(g), real(g) * (real(z) + p/t)
	}
}

func gaussians(parts ...tdmie.Gaussian) formula {
	return func(t float64) (value, rate float64) {
		for _, g := range parts {
			v, r := gaussian(g, t)
			value, rate = value+v, rate+r
		}
		return value, rate
	}
}

func sampled(f formula, start, end, rate float64) tdmie.Samples {
	s := tdmie.Samples{Rate: rate, Start: start, Values: make([]float64, int((end-start)*rate)+1)}
	for k := range s.Values {
		s.Values[k] = f.value(start + float64(k)/rate)
	}
	return s
}

// advised returns the Tolerance that an error's advice names.
func advised(t *testing.T, err error) float64 {
	t.Helper()
	require.ErrorIs(t, err, tdmie.ErrAccuracy)
	match := regexp.MustCompile(`loosen \w+ to ([0-9.e-]*[0-9])`).FindStringSubmatch(err.Error())
	require.NotNil(t, match, err)
	return must(strconv.ParseFloat(match[1], 64))
}

// On the near pole of a rigid sphere, nothing stirs until the wave is there.
func TestPressureAtACorner(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		g                           formula
		end, top, radius, tolerance float64
		served                      bool
	}{
		{corner(4, -2), 30, 60, 1, 1e-7, true}, {corner(4, -2), 30, 60, 0.05, 2e-9, true},
		{corner(1, -1+2i), 40, 20, 0.01, 1e-3, true}, {corner(1, -1), 20, 20, 1e-3, 1e-4, false},
	} {
		p := struckBy(withPulse(tdmie.Func{F: c.g.value, End: c.end, MaxFrequency: c.top}))
		p.Radius, p.Tolerance = c.radius, c.tolerance
		s := must(tdmie.NewRigid(p))
		value, rate := c.g.peaks(c.end)
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			h := must(must(solve(s, 1)).At(-c.radius-1e-2, -c.radius-1e-4, -c.radius))
			pressure, err := h.Surface(tdmie.Pressure, down)
			if c.served {
				require.NoError(t, err)
				assert.Less(t, peak(pressure), c.tolerance*rate)
			} else {
				assertNames(t, err, tdmie.ErrAccuracy, "Tolerance")
			}
			assert.Less(t, peak(must(h.Surface(tdmie.Potential, down))), c.tolerance*value, "the potential is always served")
		})
	}
}

func TestAdviceOnACornerWorks(t *testing.T) {
	t.Parallel()
	g := corner(2, -3)
	p := struckBy(withPulse(tdmie.Func{F: g.value, End: 15, MaxFrequency: 10}))
	p.Tolerance, p.Degrees = 1e-8, 2
	read := func() (*mat.Dense, error) {
		return must(must(must(tdmie.NewRigid(p)).Reference(1)).At(-1)).Incident(tdmie.Pressure, down)
	}
	p.Tolerance = advised(t, failure(read()))
	_, scale := g.peaks(15)
	assert.Less(t, peak(must(read())), p.Tolerance*scale)
}

// assertSurfacePressure compares a pulse's with that of its Gaussians, solved one by one.
func assertSurfacePressure(t *testing.T, p tdmie.Params, steps int, parts ...tdmie.Gaussian) {
	t.Helper()
	want, incident := mat.NewDense(2, steps, nil), 0.0
	for _, g := range parts {
		apart := p
		apart.Incident, apart.Tolerance = withPulse(g), 1e-13
		h := must(must(tdmie.NewRigid(apart)).Reference(steps))
		want.Add(want, must(h.Surface(tdmie.Pressure, down, aside)))
		incident = max(incident, peak(must(h.Incident(tdmie.Pressure, down))))
	}
	for _, method := range methods {
		if method.name == "Reference" || p.Tolerance > 1e-12 {
			got := must(must(method.solve(must(tdmie.NewRigid(p)), steps)).Surface(tdmie.Pressure, down, aside))
			assert.Less(t, distance(want, got)/max(incident, peak(want)), p.Tolerance, method.name)
		}
	}
}

func TestCutTailLeavesNoSpike(t *testing.T) {
	g, sigma := tdmie.Gaussian{Bandwidth: 0.05}, 3/(2*math.Pi*0.05)
	p := struckBy(withPulse(tdmie.Func{F: gaussians(g).value, Start: sigma, End: 15 * sigma, MaxFrequency: 3}))
	p.Tolerance = 1e-10
	assertSurfacePressure(t, p, 1600, g)
}

// The quick pulse is far below Tolerance in the potential, but not in the pressure.
func TestFaintQuickPulseOnASlowOne(t *testing.T) {
	slow := tdmie.Gaussian{Bandwidth: 1e-3}
	for _, delay := range []float64{10, 3800} {
		quick := tdmie.Gaussian{Center: 1, Bandwidth: 0.2, Amplitude: 5e-9, Delay: delay}
		p := struckBy(withPulse(sampled(gaussians(slow, quick), -400, 8100, 5)))
		p.Tolerance, p.TimeStep = 1e-6, 0.37
		assertSurfacePressure(t, p, 11_000, slow, quick)
	}
}

func TestSlowAndQuickWaveAtEqualPressures(t *testing.T) {
	slow, quick := tdmie.Gaussian{Bandwidth: 1e-3, Amplitude: 1500}, tdmie.Gaussian{Center: 0.3, Bandwidth: 0.3, Delay: 20}
	p := struckBy(tdmie.Sum{withPulse(slow), withPulse(quick)})
	p.Tolerance, p.TimeStep = 1e-12, 0.75
	assertSurfacePressure(t, p, 6000, slow, quick)
}

func TestWaveLongAgoCostsNoDigits(t *testing.T) {
	now := tdmie.Gaussian{Center: 0.3, Bandwidth: 0.1}
	then := now
	then.Delay = -2e5
	p := struckBy(tdmie.Sum{withPulse(now), withPulse(then)})
	p.Tolerance, p.Degrees = 2e-12, 2
	assertSurfacePressure(t, p, 800, now)
}

func TestDoubleLayerDensityAtTheEndOfALongRun(t *testing.T) {
	g := tdmie.Gaussian{Center: 0.3, Bandwidth: 0.05}
	p := struckBy(withPulse(g))
	p.Degrees = 1
	h := must(must(must(tdmie.NewSoft(p)).Reference(100_000)).At(9000, 9999.9))
	assert.Less(t, peak(must(h.Density(tdmie.DoubleLayer, up))), 1e-10)
}

// In degree 0 on the unit sphere, Wg is (g′ + g′(t−2))/2 + g(t−2) − ½∫g. Just after the start only
// the first term and the integral are left.
func TestApplyAtACorner(t *testing.T) {
	t.Parallel()
	p := unitParams()
	p.Tolerance = 1e-9
	g, s := corner(4, -2), must(tdmie.NewSoft(p))
	_, scale := g.peaks(30)
	got := must(s.Apply(tdmie.Hypersingular, 0, tdmie.Func{F: g.value, End: 30, MaxFrequency: 60}, -1e-3, 0, 1e-3))
	assert.InDeltaSlice(t, []float64{0, 0, g.rate(1e-3) / 2}, got, 1e-9*scale)

	p.Tolerance = 1e-7
	s, kink := must(tdmie.NewSoft(p)), tdmie.Func{F: corner(2, -2).value, End: 15, MaxFrequency: 60}
	assert.InDelta(t, 0, must(s.Apply(tdmie.SingleLayer, 0, kink, 0))[0], 1e-8)
	assertNames(t, failure(s.Apply(tdmie.Hypersingular, 0, kink, 0)), tdmie.ErrAccuracy, "Tolerance")
}

func TestCheckSeesTheDescription(t *testing.T) {
	t.Parallel()
	p := struckBy(withPulse(tdmie.Func{F: corner(1, -1+2i).value, End: 20, MaxFrequency: 20}))
	p.Radius, p.Tolerance = 1e-3, 1e-3
	p.TimeStep = p.Radius
	report := must(must(tdmie.NewRigid(p)).Check(3))
	assert.Less(t, max(report.Disagreement, report.Truncation), 1e-3, "the kink in the pressure is resolved")

	p.Incident = withPulse(tdmie.Func{F: corner(1, -1).value, End: 20, MaxFrequency: 20})
	assert.Greater(t, must(must(tdmie.NewRigid(p)).Check(3)).Truncation, 1e-2, "no band resolves a jump in it")
}
