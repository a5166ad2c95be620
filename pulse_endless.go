package tdmie

import (
	"errors"
	"math"
)

// An endless function fades as erfc(u/σ√2)/2, which adds 8.6/σ radians to its band at the level of
// rounding, and lasts twice as many σ.
const (
	fadeSigmas  = 8.6
	fadeRadians = 20 // of MaxFrequency in σ: the band then widens by less than half
)

// endless returns the waveform of a function whose end is +Inf, up to the first horizon by which the
// function has shown itself. Before that there may be only its tail, which has no scale of its own.
func (d declaration) endless(at func(float64) float64, s setting) (*waveform, error) {
	const periods, tries = 64, 12
	length := max(periods*s.transit, 2*math.Abs(d.start))
	if d.top > 0 {
		length = periods / d.top
	}
	first, failure := d.fadedAfter(at, d.start+length, s.tolerance)
	w, err := first, failure
	for range tries {
		mendable := err == nil && w.ladder[0].peak == 0 || errors.Is(err, ErrInvalid) || errors.Is(err, ErrLimit)
		if length *= 4; !mendable || length*d.top > maxRefinedSamples/16 {
			break
		}
		w, err = d.fadedAfter(at, d.start+length, s.tolerance)
	}
	if err != nil && failure != nil {
		return nil, failure
	}
	if err == nil && w.ladder[0].peak == 0 {
		return first, failure
	}
	return w, err
}

// fadedAfter returns the waveform that is right up to a horizon.
func (d declaration) fadedAfter(at func(float64) float64, horizon, tolerance float64) (*waveform, error) {
	sigma := (horizon - d.start) / (2 * fadeRadians) // with no band to go by, a fraction of the length
	if d.top > 0 {
		sigma = fadeRadians / (2 * math.Pi * d.top)
	}
	faded, middle := d, horizon+fadeSigmas*sigma
	faded.end = middle + fadeSigmas*sigma
	w, err := faded.resolve(func(t float64) float64 { return at(t) * math.Erfc((t-middle)/(sigma*math.Sqrt2)) / 2 }, tolerance)
	var e *Error
	if errors.As(err, &e) && e.Field == d.name+".End" && errors.Is(e, ErrLimit) {
		return nil, fault(ErrLimit, e.Field, d.end, "following it as far as it is needed takes too many samples; "+
			"take fewer steps, read the incident wave nearer to the sphere, lower MaxFrequency, or use a Stream")
	}
	if err != nil {
		return nil, err
	}
	w.horizon, w.extend = horizon, func(t float64) (*waveform, error) { return d.fadedAfter(at, t, tolerance) }
	return w, nil
}
