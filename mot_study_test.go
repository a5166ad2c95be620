package tdmie_test

import (
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tdmie/tdmie"
)

var update = flag.Bool("update", false, "rewrite the golden files")

var equationNames = map[tdmie.Equations]string{tdmie.PaperEquations: "paper", tdmie.CombinedField: "combined"}

// A curve is one line of the paper's Fig. 7 or 8.
type curve struct {
	kind      string
	equations tdmie.Equations
	degree    int
}

// spectralError returns the relative L2 error of the degree's spectrum from 5 to
// 35 MHz, or NaN if March refuses the settings as unstable.
func (c curve) spectralError(oversampling float64, half int) float64 {
	p := paperParams()
	p.Equations, p.Oversampling, p.HalfWidth, p.Degrees = c.equations, oversampling, half, c.degree+1
	s := must(kinds[c.kind](p))
	h, err := s.March(900)
	if errors.Is(err, tdmie.ErrAccuracy) {
		return math.NaN()
	}
	marched, d := must(h, err).Mode(c.degree, 0)
	var miss, size float64
	for f := 5e6; f <= 35e6; f += 1e6 {
		want, dWant := must(s.Mie(f)).Mode(c.degree, 0)
		if c.kind == "soft" {
			marched, want = d, dWant
		}
		want *= gaussianSpectrum(tdmie.Gaussian{Center: 20e6, Bandwidth: 15e6}, f)
		miss, size = math.Hypot(miss, cmplx.Abs(want-spectrum(marched, fromComplex, s.TimeStep(), f))), math.Hypot(size, cmplx.Abs(want))
	}
	return miss / size
}

// convergence computes a figure's curves, compares them with its golden file, and
// returns the least error on each.
func convergence(t *testing.T, file, variable string, degrees []int, values func(tdmie.Equations) []float64,
	measure func(curve, float64) float64,
) map[curve]float64 {
	t.Helper()
	path := filepath.Join("testdata", file)
	var golden [][]string
	if !*update {
		golden = must(csv.NewReader(strings.NewReader(string(must(os.ReadFile(path))))).ReadAll())[1:]
	}
	lines, least := []string{"sphere,equations,degree," + variable + ",error"}, map[curve]float64{}
	for _, kind := range []string{"soft", "rigid"} {
		for _, equations := range []tdmie.Equations{tdmie.PaperEquations, tdmie.CombinedField} {
			for _, degree := range degrees {
				c := curve{kind, equations, degree}
				least[c] = math.Inf(1)
				for _, x := range values(equations) {
					key, got := fmt.Sprintf("%s,%s,%d,%g", kind, equationNames[equations], degree, x), measure(c, x)
					lines = append(lines, key+","+strings.Replace(fmt.Sprintf("%.2e", got), "NaN", "unstable", 1))
					if got < least[c] {
						least[c] = got
					}
					if !*update {
						require.NotEmpty(t, golden, key)
						compareWithGolden(t, golden[0], key, got, degree)
						golden = golden[1:]
					}
				}
			}
		}
	}
	assert.Empty(t, golden)
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o600))
	}
	return least
}

// compareWithGolden allows a factor of 3, above a floor where rounding decides.
func compareWithGolden(t *testing.T, row []string, key string, got float64, degree int) {
	t.Helper()
	require.Equal(t, key, strings.Join(row[:4], ","))
	if row[4] == "unstable" {
		assert.True(t, math.IsNaN(got), key)
		return
	}
	floor := map[int]float64{0: 2e-13, 4: 2e-12, 8: 1e-8}[degree]
	assert.InDelta(t, 0, math.Log((got+floor)/(must(strconv.ParseFloat(row[4], 64))+floor)), math.Log(3), key)
}

func TestErrorAgainstOversampling(t *testing.T) {
	least := convergence(t, "oversampling.csv", "oversampling", []int{0, 4, 8},
		func(tdmie.Equations) []float64 { return []float64{4, 5, 7, 10, 14, 20, 28, 40, 56, 80} },
		func(c curve, x float64) float64 { return c.spectralError(x, 0) })
	for c, best := range least {
		switch {
		case c.equations == tdmie.PaperEquations:
			assert.Less(t, best, 1e-6, c)
		case c.degree < 8:
			assert.Less(t, best, 1e-11, c)
		default:
			assert.Less(t, best, 1e-8, c)
		}
	}
}

func TestErrorAgainstHalfWidth(t *testing.T) {
	least := convergence(t, "halfwidth.csv", "halfwidth", []int{0, 4},
		func(e tdmie.Equations) []float64 {
			if e == tdmie.PaperEquations {
				return []float64{1, 2, 3, 4, 5, 6}
			}
			return []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
		},
		func(c curve, x float64) float64 { return c.spectralError(0, int(x)) })
	for c, best := range least {
		if c.equations == tdmie.CombinedField {
			assert.Less(t, best, 1e-11, c)
		} else { // at the paper's oversampling of 10, extrapolation sets a plateau
			assert.Less(t, best, 3e-6, c)
		}
	}
}

// Fig. 9 with the paper's settings. TestLongRuns covers the default ones.
func TestPaperEquationsDoNotGrow(t *testing.T) {
	for name, kind := range kinds {
		p := paperParams()
		p.Equations, p.Oversampling, p.HalfWidth, p.Degrees = tdmie.PaperEquations, 10, 5, 4
		s, q := must(kind(p)), tdmie.Potential
		if name == "soft" {
			q = tdmie.RadialVelocity
		}
		x := must(must(s.March(200_000)).Surface(q, up))
		assertClose(t, must(must(s.Reference(1500)).Surface(q, up)), x.Slice(0, 1, 0, 1500), 1e-3, name)
		middle, end := peak(x.Slice(0, 1, 100_000, 120_000)), peak(x.Slice(0, 1, 180_000, 200_000))
		assert.Less(t, end, 1.01*middle, name)
		assert.Less(t, end, 1e-8*peak(x), name)
	}
}

func TestGrowingStudyIsRefused(t *testing.T) {
	p := paperParams()
	p.Equations, p.Degrees = tdmie.PaperEquations, 9
	_, err := must(tdmie.NewRigid(p)).March(5000)
	require.ErrorIs(t, err, tdmie.ErrAccuracy)

	// Taking the advice must work.
	_, advice, found := strings.Cut(err.Error(), "set Degrees to ")
	require.True(t, found, err)
	must(fmt.Sscanf(advice, "%d", &p.Degrees))
	assert.ErrorContains(t, err, fmt.Sprintf("degree %d would grow", p.Degrees))
	assert.Less(t, must(must(tdmie.NewRigid(p)).Check(5000)).Disagreement, 1e-3)
}
