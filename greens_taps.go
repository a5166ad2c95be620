package tdmie

import (
	"math"
	"sort"
	"sync"
)

// A marchBasis is the temporal basis of the default march.
type marchBasis struct {
	derivatives [3]*stencil // T, T′, T″
	highPass    filter
	spareNodes  int
}

func newMarchBasis(half, spareNodes int) *marchBasis {
	t := newAPSWF(half, storeOversampling)
	return &marchBasis{t.stencils(half), t.highPass(), spareNodes}
}

// A half-width of 25 is the least at which the high-pass is below rounding in the band.
// The twin basis solves the same problem with every rounding error different.
var (
	primaryBasis = sync.OnceValue(func() *marchBasis { return newMarchBasis(25, 0) })
	twinBasis    = sync.OnceValue(func() *marchBasis { return newMarchBasis(26, 4) })
)

// absorption is by how many nepers a step the medium absorbs outside the band. It
// silences an echo within a few steps, and keeps the elimination short.
const absorption = 4

// A collocation turns the kernels of one medium into taps. Goroutines may share it.
//
// In the band the taps are those of the paper: the kernel convolved with the APSWF. Towards
// the Nyquist frequency the high-pass h blends them into those of an absorbing medium,
//
//	Z = (1 − h) ⋆ Z(s) + h ⋆ Z(s + absorption/Δt),
//
// so that nothing rings where the steps do not resolve it.
type collocation struct {
	rule     kernelRule
	spread   [3]spreader // by power of s
	highPass filter
	decay    []float64 // exp(−absorption·t/Δt) by node, while it is above rounding
}

// collocationTheta is the frequency, in radians a step, up to which the taps are exact.
// Beyond the Nyquist frequency they only alias onto what is absorbed.
const collocationTheta = math.Pi

func (b *marchBasis) collocation(degrees int, step float64) *collocation {
	c := &collocation{rule: newKernelRule(degrees+b.spareNodes, step, collocationTheta), highPass: b.highPass}
	for order, s := range b.derivatives {
		c.spread[order] = c.rule.spreader(s, order)
	}
	for _, t := range c.rule.times[:sort.SearchFloat64s(c.rule.times, -math.Log(epsilon)*step/absorption)] {
		c.decay = append(c.decay, math.Exp(-absorption*t/step))
	}
	return c
}

// A tapGenerator is a collocation in use by one goroutine.
type tapGenerator struct {
	*collocation
	sampler *kernelSampler
}

func (c *collocation) generator() tapGenerator { return tapGenerator{c, c.rule.sampler()} }

// taps returns the filter of a kernel of degree n, to a relative error of target.
func (g tapGenerator) taps(memory *scratch, k kernel, n int, target float64) filter {
	if k == (kernel{}) {
		return filter{}
	}
	terms := g.terms(memory, k, n)
	plain, absorbed := g.spread[0].blank(memory), g.spread[0].blank(memory)
	rate := absorption / g.rule.step
	for order, values := range terms {
		g.spread[order].add(plain, values)
		shifted := memory.floats(len(g.decay)) // the coefficient of this power in Σ (s + rate)ᵏ·termₖ
		for power, factor := order, 1.0; power < len(terms); power++ {
			addScaled(shifted, factor, terms[power])
			factor *= rate * float64(power+1) / float64(power+1-order)
		}
		for i, decay := range g.decay {
			shifted[i] *= decay
		}
		g.spread[order].add(absorbed, shifted)
	}
	addScaled(absorbed.coef, -1, plain.coef)
	blend := absorbed.then(memory, g.highPass)
	addScaled(blend.coef[plain.first-blend.first:][:len(plain.coef)], 1, plain.coef)
	return blend.significant(target)
}

// terms returns the weighted values of a kernel by power of s.
//
// The taps of a derivative are large and cancel. Where the step resolves the kernel, it
// is the smoother of the two, and takes the highest derivative off the basis.
func (g tapGenerator) terms(memory *scratch, k kernel, n int) [][]float64 {
	top := len(k.alpha) - 1
	for top > 0 && k.alpha[top] == (cubic{}) {
		top--
	}
	var moved cubic
	highest := top
	if top > 0 && g.rule.step*float64(n+1) < 1 {
		moved, k.alpha[top], highest = k.alpha[top], cubic{}, top-1
	}
	if k.local[1] != 0 {
		highest = max(highest, 1)
	}
	terms := make([][]float64, highest+1)
	for order := range terms {
		terms[order] = g.sampler.term(memory, k, n, order)
	}
	if moved != (cubic{}) {
		g.sampler.addByParts(terms[top-1], &moved, n)
	}
	return terms
}
