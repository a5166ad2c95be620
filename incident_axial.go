package tdmie

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/spatial/r3"
)

// A PlaneWave is the potential g(t − d·x/v), where d is Direction normalised.
type PlaneWave struct {
	Direction r3.Vec // of travel
	Pulse     Pulse
}

func (p PlaneWave) appendTo(waves []*wave, field string, t target) ([]*wave, error) {
	d, ok := unit(p.Direction)
	if !ok {
		return nil, badDirection(field+".Direction", p.Direction)
	}
	a := &axialSource{setting: t.setting, coupling: coupling{axis: r3.Scale(-1, d), strength: 1}, name: field}
	return a.appendWith(waves, p.Pulse, r3.Dot(d, t.center)/t.exterior.Speed-t.transit, t)
}

// A PointSource is the potential g(t − R/v)/(4πR), where R is the distance from
// Position. It must lie outside the sphere. At a distance of 1+δ radii from the
// centre it needs about 35/δ degrees.
//
// It may also lie on the surface of a rigid sphere, to rounding, as in a reciprocal head-related
// transfer function. Its points are then served as a [Piston]'s are, and Tolerance refers to its
// peak at a distance of one radius.
type PointSource struct {
	Position r3.Vec
	Pulse    Pulse
}

func (p PointSource) appendTo(waves []*wave, field string, t target) ([]*wave, error) {
	ray := r3.Sub(p.Position, t.center)
	distance := r3.Norm(ray)
	a := &axialSource{setting: t.setting, name: field, position: p.Position}
	a.axis, _ = unit(ray)
	on, opaque := t.body.vanishing()
	a.touching = opaque && on == traceD && t.name == "" && math.Abs(distance/t.radius-1) <= t.rounding(p.Position)
	if a.touching && distance < t.radius {
		distance, a.position = t.radius, t.onSurface(a.axis)
	}
	if !a.touching && !(distance > t.radius && finiteVec(p.Position)) {
		return nil, invalid(field+".Position", p.Position, fmt.Sprintf(
			"give a finite point outside %s, whose radius is %g, or on the surface of a lone rigid one", cmp.Or(t.name, "the sphere"), t.radius))
	}
	if err := checkNumber(field+".Position", distance); err != nil {
		return nil, err
	}
	a.closeness, a.strength = t.radius/distance, 1/(4*math.Pi*distance)
	return a.appendWith(waves, p.Pulse, (distance-t.radius)/t.exterior.Speed, t)
}

// An axialSource is a point, which for a plane wave is infinitely far away. Its channel
// of degree n has the pattern Pₙ(axis·direction).
type axialSource struct {
	setting
	coupling
	name     string
	position r3.Vec
	touching bool // whether it lies on the surface
}

// appendWith appends the wave of a pulse that takes the time lead to reach the sphere.
func (a *axialSource) appendWith(waves []*wave, p Pulse, lead float64, t target) ([]*wave, error) {
	w, err := newWave(wave{source: a, name: a.name, coupling: a.coupling, lead: lead, rough: a.touching}, p, t)
	return append(waves, w), err
}

// peaks returns those at the nearest point of the sphere or, if the source lies there, at the centre.
func (a *axialSource) peaks(g *signal) amplitudes {
	gap := max(1-a.closeness, epsilon)
	if a.touching {
		gap = 1
	}
	potential, rate := a.strength/gap*g.peak, a.strength/gap*g.peakRate*a.transit
	return amplitudes{potential, rate, max(rate, potential*a.closeness/gap)}
}

func (*axialSource) channels(n int) int { return n }

func (a *axialSource) degrees(level float64, peaks amplitudes, spectrum []spectralLine) (float64, Error) {
	if peaks.velocity > 0 { // a slow wave's velocity is a small difference
		level *= min(peaks.velocity/peaks.potential, 1)
	}
	var count, top float64
	for _, l := range spectrum {
		count, top = max(count, degreesAt(l.frequency, a.closeness, level/l.amplitude)), max(top, l.frequency)
	}
	if count > 2*degreesAt(top, 0, level) {
		return count, Error{Field: a.name + ".Position", Value: fmt.Sprintf("%+v", a.position),
			Advice: fmt.Sprintf("move the source, now at %.8g radii, away from the surface", 1/a.closeness)}
	}
	return count, tooLarge(a.radius, top)
}

func (a *axialSource) pattern(dst []float64, direction r3.Vec, tangent *r3.Vec) {
	zonalPattern(dst, a.axis, direction, tangent)
}

func (a *axialSource) mode(n, m int, add func(int, complex128)) { add(n, zonalMode(n, m, a.axis)) }

// local returns an observable at a point as value·g + rate·g′, after a delay.
func (a *axialSource) local(o observable, point r3.Vec) (value, rate, delay float64, err error) {
	speed := a.exterior.Speed
	if a.closeness == 0 {
		return o.value, o.rate + r3.Dot(o.along, a.axis)/speed, -r3.Dot(a.axis, point) / speed, nil
	}
	ray := r3.Sub(point, a.position)
	distance := r3.Norm(ray)
	if distance <= epsilon*a.radius {
		return 0, 0, 0, invalid("points", point, "the incident wave is infinite at its source; leave this point out, or ask for Scattered")
	}
	spread, outward := 1/(4*math.Pi*distance), r3.Dot(o.along, ray)/distance
	return spread * (o.value - outward/distance), spread * (o.rate - outward/speed), distance / speed, nil
}

func (a *axialSource) delay(point r3.Vec) float64 {
	_, _, delay, _ := a.local(observable{}, point)
	return delay
}

func (a *axialSource) field(dst []float64, g *signal, o observable, point r3.Vec, times []float64, shift float64) error {
	value, rate, delay, err := a.local(o, point)
	if err != nil {
		return err
	}
	start := g.start + (delay - shift)
	for order, factor := range [2]float64{value, rate} {
		if factor != 0 {
			g.add([][]float64{dst}, order, factor, func(j int) float64 { return times[j] - start })
		}
	}
	return nil
}

func (a *axialSource) phasor(o observable, point r3.Vec, omega float64) (complex128, error) {
	value, rate, delay, err := a.local(o, point)
	return complex(value, rate*omega) * cmplx.Rect(1, -omega*delay), err
}
