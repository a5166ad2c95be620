package tdmie_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// stack returns 1 to 20 layers in a medium, down to 1e-4 of the radius thick. A third of the stacks
// are lossy, at the frequency that goes with their slowest speed.
func (d dice) stack(radius float64, in tdmie.Medium, frequency func(slowest float64) float64) (layers []tdmie.Layer) {
	count, lossy := int(d.logUniform(1, 21)), d.IntN(3) == 0
	slowest := in.Speed
	for r := radius; len(layers) < count; r -= min(radius*d.logUniform(1e-4, 1), r*(0.2+0.6*d.Float64())) {
		speed, density := in.Speed*d.logUniform(0.5, 5), in.Density*d.logUniform(0.3, 20)
		var m tdmie.Material = tdmie.Solid{Density: density, Speed: speed, ShearSpeed: speed * d.logUniform(0.2, 0.7)}
		switch choice := d.IntN(8); {
		case choice == 0:
			m = tdmie.Fluid{Density: in.Density * d.logUniform(1e-3, 1e-2), Speed: in.Speed * d.logUniform(0.2, 0.5)}
		case choice < 4:
			m = tdmie.Fluid{Density: density, Speed: speed}
		}
		if s, ok := m.(tdmie.Solid); ok {
			slowest = min(slowest, s.ShearSpeed)
		} else {
			slowest = min(slowest, m.(tdmie.Fluid).Speed)
		}
		if layers = append(layers, tdmie.Layer{Radius: r, Material: m}); r < 1e-3*radius {
			break
		}
	}
	f := frequency(slowest)
	for i := 0; lossy && i < len(layers); i++ {
		power, tangent := 1+d.Float64(), d.logUniform(1e-3, 0.1)
		loss := func(speed float64) tdmie.Loss {
			return tdmie.Loss{Attenuation: tangent * 2 * math.Pi * f / speed, Frequency: f, Power: power}
		}
		switch m := layers[i].Material.(type) {
		case tdmie.Fluid:
			m.Loss = loss(m.Speed)
			layers[i].Material = m
		case tdmie.Solid:
			m.Loss, m.ShearLoss = loss(m.Speed), loss(m.ShearSpeed)
			layers[i].Material = m
		}
	}
	if last := len(layers) - 1; last > 0 && d.IntN(3) == 0 {
		_, fluid := layers[last-1].Material.(tdmie.Fluid)
		if layers[last].Material = []tdmie.Impedance{tdmie.Soft, tdmie.Rigid}[d.IntN(2)]; fluid && d.IntN(2) == 0 {
			layers[last].Material = tdmie.Impedance(in.Density * in.Speed * d.logUniform(0.01, 100))
		}
	}
	return layers
}

// TestLayeredSweep compares March with Reference at the default tolerance, outside and at a point in a
// random layer. ka is that of the slowest wave, at the top of the band.
func TestLayeredSweep(t *testing.T) {
	const steps = 200
	count, largest := 10, 5.0
	if *sweepCases > 0 {
		count, largest = *sweepCases, min(*sweepSize, 100)
	}
	var ratios []float64
	refused := map[string]int{}
	for seed := *sweepFirst; seed < *sweepFirst+count; seed++ {
		d, start := dice{rand.New(rand.NewPCG(uint64(seed), 14))}, time.Now()
		a, ka := d.logUniform(1e-6, 10), d.logUniform(1e-2, largest)
		p, pulse := tdmie.Params{Exterior: tdmie.Medium{Density: d.logUniform(1, 1e4), Speed: d.logUniform(100, 5000)}}, tdmie.Gaussian{}
		layers := d.stack(a, p.Exterior, func(slowest float64) float64 {
			ratio := float64(d.IntN(3))
			pulse.Bandwidth = ka * slowest / (2 * math.Pi * a * (ratio + 2.3))
			pulse.Center = ratio * pulse.Bandwidth
			return pulse.Center + pulse.Bandwidth/2
		})
		axis, lead := d.direction(), 0.0
		if p.Incident = (tdmie.PlaneWave{Direction: r3.Scale(-1, axis), Pulse: pulse}); d.IntN(4) == 0 {
			lead = d.logUniform(3, 30) * a
			p.Incident = tdmie.PointSource{Position: r3.Scale(lead, axis), Pulse: pulse}
		}
		p.TimeStep = (d.logUniform(8, 16)/pulse.Bandwidth + (lead+4*a)/p.Exterior.Speed) / steps
		i, inner := d.IntN(len(layers)), 0.0
		if i+1 < len(layers) {
			inner = layers[i+1].Radius
		}
		points := []r3.Vec{r3.Scale(a, d.direction()), r3.Scale(2*a, d.direction()), r3.Scale(inner+d.Float64()*(layers[i].Radius-inner), d.direction())}
		label := fmt.Sprintf("case %d: %d layers, ka %.2g", seed, len(layers), ka)
		s, err := tdmie.NewLayered(p, layers...)
		require.NoError(t, err, label)

		var fields [2][]*mat.Dense
		var incident []float64
		for k, method := range methods {
			h, err := method.solve(s, steps)
			for _, q := range quantities[1:4] {
				var rows *mat.Dense
				if err == nil {
					rows, err = h.Total(q, points...)
					fields[k], incident = append(fields[k], rows), append(incident, peak(must(h.Incident(min(q, tdmie.RadialVelocity), r3.Scale(a, axis)))))
				}
			}
			if errors.Is(err, tdmie.ErrAccuracy) || errors.Is(err, tdmie.ErrLimit) {
				refused[method.name]++
				t.Logf("%s: %s refused: %v", label, method.name, err)
				fields[k], err = nil, nil
			}
			require.NoError(t, err, label)
		}
		if fields[0] == nil || fields[1] == nil {
			continue
		}
		worst := 0.0
		for q, want := range fields[1] {
			for i := range points {
				scale := max(incident[q], peak(want.RowView(i)), peak(fields[1][min(q, 1)].RowView(i)))
				worst = max(worst, distance(want.RowView(i), fields[0][q].RowView(i))/scale/1e-10)
			}
		}
		assert.LessOrEqual(t, worst, 1.0, label)
		if ratios = append(ratios, worst); worst > 0.3 || time.Since(start) > 10*time.Second {
			t.Logf("%s took %.0f s and used %.2f of the tolerance", label, time.Since(start).Seconds(), worst)
		}
	}
	assert.LessOrEqual(t, refused["Reference"], count/100)
	assert.LessOrEqual(t, refused["March"], count/20)
	slices.Sort(ratios)
	at := func(quantile float64) float64 { return ratios[int(quantile*float64(len(ratios)-1))] }
	t.Logf("%d compared; difference/Tolerance: median %.2g, 99%% %.2g, worst %.2g; refused: %v", len(ratios), at(0.5), at(0.99), at(1), refused)
}
