package tdmie

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// neighbourCloseness returns the radius of sphere a over the distance to the nearest of the images that it and
// b make in each other: exp(−μ), where cosh μ = (d² + a² − b²)/2ad.
func neighbourCloseness(a, b setting) float64 {
	d := r3.Norm(r3.Sub(a.center, b.center))
	return math.Exp(-math.Acosh((d + (a.radius-b.radius)*(a.radius+b.radius)/d) / (2 * a.radius)))
}

// neighbour returns the sphere that is closest to sphere i in that sense.
func (s *scene) neighbour(i int) (nearest int, closeness float64) {
	for j, other := range s.spheres {
		if c := neighbourCloseness(s.spheres[i].setting, other.setting); j != i && c > closeness {
			nearest, closeness = j, c
		}
	}
	return nearest, closeness
}

// towardsNeighbour returns the direction of that sphere from sphere i, if there is one.
func (s *scene) towardsNeighbour(i int) (r3.Vec, bool) {
	if s.spheres == nil {
		return r3.Vec{}, false
	}
	nearest, _ := s.neighbour(i)
	return unit(r3.Sub(s.spheres[nearest].center, s.spheres[i].center))
}

// neighbourLevel returns the level for the degrees that neighbours call for. Their rule is generous, and needs
// no margin for the response.
func neighbourLevel(level float64) float64 { return responseMargin * level }

// coupledDegrees returns the degrees that sphere i needs beside its neighbours, and at least so many, given a
// staircase over the spectrum in its ka.
func (s *scene) coupledDegrees(i, least int, level float64, spectrum []spectralLine) (int, error) {
	one := s.spheres[i]
	nearest, closeness := s.neighbour(i)
	var count, alone float64
	for _, l := range spectrum {
		here := neighbourLevel(level) * min(one.peaks.velocity, 1) / l.amplitude
		count, alone = max(count, degreesAt(l.frequency, closeness, here)), max(alone, degreesAt(l.frequency, 0, here))
	}
	if count = max(min(count, cmp.Or(float64(s.degreeLimit), count)), float64(least)); count <= maxClusterDegrees {
		return int(count), nil
	}
	remedy := "lower the frequency, or keep point sources further from it"
	if alone <= maxClusterDegrees && least <= maxClusterDegrees {
		other := s.spheres[nearest]
		remedy = fmt.Sprintf("widen its gap to spheres[%d], now %.3g of its radius", nearest, (r3.Norm(r3.Sub(one.center, other.center))-one.radius-other.radius)/one.radius)
		if level > roundingDegreeLevel {
			remedy += ", or loosen Tolerance"
		}
	}
	return 0, fault(ErrLimit, indexed("spheres", i)+".Center", one.center, fmt.Sprintf(
		"needs %.0f degrees, and the limit in a cluster is %d; %s; or set Degrees, to at most that, for a truncated series", count, maxClusterDegrees, remedy))
}

// A spherePair is two spheres of a cluster. In its frame the upper one lies on the lower one's polar axis.
type spherePair struct {
	spheres  [2]int // upper and lower
	degrees  [2]int // in which they hear each other
	distance float64
	axis     r3.Vec
	rotation *rotation // from the cluster's frame; nil if they are the same
}

// A clusterFrame is the pairs of a cluster, and the frame in which it is solved. If the spheres lie on a line,
// that is its polar axis, and the orders do not mix.
type clusterFrame struct {
	pairs    []spherePair
	line     *r3.Vec
	rotation *rotation // from the caller's frame; nil if they are the same
}

// pairDegrees returns how many of its degrees sphere a exchanges with b, at a ka and a level. No part of either
// is nearer to the other's centre than the gap allows.
func pairDegrees(a, b setting, degrees int, ka, level float64) int {
	distance := r3.Norm(r3.Sub(a.center, b.center))
	spreading := min(2*max(a.radius, b.radius)*max(ka*b.radius/a.radius, ka, 1)/distance, 1) // of a beam, beyond its near field
	return int(min(float64(degrees), degreesAt(ka, a.radius/(distance-b.radius), level/spreading)))
}

// newClusterFrame returns the pairs, without their rotations, for the spheres' degrees and a band in the scene's ka.
func newClusterFrame(s *scene, degrees []int, band, level float64) *clusterFrame {
	f := &clusterFrame{}
	line, _ := unit(r3.Sub(s.spheres[1].center, s.spheres[0].center))
	if line.Z < 0 {
		line = r3.Scale(-1, line)
	}
	straight := true
	for i, a := range s.spheres {
		for j, b := range s.spheres[:i] {
			p, between := spherePair{spheres: [2]int{i, j}}, r3.Sub(a.center, b.center)
			if r3.Dot(between, line) < 0 {
				p.spheres, between = [2]int{j, i}, r3.Scale(-1, between)
			}
			p.axis, _ = unit(between)
			p.distance, straight = r3.Norm(between), straight && r3.Norm(r3.Sub(p.axis, line)) <= 4*epsilon
			for side, k := range p.spheres {
				one := s.spheres[k]
				p.degrees[side] = pairDegrees(one.setting, s.spheres[p.spheres[1-side]].setting, degrees[k], band*one.radius/s.radius, level*min(one.peaks.velocity, 1))
			}
			f.pairs = append(f.pairs, p)
		}
	}
	if straight {
		f.line = &line
	}
	return f
}

// terms returns the number of triples of two degrees and an order over all pairs, and the values of the rotations.
func (f *clusterFrame) terms() (triples, rotations float64) {
	for _, p := range f.pairs {
		few, many := float64(min(p.degrees[0], p.degrees[1])), float64(max(p.degrees[0], p.degrees[1]))
		if triples += few * (few + 1) * (3*many - few + 1) / 6; f.line == nil {
			rotations += rotationValues(many)
		}
	}
	return triples, rotations + rotationValues(maxClusterDegrees)
}

// turn makes the rotations, for up to so many degrees.
func (f *clusterFrame) turn(workers workerPool, degrees int) error {
	if f.line != nil {
		if *f.line != (r3.Vec{Z: 1}) {
			f.rotation = newRotation(*f.line, degrees)
		}
		return nil
	}
	return workers.each(len(f.pairs), func(_, i int) error {
		p := &f.pairs[i]
		p.rotation = newRotation(p.axis, max(p.degrees[0], p.degrees[1]))
		return nil
	})
}

// squared returns the number of real harmonics in so many degrees.
func squared(degrees int) int { return degrees * degrees }
