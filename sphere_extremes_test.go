package tdmie_test

import (
	"context"
	"errors"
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

// TestExtremeBodies wants finite numbers or one of the package's errors from the series, for layers and clusters
// up to their limits.
func TestExtremeBodies(t *testing.T) {
	t.Parallel()
	for seed := *sweepFirst; seed < *sweepFirst+max(*sweepCases, 160); seed++ {
		d := dice{rand.New(rand.NewPCG(uint64(seed), 18))}
		spread := func(most float64) float64 { return math.Pow(d.logUniform(1/most, most), float64(d.IntN(3))/2) }
		acceptable := func(err error) bool {
			var e *tdmie.Error
			require.True(t, err == nil || errors.As(err, &e) || errors.Is(err, context.DeadlineExceeded), "case %d: %v", seed, err)
			return err == nil
		}
		spheres, ka := make([]tdmie.Sphere, 1+d.IntN(2)*d.IntN(4)), 1e-3*spread(1e4)
		for i := range spheres {
			spheres[i].Center = r3.Scale(float64(i)*(3+spread(1e12)), []r3.Vec{up, d.direction()}[d.IntN(2)])
			for r, count := min(spread(1e6), 1), 1+d.IntN(3); count > 0; r, count = r/(1+spread(1e13)), count-1 {
				density, speed := spread(1e15), spread(1e4)
				loss := tdmie.Loss{Attenuation: float64(d.IntN(2)) * min(spread(1e6), 1) * ka / speed, Frequency: ka / (2 * math.Pi), Power: 1 + d.Float64()}
				materials := []tdmie.Material{
					tdmie.Fluid{Density: density, Speed: speed, Loss: loss}, tdmie.Solid{Density: density, Speed: speed, ShearSpeed: speed * min(spread(1e4), 0.8), Loss: loss},
					tdmie.Soft, tdmie.Rigid, tdmie.Impedance(density),
				}
				if count > 1 {
					materials = materials[:2]
				}
				spheres[i].Layers = append(spheres[i].Layers, tdmie.Layer{Radius: r, Material: materials[d.IntN(len(materials))]})
			}
		}
		p := layeredParams(withPulse(tdmie.Gaussian{Bandwidth: ka / 20}))
		p.TimeStep = 0
		s, err := tdmie.NewCluster(p, spheres...)
		if !acceptable(err) {
			continue
		}
		q, a := tdmie.Quantity(1+d.IntN(5)), spheres[0].Layers[0].Radius
		points := []r3.Vec{{}, r3.Scale(a*min(spread(1e12), 1-1e-14), d.direction()), r3.Scale(a, d.direction()), r3.Scale(a*(1+spread(1e12)), d.direction())}
		if phasor, err := s.Mie(ka * float64(d.IntN(3)) / (4 * math.Pi)); acceptable(err) {
			if values, err := phasor.Total(q, points...); acceptable(err) {
				for _, v := range values {
					require.False(t, cmplx.IsNaN(v) || cmplx.IsInf(v), "case %d: %v", seed, spheres)
				}
			}
		}
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		if h, err := s.ReferenceContext(ctx, 1+d.IntN(200)); acceptable(err) {
			if rows, err := h.WithContext(ctx).Total(q, points...); acceptable(err) {
				require.False(t, math.IsNaN(mat.Sum(rows)) || math.IsInf(peak(rows), 0), "case %d: %v", seed, spheres)
			}
		}
		cancel()
	}
}
