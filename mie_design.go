package tdmie

import (
	"fmt"
	"math"
)

// A contourDesign is the contour that keeps a problem's tolerance.
type contourDesign struct {
	damping, period float64
	gain            float64 // exp(damping·t) at the end of the problem
	level           float64 // at which the spectra are cut off
	band, top       float64 // see newContour
	size            float64 // the largest ka in any medium
	floor           float64 // the least tolerance that rounding allows
}

// Undoing the damping multiplies rounding errors by a gain. The larger the gain that the
// tolerance allows, the shorter the period can be; beyond maxGain it hardly shortens.
const (
	minGain = 10
	maxGain = 2e4
)

// leastRadians is the least that the band turns through while the gain builds up, so that
// the damping is small beside the band.
const leastRadians = 100

// designContour returns the design for a problem that rings through so many radians. The
// rounding, in units in the last place, grows with that and with the size; the factors on them
// are upper bounds from the sweeps of docs/accuracy.md.
func designContour(p *problem, ringing float64) contourDesign {
	slow, _ := p.body.speeds()
	d := contourDesign{size: p.cutoff(p.tolerance) / slow}
	_, rounding := p.body.terms()
	d.floor = epsilon * (d.size + ringing/4)
	d = d.withGain(p, min(max(p.tolerance/(2*epsilon*(10+d.size+ringing/20+noiseGain(p)+rounding)), minGain), maxGain), ringing > 0)
	if ringing > 0 {
		return d
	}
	// Once the last echo has died, nothing is left to wrap around.
	silence := p.duration()
	for _, part := range p.parts {
		silence = max(silence, (part.arrival()-p.epoch)/p.transit-p.start+echoLength(p, part))
	}
	if silence >= d.period {
		return d
	}
	brief := d.withGain(p, minGain, false)
	brief.period = max(silence, leastRadians/brief.band) + (2*gridHalf+2)*math.Pi/(gridOversampling*brief.band)
	return brief
}

func (d contourDesign) withGain(p *problem, gain float64, rings bool) contourDesign {
	d.gain, d.level = gain, p.tolerance/(10*gain)
	d.band = p.cutoff(d.level)
	if d.top = d.band; rings { // a resonance at the band's edge magnifies what is cut off there
		d.top *= 1.1
	}
	length := max(p.duration(), leastRadians/d.band)
	d.damping = math.Log(d.gain) / length
	d.period = max(-math.Log(wrapShare*p.tolerance)/d.damping, 2*length)
	return d
}

// echoTransits take the echo of a soft or a rigid sphere below rounding. The wave passes in π + 2 of them, and
// every pole, a zero of kₙ or of kₙ′, has Re s ≤ −1.
const echoTransits = 45

// echoLength returns the transits from a wave's arrival until all is still, or +Inf if that may never be.
func echoLength(p *problem, of part) float64 {
	g := of.signal
	if _, opaque := p.body.vanishing(); !opaque || p.members != nil ||
		math.Abs(g.rest)*float64(len(p.waves)) > wrapShare*p.tolerance*g.peak*min(p.peaks.velocity, 1) {
		return math.Inf(1)
	}
	return g.length/p.transit + echoTransits
}

// noiseGain returns by how much the pressure magnifies the rounding of a sampled signal,
// which fills its band.
func noiseGain(p *problem) (gain float64) {
	for _, part := range p.parts {
		if g := part.signal; g.laplace == nil {
			gain = max(gain, g.cutoff(p.tolerance)/g.mainFrequency())
		}
	}
	return gain
}

// ringing bounds the radians through which a resonance can turn within the window,
// times its relative amplitude. Rounding its frequency costs that many units in the
// last place. A sharp resonance takes up little of a short pulse, unless it is the
// contrast in impedance that makes it sharp.
func ringing(p *problem) float64 {
	contrast := p.body.contrast()
	if contrast == 0 {
		return 0
	}
	band, pulse := p.cutoff(p.tolerance), 0.0
	for _, part := range p.parts {
		pulse = max(pulse, part.signal.length/p.transit)
	}
	return min(band*p.duration(), band*math.Sqrt(p.duration()*pulse)+3*contrast)
}

// topOf returns the ka up to which the contour would go for one signal alone.
func (d contourDesign) topOf(g *signal, transit float64) float64 {
	return d.top / d.band * max(g.cutoff(d.level)*transit, leastRadians*d.damping/math.Log(d.gain))
}

// inClosedForm reports whether a signal's transform in closed form will do. That includes its
// tail before the start, which wraps around magnified, and which must fall faster than the
// damping rises: by 70 nepers over the signal's length, for a Gaussian.
func (d contourDesign) inClosedForm(g *signal, transit float64) bool {
	return g.laplace != nil && d.damping*g.length/transit <= 70
}

// stretched returns a design that is as good, on other frequencies.
func (d contourDesign) stretched() contourDesign {
	const stretch = 1.07
	d.damping, d.period = d.damping/stretch, d.period*stretch
	return d
}

// scaled returns the design in units of a radius that is so many times as large.
func (d contourDesign) scaled(ratio float64) contourDesign {
	d.damping, d.period, d.band, d.top = d.damping*ratio, d.period/ratio, d.band*ratio, d.top*ratio
	return d
}

func (d contourDesign) frequencies() float64 { return d.top*d.period/(2*math.Pi) + 2 }

// check refuses a tolerance that is below the floor.
func (d contourDesign) check(p *problem) error {
	if p.tolerance < d.floor {
		return fault(ErrAccuracy, "Tolerance", p.tolerance, fmt.Sprintf(
			"rounding limits the series to %.2g at ka = %.3g over %d steps; loosen it to %.1g", d.floor, d.size, p.window.steps, roundUp(1.2*d.floor)))
	}
	return nil
}

// rounding is transient.rounding. It is within the design, with three exceptions. The double layer's density has
// a double pole at s = 0, which integrates the spectrum's rounding twice. And the least gain may
// be too much for a derivative of a very wide band, or for a body of many parts.
func (d contourDesign) rounding(p *problem, at shell) float64 {
	_, own := p.body.terms()
	switch {
	case at.region == doubleDensity:
		return responseMargin * epsilon * d.gain / (d.damping * d.damping)
	case at.differentiates() && d.gain == minGain && noiseGain(p) > 2*responseMargin:
		return epsilon * minGain * (2*noiseGain(p) + own)
	case d.gain == minGain:
		return epsilon * minGain * own
	}
	return 0
}
