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

// An awkwardPulse is a pulse of the kind that users bring, with another route to its answer.
type awkwardPulse struct {
	name      string
	pulse     tdmie.Pulse
	exact     formula       // nil if it has no closed form
	parts     []tdmie.Pulse // that add up to it and are easy to solve; nil if there are none
	length    float64       // it lies between 0 and this
	tolerance float64
	spread    float64   // how many times its main frequency the pressure needs
	marks     []float64 // the instants of its corners, if any
}

// stretched returns amplitude·f(t/unit).
func (f formula) stretched(amplitude, unit float64) formula {
	return func(t float64) (float64, float64) {
		v, r := f(t / unit)
		return amplitude * v, amplitude * r / unit
	}
}

// burst returns so many cycles of unit period under the window sinᵖ.
func burst(cycles, p float64) formula {
	return func(t float64) (float64, float64) {
		if t <= 0 || t >= cycles {
			return 0, 0
		}
		s, c := math.Sincos(math.Pi * t / cycles)
		sin, cos := math.Sincos(2 * math.Pi * t)
		return math.Pow(s, p) * sin, math.Pi * math.Pow(s, p-1) * (p*c*sin/cycles + 2*s*cos)
	}
}

// awkward returns a pulse whose main content ends near the frequency 1/unit.
func (d dice) awkward(unit float64) awkwardPulse {
	amplitude, tolerance := d.logUniform(1e-6, 1e6), 1e-10
	if d.IntN(2) == 0 {
		tolerance = d.logUniform(1e-10, 1e-3)
	}
	g := tdmie.Gaussian{Bandwidth: 0.5 / unit, Center: float64(d.IntN(2)) * 0.5 / unit, Amplitude: amplitude}
	sigma := 3 / (2 * math.Pi * g.Bandwidth)
	g.Delay = sigma
	a := awkwardPulse{exact: gaussians(g), parts: []tdmie.Pulse{g}, length: 18 * sigma, tolerance: tolerance, spread: 1}
	switch d.IntN(6) {
	case 0:
		p := float64(3 + d.IntN(6))
		a = awkwardPulse{name: fmt.Sprint("corner t^", p), length: (20 + 2*p) * unit, marks: []float64{0}, tolerance: max(tolerance, math.Pow(100, 1-p))}
		a.spread = math.Pow(a.tolerance, 1/(1-p))
		a.exact = corner(p, complex(-2, float64(d.IntN(2))*3)).stretched(amplitude, unit)
		a.pulse = tdmie.Func{F: a.exact.value, End: a.length, MaxFrequency: d.logUniform(3, 30) / unit}
	case 1:
		p, cycles := float64(2+2*d.IntN(3)), float64(2+d.IntN(5))
		a = awkwardPulse{name: fmt.Sprint("burst sin^", p), length: cycles * unit, marks: []float64{0, cycles * unit}, tolerance: max(tolerance, math.Pow(100, -p))}
		a.spread = math.Pow(a.tolerance, -1/p)
		a.exact = burst(cycles, p).stretched(amplitude, unit)
		a.pulse = tdmie.Func{F: a.exact.value, End: a.length, MaxFrequency: d.logUniform(4, 30) / unit}
	case 2:
		half := math.Sqrt(-2*math.Log(tolerance/20)) * sigma
		a.name = "mean declaration"
		a.pulse = tdmie.Func{F: a.exact.value, Start: 9*sigma - half, End: 9*sigma + half, MaxFrequency: (g.Center + g.Bandwidth) * d.logUniform(1, 100)}
	case 3:
		a.name = "generous declaration"
		a.pulse = tdmie.Func{F: a.exact.value, Start: -d.logUniform(1, 300) * sigma, End: a.length * d.logUniform(1, 20), MaxFrequency: d.logUniform(2, 30) / unit}
	case 4:
		recording, step := sampled(a.exact, 0, a.length, d.logUniform(5, 40)/unit), amplitude*math.Ldexp(1, -12-d.IntN(36))
		residual := recording
		residual.Values = slices.Clone(recording.Values)
		for k, v := range recording.Values {
			recording.Values[k] = step * math.Round(v/step)
			residual.Values[k] = recording.Values[k] - v
		}
		a.name, a.pulse, a.exact, a.parts, a.spread = "quantised", recording, nil, append(a.parts, residual), recording.Rate*unit
	default:
		quick := tdmie.Gaussian{Center: d.logUniform(3, 30) / unit, Amplitude: amplitude * min(tolerance*d.logUniform(1e-3, 1e3), 1e-3)}
		quick.Bandwidth, quick.Delay = quick.Center*d.logUniform(0.3, 1), (0.1+0.5*d.Float64())*a.length
		a.name, a.exact, a.parts = "two scales", gaussians(g, quick), append(a.parts, quick)
		a.spread = 3 * quick.Center * unit
		if a.pulse = sampled(a.exact, 0, a.length, 11*quick.Center); d.IntN(2) == 0 {
			a.pulse = tdmie.Func{F: a.exact.value, End: a.length, MaxFrequency: quick.Center * d.logUniform(0.5, 3)}
		}
	}
	return a
}

// A signalCase is an awkward pulse on a random sphere, in random units.
type signalCase struct {
	awkwardPulse
	kind, label  string
	params       tdmie.Params
	wave         func(tdmie.Pulse) tdmie.Incident
	nearest      r3.Vec
	points       []r3.Vec
	instants     []float64
	lead         float64
	plane, rough bool
	scales       []float64 // of Tolerance, by quantity, if there is no incident wave to take them from
}

const signalSteps = 150

func newSignalCase(seed int) signalCase {
	d := dice{rand.New(rand.NewPCG(uint64(seed), 5))}
	unit := d.logUniform(1e-8, 10)
	c := signalCase{awkwardPulse: d.awkward(unit), kind: []string{"soft", "rigid", "penetrable"}[d.IntN(3)]}
	ka := min(d.logUniform(0.3, 30)/c.spread, 4)
	p, transit := tdmie.Params{Exterior: tdmie.Medium{Density: d.logUniform(1, 1e4), Speed: d.logUniform(100, 5000)}}, ka*unit/(2*math.Pi)
	p.Radius = transit * p.Exterior.Speed
	p.Interior = tdmie.Medium{Density: d.logUniform(1e-3, 1e3) * p.Exterior.Density, Speed: d.logUniform(0.3, 4) * p.Exterior.Speed}
	if c.parts == nil && d.IntN(3) == 0 {
		c.kind, p.Interior = "penetrable", p.Exterior
	}
	axis := d.direction()
	c.nearest, c.lead, c.plane = r3.Scale(p.Radius, axis), -transit, true
	c.wave = func(g tdmie.Pulse) tdmie.Incident { return tdmie.PlaneWave{Direction: r3.Scale(-1, axis), Pulse: g} }
	if distance := d.logUniform(2, 30); d.IntN(3) == 0 {
		c.wave = func(g tdmie.Pulse) tdmie.Incident {
			return tdmie.PointSource{Position: r3.Scale(distance, c.nearest), Pulse: g}
		}
		c.lead, c.plane = (distance-1)*transit, false
	}
	c.params = p
	c.vary(d, axis, unit)
	p.Incident, p.Tolerance, p.TimeStep = c.wave(c.pulse), c.tolerance, (c.lead+c.length+6*transit)/(signalSteps-2)
	if f, ok := c.pulse.(tdmie.Func); ok && c.plane && f.MaxFrequency > 0 && ka*f.MaxFrequency*c.length < 100 && c.spread < 20 && (c.name == "mean declaration" || c.marks != nil) {
		c.name += " as a Wave"
		p.Incident = tdmie.Wave{Field: func(x r3.Vec, t float64) (float64, r3.Vec) {
			g, rate := c.exact(t + r3.Dot(axis, x)/p.Exterior.Speed)
			return g, r3.Scale(rate/p.Exterior.Speed, axis)
		}, Start: -transit, End: c.length + transit, MaxFrequency: f.MaxFrequency}
	}
	c.points = []r3.Vec{c.nearest, r3.Scale(-1.5, c.nearest), r3.Scale(0.5*p.Radius, d.direction()), r3.Scale(d.logUniform(1, 5)*p.Radius, d.direction())}
	for i := 0; c.rough && i < len(c.points); i++ {
		c.points[i] = r3.Scale(d.logUniform(1.1, 3)*p.Radius/r3.Norm(c.points[i]), c.points[i])
	}
	for j := range signalSteps {
		c.instants = append(c.instants, c.lead+(float64(signalSteps-1)*p.TimeStep-c.lead)*float64(j)/signalSteps)
	}
	for _, mark := range c.marks {
		for j := range 41 { // ever closer to the corner, from each side
			c.instants = append(c.instants, c.lead+mark+math.Copysign(transit*math.Pow(0.6, math.Abs(float64(j-20))), float64(j-20)), c.lead+mark)
		}
	}
	c.params = p
	c.label = fmt.Sprintf("case %d: %s, %s, ka %.2g, Tolerance %.1g", seed, c.kind, c.name, ka, c.tolerance)
	return c
}

// vary gives some cases their pulse in another form, or a source on the surface.
func (c *signalCase) vary(d dice, axis r3.Vec, unit float64) {
	p, wave := c.params, c.wave
	f, isFunc := c.pulse.(tdmie.Func)
	switch choice := d.IntN(12); {
	case choice == 0:
		c.name, c.plane, c.wave = c.name+", as a pressure", false, func(g tdmie.Pulse) tdmie.Incident { return wave(tdmie.AsPressure(g)) }
	case choice == 1 && c.name != "mean declaration": // whose cut tail LowPass would keep
		cutoff := d.logUniform(1, 4) / unit
		c.name, c.plane, c.wave = c.name+", low-passed", false, func(g tdmie.Pulse) tdmie.Incident { return wave(tdmie.LowPass(g, cutoff)) }
		if c.parts != nil {
			c.parts = append([]tdmie.Pulse{}, c.parts[:1]...)
			c.pulse = sampled(gaussians(c.parts[0].(tdmie.Gaussian)), 0, c.length, 9/unit)
		}
	case choice == 2 && isFunc:
		f.End, f.MaxFrequency = math.Inf(1), f.MaxFrequency*float64(d.IntN(2))
		c.name, c.pulse = c.name+", endless", f
	case choice < 6 && choice > 2 && c.kind != "penetrable" && c.exact != nil:
		value, rate := c.exact.peaks(c.length)
		a, ka, size := p.Radius, rate/value*p.Radius/p.Exterior.Speed, value
		pattern := func(x r3.Vec) float64 { return math.Exp(r3.Dot(x, axis) - 1) }
		c.name, c.wave = c.name+", as boundary data", func(g tdmie.Pulse) tdmie.Incident { return tdmie.BoundaryData{Pattern: pattern, Pulse: g} }
		if c.kind == "rigid" {
			size *= a / math.Hypot(1, ka)
		}
		if angle := d.logUniform(0.05, 3); c.kind == "rigid" && choice == 4 {
			c.name, c.wave = c.name+" on a cap", func(g tdmie.Pulse) tdmie.Incident { return tdmie.Piston{Axis: axis, Angle: angle, Pulse: g} }
			c.rough, size = true, size*math.Pow(math.Sin(angle/2), 2)
		} else if c.kind == "rigid" && choice == 5 {
			c.name, c.wave = c.name+" at a point", func(g tdmie.Pulse) tdmie.Incident { return tdmie.PointSource{Position: c.nearest, Pulse: g} }
			c.rough, size = true, value/(4*math.Pi*a)
		}
		c.lead, c.plane, c.scales = 0, false, []float64{size, size * p.Exterior.Density * rate / value, size * max(1, ka) / a}
	}
}

// signalOutputs are the ways in which a case is read, each with the quantity that scales it.
var signalOutputs = func() (list []signalOutput) {
	for _, q := range quantities[:3] {
		list = append(list,
			signalOutput{"surface " + q.String(), q, func(h *tdmie.History, x []r3.Vec) (*mat.Dense, error) { return h.Surface(q, x...) }},
			signalOutput{"total " + q.String(), q, func(h *tdmie.History, x []r3.Vec) (*mat.Dense, error) { return h.Total(q, x...) }})
	}
	return append(list, signalOutput{"far field", tdmie.Potential, func(h *tdmie.History, x []r3.Vec) (*mat.Dense, error) {
		far, err := h.FarField(x...)
		if err == nil {
			far.Scale(1/r3.Norm(x[0]), far) // about the radius
		}
		return far, err
	}})
}()

type signalOutput struct {
	name string
	q    tdmie.Quantity
	read func(*tdmie.History, []r3.Vec) (*mat.Dense, error)
}

// truth returns the function that gives an output's right rows and its incident peak, or nil if
// there is no other route to them. The routes are the parts solved apart, the closed form for an
// invisible sphere, and else a thirtieth of the tolerance.
func (c signalCase) truth() func(o signalOutput) (*mat.Dense, float64) {
	p, parts := c.params, c.parts
	if p.Tolerance = max(p.Tolerance/1000, 1e-12); parts == nil {
		p.Tolerance, parts = c.tolerance/30, []tdmie.Pulse{c.pulse}
	}
	var histories []*tdmie.History
	for i, part := range parts {
		if p.Incident = c.wave(part); i > 0 { // a faint part needs few digits
			p.Tolerance = 1e-9
		}
		s, err := kinds[c.kind](p)
		if err != nil {
			return nil
		}
		histories = append(histories, must(must(s.Reference(signalSteps)).At(c.instants...)))
	}
	return func(o signalOutput) (*mat.Dense, float64) {
		sum, incident := mat.NewDense(len(c.points), len(c.instants), nil), mat.NewDense(1, len(c.instants), nil)
		if p.Interior == p.Exterior && c.plane && o.name[0] == 't' {
			return c.invisible(o.q)
		}
		for _, h := range histories {
			rows, err := o.read(h, c.points)
			if err == nil && c.scales != nil {
				sum.Add(sum, rows)
				incident.Set(0, 0, c.scales[o.q])
				continue
			}
			wave, err2 := h.Incident(o.q, c.nearest)
			if err != nil || err2 != nil {
				return nil, 0
			}
			sum.Add(sum, rows)
			incident.Add(incident, wave)
		}
		return sum, peak(incident)
	}
}

// invisible returns the plane wave itself.
func (c signalCase) invisible(q tdmie.Quantity) (*mat.Dense, float64) {
	m, axis := c.params.Exterior, r3.Unit(c.nearest)
	rows := mat.NewDense(len(c.points), len(c.instants), nil)
	rows.Apply(func(i, j int, _ float64) float64 {
		g, rate := c.exact(c.instants[j] + r3.Dot(axis, c.points[i])/m.Speed)
		return [...]float64{g, -m.Density * rate, rate / m.Speed * r3.Cos(axis, c.points[i])}[q]
	}, rows)
	return rows, peak(rows.RowView(0))
}

// TestSignalSweep holds every quantity to the tolerance, or to a refusal, on awkward pulses.
func TestSignalSweep(t *testing.T) {
	count := max(*sweepCases, 14)
	var ratios []float64
	refused := map[string]int{}
	for seed := *sweepFirst; seed < *sweepFirst+count; seed++ {
		c, start := newSignalCase(seed), time.Now()
		s, err := kinds[c.kind](c.params)
		truth := c.truth()
		if err != nil || truth == nil {
			refused["whole case"]++
			t.Logf("%s: left out: %v", c.label, err)
			continue
		}
		var histories []*tdmie.History
		for _, method := range methods {
			h, err := method.solve(s, signalSteps)
			require.NoError(t, err, c.label)
			histories = append(histories, must(h.At(c.instants...)))
		}
		for _, o := range signalOutputs {
			if c.rough && o.name[0] == 's' {
				continue
			}
			want, incident := truth(o)
			for k, h := range histories {
				got, err := o.read(h, c.points)
				if errors.Is(err, tdmie.ErrAccuracy) {
					refused[o.name]++
					assert.NotNil(t, c.marks, "%s: only a corner may be refused: %v", c.label, err)
					continue
				}
				require.NoError(t, err, c.label)
				if want == nil {
					refused["unchecked"]++
					continue
				}
				worst := 0.0
				for i := range c.points {
					worst = max(worst, distance(want.RowView(i), got.RowView(i))/max(incident, peak(want.RowView(i)))/c.tolerance)
				}
				assert.LessOrEqual(t, worst, 1.0, "%s: %s: %s", c.label, methods[k].name, o.name)
				ratios = append(ratios, worst)
			}
		}
		if took := time.Since(start); took > 2*time.Second {
			t.Logf("%s took %.0f s", c.label, took.Seconds())
		}
	}
	assert.LessOrEqual(t, refused["whole case"]+refused["surface Potential"], count/20)
	slices.Sort(ratios)
	at := func(quantile float64) float64 { return ratios[int(quantile*float64(len(ratios)-1))] }
	t.Logf("%d readings checked; error/Tolerance: median %.2g, 99%% %.2g, worst %.2g; refused: %v", len(ratios), at(0.5), at(0.99), at(1), refused)
}
