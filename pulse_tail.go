package tdmie

import (
	"math"
	"math/cmplx"
)

// continued returns the function with its tails carried on beyond its ends, and whether
// it has any. Cutting a tail leaves a jump, which the potential can afford if it is within
// the tolerance, but which is a spike in the pressure.
func (f function) continued(peakValue, peakRate, tolerance float64) (function, bool) {
	if peakRate == 0 {
		return f, false
	}
	// A twentieth of a radian of the main frequency resolves even a Gaussian's far tail.
	spacing := min(peakValue/peakRate/20, (f.end-f.start)/4)
	levels := [2]float64{epsilon / 4 * peakValue, pulseShare * tolerance * peakValue}
	before, early := f.tail(f.start, -spacing, levels)
	after, late := f.tail(f.end, spacing, levels)
	whole := function{name: f.name, start: f.start - early, end: f.end + late, at: func(t float64) float64 {
		switch {
		case t < f.start:
			return before(t)
		case t > f.end:
			return after(t)
		}
		return f.at(t)
	}}
	return whole, early+late > 0
}

// tail fits two exponentials, or else one, to the last values before an end, by Prony's
// method. It returns them and how long they last, if they stay below the upper level and
// fall to the lower one within the function's own length.
func (f function) tail(end, spacing float64, levels [2]float64) (at func(t float64) float64, length float64) {
	var x [4]float64 // from the end inwards
	for k := range x {
		x[k] = f.at(end - float64(k)*spacing)
	}
	if size := max(math.Abs(x[0]), math.Abs(x[1])); !(size > levels[0]) || x[0] == 0 {
		return nil, 0
	}
	det := x[2]*x[2] - x[1]*x[3]
	a, b := complex((x[1]*x[2]-x[0]*x[3])/det, 0), complex((x[0]*x[2]-x[1]*x[1])/det, 0) // x[k] = a·x[k+1] + b·x[k+2]
	root := cmplx.Sqrt(a*a + 4*b)
	p, q, last := (a+root)/2, (a-root)/2, complex(x[0], 0)
	weight := (a*last + b*complex(x[1], 0) - q*last) / root
	for _, terms := range [][][2]complex128{{{weight, p}, {last - weight, q}}, {{last, complex(x[0]/x[1], 0)}}} {
		at = func(t float64) (sum float64) {
			for _, term := range terms {
				sum += real(term[0] * cmplx.Exp(scaleBy((t-end)/spacing, cmplx.Log(term[1]))))
			}
			return sum
		}
		var size, ratio float64
		for _, term := range terms {
			size, ratio = size+cmplx.Abs(term[0]), max(ratio, cmplx.Abs(term[1]))
		}
		steps := math.Log(levels[0]/size) / math.Log(ratio)
		fits := ratio < 1 && steps > 0 && steps*math.Abs(spacing) <= f.end-f.start
		for k := 0.0; fits && k < steps; k += max(1, steps/1000) {
			fits = math.Abs(at(end+k*spacing)) <= levels[1]
		}
		if fits {
			return at, steps * math.Abs(spacing)
		}
	}
	return nil, 0
}
