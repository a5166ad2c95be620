package tdmie

import (
	"fmt"
	"iter"
	"math"
)

// A line bounds a spectrum: the content at and just below ka is at most level
// times the peak.
type line struct{ ka, level float64 }

// staircase bounds a waveform's spectrum down to the given level.
func (s scales) staircase(w *waveform, lowest float64) (lines []line) {
	const stair = 30
	for level := 1.0; level > lowest; level /= stair {
		lines = append(lines, line{w.reach(level/stair) * s.transit, level})
	}
	return lines
}

// degreesAt returns how many degrees of a wave at one frequency leave out less
// than level of its potential and of its gradient. closeness is the radius over
// the distance to the source.
//
// Beyond n = ka the terms (2n+1)·jₙ(ka)·hₙ(kR) fall off with the exponent of
// Debye's expansion (DLMF 10.19.3).
func degreesAt(ka, closeness, level float64) float64 {
	ka = max(ka, 1e-100)
	exponent := func(n, x float64) float64 {
		if x >= n {
			return 0
		}
		return n*math.Acosh(n/x) - math.Sqrt((n-x)*(n+x))
	}
	enough := func(n float64) bool {
		return exponent(n, ka)-exponent(n, ka/closeness) > math.Log(2*(1+n*(1-closeness)/max(ka, 1))/level)
	}
	low, high := math.Floor(ka), math.Floor(ka)+8
	for high < 1e150 && !enough(high) {
		low, high = high, 2*high
	}
	for high-low > max(1, 1e-9*high) {
		if middle := math.Floor((low + high) / 2); enough(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return max(high, 3) // even the faintest echo needs its monopole and dipole
}

func tooLarge(radius, ka float64) Error {
	return Error{Field: "Radius", Value: fmt.Sprint(radius), Advice: fmt.Sprintf(
		"ka reaches %.3g: check the units of Radius and Speed, or lower the frequency", ka)}
}

// A layout numbers the channels of a solution, wave by wave and then by degree.
type layout struct {
	parts             []part
	degrees, channels int
}

type part struct {
	wave
	count, offset int // of degrees; of the first channel
}

// expand lays out enough degrees to leave out less than level of the incident
// field, up to a limit. spectrum bounds each waveform's content.
func (s *Solver) expand(level float64, limit int, spectrum func(*waveform) []line) (layout, error) {
	var l layout
	for _, w := range s.waves {
		count, cause := w.degrees(level/float64(len(s.waves)), spectrum(w.arrival().signal))
		if s.degrees > 0 {
			count = min(count, float64(s.degrees))
		}
		if !(count <= float64(limit)) {
			cause.Kind = ErrLimit
			cause.Advice = fmt.Sprintf("needs %.0f degrees, and the limit is %d; %s", count, limit, cause.Advice)
			if count <= maxSeriesDegrees {
				cause.Advice += "; or use Reference, which reaches further"
			}
			return l, &cause
		}
		l.parts = append(l.parts, part{w, int(count), l.channels})
		l.degrees = max(l.degrees, int(count))
		l.channels += w.channels(int(count))
	}
	return l, nil
}

// expandPulse lays out the degrees of a transient. The margin on the tolerance
// covers resonances, and leaves room for the other errors. Degrees that the
// caller asks for are solved unless they are lost in rounding.
func (s *Solver) expandPulse(limit int) (layout, error) {
	level := s.tolerance * 1e-3
	if s.degrees > 0 {
		level = 1e-17
	}
	return s.expand(level, limit, func(w *waveform) []line { return s.staircase(w, level) })
}

// of returns the part's share of a slice that has one element per channel.
func (p part) of(all []float64) []float64 { return all[p.offset:][:p.channels(p.count)] }

// ofDegree yields the channels of degree n.
func (l layout) ofDegree(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, p := range l.parts {
			for i := p.channels(n); n < p.count && i < p.channels(n+1); i++ {
				if !yield(p.offset + i) {
					return
				}
			}
		}
	}
}
