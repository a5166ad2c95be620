package tdmie

import (
	"sync"

	"gonum.org/v1/gonum/floats"
)

// terms holds the Mie series of a problem at a strip of values of the Laplace
// variable s, all on or to the right of the imaginary axis.
type terms struct {
	layout
	body   body
	s      []complex128
	traces [2]grid // c and d by channel; empty if they vanish

	// outgoing returns the scattered wave's trace by channel, and 1/uₙ.
	outgoing func() (trace, inverse grid)
	// interior returns uₙ and wₙ + uₙ for the medium inside.
	interior func() (u, sum grid)
}

// newTerms returns the terms for the given spectra of each part's signals.
//
// A wave with traces a and b enters as its excitation b + (uₙ − n)·a. The body's
// admittance d/c and the outgoing wave's, n − uₙ, then give the total traces as
// multiples of it.
func newTerms(keep *scratch, b body, l layout, s []complex128, spectra []grid) *terms {
	memory := borrowScratch()
	defer memory.release()
	t := &terms{layout: l, body: b, s: s}
	t.outgoing = sync.OnceValues(func() (_, _ grid) { return t.scattered(keep) })
	t.interior = sync.OnceValues(func() (_, _ grid) {
		medium, _ := b.fluid()
		u, _, w := t.ratios(keep, scaled(s, 1/medium.Speed))
		addScaled(reals(w.data), 1, reals(u.data))
		return u, w
	})

	u, inverse := outgoingRatios(memory, l.degrees, s)
	excitation := memory.grid(l.channels, len(s))
	for i, p := range l.parts {
		p.excite(excitation.band(p.offset, p.channels(p.count)), spectra[i], u, inverse, s)
	}
	factors := [2]grid{memory.grid(l.degrees, len(s)), memory.grid(l.degrees, len(s))}
	b.admittance(factors[traceD], factors[traceC], s)
	for n := range l.degrees {
		c, d, degree := factors[traceC].row(n), factors[traceD].row(n), complex(float64(n), 0)
		for i, u := range u.row(n) {
			over := reciprocal(d[i] + (u-degree)*c[i])
			c[i] *= over
			d[i] *= over
		}
	}
	for _, on := range b.traces() {
		t.traces[on] = t.product(keep, factors[on], excitation)
	}
	return t
}

// ratios returns uₙ, 1/uₙ and wₙ.
func (t *terms) ratios(memory *scratch, z []complex128) (u, inverse, w grid) {
	u, inverse = outgoingRatios(memory, t.degrees, z)
	w = memory.grid(t.degrees, len(z))
	regularRatios(w, z)
	return u, inverse, w
}

// product multiplies each channel by the factor of its degree.
func (t *terms) product(memory *scratch, byDegree, byChannel grid) grid {
	out := memory.grid(t.channels, len(t.s))
	for _, p := range t.parts {
		for n, channel := 0, p.offset; n < p.count; n++ {
			factor := byDegree.row(n)
			for end := p.offset + p.channels(n+1); channel < end; channel++ {
				row, x := out.row(channel)[:len(factor)], byChannel.row(channel)[:len(factor)]
				for i, f := range factor {
					row[i] = f * x[i]
				}
			}
		}
	}
	return out
}

// scattered returns ((wₙ + n)·c − d)/(wₙ + uₙ), which is c less the incident trace
// without the cancellation.
func (t *terms) scattered(keep *scratch) (trace, inverse grid) {
	memory := borrowScratch()
	defer memory.release()
	u, over, w := t.ratios(memory, t.s)
	for k, v := range w.data {
		u.data[k] = -reciprocal(v + u.data[k])
		w.data[k] = -(v + complex(float64(k/len(t.s)), 0)) * u.data[k]
	}
	trace, inverse = keep.grid(t.channels, len(t.s)), keep.grid(t.degrees, len(t.s))
	copy(inverse.data, over.data)
	clear(trace.data)
	for _, on := range t.body.traces() {
		addScaled(reals(trace.data), 1, reals(t.product(memory, [...]grid{w, u}[on], t.traces[on]).data))
	}
	return trace, inverse
}

// field returns the channels on a shell, or an empty grid if they vanish.
func (t *terms) field(memory *scratch, at shell) grid {
	switch {
	case at.region == outside:
		trace, inverse := t.outgoing()
		factor := memory.grid(t.degrees, len(t.s))
		outgoingWaves(factor, inverse, t.s, 1/at.radius, at.component == radial)
		if at.component == tangential {
			floats.Scale(1/at.radius, reals(factor.data))
		}
		return t.product(memory, factor, trace)
	case at.region == inside:
		return t.product(memory, t.inward(memory, at), t.traces[traceC])
	case at.region != surface:
		trace, _ := t.outgoing()
		return t.product(memory, t.density(memory, at.region), trace)
	case at.component == radial:
		return t.traces[traceD]
	}
	return t.traces[traceC]
}

// inward returns what carries c inside: iₙ(zb)/iₙ(z) over the density, less its
// delay. The Wronskian turns that into ratios of kₙ, which has no zeros to divide by.
func (t *terms) inward(memory *scratch, at shell) grid {
	medium, _ := t.body.fluid()
	b := at.radius
	u, sum := t.interior()
	ub, inverse, out := t.ratios(memory, scaled(t.s, b/medium.Speed))
	running := memory.grid(1, len(t.s)) // lacks one of its n factors b, so that b may be 0
	running.fill(complex(1/medium.Density, 0))
	for n := range t.degrees {
		for i, product := range running.data {
			k := n*len(t.s) + i
			w := out.data[k]
			value := product * sum.data[k] * reciprocal(w+ub.data[k])
			switch {
			case n > 0 && at.component == scalar:
				value = times(b, value)
			case n > 0 && at.component == radial:
				value *= complex(float64(n), 0) + w
			case at.component == radial:
				value *= times(1/max(b, 1e-200), w)
			}
			out.data[k] = value
			if product *= u.data[k] * inverse.data[k]; n > 0 {
				product = flushed(times(b, product))
			}
			running.data[i] = product
		}
	}
	return out
}

// density returns the reciprocal of a layer potential's outer trace, which is
// V = 1/(wₙ + uₙ) or ½ + K = (wₙ + n)/(wₙ + uₙ).
func (t *terms) density(memory *scratch, layer region) grid {
	out, _, w := t.ratios(memory, t.s)
	for k, v := range w.data {
		if out.data[k] += v; layer == doubleDensity {
			out.data[k] *= reciprocal(v + complex(float64(k/len(t.s)), 0))
		}
	}
	return out
}

// sum adds the field on a shell to out, from a column on, summed over the channels
// with each row of weights. Without weights, its rows are the channels from first on.
func (t *terms) sum(out grid, column int, at shell, weights [][]float64, first int) {
	memory := borrowScratch()
	defer memory.release()
	field := t.field(memory, at)
	for i := 0; i < out.rows && field.rows > 0; i++ {
		row := reals(out.row(i)[column:][:len(t.s)])
		if weights == nil {
			addScaled(row, 1, reals(field.row(first+i)))
		} else {
			accumulate(row, weights[i], reals(field.data), len(row))
		}
	}
}
