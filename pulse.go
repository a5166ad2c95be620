package tdmie

import "cmp"

// A Pulse is the time signature g(t) of a wave's potential: a [Gaussian], a
// [Func] or [Samples], or what [AsPressure] or [LowPass] makes of one.
type Pulse interface {
	// waveform checks the pulse, which errors call field.
	waveform(field string, s setting) (*waveform, error)
}

// A waveform is a pulse, or the traces of a caller's wave, ready for use.
type waveform struct {
	ladder     ladder
	nominal    float64 // the top frequency as the caller sees it
	step       float64 // the default TimeStep
	sampleRate float64 // of Samples; otherwise 0
	// asked is the angular frequency up to which the caller has asked for the pulse to be
	// solved, whatever that costs.
	asked float64

	// pressure, if set, is the pulse as the caller gave it: −ρ times the derivative of this one.
	pressure *waveform
	// extend is set for a pulse that goes on for ever. The waveform is then right up to its
	// horizon, and extend returns one that is right up to a later instant.
	extend  func(horizon float64) (*waveform, error)
	horizon float64
}

// until returns the waveform that is right up to an instant.
func (w *waveform) until(t float64) (*waveform, error) {
	if w.extend == nil || t <= w.horizon {
		return w, nil
	}
	return w.extend(t)
}

// given returns the pulse as the caller gave it.
func (w *waveform) given() *waveform { return cmp.Or(w.pressure, w) }

func waveformOf(p Pulse, field string, s setting) (*waveform, error) {
	if absent(p) {
		return nil, noPulse(field)
	}
	return p.waveform(field, s)
}

func noPulse(field string) error {
	return invalid(field, "nil", "give a Gaussian, a Func or Samples; only Mie, of a single wave, needs none")
}
