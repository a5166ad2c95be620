package tdmie

import "math"

// An integratedExpansion turns the kernels of one medium into a study's taps, for one goroutine.
//
// It is ∂c/∂t that is a sum of shifted T, with coefficients (yⱼ − yⱼ₋₁)/Δt, so that c is the
// sum of yⱼ times the averaged T. Derivatives then fall on the kernel, and the leading term
// of each operator becomes an impulse that needs no extrapolation.
type integratedExpansion struct {
	sampler         *kernelSampler
	plain, averaged spreader
}

// newIntegratedExpansion takes the stencils of T and of its mean over a step. A narrow T is not
// band-limited, so the rule is exact up to the sampling rate.
func newIntegratedExpansion(plain, averaged *stencil, degrees int, step float64) *integratedExpansion {
	rule := newKernelRule(degrees, step, 2*math.Pi)
	return &integratedExpansion{rule.sampler(), rule.spreader(plain, 0), rule.spreader(averaged, 0)}
}

// taps returns the filter by which a kernel of degree n acts on the coefficients of a trace.
func (e *integratedExpansion) taps(memory *scratch, k kernel, n int, on trace) filter {
	withNext := func(order int) []float64 {
		values := e.sampler.term(memory, k, n, order)
		e.sampler.addByParts(values, &k.alpha[order+1], n)
		return values
	}
	f := e.plain.blank(memory)
	if on == traceD {
		e.plain.add(f, withNext(0))
		return f
	}
	onRate := e.plain.blank(memory)
	e.plain.add(onRate, withNext(1))
	e.averaged.add(f, e.sampler.term(memory, k, n, 0))
	addDifference(f.coef, onRate.coef, e.sampler.step)
	return f
}

// addDifference adds (x[i] − x[i+1])/step to each dst[i]; x[0] must be zero. The
// impulses give a few taps of size 1/step, whose rounding would detune a resonance far
// below the marching rate. So each tap's rounding error is carried into the next.
func addDifference(dst, x []float64, step float64) {
	var carry, here float64
	for i := range dst {
		next := 0.0
		if i+1 < len(x) {
			next = x[i+1] / step
		}
		difference, low := twoSum(here, -next)
		dst[i], carry = twoSum(difference, dst[i]+low+carry)
		here = next
	}
}
