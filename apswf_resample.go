package tdmie

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// resample adds to out[i][j] scale times the signal rows[i] at position(j), which ascends. The
// signals begin at the position first, a whole number that is kept apart so that it costs the
// fractions no digits. They are zero outside their samples.
func (s *stencil) resample(out, rows [][]float64, scale, first float64, position func(j int) float64) {
	if len(rows) == 0 || len(out[0]) == 0 {
		return
	}
	memory := borrowScratch()
	defer memory.release()
	// The series of one step of one row cost about half as much as the weights of one position.
	count := len(out[0])
	if steps := position(count-1) - position(0) + blockSteps; steps*float64(len(rows)) < 2*float64(count) {
		s.resampleBySeries(memory, out, rows, scale, first, position)
		return
	}
	const batch = 8 // positions whose weights are made together, so that the work overlaps
	width, length := 2*s.half, len(rows[0])
	weights := memory.floats(batch * width)
	for start := 0; start < count; start += batch {
		var firsts [batch]int
		some := firsts[:min(batch, count-start)]
		clear(weights)
		for j := range some {
			if x := position(start + j); x-first > float64(-s.half) && x-first < float64(length+s.half-1) {
				some[j] = s.first(math.Floor(x) - first)
				s.add(weights[j*width:], x, scale)
			}
		}
		for j, oldest := range some {
			from, to := max(oldest, 0), min(oldest+width, length)
			for i, row := range rows {
				out[i][start+j] += floats.Dot(weights[j*width+from-oldest:][:to-from], row[from:to])
			}
		}
	}
}

// resampleBySeries is resample for positions that are dense. It filters a signal into the
// Chebyshev series of each step, a block of steps at a time, and sums those (Farrow's structure).
func (s *stencil) resampleBySeries(memory *scratch, out, rows [][]float64, scale, first float64, position func(j int) float64) {
	width, count := 2*s.half, len(out[0])
	series, padded, positions := memory.floats(stencilTerms*blockSteps), memory.floats(width+blockSteps), memory.floats(count)
	for j := range positions {
		positions[j] = position(j)
	}
	for to := 0; to < count; {
		from, start := to, math.Floor(positions[to])
		for to++; to < count && positions[to] < start+blockSteps; {
			to++
		}
		if step := start - first; step < float64(-s.half-blockSteps) || step > float64(len(rows[0])+s.half) {
			continue
		}
		for i, row := range rows {
			clear(padded)
			clear(series)
			excerpt(padded, row, s.first(start-first))
			for k := range stencilTerms {
				accumulate(series[k*blockSteps:][:blockSteps], s.table[k*width:][:width], padded, 1)
			}
			sumSteps(out[i][from:to], (*[stencilTerms * blockSteps]float64)(series), positions[from:to], start, scale)
		}
	}
}

// sumSteps adds to dst scale times the series of a block of steps at some positions in it, by
// Clenshaw's recurrence. Two positions go together, so that their work overlaps.
func sumSteps(dst []float64, series *[stencilTerms * blockSteps]float64, positions []float64, start, scale float64) {
	locate := func(j int) (step uint, twice float64) {
		whole := math.Floor(positions[j])
		return uint(whole-start) % blockSteps, 4*(positions[j]-whole) - 2
	}
	for j := 0; j < len(dst); j += 2 {
		p, u := locate(j)
		q, v := locate(min(j+1, len(dst)-1))
		var a, aBefore, b, bBefore float64
		for k := uint(stencilTerms - 1); k > 0; k-- {
			a, aBefore = u*a+(series[k*blockSteps+p]-aBefore), a
			b, bBefore = v*b+(series[k*blockSteps+q]-bBefore), b
		}
		if dst[j] += scale * (u/2*a + (series[p] - aBefore)); j+1 < len(dst) {
			dst[j+1] += scale * (v/2*b + (series[q] - bBefore))
		}
	}
}
