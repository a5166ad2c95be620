package tdmie

import (
	"cmp"
	"fmt"
	"slices"
)

// A scene is a body and the waves that strike it.
type scene struct {
	setting
	body        body
	waves       []*wave
	degreeLimit int  // as the caller has set it; 0 for none
	exhaustive  bool // whether to solve every degree that rounding can resolve

	unit  float64    // of amplitude: the peak of the incident potential on the sphere
	peaks amplitudes // of the strongest wave, in that unit: the scales of Tolerance
}

// struckBy returns the scene with other waves.
func (s scene) struckBy(waves []*wave) *scene {
	var p amplitudes
	for _, w := range waves {
		p = amplitudes{max(p.potential, w.peaks.potential), max(p.rate, w.peaks.rate), max(p.velocity, w.peaks.velocity)}
	}
	unit := cmp.Or(p.potential, 1) // silence has no scale of its own
	s.waves, s.unit, s.peaks = waves, unit, amplitudes{1, cmp.Or(p.rate/unit, 1), cmp.Or(p.velocity/unit, 1)}
	return &s
}

// until returns the scene with each endless pulse followed as far as its wave's horizon.
func (s *scene) until(horizon func(*wave) float64) (*scene, error) {
	waves := s.waves
	for i, w := range s.waves {
		if w.waveform.extend == nil {
			continue
		}
		g, err := w.waveform.until(horizon(w))
		if err != nil {
			return nil, err
		}
		waves = slices.Clone(waves)
		waves[i] = w.with(g)
	}
	return s.struckBy(waves), nil
}

// checkPassive refuses a body that would give out energy in a pulse's band: between its main frequency
// and where it has fallen to 1%. Since losses follow powers of the frequency, the two ends decide.
func (s *scene) checkPassive() error {
	for _, w := range s.waves {
		for _, omega := range [2]float64{w.widest().mainFrequency(), w.widest().cutoff(mainContent)} {
			if err := s.body.layering().checkPassive(omega*s.transit, s.setting); err != nil && w.unpulsed == nil {
				return err
			}
		}
	}
	return nil
}

// rough reports whether the series converges only off the surface, and has not been truncated.
func (s *scene) rough() bool {
	return s.degreeLimit == 0 && slices.ContainsFunc(s.waves, func(w *wave) bool { return w.rough })
}

// standardGap is the distance from the surface, in radii, from which a rough source is always served.
const standardGap = 0.1

// degreeLevel returns the part of the incident wave that the degrees may leave out.
func degreeLevel(tolerance float64) float64 { return degreeShare * tolerance / responseMargin }

// roundingDegreeLevel takes the place of that where a series is carried to rounding.
const roundingDegreeLevel = epsilon / responseMargin

// staircase bounds a signal's spectrum down to the given level: at and just below each line's
// ka, the content is at most its amplitude times the peak.
func (s *scene) staircase(g *signal, lowest float64) (lines []spectralLine) {
	const stair = 30
	for level := 1.0; level > lowest; level /= stair {
		lines = append(lines, spectralLine{g.cutoff(level/stair) * s.transit, level})
	}
	return lines
}

// An expansion says how to lay out a scene's degrees.
type expansion struct {
	level    float64 // the part of the incident field that may be left out
	gap      float64 // the distance from the surface, in radii, at which a rough source must keep that
	limit    int
	rung     func(*wave) *signal
	spectrum func(g *signal, level float64) []spectralLine // a staircase over it, in ka
}

// degreesOf returns how many degrees a wave needs at a level, and what to blame if they are too many.
func (s *scene) degreesOf(w *wave, e expansion, level float64) (float64, Error) {
	spectrum, share := e.spectrum(e.rung(w), level), level/float64(len(s.waves))
	switch {
	case !w.rough:
		count, cause := w.degrees(share, w.peaks, spectrum)
		return min(count, cmp.Or(float64(s.degreeLimit), count)), cause
	case s.degreeLimit > 0:
		return float64(s.degreeLimit), Error{Field: "Degrees", Value: fmt.Sprint(s.degreeLimit), Advice: "lower it"}
	}
	return roughDegrees(share, e.gap, spectrum), tooLarge(s.radius, spectrum[len(spectrum)-1].frequency)
}

func (s *scene) expand(e expansion) (layout, error) {
	var l layout
	for _, w := range s.waves {
		count, cause := s.degreesOf(w, e, e.level)
		if !(count <= float64(e.limit)) {
			cause.Kind = ErrLimit
			cause.Advice = fmt.Sprintf("needs %.0f degrees, and the limit is %d; %s", count, e.limit, cause.Advice)
			if fewest, _ := s.degreesOf(w, e, degreeLevel(loosestTolerance)); e.level > roundingDegreeLevel && fewest <= float64(e.limit) {
				cause.Advice += "; or loosen Tolerance"
			}
			if count <= maxSeriesDegrees {
				cause.Advice += "; or use Reference, which reaches further"
			}
			cause.Advice += fmt.Sprintf("; or set Degrees, to at most %d, for a truncated series", e.limit)
			return l, &cause
		}
		l.add(part{wave: w, signal: e.rung(w), count: int(count)})
	}
	return l, nil
}
