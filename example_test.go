package tdmie_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// A 20 MHz pulse strikes a rigid sphere of radius 10 µm in water.
func Example() {
	sphere, err := tdmie.NewRigid(tdmie.Params{
		Radius:   10e-6,
		Exterior: tdmie.Medium{Density: 1000, Speed: 1500},
		Incident: tdmie.PlaneWave{Direction: r3.Vec{Z: 1}, Pulse: tdmie.Gaussian{Center: 20e6, Bandwidth: 15e6}},
	})
	check(err)
	history, err := sphere.March(500)
	check(err)
	potential, err := history.Surface(tdmie.Potential, r3.Vec{Z: -1}, r3.Vec{Z: 1})
	check(err)

	for i, side := range []string{"front", "back"} {
		j := floats.MaxIdx(potential.RawRowView(i))
		fmt.Printf("%s: peak %.6f at %.1f ns\n", side, potential.At(i, j), 1e9*history.Times()[j])
	}
	// Output:
	// front: peak 1.299497 at 245.7 ns
	// back: peak 1.048491 at 264.3 ns
}

// The Mie series gives the same answer by another route.
func ExampleSolver_Reference() {
	bubble, err := tdmie.NewPenetrable(tdmie.Params{
		Radius:   1e-3,
		Exterior: tdmie.Medium{Density: 1000, Speed: 1500},
		Interior: tdmie.Medium{Density: 1.2, Speed: 340},
		Incident: tdmie.PlaneWave{Direction: r3.Vec{X: 1}, Pulse: tdmie.Gaussian{Center: 3300, Bandwidth: 3000}},
	})
	check(err)
	for _, solve := range []func(int) (*tdmie.History, error){bubble.March, bubble.Reference} {
		history, err := solve(1000)
		check(err)
		c, _ := history.Mode(0, 0)
		fmt.Printf("monopole after 999 steps: %.8f\n", real(c[999]))
	}
	// Output:
	// monopole after 999 steps: -3.57933922
	// monopole after 999 steps: -3.57933922
}

// The target strength of a rigid sphere of radius 1 cm in sea water, at 38 kHz.
func ExampleSolver_Mie() {
	sphere, err := tdmie.NewRigid(tdmie.Params{
		Radius:   0.01,
		Exterior: tdmie.Medium{Density: 1026.8, Speed: 1477.3},
		Incident: tdmie.PlaneWave{Direction: r3.Vec{Z: 1}, Pulse: tdmie.Ricker(38e3)}, // Mie replaces the pulse
	})
	check(err)
	phasor, err := sphere.Mie(38e3)
	check(err)
	strength, err := phasor.TargetStrength()
	check(err)
	sections, err := phasor.CrossSections()
	check(err)
	forward, err := phasor.FarField(r3.Vec{Z: 1})
	check(err)
	fmt.Printf("%.2f dB, %.4f cm², forward amplitude %.4f cm\n", strength, 1e4*sections.Scattering, 100*cmplx.Abs(forward))
	// Output:
	// -49.09 dB, 2.0344 cm², forward amplitude 0.4011 cm
}

// lens returns a slow sphere of unit radius in a medium of unit density and speed.
func lens(wave tdmie.Incident) *tdmie.Solver {
	sphere, err := tdmie.NewPenetrable(tdmie.Params{
		Radius: 1, Exterior: tdmie.Medium{Density: 1, Speed: 1}, Interior: tdmie.Medium{Density: 1.5, Speed: 0.6},
		Incident: wave, TimeStep: 0.1,
	})
	check(err)
	return sphere
}

func alongZ(pulse tdmie.Pulse) tdmie.Incident {
	return tdmie.PlaneWave{Direction: r3.Vec{Z: 1}, Pulse: pulse}
}

// printEcho prints the extremes of the far field in the direction −z.
func printEcho(wave tdmie.Incident) {
	history, err := lens(wave).March(300)
	check(err)
	echo, err := history.FarField(r3.Vec{Z: -1})
	check(err)
	fmt.Printf("echo from %.6f to %.6f\n", mat.Min(echo), mat.Max(echo))
}

// Points may lie anywhere, and instants between the steps.
func ExampleHistory_Total() {
	history, err := lens(alongZ(tdmie.Ricker(0.3))).March(100)
	check(err)
	snapshot, err := history.At(6.25)
	check(err)
	points := []r3.Vec{{}, {X: 0.5, Z: 0.5}, {X: 2}}
	pressure, err := snapshot.Total(tdmie.Pressure, points...)
	check(err)
	scattered, err := snapshot.Scattered(tdmie.VelocityX, points...)
	check(err)
	incident, err := snapshot.Incident(tdmie.Potential, points...)
	check(err)
	for i, x := range points {
		fmt.Printf("%v: p = %.6f, |scattered vx| = %.6f, incident φ = %.6f\n", x, pressure.At(i, 0), math.Abs(scattered.At(i, 0)), incident.At(i, 0))
	}
	// Output:
	// {0 0 0}: p = -2.544274, |scattered vx| = 0.000000, incident φ = 0.843510
	// {0.5 0 0.5}: p = -1.688247, |scattered vx| = 1.135127, incident φ = 0.838391
	// {2 0 0}: p = 1.349816, |scattered vx| = 0.187918, incident φ = 0.843510
}

// A microphone a million radii away hears the far field, a million times weaker.
func ExampleHistory_Retarded() {
	history, err := lens(alongZ(tdmie.Ricker(0.3))).March(200)
	check(err)
	heard, err := history.Retarded().Scattered(tdmie.Potential, r3.Vec{X: 1e6})
	check(err)
	far, err := history.FarField(r3.Vec{X: 1})
	check(err)
	fmt.Printf("%.4e %.4e\n", mat.Max(heard), mat.Max(far))
	// Output:
	// 3.0379e-07 3.0379e-01
}

func ExamplePointSource() {
	printEcho(tdmie.PointSource{Position: r3.Vec{Z: -1.5}, Pulse: tdmie.Gaussian{Center: 0.4, Bandwidth: 0.3}})
	// Output:
	// echo from -0.031177 to 0.033468
}

// Two sources of opposite sign, the second a little later.
func ExampleSum() {
	printEcho(tdmie.Sum{
		tdmie.PointSource{Position: r3.Vec{X: 3}, Pulse: tdmie.Gaussian{Bandwidth: 0.5}},
		tdmie.PointSource{Position: r3.Vec{X: -3}, Pulse: tdmie.Gaussian{Bandwidth: 0.5, Amplitude: -1, Delay: 1}},
	})
	// Output:
	// echo from -0.005836 to 0.004144
}

// A pulsed beam: the field of a point source moved to a complex position. Its real
// sources lie on a disc of radius 2 in the plane z = −4, clear of the sphere.
func ExampleWave() {
	printEcho(tdmie.Wave{
		Field: func(x r3.Vec, t float64) (float64, r3.Vec) {
			z := complex(x.Z+4, 2)
			r := cmplx.Sqrt(complex(x.X*x.X+x.Y*x.Y, 0) + z*z)
			u := complex(t-12, 2) - r
			g := cmplx.Exp(-u*u/4 + 2i*u)
			slope := -g * (2i - u/2 + 1/r) / (r * r) // ∂(g/r)/∂r, over r
			return real(g / r), r3.Vec{X: real(slope) * x.X, Y: real(slope) * x.Y, Z: real(slope * z)}
		},
		Start: 0, End: 32, MaxFrequency: 1.2,
	})
	// Output:
	// echo from -0.103804 to 0.092039
}

func ExampleRicker() {
	printEcho(alongZ(tdmie.Ricker(0.3)))
	// Output:
	// echo from -0.596800 to 0.544497
}

func ExampleFunc() {
	chirp := func(t float64) float64 { return math.Sin(t+t*t/20) * math.Exp(-t*t/8) }
	printEcho(alongZ(tdmie.Func{F: func(t float64) float64 { return chirp(t - 17) }, Start: 0, End: 34, MaxFrequency: 1}))
	// Output:
	// echo from -0.181363 to 0.152556
}

func ExampleSamples() {
	printEcho(alongZ(tdmie.Samples{Values: []float64{0.1, 0.9, -0.7, 0.2, 0.3}, Rate: 2, Start: 5}))
	// Output:
	// echo from -1.118774 to 1.329252
}

// The stream learns the waveform ten samples at a time.
func ExampleSolver_Stream() {
	sphere := lens(alongZ(tdmie.Gaussian{Bandwidth: 0.5})) // declares the band
	stream, err := sphere.Stream(tdmie.TotalProbe(tdmie.Potential, r3.Vec{}))
	check(err)

	in, out := make([]float64, 10), mat.NewDense(1, 10, nil)
	var loudest, when float64
	for first := 0; first < 300+stream.Latency(); first += len(in) {
		for j := range in {
			t := float64(first+j) * sphere.TimeStep()
			in[j] = math.Exp(-(t - 10) * (t - 10) / 2)
		}
		check(stream.Step(out, in))
		for j, v := range out.RawRowView(0) {
			if v > loudest {
				loudest, when = v, float64(first+j-stream.Latency())*sphere.TimeStep()
			}
		}
	}
	fmt.Printf("%.6f at t = %.1f\n", loudest, when)
	// Output:
	// 0.876654 at t = 10.5
}

func ExampleSolver_Check() {
	report, err := lens(alongZ(tdmie.Ricker(0.3))).Check(200, r3.Vec{Z: 2})
	check(err)
	fmt.Println(report.Disagreement < 1e-10, report.Truncation < 1e-10)
	// Output: true true
}

// The single-layer operator on the density g(t)·Y₂ᵐ.
func ExampleSolver_Apply() {
	pulse := tdmie.Ricker(0.3)
	u, err := lens(alongZ(pulse)).Apply(tdmie.SingleLayer, 2, pulse, 5.5, 6, 6.5)
	check(err)
	fmt.Printf("%.8f\n", u)
	// Output:
	// [0.01209418 0.23974319 0.23522315]
}

func ExampleHistory_Density() {
	history, err := lens(alongZ(tdmie.Ricker(0.3))).Reference(70)
	check(err)
	density, err := history.Density(tdmie.DoubleLayer, r3.Vec{Z: -1})
	check(err)
	fmt.Printf("%.8f\n", density.At(0, 60))
	// Output:
	// 0.29951805
}

// The solver under test is a stand-in with a bug: it is half a step late, which
// costs it an order of convergence.
func ExampleRelativeError() {
	exact, err := lens(alongZ(tdmie.Ricker(0.3))).Reference(200)
	check(err)
	nodes := []r3.Vec{{X: 0.99}, {Y: 0.7, Z: -0.7}}
	traces := func(times ...float64) *mat.Dense {
		at, err := exact.At(times...)
		check(err)
		m, err := at.Surface(tdmie.Pressure, nodes...)
		check(err)
		return m
	}
	steps, misses := []float64{0.1, 0.05, 0.025}, make([]float64, 3)
	for i, dt := range steps {
		misses[i], err = tdmie.RelativeError(traces(5-dt/2, 6-dt/2, 7-dt/2), traces(5, 6, 7), nil, nil)
		check(err)
	}
	order, err := tdmie.ConvergenceOrder(steps, misses)
	check(err)
	fmt.Printf("errors %.3f, order %.1f\n", misses, order)
	// Output:
	// errors [0.109 0.056 0.029], order 1.0
}

func ExampleSolver_MarchContext() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	sphere, err := tdmie.NewSoft(tdmie.Params{
		Radius: 1, Exterior: tdmie.Medium{Density: 1, Speed: 1}, Incident: alongZ(tdmie.Ricker(0.3)),
		Progress: func(done float64) {
			if done > 0.1 {
				cancel()
			}
		},
	})
	check(err)
	_, err = sphere.MarchContext(ctx, 10_000)
	fmt.Println(err)
	// Output: context canceled
}

// The paper's own scheme is stable only for the first few degrees.
func ExampleEquations() {
	for _, degrees := range []int{4, 9} {
		sphere, err := tdmie.NewRigid(tdmie.Params{
			Radius: 10e-6, Exterior: tdmie.Medium{Density: 1000, Speed: 1500},
			Incident:  alongZ(tdmie.Gaussian{Center: 20e6, Bandwidth: 15e6}),
			Equations: tdmie.PaperEquations, Oversampling: 10, HalfWidth: 5, Degrees: degrees,
		})
		check(err)
		_, err = sphere.March(2000)
		fmt.Println(degrees, "degrees refused:", errors.Is(err, tdmie.ErrAccuracy))
	}
	// Output:
	// 4 degrees refused: false
	// 9 degrees refused: true
}

func ExampleError() {
	_, err := tdmie.NewSoft(tdmie.Params{Radius: -1})
	var e *tdmie.Error
	if errors.As(err, &e) {
		fmt.Println(e.Field, errors.Is(err, tdmie.ErrInvalid))
	}
	fmt.Println(err)
	// Output:
	// Radius true
	// tdmie: Radius = -1: give a positive, finite number
}

// The pulsating sphere at ka = 1, with unit velocity. Its surface pressure is ρv/√2.
func ExampleBoundaryData() {
	sphere, err := tdmie.NewRigid(tdmie.Params{
		Radius: 1, Exterior: tdmie.Medium{Density: 1.21, Speed: 343},
		Incident: tdmie.BoundaryData{}, // Mie needs no Pulse
	})
	check(err)
	phasor, err := sphere.Mie(343 / (2 * math.Pi))
	check(err)
	pressure, err := phasor.Surface(tdmie.Pressure, r3.Vec{Z: 1})
	check(err)
	fmt.Printf("%.7f Pa\n", cmplx.Abs(pressure[0]))
	// Output: 293.4705274 Pa
}

// The oscillating sphere moves to and fro along z. It is silent at its equator.
func ExampleBoundaryData_oscillating() {
	sphere, err := tdmie.NewRigid(tdmie.Params{
		Radius: 0.1, Exterior: tdmie.Medium{Density: 1.21, Speed: 343},
		Incident: tdmie.BoundaryData{Pattern: func(d r3.Vec) float64 { return d.Z }, Pulse: tdmie.Ricker(500)},
	})
	check(err)
	history, err := sphere.March(200)
	check(err)
	far, err := history.FarPressure(r3.Vec{Z: 1}, r3.Vec{X: 1})
	check(err)
	fmt.Printf("on the axis %.6f Pa·m, at the equator %.6f\n", mat.Max(far.RowView(0)), math.Abs(mat.Max(far.RowView(1))))
	// Output: on the axis 12.000143 Pa·m, at the equator 0.000000
}

// Sauter and Veit's benchmark solves Vσ = t⁴·exp(−2t) on the unit sphere.
func ExampleBoundaryData_sauterVeit() {
	g := tdmie.Func{F: func(t float64) float64 { return math.Pow(t, 4) * math.Exp(-2*t) }, End: 30, MaxFrequency: 5}
	sphere, err := tdmie.NewSoft(tdmie.Params{
		Radius: 1, Exterior: tdmie.Medium{Density: 1, Speed: 1}, Incident: tdmie.BoundaryData{Pulse: g}, TimeStep: 1,
	})
	check(err)
	history, err := sphere.Reference(4)
	check(err)
	sigma, err := history.Density(tdmie.SingleLayer, r3.Vec{Z: 1})
	check(err)
	fmt.Printf("σ(1) = %.9f, σ(3) = %.9f\n", sigma.At(0, 1), sigma.At(0, 3))
	// Output: σ(1) = 0.541341133, σ(3) = 0.273635898
}

// A loudspeaker in a spherical cabinet beams at 3 kHz.
func ExamplePiston() {
	speaker, err := tdmie.NewRigid(tdmie.Params{
		Radius: 0.15, Exterior: tdmie.Medium{Density: 1.21, Speed: 343},
		Incident: tdmie.Piston{Axis: r3.Vec{X: 1}, Angle: math.Pi / 8},
	})
	check(err)
	phasor, err := speaker.Mie(3000)
	check(err)
	pressure, err := phasor.Total(tdmie.Pressure, r3.Vec{X: 1}, r3.Vec{Y: 1})
	check(err)
	fmt.Printf("%.2f dB quieter at the side\n", 20*math.Log10(cmplx.Abs(pressure[0]/pressure[1])))
	// Output: 21.99 dB quieter at the side
}

// By reciprocity, a source in the ear gives the head-related transfer function at every point at once.
func ExamplePointSource_onTheSurface() {
	head, err := tdmie.NewRigid(tdmie.Params{
		Radius: 0.0875, Exterior: tdmie.Medium{Density: 1.21, Speed: 343},
		Incident: tdmie.PointSource{Position: r3.Vec{Y: 0.0875}},
	})
	check(err)
	phasor, err := head.Mie(1000)
	check(err)
	heard, err := phasor.Total(tdmie.Potential, r3.Vec{Y: 1.2})
	check(err)
	fmt.Printf("%.10f\n", heard[0])
	// Output: (0.0346812795-0.1047808421i)
}

// A finite-difference code gives its pulse as a pressure.
func ExampleAsPressure() {
	bell := tdmie.Func{F: func(t float64) float64 { return math.Exp(-(t - 7) * (t - 7)) }, End: 14}
	sphere, err := tdmie.NewRigid(tdmie.Params{
		Radius: 1, Exterior: tdmie.Medium{Density: 1, Speed: 1}, TimeStep: 1,
		Incident: tdmie.PlaneWave{Direction: r3.Vec{Z: 1}, Pulse: tdmie.AsPressure(bell)},
	})
	check(err)
	history, err := sphere.March(7)
	check(err)
	pressure, err := history.Surface(tdmie.Pressure, r3.Vec{Z: -1})
	check(err)
	fmt.Printf("p(6) = %.9f\n", pressure.At(0, 6))
	// Output: p(6) = 1.298373464
}

// A tone that is switched on settles to the phasor.
func ExampleFunc_endless() {
	tone := tdmie.Func{F: func(t float64) float64 { return math.Erfc(7-t) / 2 * math.Cos(t) }, End: math.Inf(1)}
	sphere, err := tdmie.NewRigid(tdmie.Params{
		Radius: 1, Exterior: tdmie.Medium{Density: 1, Speed: 1}, TimeStep: 2 * math.Pi,
		Incident: tdmie.PlaneWave{Direction: r3.Vec{Z: 1}, Pulse: tone},
	})
	check(err)
	history, err := sphere.March(11)
	check(err)
	late, err := history.FarField(r3.Vec{Z: -1})
	check(err)
	phasor, err := sphere.Mie(1 / (2 * math.Pi))
	check(err)
	steady, err := phasor.FarField(r3.Vec{Z: -1})
	check(err)
	fmt.Printf("after ten periods %.9f, steady %.9f\n", late.At(0, 10), real(steady))
	// Output: after ten periods -0.468913135, steady -0.468913135
}

// A burst of five cycles starts and stops abruptly. LowPass makes it a pulse that both tdmie and
// a mesh can resolve.
func ExampleLowPass() {
	burst := tdmie.Func{F: func(t float64) float64 { return math.Sin(2e6 * math.Pi * t) }, End: 5e-6}
	bead, err := tdmie.NewRigid(tdmie.Params{
		Radius: 1e-3, Exterior: tdmie.Medium{Density: 1000, Speed: 1500},
		Incident: tdmie.PlaneWave{Direction: r3.Vec{Z: 1}, Pulse: tdmie.LowPass(burst, 3e6)},
	})
	check(err)
	history, err := bead.Reference(200)
	check(err)
	drive, err := history.Incident(tdmie.Potential, r3.Vec{}) // for your own solver
	check(err)
	echo, err := history.FarField(r3.Vec{Z: -1})
	check(err)
	fmt.Printf("pulse %.6f, echo %.6f mm\n", mat.Max(drive), 1e3*mat.Max(echo))
	// Output: pulse 1.016560, echo 0.486680 mm
}

// Sonars are calibrated on a sphere of tungsten carbide, 38.1 mm across.
func ExampleNewLayered() {
	sphere, err := tdmie.NewLayered(
		tdmie.Params{Exterior: tdmie.Medium{Density: 1026.8, Speed: 1477.3}, Incident: tdmie.PlaneWave{Direction: r3.Vec{Z: 1}}},
		tdmie.Layer{Radius: 0.01905, Material: tdmie.Solid{Density: 14900, Speed: 6853, ShearSpeed: 4171}},
	)
	check(err)
	phasor, err := sphere.Mie(38e3)
	check(err)
	strength, err := phasor.TargetStrength()
	check(err)
	fmt.Printf("%.4f dB\n", strength)
	// Output: -42.3297 dB
}

// The echo of a steel shell is a reflection, and then the waves that have run round it.
func ExampleNewLayered_shell() {
	shell, err := tdmie.NewLayered(
		tdmie.Params{
			Exterior: tdmie.Medium{Density: 1000, Speed: 1500}, TimeStep: 1e-6,
			Incident: tdmie.PlaneWave{Direction: r3.Vec{Z: 1}, Pulse: tdmie.AsPressure(tdmie.Ricker(40e3))},
		},
		tdmie.Layer{Radius: 0.05, Material: tdmie.Solid{Density: 7850, Speed: 5900, ShearSpeed: 3200}},
		tdmie.Layer{Radius: 0.048, Material: tdmie.Fluid{Density: 1.2, Speed: 340}},
	)
	check(err)
	history, err := shell.Reference(200)
	check(err)
	instants := floats.Span(make([]float64, 240), -40e-6, 199e-6) // the near side echoes before t = 0
	history, err = history.At(instants...)
	check(err)
	echo, err := history.FarPressure(r3.Vec{Z: -1})
	check(err)
	for _, from := range []int{0, 80, 160} {
		fmt.Printf("from %.0f µs: peak %.6f Pa·m\n", 1e6*instants[from], floats.Norm(echo.RawRowView(0)[from:from+80], math.Inf(1)))
	}
	// Output:
	// from -40 µs: peak 0.016487 Pa·m
	// from 40 µs: peak 0.006060 Pa·m
	// from 120 µs: peak 0.001899 Pa·m
}

// A head on a torso: the shoulder's echo follows the direct sound to the ear.
func ExampleNewCluster() {
	rigid := func(z, radius float64) tdmie.Sphere {
		return tdmie.Sphere{Center: r3.Vec{Z: z}, Layers: []tdmie.Layer{{Radius: radius, Material: tdmie.Rigid}}}
	}
	snowman, err := tdmie.NewCluster(tdmie.Params{
		Exterior: tdmie.Medium{Density: 1.2, Speed: 343}, Tolerance: 1e-6,
		Incident: tdmie.PlaneWave{Direction: r3.Vec{Y: -1, Z: -1}, Pulse: tdmie.AsPressure(tdmie.Ricker(1000))},
	}, rigid(0, 0.0875), rigid(-0.2915, 0.169))
	check(err)
	history, err := snowman.Reference(200)
	check(err)
	head, err := history.Sphere(0)
	check(err)
	ear, err := head.Surface(tdmie.Pressure, r3.Vec{Y: 1})
	check(err)
	fmt.Printf("peak %.4f Pa\n", mat.Max(ear))
	// Output: peak 1.4202 Pa
}
