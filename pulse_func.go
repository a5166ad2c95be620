package tdmie

// A Func is a pulse given by a caller's function from Start to End, and zero outside.
// It must have died away at both ends, to within Tolerance of its peak; what is left there
// is taken to fade smoothly. MaxFrequency bounds its main content, all but 1% of the peak.
//
// The function is sampled as finely as it needs. A corner, as at the start of t⁴·exp(−2t),
// has no highest frequency, and pressure and velocity need more of its spectrum than the
// potential does. A [History] widens its band for them if that takes no more than a few
// seconds, or stays within 3·MaxFrequency. Otherwise it refuses just that quantity.
//
// Only the constructor calls F, from Start to End, and it starts no goroutine to do so. It
// looks for narrow features at 4,096 instants beside those that MaxFrequency calls for,
// and at a million before it takes F for silence.
type Func struct {
	F            func(t float64) float64
	Start, End   float64
	MaxFrequency float64
}

func (f Func) waveform(field string, s setting) (*waveform, error) {
	if f.F == nil {
		return nil, invalid(field+".F", "nil", "give the function")
	}
	d := declaration{field, f.Start, f.End, f.MaxFrequency}
	if err := d.check(); err != nil {
		return nil, err
	}
	var found sampling
	if err := guard(field+".F", func() (err error) {
		found, err = f.sample(d, s.tolerance)
		return err
	}); err != nil {
		return nil, err
	}
	return d.waveform(found, s.tolerance)
}

func (f Func) sample(d declaration, tolerance float64) (sampling, error) {
	g := function{name: d.name + ".F", at: f.F, start: d.start, end: d.end}
	first, err := sampleFunctions([]function{g}, d.rate())
	if err != nil {
		return first, err
	}
	if continued, ok := g.continued(first.peak, first.peakRate, tolerance); ok {
		g = continued
		if first, err = sampleFunctions([]function{g}, d.rate()); err != nil {
			return first, err
		}
	}
	return first.refined([]function{g}, maxRefinedSamples, leastRefinedSamples, tolerance)
}
