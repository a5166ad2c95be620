package tdmie

// A trace is an unknown on the outer side of the surface.
type trace int

const (
	traceC        trace = iota // the total potential
	traceD                     // its radial derivative
	traceRate                  // ∂c/∂t, which a march may carry beside c
	traceIncoming              // the one unknown of a layered body; see condensation
	traceCount
)

// A region says which field a shell belongs to.
type region int

const (
	surface region = iota // the total field, from the traces
	outside               // the scattered field
	inside
	singleDensity
	doubleDensity
	nowhere // no part of the answer comes from the solution
)

// A shell asks for the coefficients of the field at one radius.
type shell struct {
	region    region
	radius    float64 // +Inf for the far field
	component component
	rate      bool    // whether to differentiate in time
	delay     float64 // from the surface; solutions leave it out
	scale     float64
}

// differentiates reports whether the shell holds a derivative of the potential.
func (at shell) differentiates() bool {
	return at.rate || at.component != scalar || at.region == singleDensity
}

// pick returns the amplitude of the quantity that the shell holds.
func (at shell) pick(a amplitudes) float64 {
	switch {
	case at.rate:
		return a.rate
	case at.component != scalar || at.region == singleDensity:
		return a.velocity
	}
	return a.potential
}

// A cost is multiply-adds, and float64 values: those held throughout, and those that each
// worker needs for a while.
type cost struct{ work, held, scratch float64 }

// beside returns the cost of two tasks that share what they hold.
func (c cost) beside(d cost) cost {
	return cost{c.work + d.work, max(c.held, d.held), max(c.scratch, d.scratch)}
}
