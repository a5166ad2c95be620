package tdmie

import (
	"cmp"
	"context"
	"math"
	"runtime"
)

// A Solver is one scattering problem, ready to be solved. It does not change,
// and goroutines may share it. Only a constructor makes a valid one.
type Solver struct {
	scene    *scene
	timeStep float64
	study    *study // nil unless the scheme is fixed
	workers  int
	progress func(float64)
}

// NewSoft returns the solver for a sound-soft sphere, on which the pressure vanishes.
func NewSoft(p Params) (*Solver, error) { return newSolver(p, opaqueBody{traceD}) }

// NewRigid returns the solver for a fixed, rigid sphere, on which the normal
// velocity vanishes.
func NewRigid(p Params) (*Solver, error) { return newSolver(p, opaqueBody{traceC}) }

// NewPenetrable returns the solver for a sphere of the fluid p.Interior, across
// whose surface pressure and normal velocity are continuous.
func NewPenetrable(p Params) (*Solver, error) {
	b, err := newFluidBody(p.Interior, p.Exterior)
	if err = cmp.Or(p.check(), err); err != nil {
		return nil, err
	}
	return newSolver(p, b)
}

func newSolver(p Params, b body) (*Solver, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	units := p.setting()
	waves, err := appendWaves(nil, p.Incident, "Incident", target{units, b})
	if err != nil {
		return nil, err
	}
	step := math.Inf(1)
	for _, w := range waves {
		if step = min(step, w.waveform.step); w.unpulsed != nil {
			step = 0
		}
		if w.unpulsed != nil && len(waves) > 1 {
			return nil, w.unpulsed
		}
	}
	return &Solver{
		scene: scene{setting: units, body: b, degreeLimit: p.Degrees}.struckBy(waves), timeStep: cmp.Or(p.TimeStep, step),
		study:   newStudy(p.Equations, p.Oversampling, p.HalfWidth),
		workers: cmp.Or(p.Workers, runtime.GOMAXPROCS(0)), progress: p.Progress,
	}, nil
}

// TimeStep returns the spacing of the samples that March and Reference return,
// which is Params.TimeStep unless that was zero.
func (s *Solver) TimeStep() float64 {
	if s == nil {
		return 0
	}
	return s.timeStep
}

func (s *Solver) check() error {
	if s == nil || s.scene == nil {
		return invalid("Solver", "zero", "make one with NewSoft, NewRigid or NewPenetrable")
	}
	return nil
}

// checkPulsed is check for a call that needs the pulse.
func (s *Solver) checkPulsed() error {
	if err := s.check(); err != nil {
		return err
	}
	return s.scene.waves[0].unpulsed
}

func (s *Solver) pool(ctx context.Context) workerPool { return workerPool{ctx, s.workers} }
