package tdmie

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
)

// seriesTerms holds the Mie series of some waves at a strip of values of the Laplace
// variable s, all on or to the right of the imaginary axis. Its matrices have one row per
// degree or channel, and one column per value.
type seriesTerms struct {
	layout
	body   harmonicBody
	s      []complex128
	traces [2]complexMatrix // c and d by channel; empty if they vanish

	// outgoing returns the scattered wave's trace by channel, and 1/uₙ.
	outgoing func() (trace, inverse complexMatrix)
	// inward returns the factors from c to a shell inside.
	inward func(memory *scratch, at shell) complexMatrix
}

// termCost is the multiply-adds that take as long as one term of the series, and termValues
// the float64 values that it needs while it is made.
const (
	termCost   = 400
	termValues = 24
)

// newSeriesTerms returns the terms for the given spectra of each part's signals.
//
// A wave with traces a and b enters as its excitation b + (uₙ − n)·a. The body's
// admittance d/c and the outgoing wave's, n − uₙ, then give the total traces as
// multiples of it.
func newSeriesTerms(keep *scratch, b harmonicBody, l layout, s []complex128, spectra []complexMatrix) *seriesTerms {
	memory := borrowScratch()
	defer memory.release()
	t := &seriesTerms{layout: l, body: b, s: s, inward: b.inward(keep, l.degrees, s)}
	t.outgoing = sync.OnceValues(func() (_, _ complexMatrix) { return t.scattered(keep) })

	u, inverse := outgoingRatios(memory, l.degrees, s)
	excitation := memory.complexMatrix(l.channels, len(s))
	for i, p := range l.parts {
		excite(excitation.slice(p.offset, p.channels(p.count)), p.coupling, spectra[i], u, inverse, s)
	}
	factors := [2]complexMatrix{memory.complexMatrix(l.degrees, len(s)), memory.complexMatrix(l.degrees, len(s))}
	b.admittance(factors[traceD], factors[traceC], s)
	for n := range l.degrees {
		c, d, degree := factors[traceC].row(n), factors[traceD].row(n), complex(float64(n), 0)
		for i, u := range u.row(n) {
			over := reciprocal(d[i] + (u-degree)*c[i])
			c[i] *= over
			d[i] *= over
		}
	}
	radiates := slices.ContainsFunc(l.parts, func(p part) bool { return p.coupling.kind == surfaceCoupling })
	for on := range t.traces {
		if radiates || slices.Contains(b.traces(), trace(on)) {
			t.traces[on] = t.product(keep, factors[on], excitation)
		}
	}
	for i, p := range l.parts {
		if p.coupling.kind == surfaceCoupling {
			t.radiate(p, spectra[i].row(0), u)
		}
	}
	return t
}

// radiate sets the traces of a surface source, whose wave is purely outgoing: d = (n − uₙ)·c.
func (t *seriesTerms) radiate(p part, pulse []complex128, u complexMatrix) {
	for n := range p.count {
		c, d := t.traces[traceC].row(p.offset+n), t.traces[traceD].row(p.offset+n)
		for i, ratio := range u.row(n) {
			given, admittance := scaleBy(p.coupling.strength*p.coupling.strengths[n], pulse[i]), complex(float64(n), 0)-ratio
			if c[i], d[i] = given, given*admittance; p.coupling.on == traceD {
				c[i], d[i] = given*reciprocal(admittance), given
			}
		}
	}
}

// excite fills dst, by channel, with a wave's excitation, given the spectra of its signals,
// uₙ and 1/uₙ.
func excite(dst complexMatrix, c coupling, spectra, u, inverse complexMatrix, s []complex128) {
	if c.kind == surfaceCoupling {
		clear(dst.Data)
		return
	}
	if c.kind == receivedCoupling {
		copy(dst.Data, spectra.Data)
		return
	}
	if c.kind == axialCoupling { // by the addition theorem and the Wronskian
		outgoingWaves(dst, inverse, s, c.closeness, false)
		for n := range dst.Rows {
			row, factor := dst.row(n), float64(2*n+1)*c.strength
			for i, pulse := range spectra.row(0) {
				row[i] *= scaleBy(factor, pulse)
			}
		}
		return
	}
	for n := 0; n*n < dst.Rows; n++ {
		for channel := n * n; channel < (n+1)*(n+1); channel++ {
			value, slope := spectra.row(2*channel), spectra.row(2*channel+1)
			for i, ratio := range u.row(n) {
				dst.row(channel)[i] = slope[i] + (ratio-complex(float64(n), 0))*value[i]
			}
		}
	}
}

// product multiplies each channel by the factor of its degree.
func (t *seriesTerms) product(memory *scratch, byDegree, byChannel complexMatrix) complexMatrix {
	out := memory.complexMatrix(t.channels, len(t.s))
	for _, p := range t.parts {
		for n, channel := 0, p.offset; n < p.count; n++ {
			for end := p.offset + p.channels(n+1); channel < end; channel++ {
				cmplxs.MulTo(out.row(channel), byDegree.row(n), byChannel.row(channel))
			}
		}
	}
	return out
}

// scattered returns ((wₙ + n)·c − d)/(wₙ + uₙ), which is c less the incident trace
// without the cancellation.
func (t *seriesTerms) scattered(keep *scratch) (trace, inverse complexMatrix) {
	memory := borrowScratch()
	defer memory.release()
	u, over, w := besselRatios(memory, t.degrees, t.s)
	for n := range t.degrees {
		onD, onC := u.row(n), w.row(n)
		for i, v := range onC {
			onD[i] = -reciprocal(v + onD[i])
			onC[i] = -(v + complex(float64(n), 0)) * onD[i]
		}
	}
	trace, inverse = keep.complexMatrix(t.channels, len(t.s)), keep.complexMatrix(t.degrees, len(t.s))
	copy(inverse.Data, over.Data)
	clear(trace.Data)
	for on, factors := range [...]complexMatrix{w, u} {
		if t.traces[on].Rows > 0 {
			addScaled(reals(trace.Data), 1, reals(t.product(memory, factors, t.traces[on]).Data))
		}
	}
	return trace, inverse
}

// field returns the channels on a shell, or an empty matrix if they vanish.
func (t *seriesTerms) field(memory *scratch, at shell) complexMatrix {
	switch {
	case at.region == outside:
		trace, inverse := t.outgoing()
		factor := memory.complexMatrix(t.degrees, len(t.s))
		outgoingWaves(factor, inverse, t.s, 1/at.radius, at.component == radial)
		if at.component == tangential {
			floats.Scale(1/at.radius, reals(factor.Data))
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

// density returns the reciprocal of a layer potential's outer trace, which is
// V = 1/(wₙ + uₙ) or ½ + K = (wₙ + n)/(wₙ + uₙ).
func (t *seriesTerms) density(memory *scratch, layer region) complexMatrix {
	out, _, w := besselRatios(memory, t.degrees, t.s)
	for k, v := range w.Data {
		if out.Data[k] += v; layer == doubleDensity {
			out.Data[k] *= reciprocal(v + complex(float64(k/len(t.s)), 0))
		}
	}
	return out
}

// A channelSum says how channels make up rows: summed with each row of weights or, if there
// are none, one by one from a channel on.
type channelSum struct {
	weights [][]float64
	first   int
}

// sum adds the field on a shell to out, from a column on. The terms' channels are those of
// the whole solution from offset on.
func (t *seriesTerms) sum(out complexMatrix, column int, at shell, how channelSum, offset int) {
	memory := borrowScratch()
	defer memory.release()
	field := t.field(memory, at)
	for i := 0; i < out.Rows && field.Rows > 0; i++ {
		row := reals(out.row(i)[column:][:len(t.s)])
		if how.weights != nil {
			accumulate(row, how.weights[i][offset:][:t.channels], reals(field.Data), len(row))
		} else if channel := how.first + i - offset; channel >= 0 && channel < t.channels {
			addScaled(row, 1, reals(field.row(channel)))
		}
	}
}
