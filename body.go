package tdmie

// A body is what the sphere is made of, in internal units. It is all that the rest of the
// package knows about that.
type body interface {
	retardedBody
	harmonicBody

	// vanishing returns the trace that is zero on a soft or a rigid surface, if the body has one.
	vanishing() (trace, bool)
	// interior returns how long sound takes from the surface to a radius below 1, and the
	// density there. It reports whether sound gets there at all.
	interior(radius float64) (delay, density float64, reached bool)
	// checkInterior refuses the transient fields inside that rounding rules out.
	checkInterior(s setting) error
	// speeds returns the slowest and the fastest speed of sound, the exterior's included.
	speeds() (slow, fast float64)
	// contrast returns the ratio of impedances that keeps sound inside, at least 1. It
	// is 0 if no sound enters, so that nothing rings or comes to a focus.
	contrast() float64
}
