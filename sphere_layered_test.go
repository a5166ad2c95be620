package tdmie_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

var (
	slowPulse = tdmie.Gaussian{Center: 0.1, Bandwidth: 0.15} // ka up to 3; it peaks at t = 25.5
	oil       = tdmie.Fluid{Density: 0.87, Speed: 0.9}
	gas       = tdmie.Fluid{Density: 0.0012, Speed: 0.23}
	steel     = tdmie.Solid{Density: 7.8, Speed: 3.9, ShearSpeed: 2.1}
	plastic   = tdmie.Solid{Density: 1.2, Speed: 1.6, ShearSpeed: 0.7}
	rubber    = tdmie.Solid{
		Density: 1.1, Speed: 1.05, ShearSpeed: 0.3,
		Loss: tdmie.Loss{Attenuation: 0.05, Frequency: 0.2, Power: 1.5}, ShearLoss: tdmie.Loss{Attenuation: 0.4, Frequency: 0.2, Power: 1.5},
	}
	tissue = tdmie.Fluid{Density: 1.05, Speed: 1.04, Loss: tdmie.Loss{Attenuation: 0.1, Frequency: 0.2, Power: 1}}
)

func layeredParams(in tdmie.Incident) tdmie.Params {
	return tdmie.Params{Exterior: tdmie.Medium{Density: 1, Speed: 1}, Incident: in, TimeStep: 0.4}
}

func layered(layers ...tdmie.Layer) *tdmie.Solver {
	return must(tdmie.NewLayered(layeredParams(tdmie.PlaneWave{Direction: oblique, Pulse: slowPulse}), layers...))
}

func TestPlainSpheresAreTheSimplestLayers(t *testing.T) {
	p := layeredParams(withPulse(unitPulse))
	plain := p
	plain.Radius, plain.Interior = 0.8, tdmie.Medium{Density: oil.Density, Speed: oil.Speed}
	for kind, material := range map[string]tdmie.Material{"soft": tdmie.Soft, "rigid": tdmie.Rigid, "penetrable": oil} {
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			read := func(s *tdmie.Solver) []float64 {
				return must(must(solve(s, 80)).Total(tdmie.VelocityX, aside)).RawRowView(0)
			}
			assert.Equal(t, read(must(kinds[kind](plain))), read(must(tdmie.NewLayered(p, tdmie.Layer{Radius: 0.8, Material: material}))))
		})
	}
}

func TestSplittingALayerChangesNothing(t *testing.T) {
	t.Parallel()
	points := []r3.Vec{r3.Scale(1.5, aside), r3.Scale(0.85, up), {}}
	for name, m := range map[string]tdmie.Material{"oil": oil, "plastic": plastic, "rubber": rubber} {
		want := must(layered(tdmie.Layer{Radius: 1, Material: m}).Reference(150))
		split := layered(tdmie.Layer{Radius: 1, Material: m}, tdmie.Layer{Radius: 0.9999, Material: m}, tdmie.Layer{Radius: 0.4, Material: m})
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			h := must(solve(split, 150))
			for _, q := range []tdmie.Quantity{tdmie.Pressure, tdmie.VelocityX} {
				assertClose(t, must(want.Total(q, points...)), must(h.Total(q, points...)), 1e-10, name)
			}
		})
	}
}

// A film of the fluid around it leaves a soft sphere as it was, though the potential across the film is a small difference.
func TestFluidFilmsKeepTheirDigits(t *testing.T) {
	p := layeredParams(tdmie.PlaneWave{Direction: oblique, Pulse: slowPulse})
	plain := p
	plain.Radius = 1
	bare := must(must(tdmie.NewSoft(plain)).March(150))
	for _, h := range []float64{2e-2, 1e-3, 1e-5, 1e-8} {
		film := must(must(tdmie.NewLayered(p, tdmie.Layer{Radius: 1 + h, Material: tdmie.Fluid{Density: 1, Speed: 1}}, tdmie.Layer{Radius: 1, Material: tdmie.Soft})).Reference(150))
		within := r3.Scale(1+h/3, r3.Unit(aside))
		assertClose(t, must(bare.Total(tdmie.VelocityX, within)), must(film.Total(tdmie.VelocityX, within)), 1e-11, fmt.Sprint(h))
	}
}

func TestMethodsAgreeWithinAFilm(t *testing.T) {
	t.Parallel()
	const h = 1e-7
	for _, pair := range [][2]tdmie.Material{{gas, steel}, {oil, gas}, {tissue, tdmie.Rigid}} {
		s := layered(tdmie.Layer{Radius: 1 + h, Material: pair[0]}, tdmie.Layer{Radius: 1, Material: pair[1]})
		points := []r3.Vec{r3.Scale(1+h/3, r3.Unit(aside)), r3.Scale(2, up)}
		assertClose(t, must(must(s.March(100)).Total(tdmie.VelocityX, points...)), must(must(s.Reference(100)).Total(tdmie.VelocityX, points...)), 1e-11, fmt.Sprint(pair))
	}
}

// The shell sways on the soft layer, and the two waves of each nearly cancel. Windows of different lengths have
// different contours, so their rounding is independent.
func TestShellsOfASixthOfTheRadiusKeepTheirDigits(t *testing.T) {
	p := layeredParams(withPulse(tdmie.Gaussian{Center: 0.002, Bandwidth: 0.002}))
	p.TimeStep, p.Tolerance = 26, 1e-13
	s := must(tdmie.NewLayered(p,
		tdmie.Layer{Radius: 1, Material: tdmie.Solid{Density: 7.5, Speed: 3.5, ShearSpeed: 0.027}},
		tdmie.Layer{Radius: 0.86, Material: tdmie.Solid{Density: 0.03, Speed: 0.9, ShearSpeed: 0.011}},
		tdmie.Layer{Radius: 0.68, Material: tdmie.Rigid}))
	short, long := must(s.Reference(200)), must(s.Reference(237))
	want, got := must(must(long.At(short.Times()...)).Surface(tdmie.RadialVelocity, oblique)), must(short.Surface(tdmie.RadialVelocity, oblique))
	assert.Less(t, distance(want, got), p.Tolerance*peak(must(short.Incident(tdmie.RadialVelocity, oblique))))
}

// Each of them is thin, and together they magnify the highest degrees beyond the range of a float64.
func TestHundredsOfThinSolids(t *testing.T) {
	t.Parallel()
	const count, ka = 800, 200
	fast := tdmie.Solid{Density: 3, Speed: 40, ShearSpeed: 20}
	layers := make([]tdmie.Layer, count)
	for i := range layers {
		layers[i] = tdmie.Layer{Radius: math.Exp(-0.0035 * float64(i)), Material: fast}
	}
	want, got := must(must(layered(layers[0]).Mie(ka/(2*math.Pi))).FarField(aside)), must(must(layered(layers...).Mie(ka/(2*math.Pi))).FarField(aside))
	assert.InDelta(t, 0, cmplx.Abs(got/want-1), 1e-10)
}

func TestStiffHeavySolidTendsToRigid(t *testing.T) {
	want := must(must(layered(tdmie.Layer{Radius: 1, Material: tdmie.Rigid}).Reference(150)).FarField(aside))
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		miss := func(size float64) float64 {
			s := layered(tdmie.Layer{Radius: 1, Material: tdmie.Solid{Density: size * size, Speed: 2 * size, ShearSpeed: size}})
			return distance(want, must(must(solve(s, 150)).FarField(aside))) / peak(want)
		}
		assert.Less(t, miss(1000), 1e-5)
		assert.InEpsilon(t, 100, miss(100)/miss(1000), 0.01, "it moves as one over its density")
	})
}

func TestInterfaceConditionsHoldOnBothSides(t *testing.T) {
	const impedance = 2.5
	s := layered(tdmie.Layer{Radius: 1, Material: oil}, tdmie.Layer{Radius: 0.9, Material: plastic}, tdmie.Layer{Radius: 0.8, Material: steel},
		tdmie.Layer{Radius: 0.7, Material: tissue}, tdmie.Layer{Radius: 0.6, Material: oil}, tdmie.Layer{Radius: 0.3, Material: tdmie.Impedance(impedance)})
	p := must(s.Mie(0.4))
	sides := func(q tdmie.Quantity, r float64) (outer, inner complex128) {
		values := must(p.Total(q, r3.Scale(r*(1+1e-14), aside), r3.Scale(r*(1-1e-14), aside), r3.Scale(r, aside)))
		if r < 1 {
			assert.InDelta(t, 0, cmplx.Abs(values[2]-values[1]), 1e-12, "an interface belongs to the inner layer")
		}
		return values[0], values[1]
	}
	for _, c := range []struct {
		r    float64
		same []tdmie.Quantity
	}{{1, quantities[1:3]}, {0.9, quantities[2:3]}, {0.8, quantities[2:]}, {0.7, quantities[2:3]}, {0.6, quantities[1:3]}} {
		for _, q := range c.same {
			outer, inner := sides(q, c.r)
			assert.InDelta(t, 0, cmplx.Abs(outer/inner-1), 1e-11, "%v at %g", q, c.r)
		}
	}
	outer, inner := sides(tdmie.VelocityY, 0.9)
	assert.Greater(t, cmplx.Abs(outer-inner), 0.01, "a fluid slips on a solid")
	pressure, nothing := sides(tdmie.Pressure, 0.3)
	velocity, _ := sides(tdmie.RadialVelocity, 0.3)
	assert.InDelta(t, 0, cmplx.Abs(pressure/velocity+impedance), 1e-11)
	assert.Zero(t, nothing)
	assertNames(t, failure(p.Total(tdmie.Potential, up, r3.Scale(0.85, up))), tdmie.ErrInvalid, "points[1]")
}

// The forward amplitude gives the extinction. Its excess is the heat made in the volume.
func TestOpticalTheoremWithAndWithoutLoss(t *testing.T) {
	const frequency = 0.2
	k := 2 * math.Pi * frequency
	for name, inner := range map[string]tdmie.Fluid{"lossless": oil, "lossy": tissue} {
		p := must(layered(tdmie.Layer{Radius: 1, Material: plastic}, tdmie.Layer{Radius: 0.8, Material: inner}).Mie(frequency))
		sections := must(p.CrossSections())
		assert.InEpsilon(t, -4*math.Pi/k*imag(must(p.FarField(oblique))), sections.Extinction, 1e-12, name)

		slowness := complex(k/inner.Speed, -inner.Loss.Attenuation) / complex(k, 0)
		compliance := slowness * slowness / complex(inner.Density, 0)
		heights, weights := make([]float64, 16), make([]float64, 16)
		quad.Legendre{}.FixedLocations(heights, weights, -1, 1)
		side := r3.Unit(r3.Cross(oblique, up))
		heat := quad.Fixed(func(r float64) (sum float64) {
			for i, z := range heights {
				x := r3.Scale(r, r3.Add(r3.Scale(z, oblique), r3.Scale(math.Sqrt(1-z*z), side)))
				sum += 2 * math.Pi * r * r * weights[i] * math.Pow(cmplx.Abs(must(p.Total(tdmie.Pressure, x))[0]), 2)
			}
			return sum
		}, 0, 0.8, 12, nil, 0)
		assert.InDelta(t, -imag(compliance)*heat/k, sections.Extinction-sections.Scattering, 1e-12, name)
	}
}

// From SciPy's Bessel functions.
func TestMatchedImpedance(t *testing.T) {
	p := must(layered(tdmie.Layer{Radius: 1, Material: tdmie.Impedance(1)}).Mie(1 / (2 * math.Pi)))
	assert.InDelta(t, 0, cmplx.Abs(must(p.FarField(r3.Scale(-1, oblique)))-(-0.173624632170-0.024402324643i)), 1e-12)
	assert.InEpsilon(t, -4*math.Pi*imag(must(p.FarField(oblique))), must(p.CrossSections()).Extinction, 1e-12)
}

// The echo of a lossy sphere has a long tail, but nothing comes before the pulse. Its spectrum is the
// phasor, on the imaginary axis, which no acausal response's would be.
func TestLossyEchoIsCausal(t *testing.T) {
	pulse := tdmie.Gaussian{Center: 0.3, Bandwidth: 0.1, Delay: 30}
	p := layeredParams(withPulse(pulse))
	s := must(tdmie.NewLayered(p, tdmie.Layer{Radius: 1, Material: tissue}))
	want := must(must(s.Mie(0.3)).FarField(down)) * gaussianSpectrum(pulse, 0.3)
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		h := must(solve(s, 400))
		echo, spectrum := must(h.FarField(down)), 0i
		for j, time := range h.Times() {
			spectrum += cmplx.Rect(p.TimeStep*echo.At(0, j), -2*math.Pi*0.3*time)
		}
		assert.Less(t, peak(echo.Slice(0, 1, 0, 70)), 1e-12*peak(echo))
		assert.InDelta(t, 0, cmplx.Abs(spectrum/want-1), 1e-9)
	})
}

// At its frequency a Loss gives exactly the speed and the attenuation asked for. Near the centre the
// pressure of degree 0 is j₀(kr).
// With a constant quality the longitudinal modulus falls to zero with the frequency, and a lossless shear modulus does not.
func TestUnstableSolidsAreRefused(t *testing.T) {
	solid := func(tangent, shearTangent float64) *tdmie.Solver {
		loss := func(tangent, speed float64) tdmie.Loss {
			return tdmie.Loss{Attenuation: tangent * 2 * math.Pi * 0.15 / speed, Frequency: 0.15, Power: 1}
		}
		return layered(tdmie.Layer{Radius: 1, Material: tdmie.Solid{Density: 2, Speed: 1, ShearSpeed: 0.6, Loss: loss(tangent, 1), ShearLoss: loss(shearTangent, 0.6)}})
	}
	active := layered(tdmie.Layer{Radius: 1, Material: tdmie.Solid{ // it breathes below the band in which it is passive
		Density: 2, Speed: 1, ShearSpeed: 0.855,
		Loss: tdmie.Loss{Attenuation: 0.32, Frequency: 0.14, Power: 1.95}, ShearLoss: tdmie.Loss{Attenuation: 0.19, Frequency: 0.14, Power: 1},
	}})
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		err := failure(solve(solid(0.2, 0), 150))
		require.ErrorIs(t, err, tdmie.ErrInvalid)
		assert.ErrorContains(t, err, "layers[0].Material.Loss")
		require.ErrorIs(t, failure(solve(active, 150)), tdmie.ErrInvalid)
	})
	for _, mended := range []*tdmie.Solver{solid(0.05, 0), solid(0.2, 0.2)} {
		assertClose(t, must(must(mended.March(150)).FarField(up)), must(must(mended.Reference(150)).FarField(up)), 1e-10, "as advised")
	}
}

func TestLossIsAsStated(t *testing.T) {
	for _, loss := range []tdmie.Loss{{Attenuation: 0.2, Frequency: 0.5, Power: 1}, {Attenuation: 1.5, Frequency: 0.5, Power: 1.2}, {Attenuation: 0.7, Frequency: 0.5, Power: 2}} {
		p := layeredParams(withPulse(nil))
		p.Degrees = 1
		s := must(tdmie.NewLayered(p, tdmie.Layer{Radius: 1, Material: tdmie.Fluid{Density: 3, Speed: 1.3, Loss: loss}}))
		values, x := must(must(s.Mie(0.5)).Total(tdmie.Pressure, r3.Vec{}, r3.Scale(0.9, up))), 0.9*complex(math.Pi/1.3, -loss.Attenuation)
		assert.InDelta(t, 0, cmplx.Abs(values[1]/values[0]-cmplx.Sin(x)/x), 1e-13)
	}
}

// A Stream marches every interface's unknowns, where March condenses them.
func TestLosslessLayersStream(t *testing.T) {
	t.Parallel()
	for name, layers := range map[string][]tdmie.Layer{
		"ball":          {{Radius: 1, Material: steel}},
		"filled shell":  {{Radius: 1, Material: steel}, {Radius: 0.95, Material: oil}, {Radius: 0.5, Material: gas}},
		"welded":        {{Radius: 1, Material: oil}, {Radius: 0.97, Material: plastic}, {Radius: 0.8, Material: steel}, {Radius: 0.5, Material: tdmie.Rigid}},
		"empty shell":   {{Radius: 1, Material: plastic}, {Radius: 0.9, Material: tdmie.Soft}},
		"coated damper": {{Radius: 1, Material: oil}, {Radius: 0.6, Material: tdmie.Impedance(3)}},
		"damper":        {{Radius: 1, Material: tdmie.Impedance(0.3)}},
	} {
		pulse := slowPulse
		pulse.Delay = 5
		s, x := must(tdmie.NewLayered(layeredParams(withPulse(pulse)), layers...)), r3.Scale(0.96, oblique)
		h := must(s.Reference(500))
		got := must(feed(must(s.Stream(tdmie.FarFieldProbe(aside), tdmie.ScatteredProbe(tdmie.Pressure, x), tdmie.ScatteredProbe(tdmie.VelocityZ, x))), 3, 500,
			func(j int) float64 { return gaussians(pulse).value(0.4 * float64(j)) }, func() int { return 100 }))
		assert.Less(t, distance(must(h.FarField(aside)), got.Slice(0, 1, 0, 500)), 1e-10, name)
		assertClose(t, must(h.Scattered(tdmie.Pressure, x)), got.Slice(1, 2, 0, 500), 1e-10, name)
		assertClose(t, must(h.Scattered(tdmie.VelocityZ, x)), got.Slice(2, 3, 0, 500), 1e-10, name)
	}
	assertNames(t, failure(layered(tdmie.Layer{Radius: 1, Material: tissue}).Stream(tdmie.FarFieldProbe(up))), tdmie.ErrInvalid, "Loss")
	assertNames(t, failure(layered(luneburg(40)...).Stream(tdmie.FarFieldProbe(up))), tdmie.ErrLimit, "len(layers)")
}

// luneburg returns Luneburg's lens in so many layers.
func luneburg(count int) []tdmie.Layer {
	layers := make([]tdmie.Layer, count)
	for i := range layers {
		r := float64(count-i) / float64(count)
		middle := r - 0.5/float64(count)
		layers[i] = tdmie.Layer{Radius: r, Material: tdmie.Fluid{Density: 1, Speed: 1 / math.Sqrt(2-middle*middle)}}
	}
	return layers
}

func TestGradedLensConverges(t *testing.T) {
	focus := func(count int) complex128 {
		return must(must(layered(luneburg(count)...).Mie(1)).Surface(tdmie.Pressure, oblique))[0]
	}
	coarse, middle, fine := focus(500), focus(1000), focus(2000)
	assert.InDelta(t, 4, real((coarse-middle)/(middle-fine)), 1e-3)
}

func TestEveryWaveOnLayers(t *testing.T) {
	layers := []tdmie.Layer{{Radius: 1, Material: plastic}, {Radius: 0.7, Material: tissue}}
	p := layeredParams(tdmie.Sum{planeAsWave(unitPulse, 1), tdmie.PointSource{Position: r3.Vec{Y: 4}, Pulse: tdmie.AsPressure(slowPulse)}})
	p.Tolerance = 1e-7
	s := must(tdmie.NewLayered(p, layers...))
	report := must(s.Check(100, r3.Scale(0.8, aside), r3.Scale(3, up)))
	assert.Less(t, max(report.Disagreement, report.Truncation), p.Tolerance)
	require.NoError(t, failure(must(s.Reference(100)).Density(tdmie.SingleLayer, up)))
	static := must(must(layered(layers...).Mie(0)).Total(tdmie.Potential, r3.Scale(0.5, up), up))
	assert.InDelta(t, 1, real(static[1]), 1e-14)
	assert.False(t, cmplx.IsNaN(static[0]))
}

func TestBadLayersAreNamed(t *testing.T) {
	lossy := func(l tdmie.Loss) tdmie.Material { return tdmie.Fluid{Density: 1, Speed: 1, Loss: l} }
	for field, materials := range map[string][]tdmie.Material{
		"layers[0].Material":                  {tdmie.Rigid, oil},
		"layers[1].Material":                  {steel, tdmie.Impedance(1)},
		"layers[2].Material":                  {oil, oil, nil},
		"layers[3].Material":                  {oil, oil, oil, tdmie.Impedance(-1)},
		"layers[1].Material.ShearSpeed":       {oil, tdmie.Solid{Density: 1, Speed: 1, ShearSpeed: 0.87}},
		"layers[0].Material.ShearSpeed":       {tdmie.Solid{Density: 1, Speed: 1}},
		"layers[0].Material.Density":          {tdmie.Fluid{Speed: 1}},
		"layers[0].Material.Loss.Attenuation": {lossy(tdmie.Loss{Attenuation: -1, Frequency: 1, Power: 1})},
		"layers[1].Material.Loss.Attenuation": {oil, lossy(tdmie.Loss{Attenuation: 7, Frequency: 1, Power: 1})},
		"layers[0].Material.Loss.Power":       {lossy(tdmie.Loss{Attenuation: 1, Frequency: 1})},
		"layers[0].Material.Loss.Frequency":   {lossy(tdmie.Loss{Attenuation: 1, Power: 1})},
		"layers[0].Material.ShearLoss":        {tdmie.Solid{Density: 1, Speed: 2, ShearSpeed: 1, ShearLoss: rubber.ShearLoss}},
		"layers":                              {},
	} {
		var layers []tdmie.Layer
		for i, m := range materials {
			layers = append(layers, tdmie.Layer{Radius: 1 / float64(i+1), Material: m})
		}
		assertNames(t, failure(tdmie.NewLayered(layeredParams(withPulse(slowPulse)), layers...)), tdmie.ErrInvalid, field)
	}
	p, ball := layeredParams(withPulse(slowPulse)), tdmie.Layer{Radius: 1, Material: steel}
	require.NoError(t, failure(tdmie.NewLayered(p, tdmie.Layer{Radius: 1, Material: tdmie.Solid{Density: 1, Speed: 1, ShearSpeed: 0.86}})))
	assertNames(t, failure(tdmie.NewLayered(p, ball, ball)), tdmie.ErrInvalid, "layers[1].Radius")
	assertNames(t, failure(tdmie.NewLayered(unitParams(), ball)), tdmie.ErrInvalid, "Radius")
	p.HalfWidth = 5
	assertNames(t, failure(must(tdmie.NewLayered(p, ball)).March(1)), tdmie.ErrInvalid, "Oversampling")

	// With unlike powers, the bulk modulus is passive only on one side of some frequency.
	viscous := rubber
	viscous.ShearLoss.Power = 2
	s := layered(tdmie.Layer{Radius: 1, Material: viscous})
	require.NoError(t, failure(s.Mie(0.2)))
	assertNames(t, failure(s.Mie(50)), tdmie.ErrInvalid, "layers[0].Material.ShearLoss")
}

// BenchmarkLayers shows how the cost grows with their number.
func BenchmarkLayers(b *testing.B) {
	for _, count := range []int{10, 100, 1000} {
		b.Run(fmt.Sprint("layers=", count), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(must(layered(luneburg(count)...).Reference(200)).Total(tdmie.Pressure, r3.Scale(0.3, up)))
			}
		})
	}
}
