package tdmie

import (
	"cmp"
	"fmt"
)

// A scene is a body and the waves that strike it.
type scene struct {
	setting
	body        body
	waves       []*wave
	degreeLimit int // as the caller has set it; 0 for none

	unit  float64    // of amplitude: the peak of the incident potential on the sphere
	peaks amplitudes // of the strongest wave, in that unit: the scales of Tolerance
}

func newScene(s setting, b body, waves []*wave, degreeLimit int) *scene {
	var p amplitudes
	for _, w := range waves {
		p = amplitudes{max(p.potential, w.peaks.potential), max(p.rate, w.peaks.rate), max(p.velocity, w.peaks.velocity)}
	}
	unit := cmp.Or(p.potential, 1) // silence has no scale of its own
	return &scene{s, b, waves, degreeLimit, unit, amplitudes{1, cmp.Or(p.rate/unit, 1), cmp.Or(p.velocity/unit, 1)}}
}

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

// expand lays out enough degrees to leave out less than level of the incident field, up to a
// limit. rung picks each wave's signal, and spectrum bounds its content down to a level.
func (s *scene) expand(level float64, limit int, rung func(*wave) *signal, spectrum func(*signal, float64) []spectralLine) (layout, error) {
	var l layout
	for _, w := range s.waves {
		g := rung(w)
		degrees := func(level float64) (float64, Error) {
			count, cause := w.degrees(level/float64(len(s.waves)), spectrum(g, level))
			return min(count, cmp.Or(float64(s.degreeLimit), count)), cause
		}
		count, cause := degrees(level)
		if !(count <= float64(limit)) {
			cause.Kind = ErrLimit
			cause.Advice = fmt.Sprintf("needs %.0f degrees, and the limit is %d; %s", count, limit, cause.Advice)
			if fewest, _ := degrees(degreeLevel(loosestTolerance)); level > roundingDegreeLevel && fewest <= float64(limit) {
				cause.Advice += "; or loosen Tolerance"
			}
			if count <= maxSeriesDegrees {
				cause.Advice += "; or use Reference, which reaches further"
			}
			cause.Advice += fmt.Sprintf("; or set Degrees, to at most %d, for a truncated series", limit)
			return l, &cause
		}
		l.add(part{wave: w, signal: g, count: int(count)})
	}
	return l, nil
}
