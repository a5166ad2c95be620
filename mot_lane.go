package tdmie

import (
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
)

// A lane marches one degree of a wave with a pulse for ever, in constant memory.
type lane struct {
	drive   []filter // by equation: from the pulse to its right-hand side
	marcher *marcher
	traces  []delayLine
	labels  []trace // of the traces on the surface, which come first
	// The traces are the unknowns, unless there are observers: filters by trace and unknown, on these lines.
	observers [][]filter
	unknowns  []delayLine
	// prescribed is the factor from the pulse to the last trace, if there is one beyond the unknowns.
	prescribed float64
	// twin, in a doubtful degree, marches in the twin basis. Its traces hold the difference.
	twin *lane
}

// newLane returns a lane whose traces remember so many samples, for a pulse that holds nothing beyond
// theta radians a step.
func newLane(s *scheme, observers [][]filter, forcing filter, past int, theta float64) *lane {
	l := &lane{labels: s.unknowns, marcher: s.recurrence.start(nil), observers: observers}
	traces := len(s.weights)
	for _, weights := range s.weights {
		l.drive = append(l.drive, shortSighted(weights.then(nil, forcing).significant(tapRounding), theta))
		if observers != nil {
			l.labels, traces, l.unknowns = []trace{traceC, traceD}, len(observers), append(l.unknowns, newDelayLine(nil, 2*observerReach, blockSteps))
		}
	}
	for range traces {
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
		short := fadedAhead(nil, f, end)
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

// trailing returns the samples by which the traces trail the march.
func (l *lane) trailing() int {
	if l.observers == nil {
		return 0
	}
	return observerReach
}

// advance takes the block of steps that ends lag samples before the pulse does.
func (l *lane) advance(pulse *delayLine, lag int) {
	for i, f := range l.drive {
		pulse.run(l.marcher.forcing(i), f, lag)
	}
	l.marcher.advance()
	for k := range l.unknowns {
		copy(l.unknowns[k].extend(blockSteps), l.marcher.latest(k))
	}
	for i := range l.traces {
		switch fresh := l.traces[i].extend(blockSteps); {
		case l.observers != nil:
			for k, f := range l.observers[i] {
				l.unknowns[k].run(fresh, f, observerReach)
			}
		case i < len(l.drive):
			copy(fresh, l.marcher.latest(i))
		default:
			addScaled(fresh, l.prescribed, pulse.latest(blockSteps+lag))
		}
	}
	if l.twin != nil {
		l.twin.advance(pulse, lag)
		for i := range l.twin.traces {
			addScaled(l.twin.traces[i].latest(blockSteps), -1, l.traces[i].latest(blockSteps))
		}
	}
}
