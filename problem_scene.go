package tdmie

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// A scene is a body and the waves that strike it.
type scene struct {
	setting
	body        body
	waves       []*wave
	degreeLimit int      // as the caller has set it; 0 for none
	exhaustive  bool     // whether to solve every degree that rounding can resolve
	spheres     []*scene // of a cluster of several; see gather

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

// each returns the scenes of the spheres.
func (s *scene) each() []*scene {
	if s.spheres == nil {
		return []*scene{s}
	}
	return s.spheres
}

func (s *scene) noSphere(i int) error {
	return invalid("i", i, fmt.Sprintf("give the index of a sphere, from 0 to %d", len(s.each())-1))
}

// eccentricity returns the longest time that sound takes from the origin to a centre. A far field looks
// so much further ahead.
func (s *scene) eccentricity() (time float64) {
	for _, one := range s.each() {
		time = max(time, r3.Norm(one.center)/s.exterior.Speed)
	}
	return time
}

// until returns the scene with each endless pulse followed as far as its waves' horizons.
func (s *scene) until(horizon func(*wave) float64) (*scene, error) {
	spheres := s.each()
	for i, w := range s.waves {
		if w.waveform.extend == nil {
			continue
		}
		latest := math.Inf(-1)
		for _, one := range spheres {
			latest = max(latest, horizon(one.waves[i]))
		}
		g, err := w.waveform.until(latest)
		if err != nil {
			return nil, err
		}
		spheres = slices.Clone(spheres)
		for k, one := range spheres {
			waves := slices.Clone(one.waves)
			waves[i] = waves[i].with(g)
			spheres[k] = one.struckBy(waves)
		}
	}
	if spheres[0] == s.each()[0] {
		return s, nil
	}
	return gather(spheres), nil
}

// gather returns the scene of some spheres, each of which has the same waves. It has the units and the
// waves of the largest, and the peaks of the strongest wave on any.
func gather(spheres []*scene) *scene {
	if len(spheres) == 1 {
		return spheres[0]
	}
	s, bodies := *spheres[0], make([]body, len(spheres))
	var potential, rate, velocity float64 // in the caller's units
	for i, one := range spheres {
		if bodies[i] = one.body; one.radius > s.radius {
			s = *one
		}
		for _, w := range one.waves {
			potential, rate, velocity = max(potential, w.peaks.potential), max(rate, w.peaks.rate/one.transit), max(velocity, w.peaks.velocity/one.radius)
		}
	}
	measured := func(one scene) *scene {
		one.unit = cmp.Or(potential, 1)
		one.peaks = amplitudes{1, cmp.Or(rate*one.transit/one.unit, 1), cmp.Or(velocity*one.radius/one.unit, 1)}
		return &one
	}
	s.body, s.spheres = clusterBody{s.body, bodies}, nil
	for _, one := range spheres {
		s.spheres = append(s.spheres, measured(*one))
	}
	return measured(s)
}

// checkPassive refuses a body that would give out energy in a pulse's band: between its main frequency
// and where it has fallen to 1%. Since losses follow powers of the frequency, the two ends decide.
func (s *scene) checkPassive() error {
	for i := 0; i < len(s.waves) && s.body.layering().lossy(); i++ {
		w := s.waves[i]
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
