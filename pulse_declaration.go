package tdmie

import (
	"cmp"
	"fmt"
	"math"
)

// A declaration is the support and the band that a caller claims for a function.
type declaration struct {
	name            string
	start, end, top float64
}

// rate leaves the samples room to show up to twice the declared band.
func (d declaration) rate() float64 { return 2 * d.top / recordPass }

func (d declaration) checkSupport() error {
	err := cmp.Or(checkNumber(d.name+".Start", d.start), checkNumber(d.name+".End", d.end))
	if err == nil && d.end <= d.start {
		return invalid(d.name+".End", d.end, fmt.Sprintf("give an instant after Start = %g", d.start))
	}
	return err
}

func (d declaration) check() error {
	if err := cmp.Or(d.checkSupport(), checkPositive(d.name+".MaxFrequency", d.top)); err != nil {
		return err
	}
	switch count := (d.end - d.start) * d.rate(); {
	case count < 4:
		return invalid(d.name+".MaxFrequency", d.top, "no pulse with this band fits between Start and End; raise it, or widen them")
	case count > maxPulseSamples:
		return fault(ErrLimit, d.name+".End", d.end, fmt.Sprintf(
			"the function would need %.3g samples, and the limit is %d; narrow Start and End, or lower MaxFrequency", count, maxPulseSamples))
	}
	return nil
}

// verify refuses samples that miss the potential itself, and names the cause.
func (d declaration) verify(found sampling, tolerance float64) error {
	allowed := max(pulseShare*tolerance*found.peak, found.roundingLevel(found.peak, found.peakRate))
	if found.miss <= allowed {
		return nil
	}
	for i, end := range [2]string{"Start", "End"} {
		if level := found.ends[i]; level > allowed/2 {
			return invalid(d.name+"."+end, [2]float64{d.start, d.end}[i], fmt.Sprintf(
				"the function is still at %.2g of its peak there, too much for Tolerance; widen Start and End until it has died away, "+
					"give a Func that stays on an End of +Inf, or round its jump with LowPass. As Samples its jump would be accepted, but would put a spike in the pressure", level/found.peak))
		}
	}
	return invalid(d.name+".MaxFrequency", d.top, fmt.Sprintf(
		"samples at the rate %.3g miss the function by %.2g of its peak near t = %.6g, too much for Tolerance; "+
			"raise it if the function changes faster there, round it with LowPass if it jumps, or loosen Tolerance", found.rate, found.miss/found.peak, found.where))
}

// waveform verifies the samples of a function against the declaration, and returns the pulse.
// declared says that the band is the caller's claim.
func (d declaration) waveform(found sampling, declared bool, tolerance float64) (*waveform, error) {
	if err := d.verify(found, tolerance); err != nil {
		return nil, err
	}
	w := &waveform{
		ladder:  found.ladder(found.peak, found.peakRate, found.misses, tolerance),
		nominal: d.top, step: 1 / (8 * d.top), asked: 2 * math.Pi * recordStop * d.rate(),
	}
	if needed := w.ladder[len(w.ladder)-1].mainBand() / (2 * math.Pi); declared && needed > 1.1*d.top+1/(d.end-d.start) {
		return nil, invalid(d.name+".MaxFrequency", d.top, fmt.Sprintf(
			"more than %g of the function's peak lies beyond it; raise it to %.1g", mainContent, roundUp(needed)))
	}
	return w, nil
}

// missed refuses a declaration that leaves out an instant at which the wave is there.
func (d declaration) missed(t float64) error {
	end, value := "End", d.end
	if t < d.start {
		end, value = "Start", d.start
	}
	return invalid(d.name+"."+end, value, fmt.Sprintf(
		"the wave is near the sphere at t = %.6g; make Start and End enclose all the time for which it is on the sphere", t))
}
