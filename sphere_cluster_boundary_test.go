package tdmie_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// justOutside returns two points beside a sphere in a unit direction, from which to extrapolate to it. The field there is
// the plain sum of each sphere's outgoing wave, whereas that on the sphere comes from translating those.
func justOutside(s tdmie.Sphere, direction r3.Vec) []r3.Vec {
	a := s.Layers[0].Radius
	return []r3.Vec{r3.Add(s.Center, r3.Scale(a*(1+1e-9), direction)), r3.Add(s.Center, r3.Scale(a*(1+2e-9), direction))}
}

// boundaryMiss returns the largest difference between the two, of the potential and of one velocity, over the larger
// of their peak and the incident wave's.
func boundaryMiss(h *tdmie.History, spheres []tdmie.Sphere, d dice) (worst float64) {
	for i, s := range spheres {
		towards := r3.Unit(r3.Sub(spheres[(i+1)%len(spheres)].Center, s.Center))
		for _, direction := range []r3.Vec{towards, d.direction()} {
			for _, q := range []tdmie.Quantity{tdmie.Potential, tdmie.VelocityX} {
				x := justOutside(s, direction)
				near := must(h.Total(q, x...))
				want, got := plus(times(2, near.RowView(0).T()), times(-1, near.RowView(1).T())), must(must(h.Sphere(i)).Surface(q, direction))
				scale := peak(want)
				for _, along := range map[bool][]tdmie.Quantity{true: {q}, false: {q, tdmie.VelocityY, tdmie.VelocityZ}}[q == tdmie.Potential] {
					scale = max(scale, peak(must(h.Incident(along, x[0]))))
				}
				worst = max(worst, distance(want, got)/scale)
			}
		}
	}
	return worst
}

// TestClusterBoundarySweep takes two to six random spheres, half the time on a line, under one or two waves.
func TestClusterBoundarySweep(t *testing.T) {
	t.Parallel()
	count, worst := max(*sweepCases, 6), 0.0
	for seed := *sweepFirst; seed < *sweepFirst+count; seed++ {
		d := dice{rand.New(rand.NewPCG(uint64(seed), 17))}
		line, straight, ka, reach := d.direction(), seed%2 == 0, d.logUniform(0.01, 6), 0.0
		if d.IntN(3) == 0 {
			line = r3.Vec{Z: float64(1 - 2*d.IntN(2))}
		}
		var spheres []tdmie.Sphere
		for wanted := 2 + d.IntN(5); len(spheres) < wanted; {
			next := ball(r3.Vec{}, d.logUniform(0.1, 1), []tdmie.Material{tdmie.Soft, tdmie.Rigid, oil, gas, plastic}[d.IntN(5)])
			size := func(other tdmie.Sphere) float64 { return max(next.Layers[0].Radius, other.Layers[0].Radius) }
			if len(spheres) > 0 {
				last := spheres[len(spheres)-1]
				if !straight {
					line = d.direction()
				}
				next.Center = r3.Add(last.Center, r3.Scale(next.Layers[0].Radius+last.Layers[0].Radius+size(last)*d.logUniform(0.6, 10), line))
			}
			if !slices.ContainsFunc(spheres, func(other tdmie.Sphere) bool {
				return r3.Norm(r3.Sub(next.Center, other.Center))-next.Layers[0].Radius-other.Layers[0].Radius < 0.59*size(other)
			}) {
				spheres, reach = append(spheres, next), max(reach, r3.Norm(next.Center)+1)
			}
		}
		pulse := tdmie.Gaussian{Bandwidth: ka / (2 * math.Pi * 3.3), Delay: reach}
		pulse.Center = pulse.Bandwidth * float64(d.IntN(2))
		waves := tdmie.Sum{tdmie.PlaneWave{Direction: []r3.Vec{line, d.direction(), d.direction()}[d.IntN(3)], Pulse: pulse}}
		if d.IntN(3) == 0 {
			pulse.Delay, pulse.Amplitude = 0, 10*reach
			waves = append(waves, tdmie.PointSource{Position: r3.Scale(reach+2, d.direction()), Pulse: pulse})
		}
		p := layeredParams(waves)
		p.TimeStep = (d.logUniform(8, 16)/pulse.Bandwidth + 3*reach) / 200
		miss := boundaryMiss(must(must(tdmie.NewCluster(p, spheres...)).Reference(200)), spheres, d)
		assert.Less(t, miss, 1e-10, "case %d: %d spheres, ka %.2g", seed, len(spheres), ka)
		worst = max(worst, miss)
	}
	t.Logf("%d cases; worst difference/Tolerance %.2g", count, worst/1e-10)
}

// Their monopoles hear each other more strongly than the incident wave.
func TestResonantBubblesKeepTheirBoundaryConditions(t *testing.T) {
	t.Parallel()
	const minnaert = 0.0022
	spheres := cloud(7, gas)
	for _, frequency := range []float64{0.8 * minnaert, minnaert, 1.05 * minnaert} {
		p := must(cluster(withPulse(nil), spheres...).Mie(frequency))
		for i, s := range spheres {
			near, got := must(p.Total(tdmie.VelocityZ, justOutside(s, up)...)), must(must(p.Sphere(i)).Surface(tdmie.VelocityZ, up))[0]
			assert.InDelta(t, 0, cmplx.Abs(got/(2*near[0]-near[1])-1), 1e-11, fmt.Sprint(frequency, i))
		}
	}
	p := layeredParams(withPulse(tdmie.Gaussian{Center: minnaert, Bandwidth: minnaert}))
	p.TimeStep = 40
	assert.Less(t, boundaryMiss(must(must(tdmie.NewCluster(p, spheres[:4]...)).Reference(200)), spheres[:4], dice{rand.New(rand.NewPCG(1, 1))}), 1e-10)
}
