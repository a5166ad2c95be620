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

// A transient is a solution in internal units, from the first wave's arrival on.
type transient interface {
	// sample adds the field on a shell to out, summed over the channels with each row of
	// weights, or channel by channel if weights is nil. Column j belongs to instant(j), in
	// transits from the epoch. The instants ascend, and lie after the arrival.
	sample(workers workerPool, at shell, weights, out [][]float64, instant func(j int) float64) error
	// cost estimates what sample takes for so many rows and instants.
	cost(at shell, rows, instants int) cost
	// rounding bounds the error that rounding causes on a shell, relative to the incident
	// wave's peak of the same quantity.
	rounding(at shell) float64
	// twin returns the same solution with other rounding errors, which show the size of both.
	twin(workers workerPool) (transient, error)
}

// A cost is multiply-adds, and float64 values: those held throughout, and those that each
// worker needs for a while.
type cost struct{ work, held, scratch float64 }

// twinMargin is the error that is assumed of a solution, as a multiple of its difference from
// its twin. The two errors are independent, and may by chance be alike.
const twinMargin = 2
