package tdmie

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Quantity is something to measure in a field.
type Quantity int

// The quantities, in terms of the potential φ and the local density ρ.
const (
	Potential      Quantity = iota // φ
	Pressure                       // −ρ·∂φ/∂t
	RadialVelocity                 // ∂φ/∂r; at the centre, along +z
	VelocityX                      // ∂φ/∂x
	VelocityY                      // ∂φ/∂y
	VelocityZ                      // ∂φ/∂z
)

func (q Quantity) String() string {
	if q.check() != nil {
		return fmt.Sprintf("Quantity(%d)", int(q))
	}
	return [...]string{"Potential", "Pressure", "RadialVelocity", "VelocityX", "VelocityY", "VelocityZ"}[q]
}

func (q Quantity) check() error {
	if q < Potential || q > VelocityZ {
		return invalid("quantity", int(q), "give Potential, Pressure, RadialVelocity, VelocityX, VelocityY or VelocityZ")
	}
	return nil
}

// axis returns the direction of a velocity component.
func (q Quantity) axis(outward r3.Vec) r3.Vec {
	return [...]r3.Vec{RadialVelocity: outward, VelocityX: {X: 1}, VelocityY: {Y: 1}, VelocityZ: {Z: 1}}[q]
}

// gauge returns how to read q off a wave in the exterior medium.
func (s *Solver) gauge(q Quantity, outward r3.Vec) gauge {
	switch q {
	case Potential:
		return gauge{value: 1}
	case Pressure:
		return gauge{rate: -s.exterior.Density}
	}
	return gauge{along: q.axis(outward)}
}

// An output is one of the things that a solution can be asked for.
type output int

const (
	surfaceOutput output = iota
	farOutput
	singleOutput // the density of a single layer
	doubleOutput
	scatteredOutput // from here on, at points instead of directions
	totalOutput
	incidentOutput
)

type region int

const (
	surface region = iota // the total field, from the traces
	outside               // the scattered field
	inside
	singleDensity
	doubleDensity
	nowhere // no part of the answer comes from the solution
)

type component int

const (
	scalar     component = iota // a degree's coefficient φₙ(r)
	radial                      // its derivative
	tangential                  // φₙ(r)/r
)

// A shell asks for the coefficients of the field at one radius.
type shell struct {
	region    region
	radius    float64 // +Inf for the far field
	component component
	rate      bool    // whether to differentiate in time
	delay     float64 // from the surface; solutions leave it out
	scale     float64
}

// A site is a point at which a field is wanted.
type site struct {
	row       int
	region    region
	radius    float64
	direction r3.Vec
	incident  float64 // the multiple of the incident wave to add
}

// locate checks a direction or a point and says where its field comes from.
func (s *Solver) locate(o output, v r3.Vec) (site, bool) {
	direction, ok := unit(v)
	at := site{radius: 1, direction: direction}
	if o < scatteredOutput {
		at.region = [...]region{surface, outside, singleDensity, doubleDensity}[o]
		if o == farOutput {
			at.radius = math.Inf(1)
		}
		return at, ok
	}
	at.region, at.radius = outside, r3.Dot(direction, v)/s.radius
	_, penetrable := s.body.fluid()
	switch {
	case o == incidentOutput:
		at.region, at.incident = nowhere, 1
	case at.radius >= 1-8*epsilon: // on the surface, to rounding, is outside
		at.radius, at.incident = max(at.radius, 1), float64(o-scatteredOutput)
	case penetrable:
		at.region, at.incident = inside, float64(o-totalOutput)
	default:
		at.region, at.incident = nowhere, float64(o-totalOutput)
	}
	return at, finiteVec(v) && at.radius <= maxMagnitude
}

func (o output) argument() string {
	if o < scatteredOutput {
		return "directions"
	}
	return "points"
}

func (o output) refuse(field string, v r3.Vec) error {
	if o < scatteredOutput {
		return badDirection(field, v)
	}
	return invalid(field, v, fmt.Sprintf("give a finite point within %g radii", maxMagnitude))
}

// shells returns the shells whose sum is q at a site.
func (s *Solver) shells(q Quantity, at site) []shell {
	sh := shell{region: at.region, radius: at.radius, scale: s.peak}
	density := s.exterior.Density
	switch at.region {
	case nowhere:
		return nil
	case singleDensity:
		sh.scale /= s.radius
	case inside:
		medium, _ := s.body.fluid()
		sh.delay, density = (1-at.radius)/medium.Speed, density*medium.Density
	case outside:
		if math.IsInf(at.radius, 1) {
			sh.delay, sh.scale = -1, sh.scale*s.radius
		} else {
			sh.delay, sh.scale = at.radius-1, sh.scale/at.radius
		}
	}
	switch q {
	case Potential:
		return []shell{sh}
	case Pressure:
		sh.rate, sh.scale = true, -sh.scale*density/s.transit
		return []shell{sh}
	}
	sh.component, sh.scale = radial, sh.scale/s.radius
	if q == RadialVelocity {
		return []shell{sh}
	}
	across := sh
	across.component = tangential
	return []shell{sh, across}
}

// weigh fills dst with the weight of each channel in a shell's share of q.
func (l layout) weigh(dst []float64, q Quantity, c component, direction r3.Vec) {
	var tangent *r3.Vec
	along := r3.Dot(q.axis(direction), direction)
	if c == tangential {
		t := r3.Sub(q.axis(direction), r3.Scale(along, direction))
		tangent = &t
	}
	for _, p := range l.parts {
		p.pattern(p.of(dst), direction, tangent)
	}
	for i := 0; c == radial && q != RadialVelocity && i < len(dst); i++ {
		dst[i] *= along
	}
}

// modeWeights returns the weights of the channels in the real and the imaginary
// part of the coefficient of Yₙᵐ.
func (l layout) modeWeights(n, m int) [][]float64 {
	weights := table(2, l.channels)
	for _, p := range l.parts {
		if n >= 0 && n < p.count && m >= -n && m <= n {
			p.mode(p.of(weights[0]), p.of(weights[1]), n, m)
		}
	}
	return weights
}
