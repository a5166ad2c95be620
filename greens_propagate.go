package tdmie

import (
	"math"
	"slices"
)

// A propagationRule is a quadrature rule in τ for the Green's function between two
// radii, with the means to turn it into taps on stored histories.
type propagationRule struct {
	nodes, weights []float64
	spread         [3]spreader // by power of s
}

// newPropagationRule returns the rule for an inner radius b, where step is the spacing
// of the histories in transits of the medium. It is exact to a quarter beyond their band.
func newPropagationRule(degrees int, b, step float64, orders int) *propagationRule {
	return newDelayedRule(degrees, b, step, orders, 0)
}

// newDelayedRule is newPropagationRule with a further delay, in steps.
func newDelayedRule(degrees int, b, step float64, orders int, delay float64) *propagationRule {
	r := &propagationRule{}
	r.nodes, r.weights = gaussFor(degrees+2, 1.25*math.Pi/storeOversampling*b/step)
	delays := make([]float64, len(r.nodes))
	for i, tau := range r.nodes {
		delays[i] = delay + b*(1+tau)/step
	}
	for order, s := range storeStencils() {
		if order < orders {
			r.spread[order] = newSpreader(s, delays, math.Pow(step, -float64(order)))
		}
	}
	return r
}

// integrands are those of up to three filters, at τ and q = (1 − τ²)/2.
type integrands func(tau, q float64) [3]integrand

// A propagator makes the filters that carry each degree from one radius to another.
// It is for one goroutine.
type propagator struct {
	rule     *propagationRule
	legendre legendre
	weighted [3][3][5][]float64 // the integrands, each by node; nil where they vanish
	values   []float64
	filters  [3]filter
}

// propagator returns the propagator between radii with the given ratio b/r.
func (r *propagationRule) propagator(ratio float64, at integrands) *propagator {
	count := len(r.nodes)
	g := &propagator{rule: r, legendre: legendre{at: make([]legendreValue, count)}, values: make([]float64, count)}
	for i, tau := range r.nodes {
		g.legendre.at[i] = legendreAt((1+tau)*(1-ratio+ratio*(1+tau)/2), (1-tau)*(1+ratio*(1+tau)/2))
		all := at(tau, (1-tau)*(1+tau)/2)
		for k := range all {
			for order := range all[k] {
				for term, c := range &all[k][order] {
					if c == 0 {
						continue
					}
					byNode := &g.weighted[k][order][term]
					if *byNode == nil {
						*byNode = make([]float64, count)
					}
					if g.filters[k].coef == nil {
						g.filters[k] = r.spread[0].blank(nil)
					}
					(*byNode)[i] = c * r.weights[i] / 2
				}
			}
		}
	}
	return g
}

// taps returns the filter of degree n for integrand k. The next call for that
// integrand overwrites it.
func (g *propagator) taps(n int, k int) filter {
	if g.filters[k].coef == nil {
		return filter{}
	}
	g.legendre.seek(n)
	f, at, values := g.filters[k], g.legendre.at, g.values
	clear(f.coef)
	for order := range g.weighted[k] {
		terms := &g.weighted[k][order]
		if !slices.ContainsFunc(terms[:], func(c []float64) bool { return c != nil }) {
			continue
		}
		clear(values)
		if n == 0 {
			copy(values, terms[4])
		}
		for i, c := range terms[0] {
			values[i] += c * at[i].p
		}
		for i, c := range terms[1] {
			values[i] += c * at[i].dp
		}
		for i, c := range terms[2] {
			values[i] += c * at[i].ddp
		}
		for i, c := range terms[3] {
			values[i] += c * at[i].gap * (2 - at[i].gap) * at[i].dp / float64(max(n*(n+1), 1))
		}
		g.rule.spread[order].add(f, values)
	}
	return f
}

// exteriorIntegrands returns Kirchhoff's formula for a component of the field at the
// radius 1/x outside the sphere: the integrands on the traces c and d.
func exteriorIntegrands(x float64, of component) integrands {
	p := radii{x, x}
	return func(tau, q float64) [3]integrand {
		switch of {
		case radial:
			return [3]integrand{p.both(tau, q), p.outer(q).scaled(-1)}
		case tangential:
			return [3]integrand{p.inner(tau, q).scaled(x), p.green().scaled(-x)}
		default:
			return [3]integrand{p.inner(tau, q), p.green().scaled(-1)}
		}
	}
}
