package tdmie

// A transient is a solution in internal units, from the first wave's arrival on.
type transient interface {
	// sphere returns the solution on sphere i, and the problem whose layout and units it has.
	sphere(i int) (*problem, sphereTransient)
	// rounding bounds the error that rounding causes on a shell, relative to the incident
	// wave's peak of the same quantity.
	rounding(at shell) float64
	// twin returns the same solution with other rounding errors, which show the size of both.
	twin(workers workerPool) (transient, error)
}

// A sphereTransient is the part of a transient that one sphere radiates and holds.
type sphereTransient interface {
	// sample adds the field on a shell to out, summed over the channels with each row of
	// weights, or channel by channel if weights is nil. Column j belongs to instant(j), in
	// transits from the epoch. The instants ascend, and lie after the arrival.
	sample(workers workerPool, at shell, weights, out [][]float64, instant func(j int) float64) error
	// cost estimates what sample takes for so many rows and instants.
	cost(at shell, rows, instants int) cost
}

// twinMargin is the error that is assumed of a solution, as a multiple of its difference from
// its twin. The two errors are independent, and may by chance be alike.
const twinMargin = 2
