package tdmie

import (
	"slices"
	"sync"
)

// seriesTerms holds the Mie series of some waves at a strip of values of the Laplace
// variable s, all on or to the right of the imaginary axis. Its matrices have one row per
// degree or channel, and one column per value.
//
// A sphere of a cluster has so many channels that its terms are those of an excitation of 1, by degree. What it
// has received enters as they are summed.
type seriesTerms struct {
	layout
	body     harmonicBody
	s        []complex128
	traces   [2]complexMatrix // c and d by channel; empty if they vanish
	received complexMatrix    // by channel; empty unless it is such a sphere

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
	if l.parts[0].coupling.kind == receivedCoupling {
		t.received, t.channels = spectra[0], l.degrees
	}
	excitation := memory.complexMatrix(t.channels, len(s))
	for i, p := range l.parts {
		excite(excitation.slice(p.offset, min(p.channels(p.count), t.channels)), p.coupling, spectra[i], u, inverse, s)
	}
	radiates := slices.ContainsFunc(l.parts, func(p part) bool { return p.coupling.kind == surfaceCoupling })
	for on := range t.traces {
		if radiates || slices.Contains(b.traces(), trace(on)) {
			t.traces[on] = keep.complexMatrix(t.channels, len(s))
		}
	}
	t.respond(memory, excitation, u)
	for i, p := range l.parts {
		if p.coupling.kind == surfaceCoupling {
			t.radiate(memory, p, spectra[i].row(0))
		}
	}
	return t
}

// respond sets the traces (c, d) to (den, num)·excitation/(num + (uₙ − n)·den). It overwrites the excitation.
func (t *seriesTerms) respond(memory *scratch, excitation, u complexMatrix) {
	num, den := t.body.admittance(memory, t.degrees, t.s)
	divisor, divided := memory.complexes(len(t.s)), -1 // the degree that it is for
	for n, channel := range t.eachRow {
		if n != divided {
			multiplyAdd(divisor, 1, u.row(n), den.row(n), -float64(n), den.row(n))
			addScaled(reals(divisor), 1, reals(num.row(n)))
			divided = n
		}
		share := excitation.row(channel)
		if divide(share, share, divisor, 0); t.traces[traceC].Rows > 0 {
			multiply(t.traces[traceC].row(channel), share, den.row(n))
		}
		if t.traces[traceD].Rows > 0 {
			multiply(t.traces[traceD].row(channel), share, num.row(n))
		}
	}
}

// radiate sets the traces of a surface source, whose wave is purely outgoing: d = (n − uₙ)·c.
func (t *seriesTerms) radiate(memory *scratch, p part, pulse []complex128) {
	u, _ := outgoingRatios(memory, p.count, t.s)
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
	switch c.kind {
	case surfaceCoupling:
		clear(dst.Data)
	case receivedCoupling:
		dst.fill(1)
	case axialCoupling: // by the addition theorem and the Wronskian
		outgoingWaves(dst, inverse, s, c.closeness, false)
		for n := range dst.Rows {
			multiplyAdd(dst.row(n), float64(2*n+1)*c.strength, dst.row(n), spectra.row(0), 0, ones)
		}
	case modalCoupling:
		for n := 0; n*n < dst.Rows; n++ {
			for channel := n * n; channel < (n+1)*(n+1); channel++ {
				value, slope := spectra.row(2*channel), spectra.row(2*channel+1)
				multiplyAdd(dst.row(channel), 1, u.row(n), value, -float64(n), value)
				addScaled(reals(dst.row(channel)), 1, reals(slope))
			}
		}
	}
}

// eachRow yields every row of a matrix by channel, after its degree.
func (t *seriesTerms) eachRow(yield func(n, row int) bool) {
	if t.received.Rows == 0 {
		t.eachChannel()(yield)
		return
	}
	for n := range t.degrees {
		if !yield(n, n) {
			return
		}
	}
}

// product multiplies each channel by the factor of its degree.
func (t *seriesTerms) product(memory *scratch, byDegree, byChannel complexMatrix) complexMatrix {
	out := memory.complexMatrix(t.channels, len(t.s))
	for n, channel := range t.eachRow {
		multiply(out.row(channel), byDegree.row(n), byChannel.row(channel))
	}
	return out
}

// scattered returns ((wₙ + n)·c − d)/(wₙ + uₙ), which is c less the incident trace
// without the cancellation.
func (t *seriesTerms) scattered(keep *scratch) (trace, inverse complexMatrix) {
	memory := borrowScratch()
	defer memory.release()
	sum, over, w := besselRatios(memory, t.degrees, t.s)
	addScaled(reals(sum.Data), 1, reals(w.Data))
	trace, inverse = keep.complexMatrix(t.channels, len(t.s)), keep.complexMatrix(t.degrees, len(t.s))
	copy(inverse.Data, over.Data)
	c, d := t.traces[traceC], t.traces[traceD]
	for n, channel := range t.eachRow {
		row := trace.row(channel)
		if clear(row); c.Rows > 0 {
			multiplyAdd(row, 1, w.row(n), c.row(channel), float64(n), c.row(channel))
		}
		if d.Rows > 0 {
			addScaled(reals(row), -1, reals(d.row(channel)))
		}
		divide(row, row, sum.row(n), 0)
	}
	return trace, inverse
}
