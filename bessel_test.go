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
	w := newComplexMatrix(n+1, 1)
	regularRatios(w, z)
	u, _ := outgoingRatios(nil, n+1, z)
	h := cmplx.Rect(1/x, -x) * 1i // the Hankel function jₙ − j·yₙ
	for _, ratio := range u.Data[:n] {
		h *= ratio / complex(x, 0)
	}
	j := 1i / (complex(x, 0) * (w.Data[n] + u.Data[n])) / h
	degree := complex(float64(n), 0)
	return [4]float64{real(j), real(j*(degree+w.Data[n])) / x, -imag(h), -imag(h*(degree-u.Data[n])) / x}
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
