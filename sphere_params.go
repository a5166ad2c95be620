package tdmie

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"
)

// Params describes a sphere, the wave that strikes it and the answer wanted.
// Radius, Exterior and Incident are required, and Interior for a penetrable
// sphere; [NewLayered] and [NewCluster] take neither Radius nor Interior. Every other field has a good default.
type Params struct {
	Radius             float64
	Exterior, Interior Medium // soft and rigid spheres ignore Interior
	Incident           Incident

	// TimeStep is the spacing of the returned samples. It has no bearing on
	// accuracy or stability. Zero selects 1/20 of the period at a Gaussian's
	// Center + Bandwidth, 1/8 of that at a MaxFrequency, or the spacing of
	// Samples.
	TimeStep float64

	// Tolerance bounds the error of every sample, relative to the peak of the
	// wave; see the package documentation. Zero selects 1e-10. March accepts
	// down to 1e-12 and Reference to 1e-13. Values from 1e-3 to 1 act as 1e-3.
	Tolerance float64

	// Degrees limits the solution to the degrees n = 0 … Degrees−1. Tolerance
	// then applies to that truncated series. Zero selects as many as the
	// tolerance needs.
	Degrees int

	// Equations, Oversampling and HalfWidth are for studying the method. If any
	// is set, March runs exactly the scheme they describe: it extrapolates as
	// the paper does, and does not promise Tolerance. It returns [ErrAccuracy] if
	// a degree's recurrence could grow tenfold within the steps asked for.
	Equations Equations
	// Oversampling χ, at least 2, fixes the marching step at 1/(2χf), where f is
	// Center + Bandwidth, MaxFrequency, or half the Rate of Samples. In a study,
	// zero selects 10 for the paper's equations and otherwise 20.
	Oversampling float64
	// HalfWidth p, at most 20, is the number of steps that the temporal basis
	// function reaches each way. In a study, zero selects 5 for the paper's
	// equations and otherwise 10.
	HalfWidth int

	// Workers is the most goroutines that one call uses. Zero selects
	// GOMAXPROCS. Results do not depend on it.
	Workers int

	// Progress, if set, is told what fraction of a March or Reference is done,
	// rising to 1. One run never makes two calls at once, but it may make them
	// from any goroutine. If it panics or ends its goroutine, the run fails.
	//
	// A large Reference leaves its work to the History's methods. A call of one
	// that takes long is then a run of its own, which no failure here stops.
	Progress func(done float64)
}

func (p *Params) check() error {
	if err := cmp.Or(
		checkPositive("Radius", p.Radius),
		p.Exterior.check("Exterior"),
		checkOptional("TimeStep", p.TimeStep),
		checkCount("Degrees", p.Degrees, maxSeriesDegrees),
		checkCount("HalfWidth", p.HalfWidth, maxHalfWidth),
		checkCount("Workers", p.Workers, maxWorkers),
	); err != nil {
		return err
	}
	switch {
	case !(p.Tolerance >= 0 && p.Tolerance < 1):
		return invalid("Tolerance", p.Tolerance, "give a relative error below 1, or 0 for 1e-10")
	case p.Tolerance != 0 && p.Tolerance < tightestTolerance:
		return fault(ErrLimit, "Tolerance", p.Tolerance, fmt.Sprintf("is lost in rounding; give at least %g", tightestTolerance))
	case p.Equations != CombinedField && p.Equations != PaperEquations:
		return invalid("Equations", p.Equations, "give CombinedField or PaperEquations")
	case p.Oversampling != 0 && !(p.Oversampling >= 2 && finite(p.Oversampling)):
		return invalid("Oversampling", p.Oversampling, "give a finite factor of at least 2, or 0 to let March choose")
	}
	return nil
}

func (p *Params) setting() setting {
	return setting{p.Radius, p.Exterior, p.Radius / p.Exterior.Speed, min(cmp.Or(p.Tolerance, defaultTolerance), loosestTolerance), r3.Vec{}}
}
