package tdmie_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// sized returns a problem whose band ends at ka, where the spectrum is 1e-10, with
// steps that cover a given length of travel in radii.
func sized(ka, travel float64, steps int) tdmie.Params {
	bandwidth := ka / (2 * math.Pi) / (2 + math.Sqrt(2*math.Log(1e10))/3)
	p := struckBy(tdmie.PlaneWave{Direction: oblique, Pulse: tdmie.Gaussian{Center: 2 * bandwidth, Bandwidth: bandwidth}})
	p.TimeStep = travel / float64(steps)
	return p
}

func randomDirections(count int) []r3.Vec {
	d, directions := dice{rand.New(rand.NewPCG(3, 3))}, make([]r3.Vec, count)
	for i := range directions {
		directions[i] = d.direction()
	}
	return directions
}

// benchJob times a whole job with each method: constructor, solution and output.
func benchJob(b *testing.B, name, kind string, p tdmie.Params, steps int, output func(*tdmie.History) (*mat.Dense, error)) {
	b.Helper()
	for _, method := range methods {
		b.Run(name+"/"+method.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(output(must(method.solve(must(kinds[kind](p)), steps))))
			}
		})
	}
}

func surfaceAt(directions ...r3.Vec) func(*tdmie.History) (*mat.Dense, error) {
	return func(h *tdmie.History) (*mat.Dense, error) { return h.Surface(tdmie.Potential, directions...) }
}

func BenchmarkSurface(b *testing.B) {
	p := sized(10, 30, 1000)
	for _, points := range []int{1000, 10_000} {
		benchJob(b, fmt.Sprint("points=", points), "rigid", p, 1000, surfaceAt(randomDirections(points)...))
	}
	h, directions := must(must(tdmie.NewRigid(p)).March(1000)), randomDirections(10_000)
	b.Run("alone", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			must(h.Surface(tdmie.Potential, directions...))
		}
	})
	n := h.Degrees()
	left, right := mat.NewDense(len(directions), n, noise(len(directions)*n)), mat.NewDense(n, 1000, noise(n*1000))
	b.Run("Dgemm", func(b *testing.B) {
		product := mat.NewDense(len(directions), 1000, nil)
		for b.Loop() {
			product.Mul(left, right)
		}
	})
}

// plane returns a square grid that reaches four radii each way.
func plane(side int, offset r3.Vec) (points []r3.Vec) {
	for i := range side * side {
		points = append(points, r3.Add(offset, r3.Vec{X: -4 + 8*float64(i%side)/float64(side-1), Y: -4 + 8*float64(i/side)/float64(side-1)}))
	}
	return points
}

func BenchmarkGrid(b *testing.B) {
	for name, offset := range map[string]r3.Vec{"centred": {}, "offset": {X: 0.0123, Y: 0.0456}} { // offset: no two radii agree
		points := plane(200, offset)
		benchJob(b, name, "penetrable", sized(10, 30, 200), 200, func(h *tdmie.History) (*mat.Dense, error) { return h.Scattered(tdmie.Pressure, points...) })
	}
}

// BenchmarkSize covers ten diameters of travel.
func BenchmarkSize(b *testing.B) {
	for _, ka := range []float64{10, 30, 100, 300, 1000} {
		for _, kind := range []string{"rigid", "penetrable"} {
			benchJob(b, fmt.Sprintf("%s/ka=%g", kind, ka), kind, sized(ka, 20, 2000), 2000, surfaceAt(aside))
		}
	}
}

// BenchmarkSteps empties the pools of work buffers before each job, so that it allocates all the memory that it needs.
func BenchmarkSteps(b *testing.B) {
	for _, steps := range []int{10_000, 100_000, 1_000_000} {
		for _, method := range methods {
			b.Run(fmt.Sprint("steps=", steps, "/", method.name), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					b.StopTimer()
					runtime.GC()
					runtime.GC()
					b.StartTimer()
					must(must(method.solve(must(tdmie.NewPenetrable(paperParams())), steps)).Surface(tdmie.Potential, aside))
				}
			})
		}
	}
}

func BenchmarkWorkers(b *testing.B) {
	p := sized(100, 20, 2000)
	for _, p.Workers = range []int{1, 2} {
		benchJob(b, fmt.Sprint("point/workers=", p.Workers), "rigid", p, 2000, surfaceAt(aside))
		benchJob(b, fmt.Sprint("field/workers=", p.Workers), "penetrable", p, 2000, func(h *tdmie.History) (*mat.Dense, error) {
			return h.Total(tdmie.Pressure, plane(6, r3.Vec{X: 0.5})...)
		})
	}
}

// BenchmarkStream feeds the paper's penetrable sphere an endless train of its pulse.
func BenchmarkStream(b *testing.B) {
	s := must(tdmie.NewPenetrable(paperParams()))
	in, out := make([]float64, 1000), mat.NewDense(1, 1000, nil)
	for j := range in {
		in[j], _ = gaussian(tdmie.Gaussian{Center: 20e6, Bandwidth: 15e6}, float64(j)*s.TimeStep())
	}
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	for _, steps := range []int{1e5, 1e6, 1e7} {
		b.Run(fmt.Sprint("steps=", steps), func(b *testing.B) {
			b.ReportAllocs()
			var st *tdmie.Stream
			for b.Loop() {
				b.StopTimer()
				st = must(s.Stream(tdmie.SurfaceProbe(tdmie.Pressure, up)))
				b.StartTimer()
				for range steps / len(in) {
					must(0, st.Step(out, in))
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(steps), "ns/step")
			b.ReportMetric(heap()/1e6, "live-MB")
			runtime.KeepAlive(st)
		})
	}
}

// BenchmarkHead streams one second of 48 kHz noise past a rigid head in air, to two ears.
func BenchmarkHead(b *testing.B) {
	const rate = 48_000
	in, out := noise(rate), mat.NewDense(2, rate, nil)
	st := must(must(tdmie.NewRigid(tdmie.Params{
		Radius: 0.0875, Exterior: tdmie.Medium{Density: 1.2, Speed: 343},
		Incident: tdmie.PlaneWave{Direction: oblique, Pulse: tdmie.Samples{Values: in[:100], Rate: rate}},
	})).Stream(tdmie.SurfaceProbe(tdmie.Pressure, r3.Vec{X: 1}), tdmie.SurfaceProbe(tdmie.Pressure, r3.Vec{X: -1})))
	b.ReportAllocs()
	for b.Loop() {
		must(0, st.Step(out, in))
	}
	b.ReportMetric(float64(st.Latency())*0.6, "periods-late")
}

// room returns the so many nearest image sources of a 5 × 6 × 4 m room, each a unit sample at 48 kHz that
// its walls have weakened, and a rigid array of 42 mm.
func room(sources int) tdmie.Params {
	var images []tdmie.PointSource
	const each = 25
	for k := range 8 * each * each * each {
		cell := [3]int{k%(2*each) - each, k/(2*each)%(2*each) - each, k/(4*each*each) - each}
		image := func(axis int, size, source, array float64) float64 {
			return float64(cell[axis])*size + []float64{source, size - source}[cell[axis]&1] - array
		}
		images = append(images, tdmie.PointSource{Position: r3.Vec{X: image(0, 5, 1.2, 3.1), Y: image(1, 6, 4.4, 2.3), Z: image(2, 4, 1.7, 1.4)}})
	}
	slices.SortFunc(images, func(a, b tdmie.PointSource) int { return cmp.Compare(r3.Norm2(a.Position), r3.Norm2(b.Position)) })
	sum := make(tdmie.Sum, sources)
	for i, source := range images[:sources] {
		source.Pulse = tdmie.Samples{Values: []float64{math.Exp(-r3.Norm(source.Position) / 30)}, Rate: 48e3}
		sum[i] = source
	}
	return tdmie.Params{Radius: 0.042, Exterior: tdmie.Medium{Density: 1.2, Speed: 343}, Incident: sum}
}

// benchReference times a whole job with Reference alone.
func benchReference(b *testing.B, name, kind string, p tdmie.Params, steps int, output func(*tdmie.History) (*mat.Dense, error)) {
	b.Helper()
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			must(output(must(must(kinds[kind](p)).Reference(steps))))
		}
	})
}

func BenchmarkRoom(b *testing.B) {
	microphones := randomDirections(32)
	for _, c := range [][2]int{{833, 24_000}, {833, 240_000}, {8330, 24_000}} {
		benchReference(b, fmt.Sprintf("sources=%d/steps=%d", c[0], c[1]), "rigid", room(c[0]), c[1], func(h *tdmie.History) (*mat.Dense, error) {
			return h.Surface(tdmie.Pressure, microphones...)
		})
	}
}

func BenchmarkSnapshot(b *testing.B) {
	points := plane(500, r3.Vec{X: 0.0123, Y: 0.0456})
	benchReference(b, "ka=30", "penetrable", sized(30, 10, 200), 200, func(h *tdmie.History) (*mat.Dense, error) {
		return must(h.At(5)).Total(tdmie.Pressure, points...)
	})
}

// BenchmarkHugeSphere covers three diameters of travel.
func BenchmarkHugeSphere(b *testing.B) {
	for _, kind := range []string{"rigid", "penetrable"} {
		benchReference(b, kind, kind, sized(1e4, 6, 40_000), 40_000, surfaceAt(aside))
	}
}
