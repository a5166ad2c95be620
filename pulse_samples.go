package tdmie

import (
	"cmp"
	"math"
	"slices"
)

// Samples is a recorded pulse. The values may be noisy and end abruptly. They
// stand for the continuous signal
//
//	g(t) = Σₖ Values[k] · T((t − Start)·Rate − k),
//	T(x) = sinc(x) · sinh(β√(1−x²/p²)) / (sinh β · √(1−x²/p²))  for |x| < p,
//
// with sinc(x) = sin(πx)/(πx), p = 60 and β = 12π. This passes through every
// value, reproduces to rounding whatever lies below 0.4·Rate, holds nothing above
// 0.6·Rate, and vanishes 60 samples beyond either end.
//
// Noise and an abrupt end are part of that signal. They fill its band, and pressure and
// velocity magnify them. Only noise at the level of float64 rounding is ignored.
type Samples struct {
	Values []float64
	Rate   float64 // samples per unit of time
	Start  float64 // the instant of Values[0]
}

func (p Samples) waveform(field string, s setting) (*waveform, error) {
	r, err := p.recording(field)
	if err != nil {
		return nil, err
	}
	value, rate := r.peaks()
	return &waveform{
		ladder: r.ladder(value, rate, envelope{}, s.tolerance), asked: math.Inf(1),
		nominal: p.Rate / 2, step: 1 / p.Rate, sampleRate: p.Rate,
	}, nil
}

func (p Samples) recording(field string) (recording, error) {
	if len(p.Values) == 0 {
		return recording{}, invalid(field+".Values", "empty", "give at least one sample")
	}
	if err := cmp.Or(
		checkCount("len("+field+".Values)", len(p.Values), maxPulseSamples),
		checkPositive(field+".Rate", p.Rate),
		checkNumber(field+".Start", p.Start),
		checkValues(field+".Values", p.Values),
		checkOptional("peak of "+field+".Values", peak(p.Values)),
	); err != nil {
		return recording{}, err
	}
	return newRecording([][]float64{slices.Clone(p.Values)}, p.Start, p.Rate), nil
}
