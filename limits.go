package tdmie

import (
	"fmt"
	"math"
	"math/bits"
)

// The limits, which docs/limits.md explains. Sizes are compared as float64, so
// that nothing overflows before it is refused.
const (
	maxMagnitude = 1e40 // of any dimensional input, and its inverse

	defaultTolerance  = 1e-10
	loosestTolerance  = 1e-3
	tightestTolerance = 1e-13
	tightestMarch     = 1e-11

	maxDensityRatio = 1e15
	maxSpeedRatio   = 100

	maxSteps         = 100_000_000
	maxPoints        = 10_000_000
	maxWaves         = 1000
	maxWorkers       = 1 << 16
	maxPulseSamples  = 10_000_000
	maxHalfWidth     = 20
	maxDerivative    = 12
	maxWaveDegrees   = 400
	maxMarchDegrees  = 2000
	maxSeriesDegrees = 25_000
	maxThinning      = 2000 // input samples of a Stream per stored one
	maxTaps          = 200_000
	maxPeriods       = 1e9 // of the top frequency, between t = 0 and the pulse

	maxBytes = (1 << 30) * (1 + 3*(bits.UintSize/64)) // in one solution or result: 4 GiB, or 1 on 32 bits
	maxWork  = 2e13                                   // multiply-adds in one call

	epsilon = 0x1p-52
)

// checkSize refuses a call that would hold too many float64 values or do too
// many multiply-adds.
func checkSize[T printable](field string, value T, values, work float64, remedy string) error {
	switch {
	case !(8*values <= maxBytes):
		return fault(ErrLimit, field, value, fmt.Sprintf("needs %.3g GiB of memory, and the limit is %d GiB; %s",
			8*values/(1<<30), maxBytes>>30, remedy))
	case !(work <= maxWork):
		return fault(ErrLimit, field, value, fmt.Sprintf("needs %.3g operations of work, and the limit is %g; %s",
			work, maxWork, remedy))
	}
	return nil
}

// checkWindow refuses a solution that is too large, and says what makes it so.
func (s *Solver) checkWindow(w window, values, work float64) error {
	if 8*values <= maxBytes && work <= maxWork {
		return nil
	}
	band := s.band(s.tolerance)
	return checkSize("steps", w.steps, values, work, fmt.Sprintf(
		"the solution runs from the wave's arrival at t = %.3g to t = %.3g, which is %.3g periods at ka = %.3g: "+
			"reduce steps or TimeStep, move the pulse's Delay or Start nearer to 0, or check the units of Radius",
		s.origin, w.end, w.length*band/(2*math.Pi), band))
}
