package tdmie

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Sphere is one member of a cluster. Its Layers are those of [NewLayered].
type Sphere struct {
	Center r3.Vec
	Layers []Layer
}

// NewCluster returns the solver for spheres anywhere, which must not touch. p.Radius and p.Interior must be
// zero. Points, waves and the far field refer to the origin, and [History.Sphere] chooses the sphere whose
// surface and modes are read. A [Wave] must have no source in any sphere, and its Start and End enclose its
// time on all of them.
//
// One sphere is a sphere away from the origin, and supports all that a centred one does. Several take no
// [BoundaryData], no [Piston] and no [Stream]. For Tolerance, the incident peak is the largest on any sphere.
//
// A narrow gap takes many degrees: between equal spheres about 55 for 0.3 radii, and 100 for 0.1.
func NewCluster(p Params, spheres ...Sphere) (*Solver, error) {
	if len(spheres) == 0 {
		return nil, invalid("spheres", "none", "give at least one")
	}
	if err := checkCount("len(spheres)", len(spheres), maxSpheres); err != nil {
		return nil, err
	}
	targets := make([]target, len(spheres))
	for i, s := range spheres {
		field := indexed("spheres", i)
		var err error
		if targets[i], err = layeredTarget(p, s.Layers, field+".Layers"); err != nil {
			return nil, err
		}
		if !finiteVec(s.Center) {
			return nil, invalid(field+".Center", s.Center, "give a finite point")
		}
		targets[i].center = s.Center
		if len(spheres) > 1 {
			targets[i].name = field
		}
		if err := cmp.Or(checkNumber(field+".Center", r3.Norm(s.Center)), checkApart(targets[:i+1])); err != nil {
			return nil, err
		}
	}
	return newSolver(p, targets...)
}

// checkApart refuses a last sphere that touches another.
func checkApart(targets []target) error {
	last := targets[len(targets)-1]
	for j, other := range targets[:len(targets)-1] {
		distance, least := r3.Norm(r3.Sub(last.center, other.center)), last.radius+other.radius
		if distance <= least*(1+slack) {
			return invalid(last.name+".Center", last.center, fmt.Sprintf(
				"it overlaps or touches spheres[%d]: their centres are %g apart, and their radii add up to %g; move them apart, "+
					"or make concentric ones the layers of one Sphere", j, distance, least))
		}
	}
	return nil
}
