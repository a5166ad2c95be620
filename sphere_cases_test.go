package tdmie_test

import (
	"cmp"
	"encoding/json"
	"flag"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

var casesDir = flag.String("cases", "testdata", "folder of exact transients, in the format of testdata/README.md")

// An exactCase is a problem with its answer; see testdata/README.md.
type exactCase struct {
	Name, Kind                          string
	Radius, Center, Bandwidth, TimeStep float64
	Exterior, Interior                  [2]float64
	Direction, Source                   *[3]float64
	Steps, Stride                       int
	Layers                              []exactLayer
	Spheres                             []exactSphere
	Frequencies                         []float64
	Probes                              []exactProbe
}

type exactProbe struct {
	Where, Quantity string
	Sphere          int
	At              [3]float64
	Values          []float64
	Phasors         [][2]float64
}

type exactLayer tdmie.Layer

func (l *exactLayer) UnmarshalJSON(data []byte) error {
	var named struct {
		Radius   float64
		Material string
	}
	if json.Unmarshal(data, &named) == nil {
		*l = exactLayer{named.Radius, map[string]tdmie.Impedance{"soft": tdmie.Soft, "rigid": tdmie.Rigid}[named.Material]}
		return nil
	}
	var listed struct {
		Material struct {
			tdmie.Solid
			Impedance tdmie.Impedance
		}
	}
	err := json.Unmarshal(data, &listed)
	switch m := listed.Material; {
	case m.Density == 0:
		*l = exactLayer{named.Radius, m.Impedance}
	case m.ShearSpeed == 0:
		*l = exactLayer{named.Radius, tdmie.Fluid{Density: m.Density, Speed: m.Speed, Loss: m.Loss}}
	default:
		*l = exactLayer{named.Radius, m.Solid}
	}
	return err
}

type exactSphere tdmie.Sphere

func (s *exactSphere) UnmarshalJSON(data []byte) error {
	var place struct{ Center [3]float64 }
	var layer exactLayer
	err := cmp.Or(json.Unmarshal(data, &place), json.Unmarshal(data, &layer))
	*s = exactSphere{vec(place.Center), []tdmie.Layer{tdmie.Layer(layer)}}
	return err
}

func (c exactCase) solver() (*tdmie.Solver, error) {
	if c.Kind == "cluster" {
		spheres := make([]tdmie.Sphere, len(c.Spheres))
		for i, s := range c.Spheres {
			spheres[i] = tdmie.Sphere(s)
		}
		return tdmie.NewCluster(c.params(), spheres...)
	}
	if c.Kind != "layered" {
		return kinds[c.Kind](c.params())
	}
	layers := make([]tdmie.Layer, len(c.Layers))
	for i, l := range c.Layers {
		layers[i] = tdmie.Layer(l)
	}
	return tdmie.NewLayered(c.params(), layers...)
}

func (p exactProbe) quantity() tdmie.Quantity {
	return quantities[slices.IndexFunc(quantities, func(q tdmie.Quantity) bool { return strings.EqualFold(q.String(), p.Quantity) })]
}

func loadCases(tb testing.TB) (cases []exactCase) {
	tb.Helper()
	files, err := filepath.Glob(filepath.Join(*casesDir, "*.json"))
	require.NoError(tb, err)
	require.NotEmpty(tb, files)
	for _, file := range files {
		data, err := os.ReadFile(file)
		require.NoError(tb, err)
		c := exactCase{Name: strings.TrimSuffix(filepath.Base(file), ".json"), Stride: 1}
		require.NoError(tb, json.Unmarshal(data, &c))
		cases = append(cases, c)
	}
	return cases
}

func vec(v [3]float64) r3.Vec { return r3.Vec{X: v[0], Y: v[1], Z: v[2]} }

func (c exactCase) params() tdmie.Params {
	p := tdmie.Params{
		Radius: c.Radius, TimeStep: c.TimeStep,
		Exterior: tdmie.Medium{Density: c.Exterior[0], Speed: c.Exterior[1]},
		Interior: tdmie.Medium{Density: c.Interior[0], Speed: c.Interior[1]},
	}
	var pulse tdmie.Pulse
	if c.Bandwidth > 0 {
		pulse = tdmie.Gaussian{Center: c.Center, Bandwidth: c.Bandwidth}
	}
	if c.Source != nil {
		p.Incident = tdmie.PointSource{Position: vec(*c.Source), Pulse: pulse}
	} else {
		p.Incident = tdmie.PlaneWave{Direction: vec(*c.Direction), Pulse: pulse}
	}
	return p
}

func (p exactProbe) read(h *tdmie.History) (*mat.Dense, error) {
	q := p.quantity()
	switch p.Where {
	case "surface":
		return must(h.Sphere(p.Sphere)).Surface(q, vec(p.At))
	case "scattered":
		return h.Scattered(q, vec(p.At))
	case "inside":
		return h.Total(q, vec(p.At))
	}
	if q == tdmie.Pressure {
		return h.FarPressure(vec(p.At))
	}
	return h.FarField(vec(p.At))
}

func TestExactTransients(t *testing.T) {
	for _, c := range loadCases(t) {
		for _, method := range methods {
			t.Run(c.Name+"/"+method.name, func(t *testing.T) {
				if method.name == "March" && len(c.Layers) > 2 && *casesDir == "testdata" {
					t.Skip("takes seconds; run it with -cases ./testdata")
				}
				t.Parallel()
				h := must(method.solve(must(c.solver()), c.Steps))
				worst := 0.0
				for _, p := range c.Probes {
					all := must(p.read(h))
					got := make([]float64, len(p.Values))
					for j := range got {
						got[j] = all.At(0, j*c.Stride)
					}
					miss := floats.Distance(got, p.Values, 2) / floats.Norm(p.Values, 2)
					assert.Less(t, miss, map[bool]float64{false: 1e-10, true: 1e-9}[c.Radius == 0], "%s %s at %v", p.Where, p.Quantity, p.At)
					worst = max(worst, miss)
				}
				t.Logf("worst relative L2 error %.1e, %d degrees", worst, h.Degrees())
			})
		}
	}
}

// BenchmarkCases times the whole job: constructor, solution and probes. With -benchtime 5x and one case to
// a process, the best time is what a unit test meets.
func BenchmarkCases(b *testing.B) {
	cases := loadCases(b)
	for _, method := range methods {
		for _, c := range cases {
			b.Run(method.name+"/"+c.Name, func(b *testing.B) {
				best := time.Hour
				for b.Loop() {
					start := time.Now()
					h := must(method.solve(must(c.solver()), c.Steps))
					for _, p := range c.Probes {
						must(p.read(h))
					}
					best = min(best, time.Since(start))
				}
				b.ReportMetric(float64(best), "best-ns")
			})
		}
	}
}

// TestPublishedPhasors checks one body from Jon Vegard Venås's e3Dss and, under -published, all of them.
func TestPublishedPhasors(t *testing.T) {
	cases := map[string]exactCase{"water-filled steel shell": {
		Kind: "layered", Exterior: [2]float64{1000, 1500}, Direction: &[3]float64{1, 2, -2}, Frequencies: []float64{1500 / (2 * math.Pi)},
		Layers: []exactLayer{{1, tdmie.Solid{Density: 7850, Speed: 5900, ShearSpeed: 3200}}, {0.98, tdmie.Fluid{Density: 1000, Speed: 1500}}},
		Probes: []exactProbe{{Where: "scattered", Quantity: "pressure", At: [3]float64{0.66, 0.528, -0.704}, Phasors: [][2]float64{{197358.07361365, 1022945.2993446}}}},
	}}
	if dir := flag.Lookup("published").Value.String(); dir != "" {
		require.NoError(t, json.Unmarshal(must(os.ReadFile(filepath.Join(dir, "layered", "e3dss_phasors.json"))), &cases))
	}
	for name, c := range cases {
		for k, frequency := range c.Frequencies {
			phasor := must(must(c.solver()).Mie(frequency))
			for _, p := range c.Probes {
				var got complex128
				if read := map[string]func(tdmie.Quantity, ...r3.Vec) ([]complex128, error){"surface": phasor.Surface, "scattered": phasor.Scattered, "inside": phasor.Total}[p.Where]; read != nil {
					got = must(read(p.quantity(), vec(p.At)))[0]
				} else if got = must(phasor.FarField(vec(p.At))); p.quantity() == tdmie.Pressure {
					got *= complex(0, -2*math.Pi*frequency*c.Exterior[0])
				}
				assert.InDelta(t, 0, cmplx.Abs(got/complex(p.Phasors[k][0], p.Phasors[k][1])-1), 1e-9, "%s: %s %s at %g Hz", name, p.Where, p.Quantity, frequency)
			}
		}
	}
}
