package tdmie

// A Pulse is the time signature g(t) of a wave's potential: a [Gaussian], a
// [Func] or [Samples].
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
}

func waveformOf(p Pulse, field string, s setting) (*waveform, error) {
	if absent(p) {
		return nil, invalid(field, "nil", "give a Gaussian, a Func or Samples")
	}
	return p.waveform(field, s)
}
