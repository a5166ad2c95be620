package tdmie

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A bandGuard refuses an input whose content outside the band would show in a Stream's outputs.
type bandGuard struct {
	highPass      filter  // nothing up to the band's edge, and everything from twice that
	band, spacing float64 // in ka and in transits
	tolerance     float64
	orders        int     // 2 if an output differentiates, otherwise 1
	focus         float64 // the most that an output gains per unit of ka

	peaks  [2]float64 // of the input and of its derivative per transit, as declared or since
	excess [2]float64 // the latest of the high-pass, and of its difference
	time   float64    // in transits
}

// aliasGain bounds the error per unit of excess, without a focus: the sphere may double it, and
// the alias that takes its place counts too.
const aliasGain = 3.2

func newBandGuard(s *scene, g *signal, band, spacing float64, shells []shell) *bandGuard {
	lowPass := newAPSWF(36, 1.5).stretched(2 * math.Pi / (3 * band * spacing)) // as exact as the stored histories
	lowPass.coef[-lowPass.first]--
	b := &bandGuard{highPass: lowPass, band: band, spacing: spacing, tolerance: s.tolerance, orders: 1, peaks: [2]float64{g.peak, g.peakRate * s.transit}}
	if slices.ContainsFunc(shells, shell.differentiates) {
		b.orders = 2
	}
	if slow, _ := s.body.speeds(); s.body.contrast() > 0 || slices.ContainsFunc(shells, func(at shell) bool { return at.region == outside }) {
		b.focus = 0.5 / slow // as in the forward far field
	}
	return b
}

// spectrum returns a staircase over the loudest tones that pass, up to where they are within
// the tolerance as they are.
func (b *bandGuard) spectrum() (lines []spectralLine) {
	const stair = 0.1
	for ka := b.band; ka < 1.4*b.band; ka += stair * b.band {
		lines = append(lines, spectralLine{ka + stair*b.band, min(b.tolerance/cmplx.Abs(b.highPass.response(complex(0, ka*b.spacing))), 1)})
	}
	return lines
}

// check takes the latest samples, as many as the high-pass has taps.
func (b *bandGuard) check(x []float64) error {
	newest := x[len(x)-1]
	b.peaks = [2]float64{max(b.peaks[0], math.Abs(newest)), max(b.peaks[1], math.Abs(newest-x[len(x)-2])/b.spacing)}
	b.time += b.spacing

	// A difference understates a derivative by at most π/2.
	e, perStep := floats.Dot(b.highPass.coef, x), math.Pi/(2*b.spacing)
	change := e - b.excess[0]
	sizes := [3]float64{math.Abs(e), max(perStep*math.Abs(change), b.band*math.Abs(e)), perStep * perStep * math.Abs(change-b.excess[1])}
	b.excess = [2]float64{e, change}
	if sizes[0] <= formulaRounding(b.peaks[0], b.peaks[1], b.time) {
		return nil
	}
	for k := range b.orders {
		if miss := (aliasGain*sizes[k] + b.focus*sizes[k+1]) / b.peaks[k]; miss > (pulseShare+roundingShare)*b.tolerance {
			return invalid("waveform", "outside the band of the Solver's pulse", fmt.Sprintf(
				"by enough to change an output by %.2g of its peak or more; start a Stream from a broader Pulse, "+
					"such as Samples of noise at this rate, or loosen Tolerance", miss))
		}
	}
	return nil
}
