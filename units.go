package tdmie

import (
	"cmp"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Medium is a fluid at rest.
type Medium struct{ Density, Speed float64 }

func (m Medium) check(field string) error {
	return cmp.Or(checkPositive(field+".Density", m.Density), checkPositive(field+".Speed", m.Speed))
}

// A setting is what every part of a problem is measured against. The numerics take
// lengths in radii, times in transits, densities in that of the exterior, and
// frequencies as ka, which is radians per transit.
type setting struct {
	radius    float64
	exterior  Medium
	transit   float64 // radius/speed
	tolerance float64
	center    r3.Vec
}

// amplitudes are the peaks of a wave on the sphere: of its potential, and of the
// potential's derivative per transit and per radius.
type amplitudes struct{ potential, rate, velocity float64 }

// A spectralLine is an amplitude at a frequency. Whoever holds one gives the units.
type spectralLine struct{ frequency, amplitude float64 }

// rounding returns by how many radii a point near the surface may be off it, in its own precision.
func (s setting) rounding(v r3.Vec) float64 {
	return lengthRounding(v) * (1 + r3.Norm(s.center)/s.radius)
}

// onSurface returns the point of the surface in a unit direction.
func (s setting) onSurface(direction r3.Vec) r3.Vec {
	return r3.Add(s.center, r3.Scale(s.radius, direction))
}
