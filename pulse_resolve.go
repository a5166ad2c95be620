package tdmie

import (
	"cmp"
	"math"
)

// resolve returns the waveform of a function that ends. It finds the band if none is declared.
func (d declaration) resolve(at func(float64) float64, tolerance float64) (*waveform, error) {
	g, declared := function{name: d.name + ".F", at: at, start: d.start, end: d.end}, d.top != 0
	var found sampling
	if err := guard(g.name, func() (err error) {
		if !declared {
			d.top, err = g.findBand()
		}
		if err = cmp.Or(err, d.check()); err == nil {
			found, err = g.sample(d.rate(), refinement{maxRefinedSamples, leastRefinedSamples, !declared}, tolerance)
		}
		return err
	}); err != nil {
		return nil, err
	}
	return d.waveform(found, declared, tolerance)
}

// findBand returns the frequency that bounds the function's main content.
func (f function) findBand() (float64, error) {
	const leastSamples = 64
	length := f.end - f.start
	for count := float64(leastSamples); ; count *= 2 {
		s, err := sampleFunctions([]function{f}, count/length)
		if err != nil || s.peak == 0 || s.miss <= mainContent*s.peak/4 || max(s.ends[0], s.ends[1]) > mainContent*s.peak/4 || count >= maxRefinedSamples/8 {
			return max(s.signal(s.peak, s.peakRate).mainBand()/(2*math.Pi), 1/length), err
		}
	}
}

// sample samples the function with its tails, from a rate upwards.
func (f function) sample(rate float64, how refinement, tolerance float64) (sampling, error) {
	first, err := sampleFunctions([]function{f}, rate)
	if err != nil {
		return first, err
	}
	if continued, ok := f.continued(first.peak, first.peakRate, tolerance); ok {
		f = continued
		if first, err = sampleFunctions([]function{f}, rate); err != nil {
			return first, err
		}
	}
	if max(first.ends[0], first.ends[1]) > 2*pulseShare*tolerance*first.peak && how.persistent {
		return first, nil // no rate will mend that
	}
	return first.refined([]function{f}, how, tolerance)
}
