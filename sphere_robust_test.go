package tdmie_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

var longSteps = flag.Int("long", 200_000, "steps in TestLongRuns")

func TestUnitsDoNotMatter(t *testing.T) {
	const speed, density = 1481, 998
	x, y := r3.Scale(0.5, aside), r3.Scale(3, oblique)
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		want := must(solve(must(tdmie.NewPenetrable(struckBy(tdmie.PointSource{Position: r3.Vec{X: 2}, Pulse: unitPulse}))), 300))
		for _, a := range []float64{1e-9, 1e-3, 1e6} {
			pulse := tdmie.Gaussian{Center: unitPulse.Center * speed / a, Bandwidth: unitPulse.Bandwidth * speed / a, Amplitude: a}
			got := must(solve(must(tdmie.NewPenetrable(tdmie.Params{
				Radius: a, Exterior: tdmie.Medium{Density: density, Speed: speed}, Interior: tdmie.Medium{Density: 1.7 * density, Speed: 0.7 * speed},
				Incident: tdmie.PointSource{Position: r3.Vec{X: 2 * a}, Pulse: pulse}, TimeStep: 0.1 * a / speed,
			})), 300))
			for q, unit := range []float64{1, density * speed / a, 1 / a, 1 / a} {
				q := tdmie.Quantity(q)
				assertClose(t, times(unit, must(want.Total(q, x, y))), must(got.Total(q, r3.Scale(a, x), r3.Scale(a, y))), 1e-12, q.String())
			}
			assertClose(t, times(a, must(want.FarField(x))), must(got.FarField(x)), 1e-12, "far field")
			assertClose(t, times(1/a, must(want.Density(tdmie.SingleLayer, x))), must(got.Density(tdmie.SingleLayer, x)), 1e-11, "density")
		}
	})
}

func TestTimeStepOnlySamples(t *testing.T) {
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		p := unitParams()
		fine := must(solve(must(tdmie.NewPenetrable(p)), 400))
		p.TimeStep = 13
		coarse := must(solve(must(tdmie.NewPenetrable(p)), 4))
		assert.Equal(t, []float64{0, 13, 26, 39}, coarse.Times())
		assertSameSolution(t, must(fine.At(coarse.Times()...)), coarse, 1e-10)

		shuffled := must(coarse.At(14.5, -3, 12, 14.5))
		assert.Equal(t, []float64{14.5, -3, 12, 14.5}, shuffled.Times())
		all := must(fine.Surface(tdmie.Pressure, up))
		assertClose(t, mat.NewDense(1, 4, []float64{all.At(0, 145), 0, all.At(0, 120), all.At(0, 145)}), must(shuffled.Surface(tdmie.Pressure, up)), 1e-10, "any order")
	})
}

func TestFarTooManyDegrees(t *testing.T) {
	p := struckBy(tdmie.PlaneWave{Direction: oblique, Pulse: tdmie.Gaussian{Center: 0.15, Bandwidth: 0.15}})
	many := p
	many.Degrees = 700
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		got := must(solve(must(tdmie.NewPenetrable(many)), 500))
		assertSameSolution(t, must(solve(must(tdmie.NewPenetrable(p)), 500)), got, 1e-11)
		c, d := got.Mode(699, 5)
		assert.Equal(t, make([]complex128, 1000), append(c, d...))
	})
}

func bubbleParams() tdmie.Params {
	return tdmie.Params{
		Radius: 1e-3, Exterior: tdmie.Medium{Density: 1000, Speed: 1500}, Interior: tdmie.Medium{Density: 1.2, Speed: 340},
		Incident: withPulse(tdmie.Gaussian{Center: 3300, Bandwidth: 3000}), TimeStep: 2e-5,
	}
}

func TestRingingDoesNotWrapAround(t *testing.T) {
	p := bubbleParams()
	p.Incident = tdmie.Sum{
		withPulse(tdmie.Gaussian{Center: 3300, Bandwidth: 3000, Amplitude: 1e-20}), // starts the solution early
		withPulse(tdmie.Gaussian{Center: 3300, Bandwidth: 3000, Delay: 100 * p.TimeStep}),
	}
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		s := must(tdmie.NewPenetrable(p))
		short, long := must(must(solve(s, 300)).Surface(tdmie.Potential, up)), must(must(solve(s, 600)).Surface(tdmie.Potential, up))
		assert.Greater(t, peak(short.Slice(0, 1, 280, 300)), 1.0, "still ringing")
		assert.Less(t, peak(short.Slice(0, 1, 0, 100)), 1e-12, "silent before the pulse")
		assertClose(t, long.Slice(0, 1, 0, 300), short, 1e-11, "earlier samples")
	})
}

func TestInteriorAtHighFrequency(t *testing.T) {
	p := struckBy(tdmie.PlaneWave{Direction: oblique, Pulse: tdmie.Gaussian{Center: 17, Bandwidth: 10}}) // ka up to 250
	p.Interior.Speed, p.TimeStep = 0.9, 0.005
	points := []r3.Vec{{}, r3.Scale(1e-12, aside), r3.Scale(0.07, aside), r3.Scale(0.07+1e-12, aside)}
	s := must(tdmie.NewPenetrable(p))
	marched, summed := must(s.March(300)), must(s.Reference(300))
	for _, q := range []tdmie.Quantity{tdmie.Pressure, tdmie.VelocityY} {
		field := must(marched.Total(q, points...))
		assertClose(t, must(summed.Total(q, points...)), field, 1e-10, "against the series")
		assertClose(t, field.RowView(0), field.RowView(1), 1e-9, "at the centre")
		assertClose(t, field.RowView(2), field.RowView(3), 1e-9, "at 0.07 radii")
	}
}

func TestOrderAndWorkersDoNotMatter(t *testing.T) {
	var points []r3.Vec
	for i := range 60 {
		points = append(points, r3.Vec{X: float64(i%5) / 2, Y: float64(i/5) / 4, Z: 0.3})
	}
	reversed := slices.Clone(points)
	slices.Reverse(reversed)
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		fields := func(workers int, points []r3.Vec) (surface, total *mat.Dense) {
			p := unitParams()
			p.Workers = workers
			h := must(solve(must(tdmie.NewPenetrable(p)), 300))
			return must(h.Surface(tdmie.VelocityX, points...)), must(h.Total(tdmie.Pressure, points...))
		}
		surface, total := fields(1, points)
		otherSurface, otherTotal := fields(7, reversed)
		for i := range points {
			assert.Equal(t, surface.RawRowView(i), otherSurface.RawRowView(len(points)-1-i))
			assert.Equal(t, total.RawRowView(i), otherTotal.RawRowView(len(points)-1-i))
		}
		alone, _ := fields(2, points[7:8])
		assertClose(t, surface.Slice(7, 8, 0, 300), alone, 1e-13, "one point or many")
	})
}

// Points whose radii differ by rounding share their work, but never across the surface.
func TestNearlyEqualRadii(t *testing.T) {
	var points []r3.Vec
	for _, r := range []float64{0.5, 0.5 + 2e-16, 1 - 2.2e-15, 1 - 1e-15, 1, 3, 3 + 1e-15, 3 + 1e-11} {
		points = append(points, r3.Scale(r, up))
	}
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		h := must(solve(must(tdmie.NewPenetrable(unitParams())), 300))
		together := must(h.Total(tdmie.Potential, points...))
		for i, x := range points {
			assertClose(t, must(h.Total(tdmie.Potential, x)), together.Slice(i, i+1, 0, 300), 1e-13, fmt.Sprint(x))
		}
	})
}

func TestWindowBeforeArrival(t *testing.T) {
	for _, in := range []tdmie.Incident{
		withPulse(tdmie.Gaussian{Bandwidth: 1e3, Delay: 1e9}),
		tdmie.PointSource{Position: r3.Vec{X: 1e6}, Pulse: unitPulse},
		withPulse(tdmie.Samples{Values: make([]float64, 9), Rate: 1}),
	} {
		p := struckBy(in)
		p.Degrees = 20
		eachMethod(t, func(t *testing.T, solve solveFunc) {
			for _, output := range everything(must(solve(must(tdmie.NewPenetrable(p)), 50))) {
				assert.Zero(t, peak(output))
			}
		})
	}
}

func TestCallersCannotCorrupt(t *testing.T) {
	values, instants := noise(9), []float64{3, 1, 2}
	sum := tdmie.Sum{withPulse(tdmie.Samples{Values: values, Rate: 1})}
	s := must(tdmie.NewSoft(struckBy(sum)))
	h := must(must(s.March(50)).At(instants...))
	echo := must(h.FarField(up))
	want := mat.DenseCopyOf(echo)
	_, d := h.Mode(0, 0)
	first := d[0]

	clear(values)
	clear(instants)
	clear(sum)
	clear(h.Times())
	clear(d)
	echo.Zero()

	assertClose(t, want, must(h.FarField(up)), 0, "History")
	assertClose(t, want, must(must(must(s.March(50)).At(3, 1, 2)).FarField(up)), 0, "Solver")
	_, d = h.Mode(0, 0)
	assert.Equal(t, first, d[0])
}

// TestSharedUse is meant for the race detector.
func TestSharedUse(t *testing.T) {
	s := must(tdmie.NewPenetrable(unitParams()))
	phasor := must(s.Mie(0.3))
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		shared, results := must(solve(s, 200)), make([][]*mat.Dense, 4)
		var done sync.WaitGroup
		for i := range results {
			done.Add(1)
			go func() {
				defer done.Done()
				must(phasor.Total(tdmie.Pressure, up, r3.Vec{}))
				results[i] = append(everything(shared), must(must(solve(s, 200)).FarField(up)))
			}()
		}
		done.Wait()
		for _, result := range results[1:] {
			for k, output := range result {
				assert.True(t, mat.Equal(results[0][k], output))
			}
		}
	})
}

// The end of a long march must agree with the series, which rules out growth and
// a drifting offset while allowing for what truly still rings.
func TestLongRuns(t *testing.T) {
	drop := tdmie.Params{
		Radius: 2e-3, Exterior: tdmie.Medium{Density: 1.2, Speed: 340}, Interior: tdmie.Medium{Density: 1000, Speed: 1500},
		Incident: withPulse(tdmie.Gaussian{Center: 40e3, Bandwidth: 40e3}),
	}
	bubble := bubbleParams()
	bubble.TimeStep = 0
	for _, c := range []struct {
		name, kind string
		params     tdmie.Params
	}{
		{"soft", "soft", paperParams()}, {"rigid", "rigid", paperParams()}, {"penetrable", "penetrable", paperParams()},
		{"bubble", "penetrable", bubble}, {"drop", "penetrable", drop},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := must(kinds[c.kind](c.params))
			var instants []float64
			for j := range 400 {
				instants = append(instants, float64(j)*s.TimeStep(), float64(*longSteps/2+j)*s.TimeStep(), float64(*longSteps-1-j)*s.TimeStep())
			}
			marched, summed := must(must(s.March(*longSteps)).At(instants...)), must(must(s.Reference(*longSteps)).At(instants...))
			worst := 0.0
			for _, q := range quantities[:3] {
				points := []r3.Vec{r3.Scale(c.params.Radius, aside), r3.Scale(0.8*c.params.Radius, aside)}
				want, got := must(summed.Total(q, points...)), must(marched.Total(q, points...))
				for i := range points {
					scale := math.Max(peak(want.RowView(i)), peak(must(summed.Incident(q, points[0]))))
					worst = max(worst, distance(want.RowView(i), got.RowView(i))/scale)
				}
			}
			assert.Less(t, worst, 1e-10)
			t.Logf("%d steps: error %.1e", *longSteps, worst)
		})
	}
}

// A tail that lingered among the denormal numbers would slow the march many times over.
func TestTailEndsInZeros(t *testing.T) {
	for name, q := range map[string]tdmie.Quantity{"soft": tdmie.RadialVelocity, "rigid": tdmie.Potential} {
		x := must(must(must(kinds[name](paperParams())).March(20_000)).Surface(q, aside)).RawRowView(0)
		assert.False(t, slices.ContainsFunc(x, func(v float64) bool { return v != 0 && math.Abs(v) < 1e-250 }), name)
		assert.NotZero(t, x[300], name)
		assert.Equal(t, make([]float64, 5000), x[15_000:], name)
	}
}

// A very light sphere rings for thousands of periods, which magnifies any error in
// its resonance's frequency.
func TestSharpBubbleResonance(t *testing.T) {
	p := struckBy(withPulse(tdmie.Gaussian{Bandwidth: 5e-4}))
	p.Interior, p.TimeStep, p.Tolerance = tdmie.Medium{Density: 1.8e-4, Speed: 0.12}, 500, 2e-11
	report := must(must(tdmie.NewPenetrable(p)).Check(600, r3.Vec{X: 5}, r3.Vec{X: 0.5}))
	assert.Less(t, report.Disagreement, p.Tolerance/2)
}

func TestRoundingIsRefusedNotReturned(t *testing.T) {
	solver := func(inside tdmie.Medium, bandwidth, step, tolerance float64) *tdmie.Solver {
		p := struckBy(withPulse(tdmie.Gaussian{Bandwidth: bandwidth}))
		p.Interior, p.TimeStep, p.Tolerance = inside, step, tolerance
		return must(tdmie.NewPenetrable(p))
	}
	within := r3.Vec{X: 0.3}
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		h := must(solve(solver(tdmie.Medium{Density: 1e-12, Speed: 1}, 0.3, 0.1, 0), 300))
		assertNames(t, failure(h.Total(tdmie.Potential, within)), tdmie.ErrAccuracy, "Interior.Density")
	})
	h := must(solver(tdmie.Medium{Density: 1e-5, Speed: 0.05}, 0.15, 100, 1e-12).March(400))
	assertNames(t, failure(h.Total(tdmie.VelocityX, within)), tdmie.ErrAccuracy, "Tolerance")
	assert.NoError(t, failure(h.Scattered(tdmie.Pressure, r3.Scale(2, up))))

	light := solver(tdmie.Medium{Density: 1e-10, Speed: 1}, 5e-5, 1e6, 1e-10)
	assert.NoError(t, failure(light.March(10)))
	assertNames(t, failure(light.March(4000)), tdmie.ErrAccuracy, "steps")

	heavy := solver(tdmie.Medium{Density: 1e6, Speed: 0.2}, 0.1, 100, 1e-11)
	assertNames(t, failure(heavy.Reference(10_000)), tdmie.ErrAccuracy, "Tolerance")
	assertNames(t, failure(solver(tdmie.Medium{Density: 2, Speed: 2}, 1e-7, 0, 0).March(100)), tdmie.ErrAccuracy, "Tolerance")
}

// The dipole of a slow, light sphere rings for 3,000 periods at a frequency far below
// the marching rate, where the rounding of the largest taps would detune it.
func TestSharpInteriorResonance(t *testing.T) {
	p := struckBy(withPulse(tdmie.Gaussian{Center: 0.01, Bandwidth: 0.01}))
	p.Interior, p.TimeStep = tdmie.Medium{Density: 7e-5, Speed: 0.06}, 550
	assert.Less(t, must(must(tdmie.NewPenetrable(p)).Check(280, r3.Vec{Z: 1e-4})).Disagreement, 2e-11)
}

func TestPointsOnTheSurfaceInSinglePrecision(t *testing.T) {
	p := unitParams()
	p.Radius = 0.37
	h, directions := must(must(tdmie.NewRigid(p)).Reference(200)), randomDirections(40)
	single := func(x float64) float64 { return float64(float32(x * p.Radius)) }
	var vertices []r3.Vec
	for _, d := range directions {
		vertices = append(vertices, r3.Vec{X: single(d.X), Y: single(d.Y), Z: single(d.Z)})
	}
	assertClose(t, must(h.Surface(tdmie.Pressure, vertices...)), must(h.Total(tdmie.Pressure, vertices...)), 1e-7, "vertices")
	assert.Zero(t, peak(must(h.Total(tdmie.Pressure, r3.Vec{X: single(1 - 1e-6)}, r3.Vec{X: p.Radius * (1 - 1e-12)}))), "further in is inside")
}

// The same problem in other units must give the same numbers, through every way in and out.
func TestUnitsReachWaveStreamAndRetarded(t *testing.T) {
	const length, time, density = 0.013, 2.9e-5, 870.0
	pulse := tdmie.Gaussian{Center: unitPulse.Center / time, Bandwidth: unitPulse.Bandwidth / time, Delay: 2 * time}
	source := r3.Vec{X: 3, Y: 1, Z: 1}
	scaled := func(in tdmie.Incident) *tdmie.Solver {
		return must(tdmie.NewPenetrable(tdmie.Params{
			Radius: length, Exterior: tdmie.Medium{Density: density, Speed: length / time}, Interior: tdmie.Medium{Density: 1.7 * density, Speed: 0.7 * length / time},
			Incident: in, TimeStep: 0.1 * time,
		}))
	}
	unit := unitPulse
	unit.Delay = 2
	builtIn := scaled(tdmie.PointSource{Position: r3.Scale(length, source), Pulse: pulse})
	custom := scaled(tdmie.Wave{Start: time, End: 35 * time, MaxFrequency: 1 / time, Field: func(x r3.Vec, t float64) (float64, r3.Vec) {
		g, gradient := sourceAsWave(source).Field(r3.Scale(1/length, x), t/time-2)
		return g / length, r3.Scale(1/(length*length), gradient)
	}})
	plain := must(must(tdmie.NewPenetrable(struckBy(tdmie.PointSource{Position: source, Pulse: unit}))).Reference(400))
	for q, factor := range []float64{1 / length, density / (length * time), 1 / (length * length), 1 / (length * length)} {
		for _, x := range []r3.Vec{r3.Scale(0.5, aside), r3.Scale(2, aside)} {
			q, at := tdmie.Quantity(q), r3.Scale(length, x)
			want := times(factor, must(plain.Total(q, x))).Slice(0, 1, 0, 300)
			late := times(factor, must(must(plain.At(10+r3.Norm(x), 15+r3.Norm(x))).Total(q, x)))
			for _, h := range []*tdmie.History{must(builtIn.March(300)), must(custom.March(300)), must(custom.Reference(300))} {
				assertClose(t, want, must(h.Total(q, at)), 1e-10, "history")
				assertClose(t, late, must(must(h.Retarded().At(10*time, 15*time)).Total(q, at)), 1e-9, "retarded")
			}
			streamed := must(feed(must(builtIn.Stream(tdmie.TotalProbe(q, at))), 1, 300,
				func(j int) float64 { return gaussians(pulse).value(float64(j) * 0.1 * time) }, func() int { return 64 }))
			assertClose(t, want, streamed, 1e-10, "stream")
		}
	}
}
