package tdmie

import (
	"encoding/csv"
	"flag"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"
)

var publishedDir = flag.String("published", "", "folder with complete published tables; see testdata/README.md")

// published returns the rows quoted in the test and, under -published, those of a whole table.
func published(t *testing.T, file string, quoted ...[]float64) [][]float64 {
	t.Helper()
	if *publishedDir == "" {
		return quoted
	}
	f, err := os.Open(filepath.Join(*publishedDir, file))
	require.NoError(t, err)
	records, err := csv.NewReader(f).ReadAll()
	require.NoError(t, err)
	require.NoError(t, f.Close())
	for _, record := range records[1:] {
		row := make([]float64, len(record))
		for i, field := range record {
			row[i], err = strconv.ParseFloat(field, 64)
			require.NoError(t, err)
		}
		quoted = append(quoted, row)
	}
	return quoted
}

// sphericalBessel returns jₙ, jₙ′, yₙ and yₙ′ at x, from the ratios at z = jx.
func sphericalBessel(n int, x float64) [4]float64 {
	z := []complex128{complex(0, x)}
	w := newGrid(n+1, 1)
	regularRatios(w, z)
	u, _ := outgoingRatios(nil, n+1, z)
	h := cmplx.Rect(1/x, -x) * 1i // the Hankel function jₙ − j·yₙ
	for _, ratio := range u.data[:n] {
		h *= ratio / complex(x, 0)
	}
	j := 1i / (complex(x, 0) * (w.data[n] + u.data[n])) / h
	degree := complex(float64(n), 0)
	return [4]float64{real(j), real(j*(degree+w.data[n])) / x, -imag(h), -imag(h*(degree-u.data[n])) / x}
}

func TestBessel(t *testing.T) {
	// The rows at x = 125.28… and 1185.39… are from the tests of Boost.Math (John
	// Maddock, Anton Bikineev). The others are from mpmath at 30 digits.
	const near, far = 125.28044128417969, 1185.395751953125
	for kind, rows := range [][][]float64{
		published(t, "boost/sph_j.csv", []float64{2, near, 2.807062488056297e-3}, []float64{61, far, -7.28070460755068e-4},
			[]float64{0, 1e-6, 0.99999999999983333}, []float64{5, 1e-6, 9.6200096200092478e-35}, []float64{3, 1e4, -9.5197185680696088e-5},
			[]float64{9990, 1e4, 3.567588664441775e-4}, []float64{10100, 1e4, 9.9164473510320446e-9}),
		published(t, "boost/sph_jp.csv", []float64{2, near, -7.49402516283114e-3}, []float64{61, far, -4.26049866723118e-4}),
		published(t, "boost/sph_y.csv", []float64{2, near, 7.473043056080692e-3}, []float64{61, far, 4.272402417161323e-4},
			[]float64{5, 1e-6, -9.4500000000005276e+38}, []float64{9990, 1e4, -2.5798116202053815e-4}, []float64{10100, 1e4, -3.5503259771838099}),
		published(t, "boost/sph_yp.csv", []float64{4, near, -2.32345098473492e-3}, []float64{61, far, -7.274509061559619e-4}),
	} {
		for _, row := range rows {
			n, x, want := row[0], row[1], row[2]
			scale := math.Abs(want)
			if x > n { // where the function oscillates, measure against its envelope
				scale = max(scale, min(1/x, x))
			}
			assert.InDelta(t, want, sphericalBessel(int(n), x)[kind], 1e-12*scale, "kind %d: %v", kind, row)
		}
	}
}

func TestHarmonicValues(t *testing.T) {
	for _, row := range published(t, "boost/sph_harm.csv", // from Boost.Math (John Maddock)
		[]float64{12, 0, 2.7952585220336914, 2.5726342201232910, -0.5066926101167793, 0},
		[]float64{22, 10, 0.8644598126411438, 1.582857370376587, -0.10458848750001873, -0.012675988097635034},
		[]float64{36, 3, 1.0501793622970581, 0.9703075885772705, 0.02802341402382231, -0.006581301207609499},
	) {
		sin, cos := math.Sincos(row[2])
		got := Harmonic(int(row[0]), int(row[1]), r3.Vec{X: sin * math.Cos(row[3]), Y: sin * math.Sin(row[3]), Z: cos})
		assert.InDelta(t, 0, cmplx.Abs(got-complex(row[4], row[5])), 1e-13, row)
	}
}

// Target strengths in dB from Jech et al., JASA 138, 3742 (2015): kHz, then the
// rigid, pressure-release, gas-filled and weakly scattering sphere.
func jech(t *testing.T) [][]float64 {
	t.Helper()
	return published(t, "jech2015/sphere_ts.csv",
		[]float64{12, -54.44, -42.29, -42.34, -103.95},
		[]float64{38, -49.09, -45, -44.99, -94.13},
		[]float64{120, -46.09, -45.85, -45.92, -97.41},
		[]float64{200, -45.58, -45.95, -46.45, -106.59},
		[]float64{400, -45.84, -46, -46.05, -95.37})
}

func TestTargetStrengths(t *testing.T) {
	const rounding = 0.0051
	pulse, back := Gaussian{Center: 200e3, Bandwidth: 200e3, Delay: 20e-6}, r3.Vec{Z: -1}
	for column, c := range []struct {
		kind   func(Params) (*Solver, error)
		inside Medium
	}{{NewRigid, Medium{}}, {NewSoft, Medium{}}, {NewPenetrable, Medium{1.24, 345}}, {NewPenetrable, Medium{1028.9, 1480.3}}} {
		s, err := c.kind(Params{Radius: 0.01, Exterior: Medium{1026.8, 1477.3}, Interior: c.inside, Incident: PlaneWave{r3.Vec{Z: 1}, pulse}})
		require.NoError(t, err)
		for _, row := range jech(t) {
			p, err := s.Mie(1000 * row[0])
			require.NoError(t, err)
			strength, err := p.TargetStrength()
			require.NoError(t, err)
			assert.InDelta(t, row[1+column], strength, rounding, "Mie, column %d at %g kHz", column, row[0])
		}
		if c.inside != (Medium{}) {
			continue
		}
		h, err := s.March(4000)
		require.NoError(t, err)
		echo, err := h.FarField(back)
		require.NoError(t, err)
		ping, err := h.Incident(Potential, r3.Vec{})
		require.NoError(t, err)
		for _, row := range jech(t) {
			var out, in complex128
			for j, time := range h.Times() {
				turn := -2000 * math.Pi * row[0] * time
				out, in = out+cmplx.Rect(echo.At(0, j), turn), in+cmplx.Rect(ping.At(0, j), turn)
			}
			assert.InDelta(t, row[1+column], 20*math.Log10(cmplx.Abs(out/in)), rounding, "March, column %d at %g kHz", column, row[0])
		}
	}
}
