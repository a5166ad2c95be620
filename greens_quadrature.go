package tdmie

import "math"

// A kernelRule is a quadrature rule in time for the kernels of one medium. It has a
// node at each end, for impulses.
type kernelRule struct {
	step    float64   // of the march, in transits of the medium
	times   []float64 // 0, the Gauss nodes, 2
	weights []float64 // 0 at both ends
}

// newKernelRule returns a rule for the degrees below the given one that is exact up to
// theta radians a step.
func newKernelRule(degrees int, step, theta float64) kernelRule {
	nodes, weights := gaussFor(degrees+1, theta/step)
	r := kernelRule{step, make([]float64, len(nodes)+2), make([]float64, len(nodes)+2)}
	copy(r.weights[1:], weights)
	for i, x := range nodes {
		r.times[i+1] = 1 + x
	}
	r.times[len(nodes)+1] = 2
	return r
}

// spreader returns the spreader of a stencil that holds so many derivatives.
func (r kernelRule) spreader(basis *stencil, order int) spreader {
	delays := make([]float64, len(r.times))
	for i, t := range r.times {
		delays[i] = t / r.step
	}
	return newSpreader(basis, delays, math.Pow(r.step, -float64(order)))
}

// A kernelSampler evaluates kernels on a rule, for one goroutine.
type kernelSampler struct {
	kernelRule
	legendre legendre
}

func (r kernelRule) sampler() *kernelSampler {
	s := &kernelSampler{r, legendre{at: make([]legendreValue, len(r.times))}}
	for i, t := range r.times {
		s.legendre.at[i] = legendreAt(t*t/2, (2-t)*(2+t)/2)
	}
	return s
}

// term returns the weighted values of the part of a kernel of degree n that multiplies
// the given power of s.
func (s *kernelSampler) term(memory *scratch, k kernel, n, order int) []float64 {
	s.legendre.seek(n)
	values, at := memory.floats(len(s.times)), s.legendre.at
	if alpha := &k.alpha[order]; *alpha != (cubic{}) {
		for i, t := range s.times {
			values[i] = s.weights[i] * alpha.at(t) * at[i].p / 2
		}
	}
	if order < len(k.local) {
		values[0] = k.local[order]
	}
	return values
}

// addByParts adds to values those of s·(α·f). It differentiates α·f, which leaves
// impulses at both ends.
func (s *kernelSampler) addByParts(values []float64, alpha *cubic, n int) {
	s.legendre.seek(n)
	at, last := s.legendre.at, len(s.times)-1
	for i, t := range s.times {
		values[i] += s.weights[i] * (alpha.slope(t)*at[i].p - alpha.at(t)*t*at[i].dp) / 2
	}
	values[0] += alpha.at(0) / 2
	values[last] -= alpha.at(2) * at[last].p / 2
}
