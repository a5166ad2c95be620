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

	sphere int // to which the radius and the direction refer: the chosen one, or the nearest in its own radii
	// For a sphere off the origin, a radial velocity has another direction, and the far field's clock is
	// behind by the distance from the origin less that from the centre.
	offCentre bool
	outward   r3.Vec
	behind    float64 // in radii; 0 unless the site is on that clock
	retarded  bool    // whether a point is
}

// siteValues is the size of a site, in float64 values.
const siteValues = 16

// A placement is how directions and points are to be taken.
type placement struct {
	output   output
	sphere   int // whose surface is meant
	retarded bool
}

// locate checks a direction or a point and says where its field comes from.
func (how placement) locate(all *scene, v r3.Vec) (site, bool) {
	o, spheres := how.output, all.each()
	direction, ok := unit(v)
	at := site{radius: 1, direction: direction, outward: direction, point: v, sphere: how.sphere}
	if o < scatteredOutput {
		if at.region = [...]region{surface, outside, singleDensity, doubleDensity}[o]; o == farOutput {
			at.radius = math.Inf(1)
			at = at.around(spheres[0])
		}
		return at, ok
	}
	at.region, at.retarded = outside, how.retarded
	for i, nearest := 0, math.Inf(1); i < len(spheres) && len(spheres) > 1; i++ {
		if r := r3.Norm(r3.Sub(v, spheres[i].center)) / spheres[i].radius; r < nearest {
			at.sphere, nearest = i, r
		}
	}
	s := spheres[at.sphere]
	at = at.around(s)
	inner, reached := s.body.interior(at.radius)
	switch {
	case o == incidentOutput:
		at.region, at.incident = nowhere, 1
	case at.radius >= 1-s.rounding(v):
		if at.incident = float64(o - scatteredOutput); at.radius < 1 {
			at.radius, at.point = 1, s.onSurface(at.direction)
		}
	case reached:
		at.region, at.radius, at.incident = inside, inner.radius, float64(o-totalOutput)
	default:
		at.region, at.incident = nowhere, float64(o-totalOutput)
	}
	return at, finiteVec(v) && at.radius <= maxMagnitude
}

// around returns a point, or a direction of the far field, as a sphere sees it.
func (at site) around(s *scene) site {
	at.offCentre = s.center != r3.Vec{}
	if math.IsInf(at.radius, 1) {
		at.behind = r3.Dot(at.direction, s.center) / s.radius
		return at
	}
	ray := r3.Sub(at.point, s.center)
	at.direction, _ = unit(ray)
	distance := r3.Dot(at.direction, ray)
	if at.radius = distance / s.radius; at.retarded && at.offCentre {
		at.behind = r3.Dot(r3.Add(at.point, ray), s.center) / ((r3.Norm(at.point) + distance) * s.radius)
	}
	return at
}

// seenFrom returns what sphere i of a cluster has to do with the site.
func (at site) seenFrom(i int, s *scene) site {
	switch {
	case at.region == outside && (i != at.sphere || math.IsInf(at.radius, 1)):
		at.behind = 0
		at = at.around(s)
		at.radius = max(at.radius, 1)
	case i != at.sphere:
		at.region = nowhere
	}
	return at
}

// check refuses a quantity that the site does not have. Errors call its point field.
func (at site) check(s *scene, q Quantity, field func() string) error {
	if at.region != inside || q != Potential {
		return nil
	}
	if inner, _ := s.each()[at.sphere].body.interior(at.radius); inner.solid {
		return invalid(field(), at.point, "lies in a solid, which has no Potential; ask for Pressure or a velocity")
	}
	return nil
}

// locateAll returns the sites of some directions or points at which q is wanted, in their order.
func (how placement) locateAll(s *scene, q Quantity, points []r3.Vec) ([]site, error) {
	o := how.output
	if how.sphere < 0 && s.spheres != nil && o < scatteredOutput && o != farOutput {
		return nil, invalid("Sphere", "not chosen", "a cluster has several surfaces; choose one with the method Sphere")
	}
	how.sphere = max(how.sphere, 0)
	if len(points) == 0 {
		return nil, invalid(o.argument(), "none", "give at least one")
	}
	if err := checkCount("len("+o.argument()+")", len(points), maxPoints); err != nil {
		return nil, err
	}
	sites := make([]site, len(points))
	for i, p := range points {
		var ok bool
		if sites[i], ok = how.locate(s, p); !ok {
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
		if sh.delay, density = inner.delay, density*inner.density; at.retarded {
			sh.delay -= at.radius + at.behind
		}
	case outside:
		if math.IsInf(at.radius, 1) {
			sh.delay, sh.scale = -1-at.behind, sh.scale*s.radius
		} else if sh.delay, sh.scale = at.radius-1, sh.scale/at.radius; at.retarded {
			sh.delay = -1 - at.behind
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
	if q == RadialVelocity && !at.offCentre {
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
	slices.SortFunc(sites, func(a, b site) int {
		return cmp.Or(cmp.Compare(a.region, b.region), cmp.Compare(a.behind, b.behind), cmp.Compare(a.radius, b.radius))
	})
	for from, to := 0, 1; to <= len(sites); to++ {
		first := sites[from]
		if to == len(sites) || sites[to].region != first.region || sites[to].behind != first.behind || sites[to].radius > first.radius+min(8*epsilon*first.radius, harmless) {
			groups, from = append(groups, sites[from:to]), to
		}
	}
	return groups
}
