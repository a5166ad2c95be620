package tdmie

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// traceErrors are errors in the traces of one degree, anywhere on the sphere, in the unit of
// amplitude.
type traceErrors [traceCount]float64

// sensitivity bounds the errors that rounding and the elimination's leftover cause within so
// many steps, in a solution with the given peaks by unknown and of the forcing. dead says that it
// has died away.
//
// Those errors force each equation throughout, so their effect is at most the sum of the
// magnitudes of the free response to one kick of their size. This is also the check for
// growth, which would swell that sum. A solution that has died has shown that nothing grows,
// so the kick need then be followed only while it matters.
func (s *scheme) sensitivity(memory *scratch, peaks []float64, forcing float64, steps int, dead bool, tick tick) (bound traceErrors, died bool, err error) {
	const stagger = 5 // steps between the equations' kicks, so that they do not cancel
	m, watch := s.recurrence.start(memory), &decayWatch{level: epsilon, peaks: memory.floats(len(peaks))}
	if dead {
		watch.level = 1e-2
	}
	for i := range peaks {
		// A forcing is a sum of terms as large as the incident wave, however weak it is.
		noise := floats.Norm(s.weights[i].coef, 2) * (1 + forcing)
		m.forcing(i)[stagger*i%blockSteps] = noise + floats.Dot(s.uncertainty.row(i), peaks)/epsilon // in units of epsilon
	}
	died, err = m.run(steps, watch, tick, func(int) bool { return false }, func() {
		for k, on := range s.unknowns {
			bound[on] += epsilon * floats.Norm(m.latest(k), 1)
		}
	})
	return bound, died, err
}

// fieldGain bounds what an error of 1 in a trace of degree n, at frequencies up to band, makes
// of the fields in a region.
func fieldGain(b body, in region, on trace, n int, band float64) amplitudes {
	degree := float64(n + 1)
	switch plain, ok := b.(retardedBody); {
	case in == inside && ok:
		return plain.innerGain(on, n, band)
	case in == inside: // a layer may be light, and a focus may lie in it
		gain := b.contrast() * (degree + band)
		return amplitudes{gain, gain * band, gain * (degree + band)}
	case on == traceC:
		return amplitudes{1, band, band + degree}
	case on == traceD && in == surface:
		return amplitudes{velocity: 1}
	case on == traceD:
		return amplitudes{1 / max(degree, band), min(band/degree, 1), 1}
	}
	return amplitudes{}
}

// onShell returns what the errors of degree n make of a shell, relative to the incident wave.
func (e traceErrors) onShell(s *scene, at shell, n int, band float64) (sum float64) {
	for on, size := range e {
		if size != 0 {
			sum += size * at.pick(fieldGain(s.body, at.region, trace(on), n, band))
		}
	}
	return sum / at.pick(s.peaks)
}

// sharedDetuning is the relative error in a resonance's frequency that comes of rounding the
// problem's own numbers. A second march has the same, and cannot show it.
const sharedDetuning = 2 * epsilon

// turned returns the peak of a trace's amplitude times the radians that it has gone through.
func turned(x []float64) (largest float64) {
	for j := 1; j < len(x); j++ {
		largest = max(largest, math.Abs(x[j]-x[j-1])*float64(j))
	}
	return largest
}

// peakDifference returns the largest difference between two segments that start together.
func peakDifference(a, b segment) (largest float64) {
	common := min(len(a.samples), len(b.samples))
	for j, v := range a.samples[:common] {
		largest = max(largest, math.Abs(v-b.samples[j]))
	}
	return max(largest, peak(a.samples[common:]), peak(b.samples[common:]))
}

// worst returns the most that the errors of degree n make of any quantity anywhere.
func (e traceErrors) worst(s *scene, n int, band float64) (largest float64) {
	for _, in := range [...]region{outside, inside} {
		for _, at := range [...]shell{{region: in}, {region: in, rate: true}, {region: in, component: radial}} {
			largest = max(largest, e.onShell(s, at, n, band))
		}
	}
	return largest
}

// harmlessDoubt returns the bound up to which a degree needs no second march. All such degrees
// together cannot use more than half of the share for rounding.
func harmlessDoubt(tolerance float64, degrees int) float64 {
	return roundingShare * tolerance / (2 * math.Sqrt(float64(degrees)))
}
