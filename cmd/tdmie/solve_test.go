package main

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// withSmallSpool makes a few hundred values go through the temporary file, in uneven blocks.
func withSmallSpool(t *testing.T) {
	usual := spoolValues
	spoolValues = 1400
	t.Cleanup(func() { spoolValues = usual })
}

func TestSolveGivesTheLibrarysDigits(t *testing.T) {
	points := []r3.Vec{{X: 0.6, Z: 3.1}, {Y: 0.8, Z: -3.6}, {Z: 2.5}}
	file, times := save(t, "points.txt", "600 0 3100\n0 800 -3600\n0 0 2500\n"), []float64{40.25, -1, 70}
	h := must(must(storedProblems()["cluster"].Reference(72)).At(times...))
	solve := func(args ...string) (*mat.Dense, string) {
		o := run(append([]string{"solve", "-points", file, "-scale", "1e-3", "-times", save(t, "t.txt", "40.25\n-1\n70"), "testdata/v1/cluster.json"}, args...)...)
		axis, values := parseOutput(o.stdout)
		assert.Equal(t, times, axis)
		return values, o.stderr
	}
	for args, want := range map[string]*mat.Dense{
		"-field total":                          must(h.Total(tdmie.Pressure, points...)),
		"-field scattered -quantity velocityY":  must(h.Scattered(tdmie.VelocityY, points...)),
		"-field incident -quantity velocityZ":   must(h.Incident(tdmie.VelocityZ, points...)),
		"-field scattered -retarded":            must(h.Retarded().Scattered(tdmie.Pressure, points...)),
		"-field far -quantity potential":        must(h.FarField(points...)),
		"-field total -quantity radialVelocity": must(h.Total(tdmie.RadialVelocity, points...)),
	} {
		got, _ := solve(strings.Fields(args)...)
		assert.True(t, mat.EqualApprox(got, want, 1e-14), args)
	}
	got, warning := solve("-field", "surface", "-quantity", "velocityX")
	assert.Contains(t, warning, "1 of 3 points lie far from the surface, such as point 1 at 1.22 radii")
	assert.InDeltaSlice(t, must(must(h.Sphere(1)).Surface(tdmie.VelocityX, r3.Vec{X: 6, Z: 1})).RawRowView(0), got.RawRowView(0), 1e-14)
	assert.InDeltaSlice(t, must(must(h.Sphere(0)).Surface(tdmie.VelocityX, r3.Vec{Y: 4, Z: -3})).RawRowView(0), got.RawRowView(1), 1e-14)
}

func TestSurfaceWarnings(t *testing.T) {
	for radius, warns := range map[float64]bool{0.74: true, 0.76: false, 1.01: false, 1.03: true} {
		o := run("solve", "-field", "surface", "-points", save(t, "p.txt", fmt.Sprint("0 0 ", radius)), soft)
		assert.Equal(t, warns, strings.Contains(o.stderr, "check the units"), radius)
		assert.Zero(t, o.status)
	}
	o := run("solve", "-field", "surface", "-points", ball, soft)
	assert.Equal(t, 1, strings.Count(o.stderr, "warning"))
	assert.Contains(t, o.stderr, "such as number 18, get NaN")
	assert.Equal(t, 200, strings.Count(o.stdout, "NaN\n"))
}

func TestSpoolingChangesNothing(t *testing.T) {
	args := []string{"solve", "-field", "total", "-at", "centroids", "-quantity", "potential", "-points", ball, "examples/cluster.json"}
	_, whole := parseOutput(succeed(t, args...))
	withSmallSpool(t)
	_, spooled := parseOutput(succeed(t, args...))
	assert.True(t, mat.EqualApprox(whole, spooled, 1e-13))
	refuse(t, run("solve", "-field", "far", "-points", save(t, "far.txt", strings.Repeat("1 0 0\n", 20)+"0 0 0\n"), soft), "far.txt: point 21, (0, 0, 0): ")
}

func TestOutputLosesNothing(t *testing.T) {
	points := save(t, "points.csv", "1,2,3\n")
	solve := func(out string) outcome { return run("solve", "-field", "total", "-points", points, "-o", out, soft) }
	refuse(t, solve(points), "would replace the input")
	refuse(t, solve("out.vtk"), "use .csv, .npy, or .pvd")
	refuse(t, solve(filepath.Join(points, "none", "out.npy")), "there is no folder")

	out := save(t, "out.csv", "old")
	require.Zero(t, solve(out))
	assert.Equal(t, solve("-").stdout, load(out))
	assert.True(t, strings.HasPrefix(load(out), "time,pressure1\n0,"))

	movie := filepath.Join(t.TempDir(), "movie.pvd")
	for range 2 {
		succeed(t, "solve", "-field", "total", "-points", ball, "-times", save(t, "t.txt", "1\n2.5\n"), "-o", movie, soft)
	}
	assert.Contains(t, load(movie), `<DataSet timestep="2.5" file="movie.frames/000001.vtu"/>`)
	assert.Len(t, must(os.ReadDir(filepath.Dir(movie))), 2)
	require.NoError(t, os.WriteFile(filepath.Join(framesOf(movie), "notes.txt"), nil, 0o600))
	refuse(t, solve(movie), "holds notes.txt")
}

// A pulsating sphere has the potential −a²·exp(−jk(r − a))/(r(1 + jka)).
func TestSpectrumOfAPulsatingSphere(t *testing.T) {
	problem := save(t, "p.json", `{"exterior": {"density": 1.2, "speed": 340}, "layers": [{"radius": 0.5, "material": "rigid"}], "incident": {"boundaryData": {}}}`)
	for field, r := range map[string]float64{"surface": 0.5, "scattered": 2, "total": 3, "far": 1} {
		frequencies, got := parseOutput(succeed(t, "spectrum", "-from", "10", "-to", "1000", "-count", "3", "-log", "-field", field, "-points", save(t, "p.txt", fmt.Sprint("0 0 ", r)), problem))
		assert.InDeltaSlice(t, []float64{10, 100, 1000}, frequencies, 1e-12)
		for j, f := range frequencies {
			k, path := 2*math.Pi*f/340, map[bool]float64{false: r}[field == "far"]
			want := complex(0, 1.2*340*k) * cmplx.Rect(0.25/r, -k*(path-0.5)) / complex(1, k*0.5)
			assert.InDelta(t, 0, cmplx.Abs(complex(got.At(0, j), got.At(1, j))/want-1), 1e-12, field)
		}
	}
	refuse(t, run("spectrum", "-from", "10", problem), "p.json: line 1: incident", "use -field far")
}

// The values are from Jech et al., JASA 138, 3742 (2015).
func TestTargetStrength(t *testing.T) {
	problem := save(t, "p.json", `{"exterior": {"density": 1026.8, "speed": 1477.3}, "layers": [{"radius": 0.01, "material": "rigid"}], "incident": [{"planeWave": {"direction": [0, 0, 1]}}]}`)
	text := succeed(t, "spectrum", "-frequencies", save(t, "f.csv", "Frequency (Hz)\n38000\n120000\n"), problem)
	_, got := parseOutput(text)
	assert.True(t, strings.HasPrefix(text, "frequency,targetStrength,scattering,extinction,backscattering\n"))
	assert.InDeltaSlice(t, []float64{-49.09, -46.09}, got.RawRowView(0), 0.0051)
	assert.InDeltaSlice(t, got.RawRowView(1), got.RawRowView(2), 1e-15)
}
