package tdmie_test

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

var fuzzSeeds = flag.Int("fuzz-seeds", 30, "random inputs with which FuzzSolve starts")

// FuzzSolve wants finite numbers or one of the package's errors, from any input.
// A valid problem may be long, so each run has a deadline, which it must heed.
func FuzzSolve(f *testing.F) {
	f.Add(uint16(0), 1.0, 1.0, 1.7, 0.7, 0.3, 0.3, 0.0, 0.1, 0.0, 2.0, 0.5, 0.0, 150)
	f.Add(uint16(0x1235), 1e-5, 1500.0, 1e-3, 340.0, 2e7, 1.5e7, -1e-7, 0.0, 1e-4, 3e-5, 0.0, 0.0, 100)
	f.Add(uint16(0x4a6a), 1.0, 1.0, 1e9, 20.0, 0.0, 1e-3, 0.0, 50.0, 1e-11, 1.5, 1e30, 0.0, 90)
	f.Add(uint16(0x2392), 1.0, 1.0, 2.0, 2.0, 0.2, 0.2, 0.0, 0.0, 0.0, 1.0, 1.0, 12.0, 80)
	f.Add(uint16(0xffff), math.Inf(1), 0.0, -1.0, math.NaN(), 1e300, 5e-324, 1e40, 1e-40, 1.0, 0.0, 0.0, 1.0, math.MaxInt)
	d := dice{rand.New(rand.NewPCG(5, 5))}
	for range *fuzzSeeds { // mutating bytes seldom keeps a problem valid while it changes every magnitude
		decades := []float64{1, 4, 12, 39}[d.IntN(4)]
		size := func() float64 { return math.Pow(10, decades*(2*d.Float64()-1)*float64(d.IntN(2))) }
		some := func(x float64) float64 { return x * float64(d.IntN(2)) }
		f.Add(uint16(d.Uint32()), size(), size(), size(), size(), some(size()), size(), some(size()*d.NormFloat64()), some(size()),
			some(d.logUniform(1e-13, 1)), 2*size(), size(), some(some(d.logUniform(2, 1e4))), d.IntN(500))
	}
	f.Fuzz(func(t *testing.T, choices uint16, radius, speed, density, inner, center, bandwidth, delay, step, tolerance, x, y, oversampling float64, steps int) {
		choose := func(n int) (choice int) {
			choice, choices = int(choices)%n, choices/uint16(n)
			return choice
		}
		acceptable := func(err error) bool {
			var e *tdmie.Error
			require.True(t, err == nil || errors.As(err, &e) || errors.Is(err, context.DeadlineExceeded), err)
			return err == nil
		}
		pulse := []tdmie.Pulse{
			tdmie.Gaussian{Center: center, Bandwidth: bandwidth, Delay: delay},
			tdmie.Gaussian{Center: center, Bandwidth: bandwidth, Amplitude: y, Phase: delay, Derivative: choose(13)},
			tdmie.Samples{Values: []float64{center, y, 1}, Rate: bandwidth, Start: delay},
		}[choose(3)]
		s, err := kinds[[]string{"soft", "rigid", "penetrable"}[choose(3)]](tdmie.Params{
			Radius: radius, Exterior: tdmie.Medium{Density: 1, Speed: speed}, Interior: tdmie.Medium{Density: density, Speed: inner},
			Incident: []tdmie.Incident{
				tdmie.PlaneWave{Direction: r3.Vec{X: x, Z: y}, Pulse: pulse}, tdmie.PointSource{Position: r3.Vec{X: x}, Pulse: pulse},
			}[choose(2)],
			TimeStep: step, Tolerance: tolerance, Oversampling: oversampling, Degrees: 3 * choose(3),
		})
		if !acceptable(err) {
			return
		}
		q, points := tdmie.Quantity(choose(6)), []r3.Vec{{X: y}, {Y: x, Z: y}, {Z: radius}}
		if p, err := s.Mie(center); acceptable(err) {
			if values, err := p.Total(q, points...); acceptable(err) {
				for _, v := range values {
					require.False(t, cmplx.IsNaN(v) || cmplx.IsInf(v))
				}
			}
		}
		if steps <= 1e8 {
			steps %= 2000
		}
		// A window this long may be valid, and then fills gigabytes before it looks at the deadline.
		length := float64(steps)*s.TimeStep() + math.Abs(delay) + 10/bandwidth + radius/speed
		top := 3 * bandwidth
		if g, ok := pulse.(tdmie.Gaussian); ok {
			top += g.Center
		}
		if periods := length * top; periods > 1e5 && periods < 1e9 {
			return
		}
		for _, solve := range []func(context.Context, int) (*tdmie.History, error){s.MarchContext, s.ReferenceContext} {
			ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
			if h, err := solve(ctx, steps); acceptable(err) {
				if at, err := h.At(delay, 0, step); choose(2) == 0 && acceptable(err) {
					h = at.Retarded()
				}
				h = h.WithContext(ctx)
				check := func(m *mat.Dense, err error) {
					if acceptable(err) {
						require.False(t, math.IsNaN(mat.Sum(m)) || math.IsInf(peak(m), 0))
					}
				}
				check(h.Surface(q, points[1:]...))
				check(h.Scattered(q, points...))
				check(h.FarField(points[2]))
			}
			cancel()
		}
	})
}
