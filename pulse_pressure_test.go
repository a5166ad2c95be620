package tdmie_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// The values are from SciPy.
func TestPressureWithAMean(t *testing.T) {
	bell := func(t float64) float64 { return math.Exp(-(t - 7) * (t - 7)) }
	for name, pulse := range map[string]tdmie.Pulse{
		"Gaussian": tdmie.Gaussian{Bandwidth: 3 / (math.Pi * math.Sqrt2), Delay: 7 - 8/math.Sqrt2},
		"Func":     tdmie.Func{F: bell, End: 14},
		"Samples":  sampled(func(t float64) (float64, float64) { return bell(t), 0 }, 0, 14, 7),
	} {
		p := struckBy(withPulse(tdmie.AsPressure(pulse)))
		p.Exterior.Density = 2
		s := must(tdmie.NewRigid(p))
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			h := must(solve(s, 3000))
			assert.InDeltaSlice(t, []float64{1.29837346367835, 2.11053e-5}, must(must(h.At(6, 19)).Surface(tdmie.Pressure, down)).RawRowView(0), 1e-10, name)
			assert.InDelta(t, 0.99477247729667/2, must(must(h.At(5)).Total(tdmie.VelocityZ, r3.Scale(2, down))).At(0, 0), 1e-11, name)
			late := must(h.At(299))
			assert.InDelta(t, -math.SqrtPi/2, must(late.Surface(tdmie.Potential, aside)).At(0, 0), 1e-11, name)
			assert.InDelta(t, -math.SqrtPi/2, must(late.Incident(tdmie.Potential, aside)).At(0, 0), 1e-13, name)
		})
		probes := []tdmie.Probe{tdmie.SurfaceProbe(tdmie.Pressure, down), tdmie.TotalProbe(tdmie.VelocityZ, r3.Scale(2, down)), tdmie.TotalProbe(tdmie.Potential, up)}
		got := must(feed(must(s.Stream(probes...)), 3, 1000, func(j int) float64 { return bell(0.1 * float64(j)) }, func() int { return 50 }))
		assert.InDeltaSlice(t, []float64{1.29837346367835, 0.99477247729667 / 2, -math.SqrtPi / 2}, []float64{got.At(0, 60), got.At(1, 50), got.At(2, 999)}, 1e-10, name)
	}
}

// In a penetrable sphere and from a point source, against the potential whose pressure it is.
func TestPressurePulseMatchesItsPotential(t *testing.T) {
	p := paperParams()
	pulse := tdmie.Gaussian{Center: 20e6, Bandwidth: 15e6}
	pressure := pulse
	pressure.Derivative, pressure.Amplitude = 1, -1000*2*math.Pi*15e6/3
	solver := func(pulse tdmie.Pulse) *tdmie.Solver {
		p.Incident = tdmie.PointSource{Position: r3.Vec{Y: 3 * p.Radius}, Pulse: pulse}
		return must(tdmie.NewPenetrable(p))
	}
	want, x := must(solver(pulse).Reference(500)), r3.Scale(0.5*p.Radius, aside)
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		h := must(solve(solver(tdmie.AsPressure(pressure)), 500))
		for _, q := range quantities {
			assertClose(t, must(want.Scattered(q, x)), must(h.Scattered(q, x)), 1e-10, q.String())
		}
	})
}

func TestMieOfAPressure(t *testing.T) {
	mie := func(in tdmie.Incident, f float64) (*tdmie.Phasor, error) {
		return must(tdmie.NewRigid(inAir(0.1, in))).Mie(f)
	}
	pulse := tdmie.Gaussian{Center: 500, Bandwidth: 500}
	p := must(mie(withPulse(tdmie.AsPressure(pulse)), 700))
	assert.InDelta(t, 0, cmplx.Abs(must(p.Incident(tdmie.Pressure, r3.Vec{}))[0]-1), 1e-15)
	assert.InDelta(t, must(must(mie(withPulse(nil), 700)).TargetStrength()), must(p.TargetStrength()), 1e-12)
	both := must(mie(tdmie.Sum{withPulse(pulse), withPulse(tdmie.AsPressure(pulse))}, 700))
	assert.InDelta(t, 0, cmplx.Abs(must(both.Incident(tdmie.Pressure, r3.Vec{}))[0]-(1-1.21i*2*math.Pi*700)), 1e-10)
	assertNames(t, failure(mie(withPulse(tdmie.AsPressure(pulse)), 0)), tdmie.ErrInvalid, "frequency")
	assertNames(t, failure(tdmie.NewSoft(struckBy(withPulse(tdmie.AsPressure(tdmie.AsPressure(pulse)))))), tdmie.ErrInvalid, "Incident.Pulse")

	bare := must(tdmie.NewRigid(inAir(0.1, withPulse(nil))))
	for _, err := range []error{failure(bare.March(1)), failure(bare.Reference(1)), failure(bare.Check(1)), failure(bare.Stream(tdmie.FarFieldProbe(up)))} {
		assertNames(t, err, tdmie.ErrInvalid, "Incident.Pulse")
	}
}
