package tdmie

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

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

// A site is a point at which a field is wanted.
type site struct {
	row              int
	region           region
	radius           float64
	direction, point r3.Vec
	incident         float64 // the multiple of the incident wave to add
}

// siteValues is the size of a site, in float64 values.
const siteValues = 10

// locate checks a direction or a point and says where its field comes from.
func (o output) locate(s *scene, v r3.Vec) (site, bool) {
	direction, ok := unit(v)
	at := site{radius: 1, direction: direction, point: v}
	if o < scatteredOutput {
		at.region = [...]region{surface, outside, singleDensity, doubleDensity}[o]
		if o == farOutput {
			at.radius = math.Inf(1)
		}
		return at, ok
	}
	at.region, at.radius = outside, r3.Dot(direction, v)/s.radius
	inner, reached := s.body.interior(at.radius)
	switch {
	case o == incidentOutput:
		at.region, at.incident = nowhere, 1
	case at.radius >= 1-lengthRounding(v):
		if at.incident = float64(o - scatteredOutput); at.radius < 1 {
			at.radius, at.point = 1, r3.Scale(s.radius, direction)
		}
	case reached:
		at.region, at.radius, at.incident = inside, inner.radius, float64(o-totalOutput)
	default:
		at.region, at.incident = nowhere, float64(o-totalOutput)
	}
	return at, finiteVec(v) && at.radius <= maxMagnitude
}

// check refuses a quantity that the site does not have. Errors call its point field.
func (at site) check(s *scene, q Quantity, field func() string) error {
	if at.region != inside || q != Potential {
		return nil
	}
	if inner, _ := s.body.interior(at.radius); inner.solid {
		return invalid(field(), at.point, "lies in a solid, which has no Potential; ask for Pressure or a velocity")
	}
	return nil
}

// locateAll returns the sites of some directions or points at which q is wanted, in their order.
func (o output) locateAll(s *scene, q Quantity, points []r3.Vec) ([]site, error) {
	if len(points) == 0 {
		return nil, invalid(o.argument(), "none", "give at least one")
	}
	if err := checkCount("len("+o.argument()+")", len(points), maxPoints); err != nil {
		return nil, err
	}
	sites := make([]site, len(points))
	for i, p := range points {
		var ok bool
		if sites[i], ok = o.locate(s, p); !ok {
			return nil, o.refuse(indexed(o.argument(), i), p)
		}
		if err := sites[i].check(s, q, func() string { return indexed(o.argument(), i) }); err != nil {
			return nil, err
		}
	}
	return sites, nil
}

// shells returns the shells whose sum is q at the site.
func (at site) shells(s *scene, q Quantity) []shell {
	sh := shell{region: at.region, radius: at.radius, scale: s.unit}
	density := s.exterior.Density
	switch at.region {
	case nowhere:
		return nil
	case singleDensity:
		sh.scale /= s.radius
	case inside:
		inner, _ := s.body.interior(at.radius)
		sh.delay, density = inner.delay, density*inner.density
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

// incidentPeak returns the peak of the incident wave that Tolerance refers to for q at the site,
// in the caller's units.
func (at site) incidentPeak(s *scene, q Quantity) float64 {
	if at.region == inside || at.region == nowhere {
		at.region = surface
	}
	sh := at.shells(s, q)[0]
	return math.Abs(sh.scale) * sh.pick(s.peaks)
}

// byRadius numbers a copy of the sites and sorts it into groups of one radius, which share all
// the work but their patterns. Radii that differ only by rounding, as those of a symmetric grid
// do, count as one if they differ by no more than harmless.
func byRadius(sites []site, harmless float64) (groups [][]site) {
	sites = slices.Clone(sites)
	for i := range sites {
		sites[i].row = i
	}
	slices.SortFunc(sites, func(a, b site) int { return cmp.Or(cmp.Compare(a.region, b.region), cmp.Compare(a.radius, b.radius)) })
	for from, to := 0, 1; to <= len(sites); to++ {
		first := sites[from]
		if to == len(sites) || sites[to].region != first.region || sites[to].radius > first.radius+min(8*epsilon*first.radius, harmless) {
			groups, from = append(groups, sites[from:to]), to
		}
	}
	return groups
}
