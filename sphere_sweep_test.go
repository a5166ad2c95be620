package tdmie_test

import (
	"errors"
	"flag"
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

var (
	sweepCases     = flag.Int("sweep", 0, "run this many cases of the full sweep instead of the quick slice")
	sweepFirst     = flag.Int("sweep-first", 0, "the number, and seed, of the sweep's first case")
	sweepSize      = flag.Float64("sweep-ka", 300, "the largest ka of the full sweep")
	sweepWide      = flag.Bool("sweep-wide", false, "sweep all that the constructors accept, where refusals are no failure")
	sweepTolerance = flag.Float64("sweep-tolerance", 0, "use this Tolerance in every case of the sweep")
)

// A sweepCase is a random problem from the supported range.
type sweepCase struct {
	kind    string
	params  tdmie.Params
	steps   int
	ka      float64
	nearest r3.Vec // the point of the surface that the wave strikes first
	points  []r3.Vec
	strike  []float64 // close instants, over which the pulse passes nearest
	label   string
}

type dice struct{ *rand.Rand }

func (d dice) logUniform(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

func (d dice) direction() r3.Vec {
	return r3.Unit(r3.Vec{X: d.NormFloat64(), Y: d.NormFloat64(), Z: d.NormFloat64()})
}

// pulse returns a pulse whose band ends at the frequency top, and how long it lasts.
func (d dice) pulse(top float64) (tdmie.Pulse, float64) {
	if d.IntN(6) == 0 { // white noise, cut off abruptly
		s := tdmie.Samples{Values: make([]float64, 1+d.IntN(40)), Rate: top / 0.6}
		for i := range s.Values {
			s.Values[i] = d.NormFloat64()
		}
		return s, 60 / s.Rate
	}
	ratio := float64(min(d.IntN(4), 1)) * d.logUniform(0.1, 10) // Center/Bandwidth
	g := tdmie.Gaussian{Bandwidth: top / (ratio + 2.3), Amplitude: d.logUniform(1e-6, 1e6)}
	g.Center = ratio * g.Bandwidth
	length := 16 * 3 / (2 * math.Pi * g.Bandwidth)
	switch d.IntN(6) {
	case 0:
		g.Phase, g.Delay = 2*math.Pi*d.Float64(), (d.Float64()-0.6)*length/2
	case 1:
		g.Derivative = 1 + d.IntN(4)
	case 2:
		f := func(t float64) float64 { value, _ := gaussian(g, t); return value }
		return tdmie.Func{F: f, Start: -length / 16, End: length * 17 / 16, MaxFrequency: top}, length
	}
	return g, length
}

func newSweepCase(seed int, largest float64) sweepCase {
	d := dice{rand.New(rand.NewPCG(uint64(seed), 1))}
	c := sweepCase{kind: []string{"soft", "rigid", "penetrable", "penetrable"}[d.IntN(4)], steps: 200 + d.IntN(400)}
	p := tdmie.Params{Radius: d.logUniform(1e-6, 10), Exterior: tdmie.Medium{Density: d.logUniform(1, 1e4), Speed: d.logUniform(100, 5000)}}
	density, speed := d.logUniform(1e-5, 1e5), d.logUniform(0.05, 20)
	smallest := 1e-3
	if *sweepWide {
		density, speed, smallest = d.logUniform(1e-15, 1e15), d.logUniform(0.01, 100), 1e-6
	}
	if c.kind != "penetrable" {
		density, speed = 1, 1
	}
	p.Interior = tdmie.Medium{Density: density * p.Exterior.Density, Speed: speed * p.Exterior.Speed}
	p.Tolerance = 1e-10
	if loose := d.logUniform(1e-11, 1e-3); d.IntN(2) == 0 {
		p.Tolerance = loose
	}
	if *sweepTolerance != 0 {
		p.Tolerance = *sweepTolerance
	}
	transit := p.Radius / p.Exterior.Speed
	c.ka = d.logUniform(smallest, largest*min(speed, 1))
	pulse, length := d.pulse(c.ka / (2 * math.Pi * transit))
	axis, distance, lead := d.direction(), math.Inf(1), -transit
	c.nearest, p.Incident = r3.Scale(p.Radius, axis), tdmie.PlaneWave{Direction: r3.Scale(-1, axis), Pulse: pulse}
	if d.IntN(3) == 0 {
		distance = 1 + d.logUniform(15/largest, 100)
		p.Incident = tdmie.PointSource{Position: r3.Scale(distance, c.nearest), Pulse: pulse}
		lead = (distance - 1) * transit
	}
	for j := range 1000 {
		c.strike = append(c.strike, lead+length*float64(j)/1000)
	}
	length += max(lead, 0)
	p.TimeStep = (length + 4*transit) * d.logUniform(1, 4) / float64(c.steps)
	if room := largest / max(c.ka/min(speed, 1), 1); c.kind == "penetrable" && distance > 2 && d.IntN(2) == 0 {
		p.TimeStep *= d.logUniform(1, room) // let it ring
	}
	c.strike = slices.DeleteFunc(c.strike, func(t float64) bool { return t > float64(c.steps-1)*p.TimeStep })
	c.points = []r3.Vec{c.nearest, r3.Scale(-1, c.nearest)}
	for _, r := range []float64{d.logUniform(1e-12, 1), d.Float64(), 1 - d.logUniform(1e-12, 0.1), 1 + d.logUniform(1e-12, 0.04), d.logUniform(1, 10)} {
		c.points = append(c.points, r3.Scale(r*p.Radius, d.direction()))
	}
	if density < 1e-5 { // the interior may be refused
		c.points = slices.DeleteFunc(c.points, func(x r3.Vec) bool { return r3.Norm(x) < (1-1e-14)*p.Radius })
	}
	c.params = p
	c.label = fmt.Sprintf("case %d: %s, ka %.2g, density %.2g, speed %.2g, source at %.3g, %T, Tolerance %.1g",
		seed, c.kind, c.ka, density, speed, distance, pulse, p.Tolerance)
	return c
}

// tightest returns the Reference at a thousandth of the tolerance, or as near as it accepts.
func (c sweepCase) tightest() (*tdmie.History, error) {
	p := c.params
	for p.Tolerance = max(p.Tolerance/1000, 1e-13); ; p.Tolerance *= 2 {
		s, err := kinds[c.kind](p)
		var h *tdmie.History
		if err == nil {
			h, err = s.Reference(c.steps)
		}
		if err == nil || 2*p.Tolerance > c.params.Tolerance/2 {
			return h, err
		}
	}
}

// miss returns the largest error of got, as the package documentation defines
// it, and where it is. It takes the peaks within the window, which is stricter.
func (c sweepCase) miss(got, want *tdmie.History) (worst float64, where string, err error) {
	note := func(name string, got, want *mat.Dense, scale func(row int) float64) {
		for i := range c.points {
			if e := distance(got.RowView(i), want.RowView(i)) / max(scale(i), peak(want.RowView(i))); e > worst {
				worst, where = e, fmt.Sprintf("%s at %.3g radii", name, r3.Norm(c.points[i])/c.params.Radius)
			}
		}
	}
	for _, q := range quantities[:4] {
		incident := peak(must(must(want.At(c.strike...)).Incident(min(q, tdmie.RadialVelocity), c.nearest)))
		surface, field := must(want.Surface(q, c.points...)), must(want.Scattered(q, c.points...))
		scattered, err := got.Scattered(q, c.points...)
		if err != nil {
			return 0, "", err
		}
		surfaceScale, fieldScale := surface, field
		if q > tdmie.RadialVelocity {
			surfaceScale, fieldScale = must(want.Surface(tdmie.RadialVelocity, c.points...)), must(want.Scattered(tdmie.RadialVelocity, c.points...))
		}
		note("surface "+q.String(), must(got.Surface(q, c.points...)), surface,
			func(i int) float64 { return max(incident, peak(surfaceScale.RowView(i))) })
		note("scattered "+q.String(), scattered, field, func(i int) float64 {
			return max(incident*min(1, c.params.Radius/r3.Norm(c.points[i])), peak(fieldScale.RowView(i)))
		})
		if q == tdmie.Potential {
			note("far field", must(got.FarField(c.points...)), must(want.FarField(c.points...)),
				func(int) float64 { return incident * c.params.Radius })
		}
	}
	return worst, where, nil
}

// One case has a bubble's resonance just beyond the band, and two a point at a bubble's centre.
func TestHardCasesOfTheSweep(t *testing.T) {
	for _, seed := range []int{25568, 21104, 9766} {
		c := newSweepCase(seed, 8)
		for _, method := range methods {
			worst, where, err := c.miss(must(method.solve(must(kinds[c.kind](c.params)), c.steps)), must(c.tightest()))
			require.NoError(t, err)
			assert.Less(t, worst, c.params.Tolerance/2, "%s: %s: %s", c.label, method.name, where)
		}
	}
}

// TestSweep checks March, and Reference too, against Reference at its tightest.
func TestSweep(t *testing.T) {
	count, largest := 60, 30.0
	if *sweepCases > 0 {
		count, largest = *sweepCases, *sweepSize
	}
	misses, refused := make([][]float64, len(methods)), make([]int, len(methods))
	unchecked := 0
	for seed := *sweepFirst; seed < *sweepFirst+count; seed++ {
		c := newSweepCase(seed, largest)
		want, err := c.tightest()
		if errors.Is(err, tdmie.ErrAccuracy) || errors.Is(err, tdmie.ErrLimit) {
			unchecked++
			t.Logf("%s: nothing to check against: %v", c.label, err)
			continue
		}
		require.NoError(t, err, c.label)
		s := must(kinds[c.kind](c.params))
		for i, method := range methods {
			start := time.Now()
			got, err := method.solve(s, c.steps)
			worst, where := 0.0, ""
			if err == nil {
				worst, where, err = c.miss(got, want)
			}
			if errors.Is(err, tdmie.ErrAccuracy) || errors.Is(err, tdmie.ErrLimit) {
				refused[i]++
				t.Logf("%s: %s refused: %v", c.label, method.name, err)
				continue
			}
			require.NoError(t, err, c.label)
			took := time.Since(start)
			assert.LessOrEqual(t, worst, c.params.Tolerance, "%s: %s: %s", c.label, method.name, where)
			if worst > c.params.Tolerance/10 || took > 5*time.Second {
				t.Logf("%s: %s took %.1f s and used %.2f of the tolerance in %s", c.label, method.name, took.Seconds(), worst/c.params.Tolerance, where)
			}
			misses[i] = append(misses[i], worst/c.params.Tolerance)
		}
	}
	for i, method := range methods {
		if !*sweepWide {
			assert.LessOrEqual(t, refused[i]+unchecked, count/100, method.name)
		}
		require.NotEmpty(t, misses[i])
		slices.Sort(misses[i])
		at := func(quantile float64) float64 { return misses[i][int(quantile*float64(len(misses[i])-1))] }
		t.Logf("%s: %d solved, %d refused; error/Tolerance: median %.2g, 99%% %.2g, worst %.2g",
			method.name, len(misses[i]), refused[i], at(0.5), at(0.99), at(1))
	}
}
