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
	sums       [2]runningSum // of the signal and the difference, if the term is an integral
}

// newOutlet returns an outlet that still lacks its signal and phases.
func newOutlet(plan *lanePlan, term probeTerm, lanes []*lane) *outlet {
	o := &outlet{term: term}
	if term.weights == nil {
		return o
	}
	taps := plan.filtersTo(term.shell, lanes)
	o.filters = make([][]filter, len(lanes))
	for n, l := range lanes {
		if term.weights[n] == 0 {
			continue
		}
		for _, f := range taps(n) {
			o.filters[n] = append(o.filters[n], f.scaled(nil, term.weights[n]))
		}
		if l.twin != nil && o.difference == nil {
			line := newDelayLine(nil, 1, blockSteps)
			o.difference = &line
		}
	}
	_, o.lag = system(o.filters).extent()
	return o
}

// advance takes the latest block of the pulse and the lanes. It returns the error that rounding has
// caused, relative to the larger of the term's peak and the incident wave's. The input has the given
// loudness and integral.
func (o *outlet) advance(pulse *delayLine, lanes []*lane, mean, step, loudness float64) float64 {
	fresh := o.signal.extend(blockSteps)
	if o.filters == nil {
		copy(fresh, pulse.latest(blockSteps))
	}
	for n, filters := range o.filters {
		for k, f := range filters {
			lanes[n].traces[k].run(fresh, f, o.lag)
		}
	}
	factors, incident, miss := o.term.factors, o.term.incident*loudness, 0.0
	if o.term.integral {
		o.sums[0].replace(fresh)
		factors[0] *= step
		miss = tapRounding * math.Abs(mean*o.term.leak)
	}
	size := func(line *delayLine) float64 {
		x := line.latest(blockSteps + 1)
		return math.Abs(factors[0])*peak(x) + math.Abs(factors[1])*peakStep(x)/step
	}
	if o.difference != nil {
		fresh = o.difference.extend(blockSteps)
		for n, filters := range o.filters {
			for k := 0; lanes[n].twin != nil && k < min(len(filters), len(lanes[n].twin.traces)); k++ {
				lanes[n].twin.traces[k].run(fresh, filters[k], o.lag)
			}
		}
		if o.term.integral {
			o.sums[1].replace(fresh)
		}
		miss += twinMargin * size(o.difference)
	}
	if o.peak = max(o.peak, size(o.signal)); miss == 0 {
		return 0
	}
	return miss / max(o.peak, incident)
}

// read returns the term at a phase of the intake. ahead is how many stored samples the input is
// ahead of the signal's end.
func (o *outlet) read(phase, ahead int) float64 {
	f := o.phases[phase]
	return floats.Dot(f.coef, o.signal.latest(-ahead - f.first)[:len(f.coef)])
}
