package tdmie

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// A lane marches one degree.
type lane struct {
	*pipeline
	n       int
	forcing filter  // from the pulse
	allowed float64 // the relative error that would use up the tolerance
	behind  int     // the samples by which the slowest lane trails this one
	traces  []tape
}

// sound reports whether the lane is still within its share of the tolerance. As
// in March, the lowest degrees may spend more on rounding.
func (l *lane) sound() bool {
	estimate, _ := l.convergence()
	return estimate <= l.allowed*max(0.1, 0.4/float64(l.n+1)) && l.drift(l.n) <= l.allowed/2
}

// rehearse settles each degree's scheme on a pulse that fills the band evenly.
func (s *Solver) rehearse(w *axial, l layout, in *intake) ([]lane, error) {
	const width = 80 // of the sinc's Gaussian window, in radians: it blurs the band's edge by a tenth
	half := int(8.6 * width / (in.band * in.step))
	trial := make([]float64, 2*half)
	for j := range trial {
		x := (float64(j-half) + 0.5) * in.step * in.band
		trial[j] = w.arrives.signal.peak * math.Sin(x) / x * math.Exp(-x*x/(2*width*width))
	}
	slow, _ := speeds(s.body)
	count := float64(len(trial)) + 4/(slow*in.step)
	c, err := s.newCampaign(context.Background(), window{steps: int(min(count, maxSteps)), length: count * in.step}, l, in.step, count)
	if err != nil {
		return nil, err
	}
	c.meter.report = nil
	shop, traces := &workshop{method: c.method}, table(len(s.body.traces()), c.samples)
	var lanes []lane
	for n, taps := range incidentTaps(forcingOf(CombinedField), w.closeness, l.degrees, in.step) {
		floats.Scale(w.strength/s.peak, taps.coef)
		search := c.search(shop, n)
		search.horizon = maxSteps
		allowed, err := search.solve(drive{taps, trial}, traces, 0)
		if err != nil {
			return nil, err
		}
		if search.scheme == nil {
			continue // too weakly driven to matter
		}
		// One more correction covers harder signals than the trial, unless all
		// that it finds is rounding, which it may magnify.
		next := lane{pipeline: search.start(search.corrections + 1), n: n, forcing: taps, allowed: allowed}
		if err := c.run(next.pipeline, drive{taps, trial}, nil, 0, func(int) error { return nil }); err != nil {
			return nil, err
		}
		estimate, _ := next.convergence()
		if estimate <= next.allowed/float64(10*l.degrees) && next.innerNoise(s.pace) <= max(search.noise, s.tolerance/10) {
			search.corrections++
		}
		next.pipeline = search.start(search.corrections)
		for k, trace := range traces { // errors count against the trial's response until the input's outgrows it
			next.peaks[k].solution = peak(trace)
		}
		if _, rings := s.body.fluid(); rings {
			next.startWatch()
		}
		lanes = append(lanes, next)
	}
	return lanes, nil
}
