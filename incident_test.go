package tdmie_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

func planeAsWave(pulse tdmie.Gaussian, speed float64) tdmie.Wave {
	return tdmie.Wave{
		Field: func(x r3.Vec, t float64) (float64, r3.Vec) {
			g, rate := gaussian(pulse, t-r3.Dot(oblique, x)/speed)
			return g, r3.Scale(-rate/speed, oblique)
		},
		Start: -2, End: 28, MaxFrequency: 1,
	}
}

func sourceAsWave(position r3.Vec) tdmie.Wave {
	return tdmie.Wave{
		Field: func(x r3.Vec, t float64) (float64, r3.Vec) {
			ray := r3.Sub(x, position)
			r := r3.Norm(ray)
			g, rate := gaussian(unitPulse, t-r)
			return g / (4 * math.Pi * r), r3.Scale(-(rate+g/r)/(4*math.Pi*r*r), ray)
		},
		Start: -1, End: 32, MaxFrequency: 1,
	}
}

// everything stacks a sample of each kind of output.
func everything(h *tdmie.History) (outputs []*mat.Dense) {
	for _, q := range quantities {
		outputs = append(outputs, must(h.Surface(q, up, aside)), must(h.Total(q, r3.Vec{}, r3.Vec{Z: -0.5}, r3.Scale(1.4, aside))))
	}
	modes := mat.NewDense(6, len(h.Times()), nil)
	for i, m := range []int{-1, 0, 2} {
		c, d := h.Mode(2, m)
		for j := range c {
			modes.Set(2*i, j, real(c[j]+d[j]))
			modes.Set(2*i+1, j, imag(c[j]+d[j]))
		}
	}
	return append(outputs, modes, must(h.FarField(oblique)))
}

func assertSameSolution(t *testing.T, want, got *tdmie.History, tolerance float64) {
	t.Helper()
	outputs := everything(got)
	for i, w := range everything(want) {
		assertClose(t, w, outputs[i], tolerance, "output")
	}
}

func TestWaveMatchesBuiltIn(t *testing.T) {
	position := r3.Vec{X: -2, Y: 1, Z: 1}
	for name, pair := range map[string][2]tdmie.Incident{
		"plane":  {tdmie.PlaneWave{Direction: oblique, Pulse: unitPulse}, planeAsWave(unitPulse, 1)},
		"source": {tdmie.PointSource{Position: position, Pulse: unitPulse}, sourceAsWave(position)},
	} {
		t.Run(name, func(t *testing.T) {
			builtIn, custom := must(tdmie.NewPenetrable(struckBy(pair[0]))), must(tdmie.NewPenetrable(struckBy(pair[1])))
			want := must(builtIn.Reference(250))
			eachMethod(t, func(t *testing.T, solve solveFunc) { assertSameSolution(t, want, must(solve(custom, 250)), 1e-10) })

			points := []r3.Vec{{Y: 0.3}, r3.Scale(2, aside)}
			for _, q := range quantities {
				got := must(must(custom.Mie(0.35)).Total(q, points...))
				for i, unit := range must(must(builtIn.Mie(0.35)).Total(q, points...)) {
					assert.InDelta(t, 0, cmplx.Abs(got[i]-unit*gaussianSpectrum(unitPulse, 0.35)), 1e-10, q)
				}
			}
		})
	}
}

// gaussianSpectrum returns ∫g·exp(−jωt) dt in closed form, for unit amplitude and no phase.
func gaussianSpectrum(g tdmie.Gaussian, frequency float64) complex128 {
	sigma := 3 / (2 * math.Pi * g.Bandwidth)
	lobe := func(f float64) float64 { return math.Exp(-4.5 * f * f / (g.Bandwidth * g.Bandwidth)) }
	return cmplx.Rect(sigma*math.Sqrt(math.Pi/2)*(lobe(frequency-g.Center)+lobe(frequency+g.Center)), -2*math.Pi*frequency*(8*sigma+g.Delay))
}

func TestSumIsLinear(t *testing.T) {
	late := tdmie.Gaussian{Center: 0.5, Bandwidth: 0.4, Delay: 7}
	a := tdmie.PlaneWave{Direction: oblique, Pulse: unitPulse}
	b := tdmie.PointSource{Position: r3.Vec{Y: 2}, Pulse: late}
	solver := func(in tdmie.Incident) *tdmie.Solver { return must(tdmie.NewPenetrable(struckBy(in))) }
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		first, second := everything(must(solve(solver(a), 300))), everything(must(solve(solver(b), 300)))
		for i, got := range everything(must(solve(solver(tdmie.Sum{b, tdmie.Sum{&a}}), 300))) {
			assertClose(t, plus(first[i], second[i]), got, 1e-10, "sum")
		}
	})

	at := func(in tdmie.Incident, f float64) complex128 {
		return must(must(solver(in).Mie(f)).Total(tdmie.Pressure, r3.Scale(2, aside)))[0]
	}
	relative := gaussianSpectrum(late, 0.4) / gaussianSpectrum(unitPulse, 0.4)
	assert.InDelta(t, 0, cmplx.Abs(at(tdmie.Sum{a, b}, 0.4)-at(a, 0.4)-relative*at(b, 0.4)), 1e-12)
	assert.InDelta(t, 0, cmplx.Abs(at(tdmie.Sum{a, a}, 5)-2*at(a, 5)), 1e-12, "equal pulses need no band")
	_, err := solver(tdmie.Sum{a, b}).Mie(5)
	assert.ErrorIs(t, err, tdmie.ErrAccuracy)
}

func TestFalseDeclarationsAreRefused(t *testing.T) {
	tone := func(frequency, level float64) tdmie.Incident {
		return tdmie.PlaneWave{Direction: up, Pulse: tdmie.Func{Start: -2, End: 28, MaxFrequency: 1, F: func(t float64) float64 {
			g, _ := gaussian(unitPulse, t)
			return g * (1 + level*math.Cos(2*math.Pi*frequency*(t+2)))
		}}}
	}
	edit := func(change func(*tdmie.Wave)) tdmie.Incident {
		w := planeAsWave(unitPulse, 1)
		change(&w)
		return w
	}
	for name, c := range map[string]struct {
		in   tdmie.Incident
		says string
	}{
		"above the band":   {tone(1.5, 1), "MaxFrequency"},
		"aliased to zero":  {tone(5, 1), "MaxFrequency"},
		"aliased twice":    {tone(10, 1e-7), "MaxFrequency"},
		"abrupt":           {tdmie.PlaneWave{Direction: up, Pulse: tdmie.Func{F: math.Cos, End: 30, MaxFrequency: 1}}, "LowPass"},
		"wave cut short":   {edit(func(w *tdmie.Wave) { w.End = 18 }), "End"},
		"wave above band":  {edit(func(w *tdmie.Wave) { w.MaxFrequency = 0.4 }), "MaxFrequency"},
		"wrong speed":      {planeAsWave(unitPulse, 1.0001), "wave equation"},
		"source in sphere": {sourceAsWave(r3.Vec{X: 0.2}), "wave equation"},
		"gradient left out": {edit(func(w *tdmie.Wave) {
			f := w.Field
			w.Field = func(x r3.Vec, t float64) (float64, r3.Vec) { g, _ := f(x, t); return g, r3.Vec{} }
		}), "gradient"},
	} {
		_, err := tdmie.NewSoft(struckBy(c.in))
		assert.ErrorIs(t, err, tdmie.ErrInvalid, name)
		assert.ErrorContains(t, err, c.says, name)
	}
}

func TestSourceNearTheSurface(t *testing.T) {
	source := func(distance float64) tdmie.Params {
		return struckBy(tdmie.PointSource{Position: r3.Scale(distance, oblique), Pulse: unitPulse})
	}
	report := must(must(tdmie.NewPenetrable(source(1.05))).Check(250, r3.Scale(0.99, oblique), r3.Scale(1.02, oblique)))
	assert.Less(t, max(report.Disagreement, report.Truncation), 1e-10)

	eachMethod(t, func(t *testing.T, solve solveFunc) {
		// The exact incident wave must cancel the scattered one on a soft surface.
		h := must(solve(must(tdmie.NewSoft(source(1.05))), 250))
		assertClose(t, times(-1, must(h.Incident(tdmie.Potential, oblique, aside))), must(h.Scattered(tdmie.Potential, oblique, aside)), 1e-10, "boundary condition")

		_, err := solve(must(tdmie.NewSoft(source(1.0001))), 250)
		require.ErrorIs(t, err, tdmie.ErrLimit)
		assert.Regexp(t, `Position.*needs 3\d{5} degrees`, err.Error())
	})
}

func TestMieKnowsTheSameFuncTwice(t *testing.T) {
	pulse := tdmie.Func{F: gaussians(unitPulse).value, Start: -2, End: 28, MaxFrequency: 1}
	far := func(in tdmie.Incident) complex128 {
		return must(must(must(tdmie.NewRigid(struckBy(in))).Mie(5)).FarField(aside))
	}
	assert.InDelta(t, 0, cmplx.Abs(far(tdmie.Sum{withPulse(pulse), withPulse(pulse)})-2*far(withPulse(unitPulse))), 1e-12)
}

func TestWaveOutsideItsDeclaration(t *testing.T) {
	declared := func(start, end float64, pulses ...tdmie.Gaussian) (*tdmie.Solver, error) {
		return tdmie.NewSoft(struckBy(tdmie.Wave{Start: start, End: end, MaxFrequency: 1, Field: func(x r3.Vec, t float64) (float64, r3.Vec) {
			g, rate := gaussians(pulses...)(t - x.Z)
			return g, r3.Vec{Z: -rate}
		}}))
	}
	delayed := func(delay, amplitude float64) tdmie.Gaussian {
		g := unitPulse
		g.Delay, g.Amplitude = delay, amplitude
		return g
	}
	assertNames(t, failure(declared(200, 230, unitPulse)), tdmie.ErrInvalid, "Incident.Start")
	assertNames(t, failure(declared(-2, 28, delayed(5000, 1))), tdmie.ErrInvalid, "Incident.End")
	assertNames(t, failure(declared(48, 78, delayed(50, 1), delayed(0, 1e-9))), tdmie.ErrInvalid, "Incident.Start")
	require.NoError(t, failure(declared(48, 78, delayed(50, 1), delayed(0, 1e-11))))

	twice := must(declared(-2, 28, unitPulse, delayed(60, 1)))
	require.NoError(t, failure(twice.Reference(500)), "these steps end before the second pulse")
	assertNames(t, failure(twice.Reference(800)), tdmie.ErrInvalid, "Incident.End")

	// The constructor cannot look everywhere, but reading the wave shows it.
	p := must(declared(-2, 28, unitPulse, delayed(5000, 1)))
	assertNames(t, failure(must(must(p.March(60_000)).At(5012.7)).Total(tdmie.Potential, up)), tdmie.ErrInvalid, "Incident.End")
}

// Each check of a declaration, a little to each side of what Tolerance allows.
func TestDeclarationsAtTheirThresholds(t *testing.T) {
	const tolerance = 1e-7
	pulse := gaussians(unitPulse)
	asFunc := func(top float64, f func(float64) float64) tdmie.Incident {
		return withPulse(tdmie.Func{F: f, Start: -2, End: 28, MaxFrequency: top})
	}
	for name, c := range map[string]struct {
		with      func(size float64) tdmie.Incident
		good, bad float64
	}{
		"offset": {func(size float64) tdmie.Incident {
			return asFunc(1, func(t float64) float64 { return pulse.value(t) + size })
		}, tolerance / 10, 3 * tolerance},
		"jump": {func(size float64) tdmie.Incident {
			return asFunc(1, func(t float64) float64 { return pulse.value(t) * (1 + math.Copysign(size, t-12.7)) })
		}, tolerance / 10, 3 * tolerance},
		"band":         {func(top float64) tdmie.Incident { return asFunc(top, pulse.value) }, 0.6, 0.4},
		"wave's speed": {func(size float64) tdmie.Incident { return planeAsWave(unitPulse, 1+size) }, tolerance / 10, 10 * tolerance},
		"wave's offset": {func(size float64) tdmie.Incident {
			w := planeAsWave(unitPulse, 1)
			field := w.Field
			w.Field = func(x r3.Vec, t float64) (float64, r3.Vec) { g, gradient := field(x, t); return g + size, gradient }
			return w
		}, tolerance / 10, 3 * tolerance},
	} {
		p := struckBy(c.with(c.good))
		p.Tolerance = tolerance
		assert.NoError(t, failure(tdmie.NewRigid(p)), name)
		p.Incident = c.with(c.bad)
		assert.ErrorIs(t, failure(tdmie.NewRigid(p)), tdmie.ErrInvalid, name)
	}
}
