package tdmie

import (
	"math"
	"slices"
)

// Degree n of the Green's function between radii r ≥ b is
//
//	G = s·iₙ(sb)·kₙ(sr) = (1/2r) ∫ Pₙ(μ)·exp(−s(r + bτ)) dτ,   −1 ≤ τ ≤ 1,
//	μ = −τ + q·b/r,   q = (1 − τ²)/2.
//
// The limits do not move with the radii, so derivatives go under the integral
// and nothing becomes singular as r → b, b → 0 or r → ∞. This file leaves out
// the factor exp(−s(r − b))/r, which callers apply as a delay and a scale.

// An integrand holds, for each power of s, the coefficients of Pₙ, Pₙ′, Pₙ″,
// (1 − μ²)·Pₙ′/(n(n+1)) and δₙ₀ at one τ.
type integrand [3][5]float64

func (g integrand) times(scale float64) integrand {
	for order := range g {
		for i := range g[order] {
			g[order][i] *= scale
		}
	}
	return g
}

// radii is a pair of radii, as b/r and 1/r.
type radii struct{ ratio, inverse float64 }

func (radii) green() integrand { return integrand{{1}} }

// inner returns ∂G/∂b.
func (p radii) inner(tau, q float64) integrand { return integrand{{0, q * p.inverse}, {-tau}} }

// outer returns ∂G/∂r.
func (p radii) outer(q float64) integrand {
	return integrand{{-p.inverse, -q * p.ratio * p.inverse}, {-1}}
}

// both returns ∂²G/∂r∂b. In degree 0 the term in s nearly cancels, which would
// show beside the huge potential inside a bubble, so it is integrated by parts.
func (p radii) both(tau, q float64) integrand {
	x, y := p.ratio, p.inverse
	return integrand{{0, -2 * q * y * y, -q * q * x * y * y}, {tau * y, q * y * (tau*x - 1), 4: -tau * y}, {tau, 4: -q * x}}
}

// overInner returns G/b and (∂G/∂r)/b at r = 1, for n > 0. An integration by
// parts has taken out the factor b.
func (radii) overInner(tau, q float64) (green, outer integrand) {
	return integrand{{-tau}, {3: 1}}, integrand{{tau, -q}, {tau, 0, 0, -1}, {3: -1}}
}

// A passage is a quadrature rule in τ, with the means to turn it into taps on
// the stored histories.
type passage struct {
	nodes, weights []float64
	spread         [3]spreader // by power of s
}

// newPassage returns the passage for an inner radius b, where step is the
// spacing of the histories in transits of the medium.
func newPassage(degrees int, b, step float64, orders int) *passage {
	p := &passage{}
	p.nodes, p.weights = gaussFor(degrees+2, 1.25*math.Pi/storeOversampling*b/step)
	delays := make([]float64, len(p.nodes))
	for i, tau := range p.nodes {
		delays[i] = b * (1 + tau) / step
	}
	for order, s := range storeStencils() {
		if order < orders {
			p.spread[order] = newSpreader(s, delays, math.Pow(step, -float64(order)))
		}
	}
	return p
}

// A propagator makes the filters, one for each trace, that carry a degree from
// one radius to another.
type propagator struct {
	*passage
	legendre legendre
	weighted [2][3][5][]float64 // the integrands by trace, each by node; nil where they vanish
	values   []float64
	filters  [2]filter
}

func (p *passage) propagator(ratio float64, integrands func(tau, q float64) [2]integrand) *propagator {
	count := len(p.nodes)
	g := &propagator{
		passage: p, legendre: legendre{at: make([]legendreValue, count)}, values: make([]float64, count),
		filters: [2]filter{p.spread[0].blank(), p.spread[0].blank()},
	}
	for i, tau := range p.nodes {
		g.legendre.at[i] = legendreAt((1+tau)*(1-ratio+ratio*(1+tau)/2), (1-tau)*(1+ratio*(1+tau)/2))
		pair := integrands(tau, (1-tau)*(1+tau)/2)
		for on := range pair {
			for order := range pair[on] {
				for k, c := range &pair[on][order] {
					if c == 0 {
						continue
					}
					byNode := &g.weighted[on][order][k]
					if *byNode == nil {
						*byNode = make([]float64, count)
					}
					(*byNode)[i] = c * p.weights[i] / 2
				}
			}
		}
	}
	return g
}

// taps returns the filter of degree n on a trace. The next call for that trace
// overwrites it.
func (g *propagator) taps(n int, on trace) filter {
	g.legendre.seek(n)
	f, at, values := g.filters[on], g.legendre.at, g.values
	clear(f.coef)
	for order := range g.weighted[on] {
		terms := &g.weighted[on][order]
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
		g.spread[order].add(f, values)
	}
	return f
}

// incidentTaps returns the filters that turn the pulse of a source at the
// distance 1/closeness into the forcing of each degree.
func incidentTaps(f forcing, closeness float64, degrees int, step float64) []filter {
	at := radii{closeness, closeness}
	g := newPassage(degrees, 1, step, 2).propagator(closeness, func(tau, q float64) [2]integrand {
		sum := at.inner(tau, q).times(f.slope)
		sum[0][0] += f.value
		sum[1][0] += f.rate
		return [2]integrand{sum}
	})
	filters := make([]filter, degrees)
	for n := range filters {
		filters[n] = filter{}.plus(float64(2*n+1), g.taps(n, 0))
	}
	return filters
}

// kirchhoff returns the integrands that give the field on a shell from the
// traces c and d, and the ratio of the radii.
func kirchhoff(at shell, b body) (ratio float64, integrands func(tau, q float64) [2]integrand) {
	if at.region == outside {
		p := radii{1 / at.radius, 1 / at.radius}
		return p.ratio, func(tau, q float64) [2]integrand {
			switch at.component {
			case radial:
				return [2]integrand{p.both(tau, q), p.outer(q).times(-1)}
			case tangential:
				return [2]integrand{p.inner(tau, q).times(p.inverse), p.green().times(-p.inverse)}
			default:
				return [2]integrand{p.inner(tau, q), p.green().times(-1)}
			}
		}
	}
	medium, _ := b.fluid()
	p := radii{at.radius, 1}
	return p.ratio, func(tau, q float64) [2]integrand {
		onD, onC := p.green(), p.outer(q)
		switch at.component {
		case radial:
			onD, onC = p.inner(tau, q), p.both(tau, q)
		case tangential:
			onD, onC = p.overInner(tau, q)
		}
		return [2]integrand{onC.times(-1 / medium.Density), onD}
	}
}
