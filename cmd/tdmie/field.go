package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A request is a field of a problem at some points.
type request struct {
	*fieldFlags
	problem *problem
	set     *pointSet
}

func (in *invocation) newRequest(p *problem, f *fieldFlags, path string) (*request, error) {
	set, err := in.readPoints(path, f)
	if err != nil {
		return nil, err
	}
	r := &request{f, p, set}
	if f.field.word == "surface" {
		if stray := r.strayPoints(); stray != "" {
			in.warn(stray)
		}
	}
	return r, nil
}

// nearestSphere returns the one whose surface is nearest to a point, and the point from its centre.
func (p *problem) nearestSphere(x r3.Vec) (nearest int, from r3.Vec) {
	least := math.Inf(1)
	for i, s := range p.spheres {
		offset := r3.Sub(x, s.Center)
		if gap := math.Abs(r3.Norm(offset) - s.Layers[0].Radius); gap < least {
			nearest, from, least = i, offset, gap
		}
	}
	return nearest, from
}

// The points of a surface mesh lie between these radii. The lower leaves room for the centroids of an icosahedron, at 0.79.
const leastSurfaceRadius, greatestSurfaceRadius = 0.75, 1.02

// strayPoints describes the points that are far from every surface, if there are any.
func (r *request) strayPoints() string {
	count, first, radii := 0, 0, 0.0
	for i, x := range r.set.points {
		k, from := r.problem.nearestSphere(x)
		if ratio := r3.Norm(from) / r.problem.spheres[k].Layers[0].Radius; r.set.used(i) && (ratio < leastSurfaceRadius || ratio > greatestSurfaceRadius) {
			if count++; count == 1 {
				first, radii = i, ratio
			}
		}
	}
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("%s: %d of %d points lie far from the surface, such as point %d at %.3g radii from the centre, and count only as directions; "+
		"check the units (-scale) and the sphere's center", r.set.path, count, len(r.set.points), first+1, radii)
}

// eachSphere passes the points in a range to read, with their numbers. For the surface it does so sphere by sphere,
// as directions from its centre.
func (r *request) eachSphere(from, to int, read func(sphere int, numbers []int, points []r3.Vec) error) error {
	numbers, points := make([][]int, len(r.problem.spheres)), make([][]r3.Vec, len(r.problem.spheres))
	for i := from; i < to; i++ {
		k, x := 0, r.set.points[i]
		if r.field.word == "surface" {
			k, x = r.problem.nearestSphere(x)
		}
		if r.set.used(i) {
			numbers[k], points[k] = append(numbers[k], i), append(points[k], x)
		}
	}
	for k := range numbers {
		if len(numbers[k]) > 0 {
			if err := read(k, numbers[k], points[k]); err != nil {
				return r.problem.explainAt(err, r.set, numbers[k])
			}
		}
	}
	return nil
}
