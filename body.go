package tdmie

// A body is what the sphere is made of, in internal units. It is all that the rest of the
// package knows about that. The march takes a retardedBody by its kernels, and any other by its layering.
type body interface {
	harmonicBody

	// vanishing returns the trace that is zero on a soft or a rigid surface, if the body has one.
	vanishing() (trace, bool)
	// interior describes a radius below 1, and reports whether sound gets there at all.
	interior(radius float64) (innerPoint, bool)
	// layering returns the stack, which is empty for a retardedBody.
	layering() stack
	// absorbs reports whether it turns sound into heat.
	absorbs() bool
	// checkInterior refuses the transient fields inside that rounding rules out.
	checkInterior(s setting) error
	// speeds returns the slowest and the fastest speed of sound, the exterior's included.
	speeds() (slow, fast float64)
	// contrast returns the ratio of impedances that keeps sound inside, at least 1. It
	// is 0 if no sound enters, so that nothing rings or comes to a focus.
	contrast() float64
}

// simplestBody returns the body that a stack is.
func simplestBody(st stack) body {
	switch l := st.layers; {
	case len(l) == 0 && st.core.impedance == 0:
		return opaqueBody{traceD}
	case len(l) == 0 && !finite(st.core.impedance):
		return opaqueBody{traceC}
	case len(l) == 1 && st.core.radius == 0 && !l[0].solid() && !st.lossy() && max(l[0].speeds[0], 1/l[0].speeds[0]) <= maxSpeedRatio:
		return fluidBody{l[0].density, l[0].speeds[0]}
	}
	return layeredBody{st}
}
