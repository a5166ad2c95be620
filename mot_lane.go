package tdmie

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A lane marches one degree of a wave with a pulse for ever, in constant memory.
type lane struct {
	n          int
	unknowns   []trace
	drive      []filter // by equation: from the pulse to its right-hand side
	marcher    *marcher
	traces     []delayLine // by unknown
	prescribed float64     // the factor from the pulse to a further trace, after the unknowns
	// twin, in a doubtful degree, marches in the twin basis. Its traces hold the difference.
	twin *lane
}

func newLane(n int, s *scheme, forcing filter, past int, theta float64) *lane {
	l := &lane{n: n, unknowns: s.unknowns, marcher: s.recurrence.start(nil)}
	for _, weights := range s.weights {
		l.drive = append(l.drive, shortSighted(weights.then(nil, forcing).significant(tapRounding), theta))
		l.traces = append(l.traces, newDelayLine(nil, past, blockSteps))
	}
	return l
}

// shortSighted returns a filter that reads less far ahead than f, and agrees with it to rounding up
// to theta radians a step, or else f. The far weights of an elimination oscillate outside the band,
// so they can be faded out, which a Stream's latency needs.
func shortSighted(f filter, theta float64) filter {
	const probes = 16 // frequencies; the difference is smooth, and largest at the top
	for end := blockSteps; end < f.last(); end += blockSteps / 8 {
		short := f.between(f.first, end).scaled(nil, 1)
		for i := range short.coef { // the fade is below rounding at offset 0
			short.coef[i] *= math.Erfc((float64(short.first+i)/float64(end)-0.6)*10) / 2
		}
		difference, miss := f.plus(nil, -1, short).trimmed(0), 0.0
		for k := range probes {
			miss = max(miss, cmplx.Abs(difference.response(complex(0, theta*float64(k+1)/probes))))
		}
		if miss <= 4*tapRounding*floats.Norm(f.coef, 1) {
			return short
		}
	}
	return f
}

// extent returns how many samples of the pulse the lane reads back and ahead.
func (l *lane) extent() (back, ahead int) {
	drives := system{l.drive}
	if l.twin != nil {
		drives = append(drives, l.twin.drive)
	}
	return drives.extent()
}

// advance takes the block of steps that ends lag samples before the pulse does.
func (l *lane) advance(pulse *delayLine, lag int) {
	for i, f := range l.drive {
		pulse.run(l.marcher.forcing(i), f, lag)
	}
	l.marcher.advance()
	for k := range l.drive {
		copy(l.traces[k].extend(blockSteps), l.marcher.latest(k))
	}
	if k := len(l.drive); k < len(l.traces) {
		addScaled(l.traces[k].extend(blockSteps), l.prescribed, pulse.latest(blockSteps+lag))
	}
	if l.twin != nil {
		l.twin.advance(pulse, lag)
		for k := range l.drive {
			addScaled(l.twin.traces[k].latest(blockSteps), -1, l.marcher.latest(k))
		}
	}
}

// newLanes returns the lanes of a scene's one wave, from its pulse in the caller's units, which
// holds nothing beyond the ka top. They have twins where rounding could show on the shells.
func newLanes(s *scene, degrees int, step, top float64, exterior *propagationRule, shells []shell) ([]*lane, error) {
	w, crossing := s.waves[0], int(crossingSteps(s.body, step))
	c := w.coupling
	c.strength /= s.unit
	drive := newDrive(c, CombinedField, func() *propagationRule { return exterior }, func() *collocation { return primaryBasis().collocation(degrees, step) })
	band := math.Pi / (storeOversampling * step)
	primary := byElimination(primaryBasis(), s.body, degrees, step)()
	var twin discretiser
	lanes, past := make([]*lane, degrees), crossing+2*storeHalf+2
	for n := range lanes {
		scheme, err := primary(nil, n, epsilon)
		if err != nil {
			return nil, err
		}
		forcing := drive(nil, n)
		lanes[n] = newLane(n, scheme, forcing, past, top*step)
		if l := lanes[n]; c.kind == surfaceCoupling {
			l.unknowns, l.traces = append(slices.Clip(l.unknowns), c.on), append(l.traces, newDelayLine(nil, past, blockSteps))
			l.prescribed = c.strength * c.strengths[n]
		}
		doubt, err := endlessDoubt(scheme, forcing.scaled(nil, w.widest().peak), crossing)
		if err != nil {
			return nil, err
		}
		sum := 0.0
		for _, at := range shells {
			sum = max(sum, doubt.onShell(s, at, n, band))
		}
		if sum <= harmlessDoubt(s.tolerance, degrees) {
			continue
		}
		if twin == nil {
			twin = byElimination(twinBasis(), s.body, degrees, step)()
		}
		if scheme, err = twin(nil, n, epsilon); err != nil {
			return nil, err
		}
		lanes[n].twin = newLane(n, scheme, forcing, past, top*step)
	}
	return lanes, nil
}

// endlessDoubt bounds the errors of a scheme under any input within ±1 of its forcing filter.
// The sum of the magnitudes of the response to an impulse bounds the traces. If that does not die
// away within a few crossings of the sphere, there is no bound.
func endlessDoubt(s *scheme, forcing filter, crossing int) (traceErrors, error) {
	memory := borrowScratch()
	defer memory.release()
	impulse := segment{0, memory.floats(maxElimination + len(forcing.coef))}
	forcing.apply(impulse.samples, []float64{1}, -maxElimination-forcing.last())
	horizon, never := 4*len(impulse.samples)+8*crossing, func(int) error { return nil }
	c, err := s.march(memory, impulse, horizon, 1e-4, never)
	if err != nil || !c.dead {
		return traceErrors{math.Inf(1), math.Inf(1), math.Inf(1)}, err
	}
	peaks := memory.floats(len(s.unknowns))
	for k, on := range s.unknowns {
		peaks[k] = floats.Norm(c.traces[on].samples, 1)
	}
	doubt, died, err := s.sensitivity(memory, peaks, floats.Norm(forcing.coef, 1), 2*horizon, false, never)
	if !died {
		doubt = traceErrors{math.Inf(1), math.Inf(1), math.Inf(1)}
	}
	return doubt, err
}
