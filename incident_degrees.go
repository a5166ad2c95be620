package tdmie

import (
	"fmt"
	"math"
)

// leastDegrees are always solved: even the faintest echo needs its monopole and dipole, and
// the velocity at the centre one degree more.
const leastDegrees = 3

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
	return max(high, leastDegrees)
}

// roughDegrees returns how many degrees of a point source on the surface leave out less than level
// of its field at a gap from it, given a staircase over its spectrum. By reciprocity they fall as
// those of a source at that gap, but there are about 1/gap of each size, and a gradient weighs them
// by 1/gap again.
func roughDegrees(level, gap float64, spectrum []spectralLine) (count float64) {
	for _, l := range spectrum {
		count = max(count, degreesAt(l.frequency, 1/(1+gap), level*gap*gap/l.amplitude))
	}
	return count
}

func tooLarge(radius, ka float64) Error {
	return Error{Field: "Radius", Value: fmt.Sprint(radius), Advice: fmt.Sprintf(
		"ka reaches %.3g: check the units of Radius and Speed, or lower the frequency", ka)}
}
