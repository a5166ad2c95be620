package tdmie_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// spectrum returns ∫x·exp(−jωt) dt by the trapezoidal rule, for samples from t = 0.
func spectrum[T float64 | complex128](x []T, widen func(T) complex128, step, frequency float64) (sum complex128) {
	for j, v := range x {
		sum += widen(v) * cmplx.Rect(step, -2*math.Pi*frequency*step*float64(j))
	}
	return sum
}

func fromReal(x float64) complex128       { return complex(x, 0) }
func fromComplex(z complex128) complex128 { return z }

func TestPhasorIsTheSpectrumOfMarch(t *testing.T) {
	const frequency = 0.37
	pulse := unitPulse
	pulse.Delay = 3
	points := []r3.Vec{{}, r3.Scale(0.5, aside), {Z: -2}}
	for _, in := range []tdmie.Incident{tdmie.PlaneWave{Direction: oblique, Pulse: pulse}, tdmie.PointSource{Position: r3.Vec{X: 2}, Pulse: pulse}} {
		p := struckBy(in)
		p.Interior.Speed = 1.4
		s := must(tdmie.NewPenetrable(p))
		h, phasor, unit := must(s.March(1500)), must(s.Mie(frequency)), gaussianSpectrum(pulse, frequency)
		near := func(want, got complex128, label string) {
			assert.InDelta(t, 0, cmplx.Abs(want/unit-got), 1e-10, label)
		}
		transform := func(x []float64) complex128 { return spectrum(x, fromReal, p.TimeStep, frequency) }
		for _, q := range quantities {
			for i, x := range points {
				near(transform(must(h.Total(q, x)).RawRowView(0)), must(phasor.Total(q, points...))[i], "Total")
				near(transform(must(h.Scattered(q, x)).RawRowView(0)), must(phasor.Scattered(q, x))[0], "Scattered")
			}
			near(transform(must(h.Surface(q, aside)).RawRowView(0)), must(phasor.Surface(q, aside))[0], "Surface")
		}
		near(transform(must(h.FarField(aside)).RawRowView(0)), must(phasor.FarField(aside)), "FarField")
		c, d := h.Mode(3, -1)
		cHat, dHat := phasor.Mode(3, -1)
		near(spectrum(c, fromComplex, p.TimeStep, frequency), cHat, "c")
		near(spectrum(d, fromComplex, p.TimeStep, frequency), dHat, "d")
	}
}

func TestOpticalTheorem(t *testing.T) {
	for name, kind := range kinds {
		s := must(kind(struckBy(withPulse(unitPulse))))
		for _, ka := range []float64{0.1, 1, math.Pi, 4.493409457909064, 30, 1e4} { // with zeros of j₀ and j₁
			p := must(s.Mie(ka / (2 * math.Pi)))
			sections := must(p.CrossSections())
			assert.InEpsilon(t, -4*math.Pi/ka*imag(must(p.FarField(up))), sections.Extinction, 1e-11, "%s at ka = %g", name, ka)
			assert.InEpsilon(t, math.Pow(cmplx.Abs(must(p.FarField(r3.Vec{Z: -1}))), 2), sections.Backscattering, 1e-10)
			if ka > 100 {
				continue
			}
			directions, weights := meridian(100)
			var scattered float64
			for i, d := range directions {
				scattered += weights[i] * math.Pow(cmplx.Abs(must(p.FarField(d))), 2)
			}
			assert.InEpsilon(t, scattered, sections.Scattering, 1e-12)
		}
	}
}

// Rayleigh: f = (ka)²·a·[(κ − 1)/3 + (ρ − 1)/(2ρ + 1)·cos θ], with κ and ρ the
// ratios of compressibility and density.
func TestLowFrequencyLimits(t *testing.T) {
	const ka = 1e-6
	p := struckBy(withPulse(unitPulse))
	rho, kappa := p.Interior.Density, 1/(p.Interior.Density*p.Interior.Speed*p.Interior.Speed)
	for name, want := range map[string]float64{
		"soft": -1, "rigid": ka * ka * (-1.0/3 + aside.Z/2), "penetrable": ka * ka * ((kappa-1)/3 + (rho-1)/(2*rho+1)*aside.Z),
	} {
		s := must(kinds[name](p))
		assert.InEpsilon(t, want, real(must(must(s.Mie(ka/(2*math.Pi))).FarField(aside))), 1e-11, name)
		static := must(s.Mie(0))
		assert.InDelta(t, 0, cmplx.Abs(must(static.FarField(aside))-complex(math.Round(want), 0)), 1e-15, name)
		assert.InDelta(t, 0, cmplx.Abs(must(static.Surface(tdmie.Potential, aside))[0]-complex(1+math.Round(want), 0)), 1e-15, name)
	}
}

// The front of a rigid sphere falls silent long before a wave has crept round it.
func TestReferenceAtTheEndsOfItsRange(t *testing.T) {
	t.Parallel()
	for _, ka := range []float64{1e-6, 1e4} {
		p := sized(ka, 1, 1)
		pulse, front := p.Incident.(tdmie.PlaneWave).Pulse.(tdmie.Gaussian), r3.Scale(-1, oblique)
		instants := floats.Span(make([]float64, 8000), -1, 360/pulse.Bandwidth-1)
		p.TimeStep = max(instants[len(instants)-1], 1e-9)
		s := must(tdmie.NewRigid(p))
		transform := func(m *mat.Dense) complex128 {
			return spectrum(m.RawRowView(0), fromReal, instants[1]-instants[0], pulse.Center)
		}
		got := transform(must(must(must(s.Reference(2)).At(instants...)).Surface(tdmie.Potential, front)))
		incident := transform(tabulate(instants, func(t float64) float64 { g, _ := gaussian(pulse, t+1); return g }))
		phasor := must(s.Mie(pulse.Center))
		want := must(phasor.Surface(tdmie.Potential, front))[0] / must(phasor.Incident(tdmie.Potential, front))[0]
		assert.InDelta(t, 0, cmplx.Abs(got/incident-want), 1e-10, "ka = %g", ka)
	}
}
