package tdmie

import (
	"cmp"
	"math"
)

// A Func is a pulse given by a caller's function from Start to End, and zero outside.
// It must have died away at both ends, to within Tolerance of its peak; what is left there
// is taken to fade smoothly. MaxFrequency bounds its main content, all but 1% of the peak.
// Zero has it found, at some cost in time.
//
// The function is sampled as finely as it needs. A corner, as at the start of t⁴·exp(−2t),
// has no highest frequency, and pressure and velocity need more of its spectrum than the
// potential does. A [History] widens its band for them if that takes no more than a few
// seconds, or stays within 3·MaxFrequency. Otherwise it refuses just that quantity. To solve
// a windowed burst to many digits, round its corners with [LowPass].
//
// End may be +Inf, for a step or a tone that stays on. Each solve then takes the function as far
// as its steps need and fades it out some 50 periods later, and Tolerance refers to its peak
// until then.
//
// The constructor calls F. If End is +Inf, so may a solve, and the fields that include the incident
// wave. None starts a goroutine to do so, and F must always give the same answer. It is searched
// for narrow features at 4,096 instants beside those that MaxFrequency calls for, and at a million
// before it is taken for silence.
type Func struct {
	F            func(t float64) float64
	Start, End   float64
	MaxFrequency float64
}

func (f Func) waveform(field string, s setting) (*waveform, error) {
	if err := f.check(field); err != nil {
		return nil, err
	}
	d := declaration{field, f.Start, f.End, f.MaxFrequency}
	if math.IsInf(f.End, 1) {
		return d.endless(f.F, s)
	}
	return d.resolve(f.F, s.tolerance)
}

func (f Func) check(field string) error {
	if f.F == nil {
		return invalid(field+".F", "nil", "give the function")
	}
	if math.IsInf(f.End, 1) {
		f.End = maxMagnitude
	}
	return cmp.Or(declaration{field, f.Start, f.End, f.MaxFrequency}.checkSupport(), checkOptional(field+".MaxFrequency", f.MaxFrequency))
}
