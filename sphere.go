package tdmie

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
)

// A Medium is a fluid at rest.
type Medium struct{ Density, Speed float64 }

func (m Medium) check(field string) error {
	return cmp.Or(checkPositive(field+".Density", m.Density), checkPositive(field+".Speed", m.Speed))
}

// Params describes a sphere, the wave that strikes it and the answer wanted.
// Radius, Exterior and Incident are required, and Interior for a penetrable
// sphere. Every other field has a good default.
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
	// down to 1e-11 and Reference to 1e-13. Values from 1e-3 to 1 act as 1e-3.
	Tolerance float64

	// Degrees limits the solution to the degrees n = 0 … Degrees−1. Tolerance
	// then applies to that truncated series. Zero selects as many as the
	// tolerance needs.
	Degrees int

	// Equations, Oversampling and HalfWidth are for studying the method. If any
	// is set, March runs exactly the scheme they describe: it corrects and
	// repairs nothing and does not promise Tolerance. It returns [ErrAccuracy] if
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
	// from any goroutine.
	Progress func(done float64)
}

// Equations selects the boundary integral equations that March solves.
type Equations int

const (
	// CombinedField equations are of the second kind and free of interior resonances.
	CombinedField Equations = iota
	// PaperEquations are those of Li, Dault and Shanker: the single layer for a
	// soft sphere, the double layer for a rigid one and the coupled pair for a
	// penetrable one. Their undamped resonances make high degrees unstable.
	PaperEquations
)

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

// A Solver is one scattering problem, ready to be solved. It does not change,
// and goroutines may share it.
type Solver struct {
	scales
	body     body
	waves    []wave
	timeStep float64
	degrees  int    // as asked for
	study    *study // nil unless the scheme is fixed
	workers  int
	progress func(float64)

	origin float64 // the instant at which the first wave reaches the sphere
	peak   float64 // of the incident potential on the sphere: the unit of amplitude
	pace   float64 // the peak incident velocity, in units of peak/radius
}

// scales holds what the internal units are made of, and the tolerance.
type scales struct {
	radius    float64
	exterior  Medium
	transit   float64 // radius/speed
	tolerance float64
}

// NewSoft returns the solver for a sound-soft sphere, on which the pressure vanishes.
func NewSoft(p Params) (*Solver, error) { return newSolver(p, opaque{traceD}) }

// NewRigid returns the solver for a fixed, rigid sphere, on which the normal
// velocity vanishes.
func NewRigid(p Params) (*Solver, error) { return newSolver(p, opaque{traceC}) }

// NewPenetrable returns the solver for a sphere of the fluid p.Interior, across
// whose surface pressure and normal velocity are continuous.
func NewPenetrable(p Params) (*Solver, error) {
	ratio := func(field string, inside, outside, most float64) error {
		if r := inside / outside; r > most || r < 1/most {
			return fault(ErrLimit, field, inside, fmt.Sprintf(
				"differs from the exterior's by more than a factor of %g; check the units, or use NewSoft or NewRigid", most))
		}
		return nil
	}
	in, out := p.Interior, p.Exterior
	if err := cmp.Or(
		p.check(), in.check("Interior"),
		ratio("Interior.Density", in.Density, out.Density, maxDensityRatio),
		ratio("Interior.Speed", in.Speed, out.Speed, maxSpeedRatio),
	); err != nil {
		return nil, err
	}
	return newSolver(p, fluidBody{in.Density / out.Density, in.Speed / out.Speed})
}

func newSolver(p Params, b body) (*Solver, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	s := &Solver{
		scales: scales{
			radius: p.Radius, exterior: p.Exterior, transit: p.Radius / p.Exterior.Speed,
			tolerance: min(cmp.Or(p.Tolerance, defaultTolerance), loosestTolerance),
		},
		body: b, degrees: p.Degrees, progress: p.Progress,
		workers: cmp.Or(p.Workers, runtime.GOMAXPROCS(0)),
		origin:  math.Inf(1),
	}
	var err error
	if s.waves, err = appendWaves(nil, p.Incident, "Incident", s.scales); err != nil {
		return nil, err
	}
	var nominal, velocity float64
	for _, w := range s.waves {
		a := w.arrival()
		s.origin, nominal = min(s.origin, a.time), max(nominal, a.signal.nominal)
		s.peak, velocity = max(s.peak, a.potential), max(velocity, a.velocity)
		s.timeStep = min(cmp.Or(s.timeStep, a.signal.step), a.signal.step)
	}
	s.timeStep = cmp.Or(p.TimeStep, s.timeStep)
	s.peak = cmp.Or(s.peak, 1) // silence has no scale of its own
	s.pace = cmp.Or(velocity/s.peak, 1)
	s.study = newStudy(p, nominal*s.transit)
	return s, nil
}

// TimeStep returns the spacing of the samples that March and Reference return,
// which is Params.TimeStep unless that was zero.
func (s *Solver) TimeStep() float64 { return s.timeStep }

func (s *Solver) crew(ctx context.Context) crew { return crew{ctx, s.workers} }

// band returns the ka beyond which the incident spectrum stays below level.
func (s *Solver) band(level float64) (ka float64) {
	for _, w := range s.waves {
		ka = max(ka, w.arrival().signal.reach(level)*s.transit)
	}
	return ka
}
