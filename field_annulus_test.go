package tdmie_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// So many radii are interpolated, and a few are not.
func TestManyRadiiMatchEachAlone(t *testing.T) {
	t.Parallel()
	var points, few []r3.Vec
	for i, direction := range randomDirections(12_000) {
		if points = append(points, r3.Scale(2*float64(i)/12_000, direction)); i%500 == 0 || i == 4201 {
			few = append(few, points[i])
		}
	}
	near := struckBy(tdmie.PointSource{Position: r3.Scale(1.3, up), Pulse: slowPulse})
	near.TimeStep = 0.4
	bubble := near
	bubble.Interior = tdmie.Medium{Density: 1e-3 * bubble.Exterior.Density, Speed: 0.2 * bubble.Exterior.Speed}
	for name, h := range map[string]*tdmie.History{
		"bubble":  must(must(tdmie.NewPenetrable(bubble)).Reference(60)),
		"marched": must(must(tdmie.NewPenetrable(near)).March(60)),
		"layers": must(layered(tdmie.Layer{Radius: 1, Material: oil}, tdmie.Layer{Radius: 0.7003, Material: steel},
			tdmie.Layer{Radius: 0.7001, Material: tissue}, tdmie.Layer{Radius: 0.1, Material: tdmie.Rigid}).Reference(60)),
		"off centre": must(cluster(withPulse(slowPulse), ball(r3.Scale(0.4, aside), 1, oil)).Reference(60)),
	} {
		h = must(h.At(14, 21.3))
		for _, q := range []tdmie.Quantity{tdmie.Pressure, tdmie.VelocityX} {
			all, alone := must(h.Total(q, points...)), must(h.Total(q, few...))
			for i, k := 0, 0; k < len(few); i++ {
				if points[i] == few[k] {
					assert.Less(t, distance(all.RowView(i), alone.RowView(k)), 1e-11*mat.Norm(alone, 2), "%s: %v at %v", name, q, few[k])
					k++
				}
			}
		}
	}
}
