package tdmie

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A pipeline marches one channel. It takes the forcing and gives the traces at
// the rate of the stored histories, a chunk at a time, in constant memory.
//
// Inside, it refines the forcing to the marching step and marches once with the
// causal taps. Each further pass, a few steps behind the one before, marches the
// residual of the exact taps and adds the result. That removes the error of
// extrapolation and damping, and the size of the corrections measures it.
type pipeline struct {
	*scheme
	input    tape // the forcing as given
	forcing  tape // refined
	phase    []float64
	passes   []pass
	watch    *watch                                          // nil unless drift is measured
	listener *listener                                       // nil unless the noise inside is measured
	peaks    [2]struct{ solution, previous, latest float64 } // by unknown: of the sum and its last two terms
}

type pass struct {
	*marcher
	sum []tape // by unknown: this pass and all before it
}

// start returns a pipeline at rest that makes so many corrections.
func (s *scheme) start(corrections int) *pipeline {
	chunk, lag := s.chunk(), s.lag*s.refine
	p := &pipeline{
		scheme:  s,
		input:   newTape(2*storeHalf, chunk),
		forcing: newTape(corrections*lag, chunk*s.refine),
		phase:   make([]float64, chunk),
	}
	for range corrections + 1 {
		next := pass{marcher: s.recurrence.start()}
		for range s.readout {
			next.sum = append(next.sum, newTape(s.back+lag, block))
		}
		p.passes = append(p.passes, next)
	}
	return p
}

// chunk returns the number of stored samples in one advance: a whole number of blocks.
func (s *scheme) chunk() int { return block / (2 - s.refine%2) }

// delay returns the number of samples by which the output trails the input.
func (p *pipeline) delay() int { return storeHalf + len(p.passes)*p.lag }

// advance takes a chunk of the forcing and writes a chunk of each unknown.
func (p *pipeline) advance(out [][]float64, in []float64) {
	copy(p.input.extend(len(in)), in)
	fine := p.forcing.extend(len(in) * p.refine)
	for phase, f := range p.upsample {
		clear(p.phase)
		p.input.run(p.phase, f, storeHalf)
		for j, v := range p.phase {
			fine[j*p.refine+phase] = v
		}
	}
	sample := 0
	for done := 0; done < len(fine); done += block {
		for k := range p.passes {
			p.correct(k, len(fine)-done)
		}
		if p.watch != nil {
			p.watch.follow(p.passes[0].marcher, fine[done:])
		}
		for ; sample*p.refine < done+block; sample++ {
			p.read(out, sample, done+block-sample*p.refine)
		}
	}
	if p.listener != nil {
		p.listener.hear()
	}
}

// correct runs pass k over the block that begins left steps before the end of
// the refined forcing.
func (p *pipeline) correct(k, left int) {
	this, lag := p.passes[k], p.lag*p.refine
	copy(this.forcing(0), p.forcing.latest(left+k*lag))
	if k > 0 {
		for i, row := range p.minusExact {
			for unknown, f := range row {
				p.passes[k-1].sum[unknown].run(this.forcing(i), f, lag)
			}
		}
	}
	this.advance()
	for unknown := range this.sum {
		sum := this.sum[unknown].extend(block)
		copy(sum, this.x[unknown].latest(block))
		if k > 0 {
			addScaled(sum, 1, p.passes[k-1].sum[unknown].latest(block+lag))
		}
	}
}

// read stores the sample whose step lies age steps before the end of the passes.
func (p *pipeline) read(out [][]float64, sample, age int) {
	last := len(p.passes) - 1
	if p.listener != nil {
		p.listener.samples[sample] = p.passes[last].x[traceC].latest(age)[0]
	}
	for unknown, f := range p.readout {
		x := p.passes[last].sum[unknown].latest(age + p.lag*p.refine - f.first)
		value := floats.Dot(f.coef, x[:len(f.coef)])
		out[unknown][sample] = value
		peaks := &p.peaks[unknown]
		peaks.solution = max(peaks.solution, math.Abs(value))
		if last > 0 {
			peaks.previous = max(peaks.previous, math.Abs(p.passes[last-1].x[unknown].latest(age)[0]))
			peaks.latest = max(peaks.latest, math.Abs(p.passes[last].x[unknown].latest(age)[0]))
		}
	}
}

// scale returns the size against which the errors of an unknown are measured.
func (p *pipeline) scale(unknown int) float64 {
	return max(p.peaks[unknown].solution, p.least*p.peaks[0].solution)
}

// convergence returns an estimate of the error so far, relative to the peak of
// each trace, and the factor by which the last correction shrank.
//
// Were the corrections geometric, the error would be the last one times that
// factor. But later ones lean towards the edge of the band and shrink more
// slowly, hence the square root, and rounding does not shrink, hence the floor.
func (p *pipeline) convergence() (estimate, factor float64) {
	for k, peaks := range p.peaks {
		if peaks.latest != 0 {
			ratio := min(peaks.latest/peaks.previous, 1)
			factor = max(factor, ratio)
			estimate = max(estimate, peaks.latest/p.scale(k)*max(math.Sqrt(ratio), 0.01))
		}
	}
	return estimate, factor
}
