package tdmie

import (
	"sync"
)

// terms holds the Mie series of a problem at a few values of the Laplace
// variable s, all on or to the right of the imaginary axis.
//
// A wave with traces a and b enters as its excitation b + (uₙ − n)·a. The body's
// admittance d/c and the outgoing wave's, n − uₙ, then give the total traces as
// multiples of it.
type terms struct {
	layout
	body       body
	s          []complex128
	u          grid
	c, d       grid // per unit of excitation
	excitation grid // by channel

	// outgoing returns the scattered trace per unit of excitation, and wₙ.
	outgoing func() (trace, w grid)
}

// newTerms returns the terms for the given spectra of each part's signals.
func newTerms(b body, l layout, s []complex128, spectra []grid) *terms {
	blank := func() grid { return newGrid(l.degrees, len(s)) }
	t := &terms{layout: l, body: b, s: s, u: blank(), c: blank(), d: blank(), excitation: newGrid(l.channels, len(s))}
	outgoingRatios(t.u, s, 1)
	b.admittance(t.d, t.c, s)
	for n := range l.degrees {
		c, d, degree := t.c.row(n), t.d.row(n), complex(float64(n), 0)
		for i, u := range t.u.row(n) {
			inverse := reciprocal(d[i] + (u-degree)*c[i])
			c[i] *= inverse
			d[i] *= inverse
		}
	}
	for i, p := range l.parts {
		rows := p.channels(p.count)
		p.excite(grid{rows, len(s), t.excitation.data[p.offset*len(s):][:rows*len(s)]}, spectra[i], t.u, s)
	}
	t.outgoing = sync.OnceValues(func() (trace, w grid) {
		trace, w = blank(), blank()
		regularRatios(w, s)
		for n := range l.degrees {
			c, d, u, row, degree := t.c.row(n), t.d.row(n), t.u.row(n), trace.row(n), complex(float64(n), 0)
			for i, v := range w.row(n) { // c less the incident trace, without the cancellation
				row[i] = ((v+degree)*c[i] - d[i]) * reciprocal(v+u[i])
			}
		}
		return trace, w
	})
	return t
}

// transfer returns, by degree, the field on a shell per unit of excitation.
func (t *terms) transfer(at shell) grid {
	switch {
	case at.region == outside:
		return t.outward(at)
	case at.region == inside:
		return t.inward(at)
	case at.region != surface:
		return t.density(at.region)
	case at.component == radial:
		return t.d
	}
	return t.c
}

// outward carries the scattered trace by kₙ(sr)/kₙ(s), less its delay and its 1/r.
func (t *terms) outward(at shell) grid {
	x := 1 / at.radius
	trace, _ := t.outgoing()
	far, out := newGrid(t.degrees, len(t.s)), newGrid(t.degrees, len(t.s))
	outgoingRatios(far, t.s, x)
	runningProduct(out, far, t.u, 1)
	for n := range t.degrees {
		row, u := out.row(n), far.row(n)
		for i, v := range trace.row(n) {
			switch at.component {
			case radial:
				v *= complex(float64(n)*x, 0) - u[i]
			case tangential:
				v *= complex(x, 0)
			}
			row[i] *= v
		}
	}
	return out
}

// inward carries the inner trace by iₙ(zb)/iₙ(z), less its delay. The Wronskian
// turns that into ratios of kₙ, which has no zeros to divide by.
func (t *terms) inward(at shell) grid {
	medium, _ := t.body.fluid()
	b, z := at.radius, scaled(t.s, 1/medium.Speed)
	ratios := func(z []complex128) (w, u grid) {
		w, u = newGrid(t.degrees, len(z)), newGrid(t.degrees, len(z))
		regularRatios(w, z)
		outgoingRatios(u, z, 1)
		return w, u
	}
	w, u := ratios(z)
	wb, ub := ratios(scaled(z, b))
	out, product := newGrid(t.degrees, len(z)), make([]complex128, len(z))
	for i := range product {
		product[i] = complex(1/medium.Density, 0)
	}
	for n := range t.degrees { // product lacks one of its n factors b, so that b may be 0
		for i := range z {
			k := n*len(z) + i
			factor := complex(1, 0)
			switch {
			case n > 0 && at.component == scalar:
				factor = complex(b, 0)
			case n > 0 && at.component == radial:
				factor = complex(float64(n), 0) + wb.data[k]
			case at.component == radial:
				factor = wb.data[k] * complex(1/max(b, 1e-200), 0)
			}
			out.data[k] = factor * product[i] * t.c.data[k] * (w.data[k] + u.data[k]) * reciprocal(wb.data[k]+ub.data[k])
			product[i] *= u.data[k] * reciprocal(ub.data[k])
			if n > 0 {
				product[i] = flushed(product[i] * complex(b, 0))
			}
		}
	}
	return out
}

// density divides the scattered trace by a layer potential's outer trace:
// V = 1/(w + u) or ½ + K = (w + n)/(w + u).
func (t *terms) density(layer region) grid {
	trace, w := t.outgoing()
	out := newGrid(t.degrees, len(t.s))
	for k, v := range trace.data {
		out.data[k] = v * (w.data[k] + t.u.data[k])
		if layer == doubleDensity {
			out.data[k] *= reciprocal(w.data[k] + complex(float64(k/len(t.s)), 0))
		}
	}
	return out
}

// sum adds the field on a shell to out, from a column on, summed over the channels with
// each row of weights. Without weights, its rows are the channels from first on.
func (t *terms) sum(out grid, column int, at shell, weights [][]float64, first int) {
	transfer, term := t.transfer(at), make([]complex128, len(t.s))
	for n := range t.degrees {
		for channel := range t.ofDegree(n) {
			ready := false
			add := func(row []complex128, weight float64) {
				if !ready {
					ready = true
					excitation := t.excitation.row(channel)
					for i, v := range transfer.row(n) {
						term[i] = v * excitation[i]
					}
				}
				row = row[column:][:len(term)]
				for i, v := range term {
					row[i] += complex(weight*real(v), weight*imag(v))
				}
			}
			if i := channel - first; weights == nil && i >= 0 && i < out.rows {
				add(out.row(i), 1)
			}
			for i, w := range weights {
				if w[channel] != 0 {
					add(out.row(i), w[channel])
				}
			}
		}
	}
}
