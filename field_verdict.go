package tdmie

import (
	"fmt"
	"math"
)

// A verdict is the error of the worst row, on the scale of Tolerance.
type verdict struct {
	omitted, rounding float64
	band              float64 // the angular frequency that would mend it, or 0 if none would help
}

func (v verdict) passes(tolerance float64) bool {
	return v.omitted+v.rounding <= (pulseShare+roundingShare)*tolerance
}

// refusal returns the error for a verdict that does not pass.
func (v verdict) refusal(tolerance float64, q Quantity, maxDegrees int) error {
	if v.passes(tolerance) {
		return nil
	}
	remedy := "loosen it to " + fmt.Sprintf("%.1g", roundUp(4*(v.omitted+v.rounding)))
	if v.rounding > v.omitted || math.IsNaN(v.rounding) {
		if maxDegrees < maxSeriesDegrees {
			remedy += ", use Reference,"
		}
		return fault(ErrAccuracy, "Tolerance", tolerance, fmt.Sprintf(
			"rounding limits the %v there to about %.1g; %s or take fewer steps", q, v.rounding, remedy))
	}
	if 4*v.omitted > loosestTolerance {
		remedy = "keep to the potential"
	}
	return fault(ErrAccuracy, "Tolerance", tolerance, fmt.Sprintf(
		"the pulse has a corner, a jump or noise whose high frequencies may change the %v there by %.1g of its peak, "+
			"and more of them cannot be solved within the limits; %s, or round the pulse with LowPass", q, v.omitted, remedy))
}

// checkCorners refuses a pulse whose potential alone needs a band that the caller has not asked for
// and that is beyond the limits. It extrapolates the spectrum to name a tolerance that is within them.
func checkCorners(s *scene, w window, maxDegrees int) error {
	for _, in := range s.waves {
		g := in.waveform.ladder.at(0)
		if len(g.omitted) < 2 || g.band <= 2*in.waveform.asked {
			continue
		}
		ka := g.band * s.transit
		degrees, _ := s.degreesOf(in, expansion{gap: standardGap, rung: func(*wave) *signal { return g }, spectrum: s.staircase}, degreeLevel(s.tolerance))
		work := degrees * ka * ((w.last-g.start-in.lead)/s.transit + 1)
		excess := max(math.Sqrt(max(work, 0)/maxUnaskedWork), min(degrees, ka)/float64(maxDegrees))
		if excess <= 1 {
			continue
		}
		// Each rung has 1/√2 of the band, and multiplies the omission by the same factor as the last.
		rungs, o := 2*math.Log2(2*excess), g.omitted[0]
		lost := o.amplitude * math.Pow(max(o.amplitude/g.omitted[1].amplitude, math.Sqrt2), rungs)
		remedy, loose := "", roundUp(responseMargin*lost*o.frequency/(2*excess*g.peakRate))
		if loose = max(min(loose, loosestTolerance), roundUp(responseMargin*lost/g.peak)); loose <= loosestTolerance {
			remedy = fmt.Sprintf("loosen it to %.1g, or ", loose)
		}
		return fault(ErrAccuracy, "Tolerance", s.tolerance, fmt.Sprintf(
			"%s.Pulse has a corner, whose spectrum stays above this up to ka = %.3g, too far to solve; %sround the pulse with LowPass", in.name, ka, remedy))
	}
	return nil
}
