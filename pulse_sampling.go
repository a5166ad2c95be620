package tdmie

import (
	"fmt"
	"math"
)

// A function is a caller's function of time, zero outside an interval. It is called under
// a guard further up.
type function struct {
	name       string
	at         func(t float64) float64
	start, end float64
}

func (f function) value(t float64) (float64, error) {
	if t < f.start || t > f.end {
		return 0, nil
	}
	v := f.at(t)
	if !finite(v) {
		return 0, fault(ErrCallback, f.name, v, fmt.Sprintf("at t = %g; return finite values", t))
	}
	return v, nil
}

// A sampling is functions that share an interval, recorded at one rate and then compared
// with their samples at other instants.
type sampling struct {
	recording
	peak, peakRate float64
	miss, where    float64    // the largest difference, and its instant
	misses         envelope   // the differences over time
	noise          envelope   // up to which they are rounding, and do not count
	ends           [2]float64 // the largest magnitudes at the start and at the end
}

const (
	// goldenShift is far from every simple fraction, so that no alias fits both a grid
	// and the grid shifted by that part of a step.
	goldenShift = math.Phi - 1

	scatteredProbes = 1 << 12 // instants at which to look for what both grids step over
	silenceProbes   = 1 << 20 // the same, if nothing at all has been found

	// A corner is sampled up to maxRefinedSamples times, which takes a fraction of a second.
	// leastRefinedSamples cost so little that they are taken in case an output needs them.
	leastRefinedSamples = 1 << 14
	maxRefinedSamples   = 1 << 21
)

func sampleFunctions(functions []function, rate float64) (sampling, error) {
	start, end := functions[0].start, functions[0].end
	count := int((end-start)*rate) + 1
	s := sampling{recording: newRecording(newMatrix(len(functions), count).split(), start, rate)}
	for i, f := range functions {
		for k := range count {
			var err error
			if s.rows[i][k], err = f.value(min(start+float64(k)/rate, end)); err != nil {
				return s, err
			}
		}
	}
	s.misses, s.noise = s.blankEnvelope(), s.rounding(recordHalf)
	between, interpolate := make([]float64, count+2), recordStencils()[0].filter(goldenShift, 1)
	for i, f := range functions {
		clear(between)
		interpolate.apply(between, s.rows[i], -1)
		if err := s.compare(f, between, func(k int) float64 { return start + (float64(k-1)+goldenShift)/rate }); err != nil {
			return s, err
		}
		s.ends = [2]float64{max(s.ends[0], math.Abs(s.rows[i][0])), max(s.ends[1], math.Abs(s.rows[i][count-1]))}
	}
	value, slope := s.peaks()
	s.peak, s.peakRate = max(s.peak, value), slope
	err := s.probe(functions, scatteredProbes)
	if err == nil && s.peak == 0 {
		err = s.probe(functions, silenceProbes)
	}
	if err != nil {
		return s, err
	}
	return s, checkOptional("peak of "+functions[0].name, s.peak)
}

// probe compares the functions with their samples at so many scattered instants in all,
// unless the grids are as dense.
func (s *sampling) probe(functions []function, count int) error {
	if len(s.rows[0]) >= count {
		return nil
	}
	count /= len(functions)
	predicted := newMatrix(1, count).split()
	for i, f := range functions {
		instant := func(k int) float64 {
			_, jitter := math.Modf(goldenShift * float64(i*count+k+1))
			return f.start + (float64(k)+jitter)/float64(count)*(f.end-f.start)
		}
		if clear(predicted[0]); s.peak > 0 {
			recordStencils()[0].resample(predicted, s.rows[i:i+1], 1, 0, func(k int) float64 { return (instant(k) - f.start) * s.rate })
		}
		if err := s.compare(f, predicted[0], instant); err != nil {
			return err
		}
	}
	return nil
}

func (s *sampling) compare(f function, predicted []float64, instant func(k int) float64) error {
	for k, p := range predicted {
		v, err := f.value(instant(k))
		if err != nil {
			return err
		}
		if t, miss := instant(k), math.Abs(v-p); miss > s.noise.near(t, 0) {
			if s.misses.include(t, miss); miss > s.miss {
				s.miss, s.where = miss, t
			}
		}
		if math.Abs(v) > s.peak {
			s.peak = math.Abs(v)
		}
	}
	return nil
}

// harmless reports whether the miss is too small to show even in the pressure.
func (s *sampling) harmless(tolerance float64) bool {
	return responseMargin*2*s.miss*2*math.Pi*s.rate <= pulseShare*tolerance*s.peakRate
}

// A refinement says how far to refine: up to the most samples a function, and beyond a few only
// while the miss is not harmless. A persistent one has no declared band to hold against the function.
type refinement struct {
	most, few  int
	persistent bool
}

// refined doubles the rate for as long as that brings the samples nearer to the functions.
//
// A corner's miss at least halves each time. One that stays is a jump or noise, which no
// rate mends, or an alias. If that spoils the potential the declaration is false, and if
// it is faint, a few more doublings may yet get past it.
func (s sampling) refined(functions []function, how refinement, tolerance float64) (sampling, error) {
	const patience = 4
	for rate, stalls := 2*s.rate, 0; ; rate *= 2 {
		rounded, spoilt := s.miss <= s.roundingLevel(s.peak, s.peakRate), s.miss > pulseShare*tolerance*s.peak
		switch {
		case s.harmless(tolerance) && (rounded || stalls > 0 || len(s.rows[0]) >= how.few),
			stalls > 0 && (rounded || spoilt && !how.persistent),
			stalls > patience && (!spoilt || !how.persistent),
			(functions[0].end-functions[0].start)*rate > float64(how.most):
			return s, nil
		}
		finer, err := sampleFunctions(functions, rate)
		if err != nil {
			return s, err
		}
		if stalls++; finer.miss < 0.75*s.miss {
			s, stalls = finer, 0
		}
	}
}
