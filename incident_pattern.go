package tdmie

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

// A surfacePattern is a function on the sphere, as a strength for each degree times a pattern of at most 1.
type surfacePattern struct {
	size      float64 // its peak, or a cap's mean
	strengths []float64

	// The pattern of degree n is Pₙ(axis·direction), unless there are coefficients of the real harmonics.
	axis         r3.Vec
	coefficients []float64
}

func (s *surfacePattern) pattern(dst []float64, direction r3.Vec, tangent *r3.Vec) {
	if s.coefficients == nil {
		zonalPattern(dst, s.axis, direction, tangent)
		return
	}
	harmonics := make([]float64, len(dst)*len(dst))
	realHarmonics(harmonics, direction, tangent)
	for n := range dst {
		dst[n] = floats.Dot(harmonics[n*n:(n+1)*(n+1)], s.coefficients[n*n:(n+1)*(n+1)])
	}
}

func (s *surfacePattern) mode(n, m int, add func(int, complex128)) {
	if s.coefficients == nil {
		add(n, zonalMode(n, m, s.axis))
		return
	}
	var sum complex128
	modeOfReal(n, m, func(index int, weight complex128) { sum += scaleBy(s.coefficients[index], weight) })
	add(n, sum)
}

// project expands a caller's pattern in ever more degrees, until they reproduce it in directions
// off their grid. A velocity weighs degree n of a potential by n+1.
func (s *surfacePattern) project(pattern func(r3.Vec) float64, field string, tolerance float64) error {
	s.size = 0
	sample := func(dst []float64, direction r3.Vec) error {
		if dst[0] = pattern(direction); !finite(dst[0]) {
			return fault(ErrCallback, field, dst[0], fmt.Sprintf("in the direction %+v; return finite values", direction))
		}
		s.size = max(s.size, math.Abs(dst[0]))
		return nil
	}
	for count := 8; ; count = min(count*3/2, maxWaveDegrees) {
		c, err := harmonicTransform(count, 1, sample)
		if err != nil {
			return err
		}
		miss, err := patternMiss(c.Data, count, sample)
		if err = cmp.Or(err, checkOptional("peak of "+field, s.size)); err != nil {
			return err
		}
		rounding := 4 * float64(count) * epsilon * s.size
		allowed := max(projectionShare*tolerance*s.size/float64(count*count), rounding)
		if s.keep(c.Data, count, allowed); len(s.strengths) <= count-2 && miss <= allowed*float64(count) {
			return nil
		}
		if count == maxWaveDegrees {
			return fault(ErrLimit, field, "func", fmt.Sprintf(
				"%d degrees still miss it by %.2g of its peak; smooth it, use a Piston for a cap, or loosen Tolerance", count, miss/s.size))
		}
	}
}

// patternMiss returns by how much the coefficients of so many degrees miss a pattern, in enough
// directions to find a feature that their grid has stepped over.
func patternMiss(coefficients []float64, degrees int, sample func([]float64, r3.Vec) error) (miss float64, err error) {
	const work = 1 << 19 // harmonics in all: a few milliseconds
	harmonics, exact := make([]float64, len(coefficients)), make([]float64, 1)
	for _, direction := range spiralDirections(min(max(work/(degrees*degrees), 64), scatteredProbes)) {
		if err := sample(exact, direction); err != nil {
			return 0, err
		}
		realHarmonics(harmonics, direction, nil)
		miss = max(miss, math.Abs(floats.Dot(harmonics, coefficients)-exact[0]))
	}
	return miss, nil
}

// keep takes the degrees that exceed a level, each as a strength times a pattern of at most 1.
func (s *surfacePattern) keep(coefficients []float64, degrees int, level float64) {
	s.coefficients, s.strengths = coefficients, make([]float64, degrees)
	last := 0
	for n := range degrees {
		factor := 0.0
		if size := degreeBound(n, func(index int) float64 { return coefficients[index] }); size > level {
			s.strengths[n], factor, last = size, 1/size, n
		}
		floats.Scale(factor, coefficients[n*n:(n+1)*(n+1)])
	}
	s.strengths = s.strengths[:last+1]
}
