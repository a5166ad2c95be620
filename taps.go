package tdmie

import (
	"math"
	"sync"
)

// A basis holds the stencils of the temporal basis function T.
type basis struct {
	derivative [3]*stencil // T, T′, T″
	averaged   *stencil    // the mean of T over a step
}

func newBasis(half int, oversampling float64) *basis {
	t := newAPSWF(half, oversampling)
	return &basis{t.stencils(half + 1), t.averaged()}
}

// The default basis is exact to rounding at the coarsest marching step, T″ included.
const (
	minRefine = 4
	basisHalf = 15
)

var defaultBasis = sync.OnceValue(func() *basis { return newBasis(basisHalf, storeOversampling*minRefine) })

// A lattice turns kernels into taps, for one basis, step and medium.
//
// The traces can be expanded in two ways. Plainly, c and d are both sums of
// shifted T, and derivatives fall on T. That suits steps too long to resolve
// the kernel. If the expansion is integrated, it is ∂c/∂t that is a sum of
// shifted T, with coefficients (yⱼ − yⱼ₋₁)/Δt, so that c is the sum of yⱼ times
// the averaged T. Derivatives then fall on the kernel, and the leading term of
// each operator becomes an impulse that needs no extrapolation.
type lattice struct {
	step       float64 // in transits of the medium
	integrated bool
	times      []float64 // 0, the Gauss nodes, 2
	weights    []float64 // 0 at both ends
	legendre   legendre
	spread     []spreader // plain: T, T′, T″; integrated: T, averaged T
	values     []float64
}

// newLattice returns a lattice for the degrees below the given one.
func newLattice(b *basis, step float64, integrated bool, degrees int) *lattice {
	nodes, weights := gaussFor(degrees+1, 2*math.Pi/step)
	count := len(nodes) + 2
	l := &lattice{
		step: step, integrated: integrated,
		times: make([]float64, count), weights: make([]float64, count), values: make([]float64, count),
	}
	copy(l.weights[1:], weights)
	for i, x := range nodes {
		l.times[i+1] = 1 + x
	}
	l.times[count-1] = 2
	delays := make([]float64, count)
	l.legendre.at = make([]legendreValue, count)
	for i, t := range l.times {
		delays[i] = t / step
		l.legendre.at[i] = legendreAt(t*t/2, (2-t)*(2+t)/2)
	}
	if integrated {
		l.spread = []spreader{newSpreader(b.derivative[0], delays, 1), newSpreader(b.averaged, delays, 1)}
		return l
	}
	for order, s := range b.derivative {
		l.spread = append(l.spread, newSpreader(s, delays, math.Pow(step, -float64(order))))
	}
	return l
}

// taps returns the filter by which a kernel of degree n acts on the
// coefficients of a trace.
func (l *lattice) taps(k kernel, n int, on trace) filter {
	l.legendre.seek(n)
	f := l.spread[0].blank()
	switch {
	case !l.integrated:
		for order, s := range l.spread {
			s.add(f, l.term(k, order, false))
		}
	case on == traceD:
		l.spread[0].add(f, l.term(k, 0, true))
	default:
		onRate := l.spread[0].blank()
		l.spread[0].add(onRate, l.term(k, 1, true))
		l.spread[1].add(f, l.term(k, 0, false))
		addDifference(f.coef, onRate.coef, l.step)
	}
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

// twoSum returns a+b and its rounding error (Knuth).
func twoSum(a, b float64) (sum, low float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// term returns the weighted values of the part of k that multiplies the given
// power of s. If absorb is set it takes in the next power too, by
// differentiating that part, which leaves impulses at both ends.
func (l *lattice) term(k kernel, order int, absorb bool) []float64 {
	at, last := l.legendre.at, len(l.times)-1
	for i, t := range l.times {
		l.values[i] = l.weights[i] * k.alpha[order].at(t) * at[i].p / 2
	}
	if order < len(k.local) {
		l.values[0] = k.local[order]
	}
	if absorb {
		alpha := &k.alpha[order+1]
		for i, t := range l.times {
			l.values[i] += l.weights[i] * (alpha.slope(t)*at[i].p - alpha.at(t)*t*at[i].dp) / 2
		}
		l.values[0] += alpha.at(0) / 2
		l.values[last] -= alpha.at(2) * at[last].p / 2
	}
	return l.values
}
