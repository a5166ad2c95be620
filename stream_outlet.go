package tdmie

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// An outlet produces one term of a probe.
type outlet struct {
	term    probeTerm
	filters [][]filter // by lane and unknown; nil if the outlet reads the pulse
	lag     int        // the samples that those read ahead
	signal  *delayLine
	phases  []filter // from the signal to the output, by phase of the intake

	// What the twins differ by, if any lane that it reads has one, and the peak so far.
	difference *delayLine
	peak       float64
}

// newOutlet returns an outlet that still lacks its signal and phases.
func newOutlet(s *scene, term probeTerm, lanes []*lane, step float64, exterior *propagationRule) *outlet {
	o := &outlet{term: term}
	if term.weights == nil {
		return o
	}
	taps := shellFilters(s.body, term.shell, len(lanes), step, func() *propagationRule { return exterior }, true)
	o.filters = make([][]filter, len(lanes))
	for n, l := range lanes {
		if term.weights[n] == 0 {
			continue
		}
		for _, on := range l.unknowns {
			o.filters[n] = append(o.filters[n], taps(n, on).scaled(nil, term.weights[n]))
		}
		if l.twin != nil && o.difference == nil {
			line := newDelayLine(nil, 1, blockSteps)
			o.difference = &line
		}
	}
	_, o.lag = system(o.filters).extent()
	return o
}

// advance takes the lanes' latest block. It returns the error that their twins show, relative
// to the larger of the term's peak and the incident wave's, which has the given loudness.
func (o *outlet) advance(lanes []*lane, step, loudness float64) float64 {
	fresh := o.signal.extend(blockSteps)
	for n, filters := range o.filters {
		for k, f := range filters {
			lanes[n].traces[k].run(fresh, f, o.lag)
		}
	}
	if o.difference == nil {
		return 0
	}
	fresh = o.difference.extend(blockSteps)
	for n, filters := range o.filters {
		for k := 0; k < len(filters) && lanes[n].twin != nil; k++ {
			lanes[n].twin.traces[k].run(fresh, filters[k], o.lag)
		}
	}
	size := func(line *delayLine) float64 {
		x := line.latest(blockSteps + 1)
		return math.Abs(o.term.factors[0])*peak(x) + math.Abs(o.term.factors[1])*peakStep(x)/step
	}
	o.peak = max(o.peak, size(o.signal))
	return twinMargin * size(o.difference) / max(o.peak, o.term.incident*loudness)
}

// read returns the term at a phase of the intake. ahead is how many stored samples the input is
// ahead of the signal's end.
func (o *outlet) read(phase, ahead int) float64 {
	f := o.phases[phase]
	return floats.Dot(f.coef, o.signal.latest(-ahead - f.first)[:len(f.coef)])
}
