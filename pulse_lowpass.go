package tdmie

import (
	"cmp"
	"fmt"
	"math"
	"sync"
)

// LowPass returns p without its high frequencies: unchanged below 0.8·cutoff, with nothing above
// cutoff, and with no delay. It is exactly p convolved with
//
//	h(t) = 1.8·cutoff · T(1.8·cutoff·t),
//
// where T is the kernel of [Samples] with p = 108 and β = 12π. So it rings for 60 periods of the
// cutoff before and after p, and may begin before t = 0.
//
// It makes any recording or burst as cheap to solve as a smooth pulse, and to every digit. A [Func]
// may jump, and need not die away at its ends. Drive your own solver with the same pulse, which
// [History.Incident] gives at any point and instant.
func LowPass(p Pulse, cutoff float64) Pulse {
	if q, ok := p.(pressurePulse); ok { // the two commute
		return pressurePulse{LowPass(q.pressure, cutoff)}
	}
	return lowPassPulse{p, cutoff}
}

type lowPassPulse struct {
	input  Pulse
	cutoff float64
}

// lowPassStencil holds h at the rate cutoff/recordPass, at which its output is recorded.
var lowPassStencil = sync.OnceValue(func() *stencil {
	const zeros = (1 + lowPassFlat) * recordPass // of h, per sample
	return newStencil(int(float64(lowPassKernel.half)/zeros)+1, func(x float64) float64 { return zeros * lowPassKernel.at(zeros * x)[0] })
})

func (l lowPassPulse) waveform(field string, s setting) (*waveform, error) {
	if err := checkPositive(field+".cutoff", l.cutoff); err != nil {
		return nil, err
	}
	f, ok := l.input.(Func)
	if pointer, isPointer := l.input.(*Func); isPointer && pointer != nil {
		f, ok = *pointer, true
	}
	if ok {
		if err := f.check(field); err != nil {
			return nil, err
		}
		return l.ofFunc(f, f.Start+4*recordHalf/l.cutoff, field, s)
	}
	w, err := waveformOf(l.input, field, s)
	if err != nil {
		return nil, err
	}
	if w.pressure == nil {
		return l.ofWaveform(w, field, s)
	}
	if w, err = l.ofWaveform(w.pressure, field, s); err != nil {
		return nil, err
	}
	return potentialOf(w, field, s)
}

// reach returns how long h lasts each way.
func (l lowPassPulse) reach() float64 { return float64(lowPassStencil().half) * recordPass / l.cutoff }

// ofFunc integrates a function, up to a horizon if it is endless.
func (l lowPassPulse) ofFunc(f Func, horizon float64, field string, s setting) (*waveform, error) {
	g := function{name: field + ".F", at: f.F, start: f.Start, end: f.End}
	if math.IsInf(f.End, 1) {
		g.end = horizon + l.reach()
	}
	out, err := l.newOutput(g.start, g.end-g.start, field)
	if err != nil {
		return nil, err
	}
	var loudest float64
	if err := guard(g.name, func() (err error) {
		loudest, err = g.integrateCells(out.rate, f.MaxFrequency, out.addCell)
		return err
	}); err != nil {
		return nil, err
	}
	w, err := l.finish(out, loudest, field, s)
	if err == nil && math.IsInf(f.End, 1) {
		w.horizon, w.extend = horizon, func(t float64) (*waveform, error) { return l.ofFunc(f, t, field, s) }
	}
	return w, err
}

// ofWaveform integrates a band-limited pulse by the trapezoidal rule, which is exact if the rate
// exceeds the sum of the two bands.
func (l lowPassPulse) ofWaveform(in *waveform, field string, s setting) (*waveform, error) {
	g := in.ladder[0]
	top := g.cutoff(epsilon) / (2 * math.Pi)
	if top <= lowPassFlat*l.cutoff {
		return in, nil
	}
	out, err := l.newOutput(g.start, g.length, field)
	perCell := math.Ceil((top + l.cutoff) / out.rate)
	if err = cmp.Or(err, checkSize(field+".cutoff", l.cutoff, min(perCell, g.length*top), 0, "raise it")); err != nil {
		return nil, err
	}
	samples := make([]float64, int(min(perCell, g.length*out.rate*perCell+1)))
	for cell := 0; float64(cell) <= g.length*out.rate; cell++ {
		clear(samples)
		g.add([][]float64{samples}, 0, 1/perCell, func(j int) float64 { return (float64(cell) + float64(j)/perCell) / out.rate })
		var sum moments
		for j, v := range samples {
			sum.add(float64(j)/perCell, v)
		}
		out.addCell(cell, &sum)
	}
	w, err := l.finish(out, g.peak, field, s)
	if err == nil && in.extend != nil {
		w.horizon, w.extend = in.horizon-l.reach(), func(t float64) (*waveform, error) {
			longer, err := in.extend(t + l.reach())
			if err != nil {
				return nil, err
			}
			return l.ofWaveform(longer, field, s)
		}
	}
	return w, err
}

// A lowPassOutput is the recording of the result. A cell is the time between two of its samples,
// counted from the input's start.
type lowPassOutput struct{ recording }

func (l lowPassPulse) newOutput(start, length float64, field string) (lowPassOutput, error) {
	rate, half := l.cutoff/recordPass, lowPassStencil().half
	if !(length*rate <= maxPulseSamples) {
		return lowPassOutput{}, fault(ErrLimit, field+".cutoff", l.cutoff, fmt.Sprintf(
			"the pulse would need %.3g samples, and the limit is %d; lower it, or shorten the pulse or the steps", length*rate, maxPulseSamples))
	}
	r := newRecording(newMatrix(1, int(length*rate)+2*half+1).split(), start, rate)
	r.first, r.top = float64(1-half), l.cutoff
	return lowPassOutput{r}, nil
}

func (o lowPassOutput) addCell(cell int, m *moments) {
	width := 2 * lowPassStencil().half
	accumulate(o.rows[0][cell:][:width], m[:], lowPassStencil().table, width)
}

// finish returns the waveform of the output, for an input with the given peak.
func (l lowPassPulse) finish(out lowPassOutput, input float64, field string, s setting) (*waveform, error) {
	value, rate := out.peaks()
	if noise := 4 * epsilon * input; noise > pulseShare*s.tolerance*value {
		return nil, fault(ErrAccuracy, field+".cutoff", l.cutoff, fmt.Sprintf(
			"leaves %.1g of the pulse's peak, which its rounding would spoil; raise it, or loosen Tolerance", value/input))
	}
	if loud := (filter{0, out.rows[0]}).trimmed(epsilon / 8 * value); len(loud.coef) > 0 {
		out.rows, out.first = [][]float64{loud.coef}, out.first+float64(loud.first)
	}
	g := out.signal(value, rate)
	g.cutoff(1) // now, because a solve could not interrupt it
	return &waveform{ladder: ladder{g}, nominal: l.cutoff, step: 1 / (8 * l.cutoff)}, checkOptional("peak of "+field, value)
}
