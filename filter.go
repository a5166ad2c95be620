package tdmie

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"
)

// A filter maps a sequence x to Σᵢ coef[i]·x[j+first+i]. Its coefficients, the
// taps, run from the oldest sample to the newest.
type filter struct {
	first int
	coef  []float64
}

// blockSteps outputs of a filter are made at once. So many fill the registers of
// accumulate, which then reads each tap once.
const blockSteps = 64

// fftTaps is the length from which a filter runs faster by FFT, as measured with
// AVX-512 by BenchmarkLongFilter.
const fftTaps = 700

func identityFilter() filter { return filter{0, []float64{1}} }

// last returns the offset of the newest sample that f reads.
func (f filter) last() int { return f.first + len(f.coef) - 1 }

// tap returns the weight of the sample at an offset.
func (f filter) tap(offset int) float64 {
	if offset < f.first || offset > f.last() {
		return 0
	}
	return f.coef[offset-f.first]
}

// response returns what f multiplies exp(z·j) by.
func (f filter) response(z complex128) (sum complex128) {
	for i, tap := range f.coef {
		sum += scaleBy(tap, cmplx.Exp(scaleBy(float64(f.first+i), z)))
	}
	return sum
}

// between returns the taps from one offset to another, inclusive.
func (f filter) between(first, last int) filter {
	first, last = max(first, f.first), min(last, f.last())
	if first > last {
		return filter{}
	}
	return filter{first, f.coef[first-f.first : last+1-f.first]}
}

// trimmed returns f without the taps at either end that are at most negligible.
func (f filter) trimmed(negligible float64) filter {
	for len(f.coef) > 0 && math.Abs(f.coef[0]) <= negligible {
		f = filter{f.first + 1, f.coef[1:]}
	}
	for len(f.coef) > 0 && math.Abs(f.coef[len(f.coef)-1]) <= negligible {
		f.coef = f.coef[:len(f.coef)-1]
	}
	return f
}

// significant returns f without the taps at either end that a relative error allows it to drop.
// Dozens of them add up.
func (f filter) significant(allowed float64) filter { return f.trimmed(allowed / 64 * peak(f.coef)) }

// plus returns f + scale·g. The zero filter is empty.
func (f filter) plus(memory *scratch, scale float64, g filter) filter {
	if len(g.coef) == 0 {
		return f
	}
	if len(f.coef) == 0 {
		f.first = g.first
	}
	first := min(f.first, g.first)
	sum := filter{first, memory.floats(max(f.last(), g.last()) - first + 1)}
	copy(sum.coef[f.first-first:], f.coef)
	addScaled(sum.coef[g.first-first:][:len(g.coef)], scale, g.coef)
	return sum
}

// scaled returns a copy of factor·f.
func (f filter) scaled(memory *scratch, factor float64) filter {
	return filter{}.plus(memory, factor, f)
}

// then returns the filter that applies f and g in turn.
func (f filter) then(memory *scratch, g filter) filter {
	if len(g.coef) > len(f.coef) { // the shorter one makes the cheaper taps
		f, g = g, f
	}
	n := len(g.coef)
	if n == 0 {
		return filter{}
	}
	reversed := memory.floats(n)
	for i, c := range g.coef {
		reversed[n-1-i] = c
	}
	product := filter{f.first + g.first, memory.floats(len(f.coef) + n - 1)}
	filter{1 - n, reversed}.apply(product.coef, f.coef, 0)
	return product
}

// apply adds outputs from, from+1, … of the filter to dst, taking x as zero
// outside its samples.
func (f filter) apply(dst, x []float64, from int) {
	silent := max(-from-f.last(), 0)
	end := min(len(dst), len(x)-from-f.first)
	if silent >= end || len(f.coef) == 0 || len(x) == 0 {
		return
	}
	dst, from = dst[silent:end], from+silent
	if min(len(f.coef), len(dst), len(x)) >= fftTaps {
		f.applyByFFT(dst, x, from)
		return
	}
	if lo := from + f.first; lo >= 0 && lo+len(dst)+len(f.coef)-1 <= len(x) {
		accumulate(dst, f.coef, x[lo:], 1)
		return
	}
	for ; len(dst) > 0; dst, from = dst[min(blockSteps, len(dst)):], from+blockSteps {
		out := dst[:min(blockSteps, len(dst))]
		met := f.between(1-from-len(out), len(x)-1-from) // the taps that meet a sample
		met.applyAtEdge(out, x, from)
	}
}

// applyAtEdge is apply for one block, in which every tap meets a sample. Only the
// taps that also run off an end of x need a padded copy of it.
func (f filter) applyAtEdge(dst, x []float64, from int) {
	whole := f.between(-from, len(x)-from-len(dst))
	edges := [2]filter{f}
	if len(whole.coef) > 0 {
		accumulate(dst, whole.coef, x[from+whole.first:], 1)
		edges = [2]filter{f.between(f.first, whole.first-1), f.between(whole.last()+1, f.last())}
	}
	for _, edge := range edges {
		if len(edge.coef) > 0 {
			var padded [3 * blockSteps]float64
			excerpt(padded[:], x, from+edge.first)
			accumulate(dst, edge.coef, padded[:], 1)
		}
	}
}

// excerpt copies x from an index on to dst, which holds zeros, as far as they overlap.
func excerpt(dst, x []float64, from int) {
	if from > -len(dst) && from < len(x) {
		copy(dst[max(-from, 0):], x[max(from, 0):])
	}
}

// applyByFFT is apply by overlap and save.
func (f filter) applyByFFT(dst, x []float64, from int) {
	memory := borrowScratch()
	defer memory.release()
	n := fftSize(float64(min(len(f.coef), len(dst))))
	fft, taps, z, samples := convolutionFFTOf(n), memory.complexes(n), memory.complexes(n), memory.floats(2*n)
	for last := f.last(); last >= f.first; last -= n {
		fft.ofTaps(taps, f.between(last-n+1, last).coef)
		for j := 0; j < len(dst); j += n {
			clear(samples)
			excerpt(samples, x, from+j+last-n)
			fft.ofSamples(z, samples)
			cmplxs.Mul(z, taps)
			fft.inverse(z)
			for i, v := range z[:min(n, len(dst)-j)] {
				dst[j+i] += imag(v)
			}
		}
	}
}
