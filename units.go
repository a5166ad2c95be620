package tdmie

import "cmp"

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
}

// amplitudes are the peaks of a wave on the sphere: of its potential, and of the
// potential's derivative per transit and per radius.
type amplitudes struct{ potential, rate, velocity float64 }

// A spectralLine is an amplitude at a frequency. Whoever holds one gives the units.
type spectralLine struct{ frequency, amplitude float64 }
