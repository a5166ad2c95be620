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
func NewSoft(p Params) (*Solver, error) { return newPlain(p, opaqueBody{traceD}, nil) }

// NewRigid returns the solver for a fixed, rigid sphere, on which the normal
// velocity vanishes.
func NewRigid(p Params) (*Solver, error) { return newPlain(p, opaqueBody{traceC}, nil) }

// NewPenetrable returns the solver for a sphere of the fluid p.Interior, across
// whose surface pressure and normal velocity are continuous.
func NewPenetrable(p Params) (*Solver, error) {
	b, err := newFluidBody(p.Interior, p.Exterior)
	return newPlain(p, b, err)
}

// newPlain returns the solver for a body at the origin, unless the parameters or the body have failed.
func newPlain(p Params, b body, failure error) (*Solver, error) {
	if err := cmp.Or(p.check(), failure); err != nil {
		return nil, err
	}
	return newSolver(p, target{setting: p.setting(), body: b})
}

// newSolver takes parameters that have been checked.
func newSolver(p Params, targets ...target) (*Solver, error) {
	spheres, pulses := make([]*scene, len(targets)), map[string]*waveform{}
	for i, t := range targets {
		t.pulses = pulses
		waves, err := appendWaves(nil, p.Incident, "Incident", t)
		if err != nil {
			return nil, err
		}
		spheres[i] = scene{setting: t.setting, body: t.body, degreeLimit: p.Degrees}.struckBy(waves)
		if err := spheres[i].checkPassive(); err != nil {
			return nil, err
		}
	}
	step := math.Inf(1)
	for _, w := range spheres[0].waves {
		if step = min(step, w.waveform.step); w.unpulsed != nil {
			step = 0
		}
		if w.unpulsed != nil && len(spheres[0].waves) > 1 {
			return nil, w.unpulsed
		}
	}
	return &Solver{
		scene: gather(spheres), timeStep: cmp.Or(p.TimeStep, step), study: newStudy(p.Equations, p.Oversampling, p.HalfWidth),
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

func (s *Solver) pool(ctx context.Context) workerPool { return workerPool{ctx: ctx, size: s.workers} }
