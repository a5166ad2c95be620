package tdmie_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

func ball(center r3.Vec, radius float64, m tdmie.Material) tdmie.Sphere {
	return tdmie.Sphere{Center: center, Layers: []tdmie.Layer{{Radius: radius, Material: m}}}
}

// trio lies on no line, and has a sphere of each kind.
func trio(move func(r3.Vec) r3.Vec) []tdmie.Sphere {
	return []tdmie.Sphere{
		ball(move(r3.Vec{X: 0.3}), 0.6, tdmie.Soft), ball(move(r3.Vec{X: 1, Y: 3.5}), 1, oil), ball(move(r3.Vec{Y: 1, Z: -3}), 0.5, tdmie.Rigid),
	}
}

func inPlace(x r3.Vec) r3.Vec { return x }

func cluster(in tdmie.Incident, spheres ...tdmie.Sphere) *tdmie.Solver {
	return must(tdmie.NewCluster(layeredParams(in), spheres...))
}

func TestOneSphereAwayFromTheOrigin(t *testing.T) {
	const steps, distance = 150, 1e4
	center := r3.Scale(distance, oblique)
	delayed := slowPulse
	delayed.Delay = -distance
	for name, in := range map[string][2]tdmie.Incident{
		"plane":  {tdmie.PlaneWave{Direction: oblique, Pulse: slowPulse}, tdmie.PlaneWave{Direction: oblique, Pulse: delayed}},
		"source": {tdmie.PointSource{Position: r3.Scale(3, up), Pulse: slowPulse}, tdmie.PointSource{Position: r3.Add(center, r3.Scale(3, up)), Pulse: slowPulse}},
		"piston": {tdmie.Piston{Axis: up, Angle: 1, Pulse: slowPulse}, tdmie.Piston{Axis: up, Angle: 1, Pulse: slowPulse}},
	} {
		want, moved := must(cluster(in[0], ball(r3.Vec{}, 1, tdmie.Rigid)).Reference(steps)), cluster(in[1], ball(center, 1, tdmie.Rigid))
		x := r3.Add(center, r3.Scale(2, aside))
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			h := must(solve(moved, steps))
			assert.Equal(t, want.Degrees(), h.Degrees())
			assertClose(t, must(want.Total(tdmie.VelocityX, r3.Scale(2, aside))), must(h.Total(tdmie.VelocityX, x)), 1e-10, name)
			outward := mat.NewDense(1, steps, nil)
			for k, along := range []float64{x.X, x.Y, x.Z} {
				outward = plus(outward, times(along/r3.Norm(x), must(h.Total(tdmie.VelocityX+tdmie.Quantity(k), x))))
			}
			assertClose(t, outward, must(h.Total(tdmie.RadialVelocity, x)), 1e-13, "a radial velocity refers to the origin")
			early := must(h.At(20-distance, 25-distance))
			assertClose(t, must(must(want.At(20, 25)).FarField(oblique)), must(early.FarField(oblique)), 1e-10, "far field")
			assertClose(t, must(must(want.At(20, 25)).Retarded().Scattered(tdmie.Pressure, r3.Scale(5, oblique))),
				must(early.Retarded().Scattered(tdmie.Pressure, r3.Scale(distance+5, oblique))), 1e-10, "retarded")
			assert.Less(t, peak(must(h.FarField(oblique))), 1e-10, "these steps look far ahead, when all is over")
		})
	}
	s := cluster(withPulse(tdmie.Gaussian{Center: 0.1, Bandwidth: 0.15, Delay: 9}), ball(r3.Vec{X: 2, Z: -3}, 1, oil))
	got := must(feed(must(s.Stream(tdmie.FarFieldProbe(aside), tdmie.TotalProbe(tdmie.RadialVelocity, r3.Vec{X: 2.2, Z: -3}))), 2, steps,
		func(j int) float64 { return gaussians(slowPulse).value(0.4*float64(j) - 9) }, func() int { return 64 }))
	h := must(s.Reference(steps))
	assertClose(t, must(h.FarField(aside)), got.Slice(0, 1, 0, steps), 1e-10, "streamed far field")
	assertClose(t, must(h.Total(tdmie.RadialVelocity, r3.Vec{X: 2.2, Z: -3})), got.Slice(1, 2, 0, steps), 1e-10, "streamed velocity")
}

// Until the first echo of the other sphere can be back, each is alone.
func TestNothingArrivesBeforeItsRay(t *testing.T) {
	pulse := tdmie.Gaussian{Bandwidth: 0.6} // it lasts from t = 0 to 13
	source, near, far := tdmie.PointSource{Position: r3.Vec{X: -3}, Pulse: pulse}, ball(r3.Vec{}, 1, tdmie.Rigid), ball(r3.Vec{X: 12}, 1, tdmie.Soft)
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		h := must(solve(cluster(source, near, far), 110))
		read := func(h *tdmie.History, i int) *mat.Dense {
			return must(must(h.Sphere(i)).Surface(tdmie.VelocityX, r3.Vec{X: 1, Y: 1}))
		}
		both, alone := read(h, 0), read(must(solve(cluster(source, near), 110)), 0)
		const there, back = 35, 60 // steps: 14 radii to the far sphere, and 10 more to return
		assert.Less(t, peak(read(h, 1).Slice(0, 1, 0, there)), 1e-12)
		assertClose(t, alone.Slice(0, 1, 0, back), both.Slice(0, 1, 0, back), 1e-10, "before the echo")
		assert.Greater(t, distance(alone, both), 1e-3*peak(alone))
	})
}

func TestMovingAndTurningAClusterChangesNothing(t *testing.T) {
	turn, shift := r3.NewRotation(2.1, r3.Vec{X: 1, Y: -2, Z: 0.5}).Rotate, r3.Vec{X: 7, Y: -3, Z: 1}
	move := func(x r3.Vec) r3.Vec { return r3.Add(turn(x), shift) }
	source, points := r3.Vec{X: -4, Z: 2}, []r3.Vec{{X: 1, Y: 3.2}, {X: 1, Y: 1.5}, {Z: 9}}
	for _, count := range []int{2, 3} { // on a line, and off it
		want := must(cluster(tdmie.PointSource{Position: source, Pulse: slowPulse}, trio(inPlace)[:count]...).Reference(150))
		s := cluster(tdmie.PointSource{Position: move(source), Pulse: slowPulse}, trio(move)[:count]...)
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			h := must(solve(s, 150))
			assertClose(t, must(want.Total(tdmie.Pressure, points...)), must(h.Total(tdmie.Pressure, move(points[0]), move(points[1]), move(points[2]))), 1e-10, "points")
			assertClose(t, must(must(want.Sphere(1)).Surface(tdmie.RadialVelocity, aside)), must(must(h.Sphere(1)).Surface(tdmie.RadialVelocity, turn(aside))), 1e-10, "surface")
		})
	}
}

func TestClusterIsReciprocal(t *testing.T) {
	a, b := r3.Vec{X: -3, Y: 1}, r3.Vec{X: 3, Y: 1, Z: -1}
	spheres := trio(inPlace)
	spheres[2] = tdmie.Sphere{Center: r3.Vec{Y: 1, Z: -4}, Layers: []tdmie.Layer{{Radius: 0.7, Material: plastic}, {Radius: 0.5, Material: tissue}}}
	there := must(must(cluster(tdmie.PointSource{Position: a, Pulse: slowPulse}, spheres...).Reference(150)).Scattered(tdmie.Potential, b))
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		assertClose(t, there, must(must(solve(cluster(tdmie.PointSource{Position: b, Pulse: slowPulse}, spheres...), 150)).Scattered(tdmie.Potential, a)), 1e-10, "back")
	})
}

func TestClusterKeepsTheOpticalTheorem(t *testing.T) {
	const frequency = 0.2
	for name, last := range map[string]tdmie.Material{"lossless": steel, "lossy": tissue} {
		p := must(cluster(tdmie.PlaneWave{Direction: oblique}, append(trio(inPlace)[:2], ball(r3.Vec{Z: 3}, 1, last))...).Mie(frequency))
		sections := must(p.CrossSections())
		assert.InEpsilon(t, -2/frequency*imag(must(p.FarField(oblique))), sections.Extinction, 1e-12, name)
		assert.Equal(t, name == "lossy", sections.Extinction > sections.Scattering)
		assert.InDelta(t, 20*math.Log10(cmplx.Abs(must(p.FarField(r3.Scale(-1, oblique))))), must(p.TargetStrength()), 1e-12)
	}
	lone := must(must(cluster(withPulse(nil), ball(r3.Vec{}, 1, tdmie.Soft)).Mie(frequency)).CrossSections())
	apart := must(must(cluster(withPulse(nil), ball(r3.Vec{}, 1, tdmie.Soft), ball(r3.Vec{X: 1e6}, 1, tdmie.Soft)).Mie(frequency)).CrossSections())
	assert.InEpsilon(t, 2*lone.Scattering, apart.Scattering, 1e-5)
}

func TestInvisibleSphereInAClusterChangesNothing(t *testing.T) {
	pair, x := trio(inPlace)[:2], r3.Vec{X: 3, Y: 0.2}
	want := must(must(cluster(withPulse(unitPulse), pair...).Reference(100)).Total(tdmie.VelocityY, x, r3.Scale(2, x)))
	w := planeAsWave(unitPulse, 1)
	w.Start, w.End, w.Field = -3, 29, func(x r3.Vec, t float64) (float64, r3.Vec) {
		g, rate := gaussian(unitPulse, t-x.Z)
		return g, r3.Vec{Z: -rate}
	}
	s := cluster(w, append(pair, ball(r3.Vec{X: 3}, 0.5, tdmie.Fluid{Density: 1, Speed: 1}))...)
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		assertClose(t, want, must(must(solve(s, 100)).Total(tdmie.VelocityY, x, r3.Scale(2, x))), 1e-10, "in it and beside it")
	})
}

// Two spheres that are held at the potential −1 carry the charge of Kelvin's series of images.
func TestSoftPairAtRestIsElectrostatic(t *testing.T) {
	const gap = 0.3
	mu, charge := math.Acosh(1+gap/2), 0.0
	for n := 1.0; n < 100; n++ {
		charge -= 2 * math.Pow(-1, n) * math.Sinh(mu) / math.Sinh(n*mu)
	}
	p := must(cluster(withPulse(nil), ball(r3.Vec{}, 1, tdmie.Soft), ball(r3.Scale(2+gap, oblique), 1, tdmie.Soft)).Mie(0))
	assert.InDelta(t, -charge, real(must(p.FarField(up))), 1e-13)
}

func TestClustersWithFarTooManyDegrees(t *testing.T) {
	bubble := tdmie.Fluid{Density: 0.0012, Speed: 0.23}
	for name, c := range map[string]struct {
		spheres []tdmie.Sphere
		pulse   tdmie.Gaussian
		step    float64
	}{
		"bubbles": {[]tdmie.Sphere{ball(r3.Vec{}, 1, bubble), ball(r3.Scale(6, aside), 1, bubble)}, tdmie.Gaussian{Bandwidth: 2e-4}, 400},
		"apart":   {[]tdmie.Sphere{ball(r3.Vec{}, 1, tdmie.Soft), ball(r3.Vec{X: 1e4}, 1, tdmie.Soft)}, tdmie.Gaussian{Bandwidth: 2e-3}, 300},
	} {
		p := layeredParams(withPulse(c.pulse))
		p.TimeStep = c.step
		read := func(solve solveFunc) *mat.Dense {
			return must(must(must(solve(must(tdmie.NewCluster(p, c.spheres...)), 100)).Sphere(0)).Surface(tdmie.RadialVelocity, aside, up))
		}
		want := read((*tdmie.Solver).Reference)
		p.Degrees = 5000
		eachMethod(t, func(t *testing.T, solve solveFunc) { assertClose(t, want, read(solve), 1e-10, name) })
	}
}

func TestCheckSumsTheBoundaryResidual(t *testing.T) {
	p := layeredParams(withPulse(slowPulse))
	p.Tolerance = 1e-6
	pair := trio(inPlace)[:2]
	report := must(must(tdmie.NewCluster(p, pair...)).Check(120, r3.Vec{Y: 1.5}))
	assert.Less(t, max(report.Disagreement, report.Truncation), p.Tolerance)
	p.Degrees = 4
	report = must(must(tdmie.NewCluster(p, pair...)).Check(120))
	assert.Less(t, report.Disagreement, p.Tolerance)
	assert.Greater(t, report.Truncation, 1e-3)
}

func TestClusterProgressAndCancellation(t *testing.T) {
	for _, solve := range []func(*tdmie.Solver, context.Context, int) (*tdmie.History, error){(*tdmie.Solver).MarchContext, (*tdmie.Solver).ReferenceContext} {
		var reports []float64
		p := layeredParams(withPulse(slowPulse))
		p.Tolerance, p.Progress = 1e-6, func(done float64) { reports = append(reports, done) }
		s := must(tdmie.NewCluster(p, trio(inPlace)...))
		counting := &patientContext{Context: t.Context()}
		counting.left.Store(1 << 40)
		must(solve(s, counting, 120))
		looks := 1<<40 - counting.left.Load()
		assert.Greater(t, looks, int64(200))
		assert.IsNonDecreasing(t, reports)
		assert.Greater(t, len(slices.Compact(reports)), 4)
		for _, patience := range []int64{3, 100, min(looks/2, 1000)} {
			ctx := &patientContext{Context: t.Context()}
			ctx.left.Store(patience)
			require.ErrorIs(t, failure(solve(s, ctx, 120)), context.Canceled)
			assert.Greater(t, ctx.left.Load(), int64(-40))
		}
	}
}

func TestBadClustersAreNamed(t *testing.T) {
	p, first := layeredParams(withPulse(slowPulse)), ball(r3.Vec{}, 1, tdmie.Rigid)
	with := func(in tdmie.Incident, second tdmie.Sphere) (*tdmie.Solver, error) {
		return tdmie.NewCluster(layeredParams(in), first, second)
	}
	apart := ball(r3.Vec{X: 3}, 1, oil)
	for field, err := range map[string]error{
		"spheres":                       failure(tdmie.NewCluster(p)),
		"spheres[1].Center":             failure(with(p.Incident, ball(r3.Vec{X: 2}, 1, oil))),
		"spheres[1].Layers[0].Material": failure(with(p.Incident, ball(r3.Vec{X: 3}, 1, nil))),
		"Incident.Position":             failure(with(tdmie.PointSource{Position: r3.Vec{X: 3.5}, Pulse: slowPulse}, apart)),
		"Incident":                      failure(with(tdmie.BoundaryData{Pulse: slowPulse}, apart)),
		"len(spheres)":                  failure(must(with(p.Incident, apart)).Stream(tdmie.FarFieldProbe(up))),
		"Sphere":                        failure(must(must(with(p.Incident, apart)).Mie(0.1)).Surface(tdmie.Pressure, up)),
		"i":                             failure(must(must(with(p.Incident, apart)).Reference(1)).Sphere(2)),
	} {
		assertNames(t, err, tdmie.ErrInvalid, field)
	}
	assert.ErrorContains(t, failure(with(tdmie.PointSource{Position: r3.Vec{X: 3.5}, Pulse: slowPulse}, apart)), "spheres[1]")
	narrow := must(with(p.Incident, ball(r3.Vec{X: 2.001}, 1, oil)))
	for _, err := range []error{failure(narrow.March(100)), failure(narrow.Reference(100)), failure(narrow.Mie(0.1))} {
		assertNames(t, err, tdmie.ErrLimit, "spheres[0].Center")
		assert.ErrorContains(t, err, "gap to spheres[1]")
	}
}

// TestClusterSweep compares March with Reference on two to five random spheres, with gaps down to 0.3 radii.
func TestClusterSweep(t *testing.T) {
	const steps = 200
	count, most := 2, 2
	if *sweepCases > 0 {
		count, most = *sweepCases, 5
	}
	var ratios []float64
	refused := 0
	for seed := *sweepFirst; seed < *sweepFirst+count; seed++ {
		d := dice{rand.New(rand.NewPCG(uint64(seed), 15))}
		a, ka := d.logUniform(1e-5, 1), d.logUniform(0.03, 8)
		p := tdmie.Params{Exterior: tdmie.Medium{Density: d.logUniform(1, 1e3), Speed: d.logUniform(300, 3000)}}
		fluid := func(density, speed float64) tdmie.Material {
			return tdmie.Fluid{Density: density * p.Exterior.Density, Speed: speed * p.Exterior.Speed}
		}
		var spheres []tdmie.Sphere
		for wanted := 2 + d.IntN(most-1); len(spheres) < wanted; {
			next := ball(r3.Scale(a, d.direction()), a*d.logUniform(0.4, 1),
				[]tdmie.Material{tdmie.Soft, tdmie.Rigid, fluid(d.logUniform(0.2, 5), d.logUniform(0.5, 2)), fluid(0.0012, 0.23)}[d.IntN(4)])
			gap := func(other tdmie.Sphere) float64 {
				r, q := next.Layers[0].Radius, other.Layers[0].Radius
				return (r3.Norm(r3.Sub(next.Center, other.Center)) - r - q) / max(r, q)
			}
			if len(spheres) > 0 {
				other := spheres[d.IntN(len(spheres))]
				r, q := next.Layers[0].Radius, other.Layers[0].Radius
				next.Center = r3.Add(other.Center, r3.Scale(r+q+max(r, q)*d.logUniform(0.3, 10), d.direction()))
			}
			if !slices.ContainsFunc(spheres, func(other tdmie.Sphere) bool { return gap(other) < 0.3 }) {
				spheres = append(spheres, next)
			}
		}
		pulse := tdmie.Gaussian{Bandwidth: ka * p.Exterior.Speed / (2 * math.Pi * a * 3.3), Delay: 10 * a / p.Exterior.Speed}
		pulse.Center = pulse.Bandwidth * float64(d.IntN(2))
		axis := d.direction()
		p.Incident, p.TimeStep = tdmie.PlaneWave{Direction: axis, Pulse: pulse}, (d.logUniform(8, 16)/pulse.Bandwidth+2*pulse.Delay)/steps
		s, label := must(tdmie.NewCluster(p, spheres...)), fmt.Sprintf("case %d: %d spheres, ka %.2g", seed, len(spheres), ka)
		between := r3.Unit(r3.Sub(spheres[1].Center, spheres[0].Center))
		points := []r3.Vec{r3.Add(spheres[0].Center, r3.Scale(spheres[0].Layers[0].Radius, between)), r3.Add(spheres[1].Center, r3.Scale(0.3*a, axis)), r3.Scale(2*a, d.direction())}
		start := time.Now()
		want, worst := must(s.Reference(steps)), 0.0
		series := time.Since(start)
		h, err := s.March(steps)
		if took := time.Since(start); took > 5*time.Second {
			t.Logf("%s: Reference took %.1f s and March %.1f s", label, series.Seconds(), (took - series).Seconds())
		}
		for _, q := range []tdmie.Quantity{tdmie.Potential, tdmie.Pressure, tdmie.VelocityX} {
			var got *mat.Dense
			if err == nil {
				got, err = h.Total(q, points...)
			}
			for i, rows := 0, must(want.Total(q, points...)); err == nil && i < len(points); i++ {
				incident := peak(must(want.Incident(min(q, tdmie.RadialVelocity), r3.Scale(a, axis))))
				worst = max(worst, distance(rows.RowView(i), got.RowView(i))/max(incident, peak(rows.RowView(i)))/1e-10)
			}
		}
		if errors.Is(err, tdmie.ErrAccuracy) || errors.Is(err, tdmie.ErrLimit) {
			refused++
			t.Logf("%s: %v", label, err)
			continue
		}
		require.NoError(t, err, label)
		assert.LessOrEqual(t, worst, 1.0, label)
		ratios = append(ratios, worst)
	}
	assert.LessOrEqual(t, refused, count/10)
	slices.Sort(ratios)
	t.Logf("%d compared, %d refused; difference/Tolerance: median %.2g, worst %.2g", len(ratios), refused, ratios[len(ratios)/2], ratios[len(ratios)-1])
}

// cloud returns spheres of radius 1 on a jittered lattice, ten radii apart.
func cloud(count int, m tdmie.Material) (spheres []tdmie.Sphere) {
	side := int(math.Ceil(math.Cbrt(float64(count))))
	for i, jitter := range randomDirections(count) {
		spheres = append(spheres, ball(r3.Add(r3.Scale(10, r3.Vec{X: float64(i % side), Y: float64(i / side % side), Z: float64(i / (side * side))}), jitter), 1, m))
	}
	return spheres
}

func BenchmarkCluster(b *testing.B) {
	for _, count := range []int{25, 50, 100, 200} {
		b.Run(fmt.Sprint("Mie/spheres=", count), func(b *testing.B) {
			for b.Loop() {
				must(must(cluster(withPulse(nil), cloud(count, tdmie.Rigid)...).Mie(0.1 / (2 * math.Pi))).TargetStrength())
			}
		})
	}
	for _, count := range []int{10, 20, 40} {
		p := layeredParams(withPulse(tdmie.Gaussian{Center: 0.002, Bandwidth: 0.0015}))
		p.Tolerance, p.TimeStep = 1e-6, 40
		b.Run(fmt.Sprint("Reference/bubbles=", count), func(b *testing.B) {
			for b.Loop() {
				must(must(must(tdmie.NewCluster(p, cloud(count, gas)...)).Reference(400)).FarField(up))
			}
		})
	}
}
