package tdmie

import "math"

// A pulse with a corner or with noise has no highest frequency, so some of it is always left out.
// This file says what that does to a row.

// omissionBound bounds what an omission of a part makes of some shells, relative to the incident
// wave. A derivative multiplies it by its frequency, and so does a focus.
func omissionBound(s *scene, of part, o spectralLine, shells []shell) (bound float64) {
	slow, _ := s.body.speeds()
	ka, size := o.frequency*s.transit, o.amplitude/of.signal.peak*of.peaks.potential/s.unit
	if of.coupling.kind == surfaceCoupling && of.coupling.on == traceD { // the pulse is a velocity
		size *= of.peaks.velocity / of.peaks.potential / math.Hypot(1, ka)
	}
	focus := ka // no sharper than the degrees can make it
	if of.count > 0 {
		focus = min(ka, float64(of.count))
	}
	for _, at := range shells {
		gain := float64(responseMargin)
		switch {
		case s.body.contrast() > 0 || at.region == singleDensity || at.region == doubleDensity:
			gain += focus / slow
		case at.region == outside: // the shadow forms out to ka radii
			gain += min(focus, 2*at.radius)
		}
		if at.rate {
			gain *= ka
		} else if at.differentiates() {
			gain *= max(ka, of.peaks.velocity/of.peaks.potential)
		}
		bound = max(bound, size*gain/at.pick(s.peaks))
	}
	return bound
}

// resonantBand is the ka, in the fastest medium, below which a sphere's response is still
// taking shape: it rises as ka², and its first resonances lie ahead.
const resonantBand = 4

// omissionPower returns the power of the frequency by which the response of some shells can
// grow beyond a band, given as ka.
func omissionPower(s *scene, band float64, shells []shell) (power float64) {
	_, fast := s.body.speeds()
	for _, at := range shells {
		here := 1.0
		switch {
		case at.region == surface && s.body.contrast() == 0:
			here = 0
		case band < resonantBand*fast:
			here = 2
		}
		if at.differentiates() {
			here++
		}
		power = max(power, here)
	}
	return power
}

// edgeMargin covers what a change of phase does to a peak.
const edgeMargin = 2

// edgeFactor returns the error that an omission causes in a row, per unit of edgeFilter on that
// row, apart from where it is below a floor. The row's edge is its response to the signal's
// edge, which lies beside the omission in frequency and must do so in time.
func edgeFactor(g *signal, o omission, floor, power float64) float64 {
	return edgeMargin * g.besideEdge(o, floor) * math.Pow(max(o.frequency/(lowPassFlat*g.band), 1), power)
}

// incidentOmission bounds what even the widest signals miss of the incident wave's own
// pressure or velocity, relative to its peak.
func incidentOmission(s *scene) (bound float64) {
	for _, w := range s.waves {
		g := w.widest()
		for _, o := range g.omitted {
			if w.coupling.kind == surfaceCoupling {
				break
			}
			bound += o.amplitude * o.frequency / g.peakRate * w.peaks.rate / (s.unit * s.peaks.rate)
		}
	}
	return bound
}
