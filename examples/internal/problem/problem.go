// Package problem holds the example of Li, Dault and Shanker's paper.
package problem

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// Pole is the direction in which the wave travels and the surface is observed.
var Pole = r3.Vec{Z: 1}

// Params returns a sphere of radius 10 µm in water, struck by a 20 MHz pulse.
func Params() tdmie.Params {
	return tdmie.Params{
		Radius:   10e-6,
		Exterior: tdmie.Medium{Density: 1000, Speed: 1500},
		Interior: tdmie.Medium{Density: 1000 / 1.2, Speed: 340},
		Incident: tdmie.PlaneWave{Direction: Pole, Pulse: tdmie.Gaussian{Center: 20e6, Bandwidth: 15e6}},
	}
}

// A Sphere is one of the paper's three, with the quantity that the paper plots for it.
type Sphere struct {
	Name     string
	New      func(tdmie.Params) (*tdmie.Solver, error)
	Quantity tdmie.Quantity
}

// Spheres lists the soft, the rigid and the penetrable sphere.
var Spheres = []Sphere{
	{"soft", tdmie.NewSoft, tdmie.RadialVelocity},
	{"rigid", tdmie.NewRigid, tdmie.Potential},
	{"penetrable", tdmie.NewPenetrable, tdmie.Potential},
}

// AtPole solves by the given method, such as (*tdmie.Solver).March, and returns
// the sphere's quantity at the pole.
func (s Sphere) AtPole(p tdmie.Params, method func(*tdmie.Solver, int) (*tdmie.History, error), steps int) (*tdmie.History, []float64, error) {
	solver, err := s.New(p)
	if err != nil {
		return nil, nil, err
	}
	h, err := method(solver, steps)
	if err != nil {
		return nil, nil, err
	}
	field, err := h.Surface(s.Quantity, Pole)
	if err != nil {
		return nil, nil, err
	}
	return h, field.RawRowView(0), nil
}
