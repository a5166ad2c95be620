package tdmie

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// BoundaryData makes the sphere itself radiate. On a soft sphere the potential is Pattern·g, and on a
// rigid one the outward velocity is. Its incident field is zero, and what it radiates is Scattered.
//
// It costs one series for each degree in Pattern, whatever the band. With [History.Density] it gives
// the solutions of Vσ = Pattern·g on a soft sphere, and of Wμ = −Pattern·g on a rigid one.
type BoundaryData struct {
	// Pattern is a smooth function of the unit direction; nil is 1. Only the constructor calls it.
	Pattern func(direction r3.Vec) float64
	Pulse   Pulse
}

func (b BoundaryData) appendTo(waves []*wave, field string, t target) ([]*wave, error) {
	on, ok := t.body.vanishing()
	if !ok {
		return nil, invalid(field, "BoundaryData", "needs a soft or a rigid sphere; use NewSoft or NewRigid")
	}
	s := &surfaceSource{setting: t.setting, on: on, surfacePattern: surfacePattern{size: 1, strengths: []float64{1}, axis: r3.Vec{Z: 1}}}
	if b.Pattern != nil {
		if err := guard(field+".Pattern", func() error { return s.project(b.Pattern, field+".Pattern", t.tolerance) }); err != nil {
			return nil, err
		}
	}
	return s.appendWith(waves, b.Pulse, field, t)
}

// A Piston is a cap of a rigid sphere that vibrates, as a loudspeaker does. The outward velocity is g
// within Angle of Axis, and 0 elsewhere. Its incident field is zero, and what it radiates is Scattered.
//
// The jump at its rim makes the series converge slowly near the surface. Every point from 1.1 radii out
// is served, and nearer ones if the limits allow. The others, those on the surface among them, are
// refused unless Params.Degrees asks for a truncated series.
type Piston struct {
	Axis  r3.Vec
	Angle float64 // in radians, up to π
	Pulse Pulse
}

func (p Piston) appendTo(waves []*wave, field string, t target) ([]*wave, error) {
	axis, ok := unit(p.Axis)
	if !ok {
		return nil, badDirection(field+".Axis", p.Axis)
	}
	if !(p.Angle >= 1/math.Sqrt(maxMagnitude) && p.Angle <= math.Pi) {
		return nil, invalid(field+".Angle", p.Angle, "give the cap's half-angle in radians, above 0 and up to π")
	}
	if on, ok := t.body.vanishing(); !ok || on != traceD {
		return nil, invalid(field, "Piston", "needs a rigid sphere; use NewRigid")
	}
	area := math.Pow(math.Sin(p.Angle/2), 2)
	s := &surfaceSource{setting: t.setting, on: traceD, surfacePattern: surfacePattern{size: area, strengths: []float64{area}, axis: axis}, rough: p.Angle < math.Pi}
	// ½(2n+1)∫Pₙ over the cap is ½(2n+1)·sin²α·Pₙ′(cos α)/(n(n+1)), which does not cancel.
	rest := math.Pow(math.Cos(p.Angle/2), 2)
	v := legendreAt(2*area, 2*rest)
	for n := 1.0; s.rough && n < maxSeriesDegrees; n++ {
		v.raise(n-1, 1/n)
		s.strengths = append(s.strengths, 2*(2*n+1)*area*rest*v.dp/(n*(n+1)))
	}
	return s.appendWith(waves, p.Pulse, field, t)
}

// A surfaceSource prescribes the trace that otherwise vanishes, with a channel for each degree.
type surfaceSource struct {
	setting
	surfacePattern
	noField
	on    trace
	rough bool // whether the strengths go on for ever
}

func (s *surfaceSource) appendWith(waves []*wave, p Pulse, field string, t target) ([]*wave, error) {
	if t.name != "" {
		return nil, invalid(field, "a source on the surface", "it does not say which of several spheres radiates; use a PointSource, or one sphere")
	}
	c := coupling{kind: surfaceCoupling, axis: s.axis, on: s.on, strength: 1, strengths: s.strengths}
	if s.on == traceD {
		c.strength = s.radius
	}
	w, err := newWave(wave{source: s, name: field, coupling: c, rough: s.rough}, p, t)
	if err == nil && s.on == traceD && w.waveform.pressure != nil {
		err = invalid(field+".Pulse", "AsPressure", "the pulse of a rigid surface is its velocity; give that, or prescribe a pressure on a soft sphere")
	}
	return append(waves, w), err
}

// peaks returns those of a sphere that pulsates with the pattern's size, at the pulse's main frequency.
func (s *surfaceSource) peaks(g *signal) amplitudes {
	ka, size := g.mainFrequency()*s.transit, s.size*g.peak
	if s.on == traceD {
		size *= s.radius / math.Hypot(1, ka)
	}
	return amplitudes{size, size * ka, size * math.Hypot(1, ka)}
}

func (*surfaceSource) channels(n int) int { return n }

func (s *surfaceSource) degrees(float64, amplitudes, []spectralLine) (float64, Error) {
	return float64(len(s.strengths)), Error{}
}
