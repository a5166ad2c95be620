package tdmie

import (
	"cmp"
	"context"
	"fmt"
)

// March solves the boundary integral equations by marching on in time, and
// returns the solution at t = 0, TimeStep, …, (steps−1)·TimeStep. If the wave
// reaches the sphere before t = 0, the march starts earlier.
//
// Nothing in it can grow, and it measures its own rounding. If that exceeds the tolerance
// it returns [ErrAccuracy]. A plain sphere takes one pass, whose time and memory grow at most
// linearly with steps. Layers and clusters take much longer.
func (s *Solver) March(steps int) (*History, error) {
	return s.MarchContext(context.Background(), steps)
}

// MarchContext is like [Solver.March], but stops with ctx.Err() once ctx is done.
func (s *Solver) MarchContext(ctx context.Context, steps int) (*History, error) {
	if err := s.checkPulsed(); err != nil {
		return nil, err
	}
	if err := checkMarch(s.scene, s.study); err != nil {
		return nil, err
	}
	return s.history(ctx, steps, method{maxDegrees: maxMarchDegrees, exempt: s.study != nil,
		solve: func(workers workerPool, p *problem, progress *progressMeter) (transient, error) {
			return march(workers, p, s.study, progress)
		}})
}

// Reference returns the same solution as [Solver.March] by another route: it
// sums the Mie series along a contour in the Laplace plane and inverts it by FFT.
// However long the sphere rings, nothing wraps around. It ignores
// Params.Equations, Oversampling and HalfWidth.
//
// It is usually the quicker of the two, and reaches larger spheres. It may leave most of
// the work to the History's methods, which then compute just what they are asked
// for. If that takes long, they report to Params.Progress.
func (s *Solver) Reference(steps int) (*History, error) {
	return s.ReferenceContext(context.Background(), steps)
}

// ReferenceContext is like [Solver.Reference], but stops with ctx.Err() once ctx is
// done. An FFT under way is finished first, which takes seconds if it fills gigabytes.
func (s *Solver) ReferenceContext(ctx context.Context, steps int) (*History, error) {
	return s.history(ctx, steps, method{solve: sumSeries, maxDegrees: maxSeriesDegrees})
}

func (s *Solver) history(ctx context.Context, steps int, m method) (*History, error) {
	if err := cmp.Or(s.checkPulsed(), checkContext(ctx)); err != nil {
		return nil, err
	}
	switch {
	case steps <= 0:
		return nil, invalid("steps", steps, "give a positive number of samples")
	case steps > maxSteps:
		return nil, fault(ErrLimit, "steps", steps, fmt.Sprintf("the limit is %d; raise TimeStep, or use a Stream", maxSteps))
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	times := instants{step: s.timeStep, count: steps}
	solved, err := solve(s.pool(ctx), s.scene, window{steps, times.at(steps - 1)}, resolution{gap: standardGap}, m, &progressMeter{report: s.progress})
	if err != nil {
		return nil, err
	}
	return &History{solution: solved, densities: new(lazy[*solution]), workers: s.pool(context.Background()), progress: s.progress, times: times, sphere: -1}, nil
}

// Mie sums the Mie series at one frequency, which may be 0, with the pulse
// replaced by exp(+jωt). It carries the series to rounding whatever the Tolerance.
// A single wave needs no Pulse for it.
//
// In a [Sum] that is done for the first pulse, and the other waves keep their
// amplitude and phase relative to it, so the frequency must then lie in its band
// unless all the pulses are equal. A [Wave] has no pulse: alone, it stands for
// its Fourier transform ∫φ·exp(−jωt) dt. A Wave, and the spectrum of a [Func], are
// known only to Tolerance, and so is a Phasor that depends on them.
func (s *Solver) Mie(frequency float64) (*Phasor, error) {
	if err := cmp.Or(s.check(), checkOptional("frequency", frequency)); err != nil {
		return nil, err
	}
	states, err := sumSteadyStates(s.pool(context.Background()), s.scene, frequency, standardGap)
	if err != nil {
		return nil, err
	}
	return &Phasor{scene: s.scene, states: states, sphere: -1, workers: s.workers}, nil
}
