package tdmie

import (
	"fmt"
	"math"
	"slices"
)

// A layer is a fluid or a solid within an outer radius, in internal units.
type layer struct {
	radius, density float64
	waves           int // longitudinal, and in a solid also shear
	speeds          [2]float64
	moduli          [2]modulus
	name            string // of its material, as errors call it
}

func (l *layer) solid() bool { return l.waves == 2 }

// A core is a surface that no sound enters. Its radius is 0 if there is none.
type core struct{ radius, impedance float64 }

// A stack is layers from the outside in, and what lies within them.
type stack struct {
	layers []layer
	core   core
}

// innerRadius returns that of layer i, which is 0 at the centre.
func (st stack) innerRadius(i int) float64 {
	if i+1 < len(st.layers) {
		return st.layers[i+1].radius
	}
	return st.core.radius
}

// find returns the index of the layer that holds a radius, or −1 in the core. An interface belongs
// to the inner side.
func (st stack) find(radius float64) int {
	for i := range st.layers {
		if inner := st.innerRadius(i); radius > inner || inner == 0 {
			return i
		}
	}
	return -1
}

// splitAt returns the same stack with an interface at a radius, and the index of the layer inside it.
func (st stack) splitAt(radius float64) (stack, int) {
	i := st.find(radius)
	if st.layers[i].radius == radius {
		return st, i
	}
	inner := st.layers[i]
	inner.radius = radius
	st.layers = slices.Insert(slices.Clone(st.layers), i+1, inner)
	return st, i + 1
}

// lossy reports whether anything in the stack has a Loss.
func (st stack) lossy() bool {
	return slices.ContainsFunc(st.layers, func(l layer) bool { return l.moduli[0].factor != 0 || l.moduli[1].factor != 0 })
}

// checkPassive refuses a solid whose bulk modulus, M − 4μ/3, would give out energy at a ka.
func (st stack) checkPassive(ka float64, s setting) error {
	for _, l := range st.layers {
		z := complex(0, ka)
		if total, shear := imag(l.moduli[0].at(z)), 4*imag(l.moduli[1].at(z))/3; total < shear*(1-1e-6) { // as when typed to six digits
			return invalid(l.name+".ShearLoss", "too high", fmt.Sprintf(
				"the bulk modulus would give out energy at the frequency %.3g, since shear is part of the longitudinal wave; "+
					"lower it, or give Loss at least %.3g times its Attenuation and the same Power", ka/(2*math.Pi*s.transit), shear/total))
		}
	}
	return nil
}

// checkStable refuses a solid in which a motion up to a ka could grow at more than a rate. None can while its bulk
// modulus K takes up energy at that rate, Re(K/s) > 0. A loss without a like one in shear can make K negative at low
// frequencies, and unlike powers make it active at one end of the spectrum.
func (st stack) checkStable(rate, ka float64, s setting) error {
	for _, l := range st.layers {
		for omega := ka; l.solid() && omega > rate/16; omega /= math.Sqrt2 {
			if z := complex(rate, omega); real((l.moduli[0].at(z)-4*l.moduli[1].at(z)/3)/z) <= 0 {
				return invalid(l.name+".Loss", "unlike ShearLoss", fmt.Sprintf(
					"near the frequency %.3g the two leave a bulk modulus that is negative or gives out energy, so the solid could be unstable "+
						"within the steps; give both the same Power and about the same quality, or lower them", omega/(2*math.Pi*s.transit)))
			}
		}
	}
	return nil
}

// An innerPoint is what a field inside a body needs to know of its place.
type innerPoint struct {
	radius  float64 // moved onto an interface, if it is there to rounding
	delay   float64 // that the methods leave out, from the surface
	density float64 // by which pressure is −density·∂/∂t of the scalar component
	solid   bool    // whether that component is no potential
}
