package tdmie_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// Rounding in the monopole of a light sphere rings at its interior resonances, which
// are silent on the surface. The listed seeds are cases where that exceeds the
// tolerance up to 24 times in the first recipe that serves the surface.
func TestVelocityInsideLightSpheres(t *testing.T) {
	seeds, refused := []uint64{74, 107, 298, 886, 984, 1084, 1379, 1419, 2228, 2786}, 0
	for seed := range uint64(60) {
		seeds = append(seeds, seed)
	}
	points := []r3.Vec{r3.Scale(0.99, aside), r3.Scale(0.4, up), r3.Scale(0.1, aside)}
	for _, seed := range seeds {
		d := dice{rand.New(rand.NewPCG(seed, 9))}
		speed, density := d.logUniform(0.05, 20), d.logUniform(1e-5, 1)
		ka, ratio := d.logUniform(0.01, 5)*min(speed, 1), float64(d.IntN(3)/2)
		bandwidth := ka / (2 * math.Pi * (2.3 + ratio))
		p := struckBy(withPulse(tdmie.Gaussian{Center: ratio * bandwidth, Bandwidth: bandwidth}))
		p.Interior, p.TimeStep, p.Degrees = tdmie.Medium{Density: density, Speed: speed}, d.logUniform(10, 100)/bandwidth/400, 2
		got, err := must(must(tdmie.NewPenetrable(p)).March(400)).Total(tdmie.RadialVelocity, points...)
		if errors.Is(err, tdmie.ErrAccuracy) {
			refused++
			continue
		}
		require.NoError(t, err)
		p.Tolerance = 3e-12
		series := must(must(tdmie.NewPenetrable(p)).Reference(400))
		want, incident := must(series.Total(tdmie.RadialVelocity, points...)), peak(must(series.Incident(tdmie.RadialVelocity, up)))
		for i := range points {
			assert.Less(t, distance(want.RowView(i), got.RowView(i))/max(incident, peak(want.RowView(i))), 1e-10, "seed %d", seed)
		}
	}
	assert.LessOrEqual(t, refused, 10)
	t.Logf("%d of %d refused", refused, len(seeds))
}

// The surface of this bubble moves 300 times as fast as the incident wave, but its centre does not.
func TestVelocityAtTheCentreOfABubble(t *testing.T) {
	p := struckBy(withPulse(tdmie.Gaussian{Bandwidth: 1e-3}))
	p.Interior, p.TimeStep = tdmie.Medium{Density: 2e-5, Speed: 0.1}, 50
	s := must(tdmie.NewPenetrable(p))
	summed, marched := must(s.Reference(400)), must(s.March(400))
	for _, r := range []float64{0, 1e-7, 1e-4} {
		x := r3.Scale(r, aside)
		assertClose(t, must(summed.Total(tdmie.VelocityZ, x)), must(marched.Total(tdmie.VelocityZ, x)), 1e-11, "velocity")
	}
}
