package tdmie

import (
	"fmt"
	"math"
)

// Rounding the taps moves each resonance of a fluid sphere by a tiny fraction of its
// frequency. No correction sees that, and it shows once the sphere has rung for long.
// The error is that fraction times the derivative of (t·h) ⋆ f, where h is the
// impulse response and f the forcing.

// leastDetuning is that fraction as measured, with a margin.
const leastDetuning = 20 * epsilon

func (r recipe) detuning(n int) float64 {
	if !r.integrated && n > 0 { // T″ loses digits as the square of the oversampling
		return leastDetuning * float64(r.refine*r.refine) / minRefine
	}
	return leastDetuning
}

// A watch follows the first pass of a pipeline. It marches t·f beside f, which gives
// (t·h) ⋆ f as t·(h ⋆ f) − h ⋆ (t·f).
type watch struct {
	*marcher
	steps  float64    // taken so far
	turned [2]float64 // by unknown: the peak of the derivative, in amplitude times radians
}

// follow takes the block of steps that first has just taken, with the same forcing.
func (w *watch) follow(first *marcher, forcing []float64) {
	for j, f := range forcing[:block] {
		w.forcing(0)[j] = (w.steps + float64(j)) * f
	}
	w.advance()
	for k := range w.x {
		x, y := first.x[k].latest(block+1), w.x[k].latest(block+1)
		for j := 1; j <= block; j += minRefine {
			change := (w.steps+float64(j-1))*(x[j]-x[j-1]) + x[j-1] - (y[j] - y[j-1])
			w.turned[k] = max(w.turned[k], math.Abs(change))
		}
	}
	w.steps += block
}

// startWatch makes a pipeline at rest measure its drift.
func (p *pipeline) startWatch() { p.watch = &watch{marcher: p.recurrence.start()} }

// drift returns the error that detuning may have caused so far in degree n,
// relative to the peak of each trace.
func (p *pipeline) drift(n int) (worst float64) {
	for k := 0; p.watch != nil && k < len(p.readout); k++ {
		if turned := p.watch.turned[k]; turned != 0 {
			worst = max(worst, p.detuning(n)*turned/p.scale(k))
		}
	}
	return worst
}

// drift returns the same for the traces that p has marched from a drive. It takes
// them to have rung from the start, and measures only if that exceeds the limit.
func (s *search) drift(p *pipeline, d drive, traces [][]float64, pad int, limit float64) (float64, error) {
	if _, rings := s.shop.body.fluid(); !rings || s.study != nil {
		return 0, nil
	}
	bound := 0.0
	for k, trace := range traces {
		var turned float64
		for j, x := 1, trace[pad:]; j < len(x); j++ {
			turned = max(turned, math.Abs(x[j]-x[j-1])*float64(j))
		}
		bound = max(bound, p.detuning(s.n)*turned/p.scale(k))
	}
	if !(bound > limit) {
		return 0, nil
	}
	p = s.scheme.start(0)
	p.startWatch()
	err := s.run(p, d, nil, 0, func(int) error { return s.ctx.Err() })
	return p.drift(s.n), err
}

func (s *search) detuned(by float64) error {
	return fault(ErrAccuracy, "steps", s.window.steps, fmt.Sprintf(
		"degree %d rings for so long that rounding could detune it by %.1g; take fewer steps, loosen Tolerance, or use Reference", s.n, by))
}
