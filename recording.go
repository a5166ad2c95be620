package tdmie

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"sort"
	"sync"

	"gonum.org/v1/gonum/dsp/fourier"
)

// Samples is a recorded pulse. The values may be noisy and end abruptly. They
// stand for the continuous signal
//
//	g(t) = Σₖ Values[k] · T((t − Start)·Rate − k),
//	T(x) = sinc(x) · sinh(β√(1−x²/p²)) / (sinh β · √(1−x²/p²))  for |x| < p,
//
// with sinc(x) = sin(πx)/(πx), p = 60 and β = 12π. This passes through every
// value, reproduces to rounding whatever lies below 0.4·Rate, holds nothing above
// 0.6·Rate, and vanishes 60 samples beyond either end.
type Samples struct {
	Values []float64
	Rate   float64 // samples per unit of time
	Start  float64 // the instant of Values[0]
}

// The kernel of Samples, and its two band edges as fractions of the rate.
const (
	recordHalf = 60
	recordPass = 0.4
	recordStop = 1 - recordPass
)

var recordStencils = sync.OnceValue(func() [3]*stencil {
	return newAPSWF(recordHalf, 1/(2*recordPass)).stencils(recordHalf)
})

func (s Samples) waveform(field string, _ float64) (*waveform, error) {
	if len(s.Values) == 0 {
		return nil, invalid(field+".Values", "empty", "give at least one sample")
	}
	if err := cmp.Or(
		checkCount("len("+field+".Values)", len(s.Values), maxPulseSamples),
		checkPositive(field+".Rate", s.Rate),
		checkNumber(field+".Start", s.Start),
		checkValues(field+".Values", s.Values),
		checkOptional("peak of "+field+".Values", peak(s.Values)),
	); err != nil {
		return nil, err
	}
	w := recorded([][]float64{slices.Clone(s.Values)}, s.Start, s.Rate, peak(s.Values))
	w.nominal, w.step, w.sampleRate = s.Rate/2, 1/s.Rate, s.Rate
	return w, nil
}

func checkValues(field string, values []float64) error {
	for i, v := range values {
		if !(math.Abs(v) <= maxMagnitude) {
			return checkNumber(indexed(field, i), v)
		}
	}
	return nil
}

// recorded returns the waveform that rows of samples stand for. Levels of its
// spectrum are relative to the given peak.
func recorded(rows [][]float64, start, rate, peak float64) *waveform {
	w := &waveform{start: start - recordHalf/rate, length: float64(len(rows[0])-1+2*recordHalf) / rate, peak: peak}
	before := 0.0
	for _, v := range rows[0] {
		w.peakRate, before = max(w.peakRate, math.Abs(v-before)*rate), v
	}
	tail := spectralTail(rows)
	w.reach = func(level float64) float64 {
		level = max(level, 20*epsilon) * peak // below that, the tail is rounding
		bin := sort.Search(len(tail), func(k int) bool { return tail[k] <= level })
		edge := float64(bin+1) / float64(2*(len(tail)-1))
		if edge > recordPass {
			edge = recordStop
		}
		return 2 * math.Pi * edge * rate
	}
	w.add = func(out [][]float64, order int, scale float64, since func(int) float64) {
		recordStencils()[order].resample(out, rows[:len(out)], scale*math.Pow(rate, float64(order)),
			func(j int) float64 { return since(j)*rate - recordHalf })
	}
	return w
}

// spectralTail returns, for frequencies from 0 to half the rate, a bound on what
// any row holds from that frequency up.
func spectralTail(rows [][]float64) []float64 {
	length := smoothLength(2*len(rows[0]) + 2*recordHalf)
	fft, padded := fourier.NewFFT(length), make([]float64, length)
	spectrum, tail := make([]complex128, length/2+1), make([]float64, length/2+1)
	for _, row := range rows {
		copy(padded, row)
		fft.Coefficients(spectrum, padded)
		sum := 0.0
		for k, c := range slices.Backward(spectrum) {
			sum += 2 * cmplx.Abs(c) / float64(length)
			tail[k] = max(tail[k], sum)
		}
	}
	return tail
}

// A Func is a pulse given by a caller's function, and zero outside the interval
// from Start to End. It must die away smoothly at both ends and hold nothing of
// note above MaxFrequency, or the constructor returns an error. For a signal
// with jumps, corners or noise, use [Samples].
//
// Only the constructor calls F, and it starts no goroutine to do so.
type Func struct {
	F            func(t float64) float64
	Start, End   float64
	MaxFrequency float64
}

func (f Func) waveform(field string, tolerance float64) (*waveform, error) {
	if f.F == nil {
		return nil, invalid(field+".F", "nil", "give the function")
	}
	d := declaration{field, f.Start, f.End, f.MaxFrequency}
	if err := d.check(); err != nil {
		return nil, err
	}
	values, err := d.sample(field+".F", f.F, 0)
	if err != nil {
		return nil, err
	}
	if err := checkOptional("peak of "+field+".F", peak(values)); err != nil {
		return nil, err
	}
	w := d.waveform([][]float64{values}, peak(values))
	return w, d.verify(w, field+".F", f.F, tolerance)
}

// A declaration is the support and the band that a caller claims for a function.
type declaration struct {
	name            string
	start, end, top float64
}

// rate leaves the samples room to show up to twice the declared band.
func (d declaration) rate() float64 { return 2 * d.top / recordPass }

func (d declaration) count() int { return int((d.end-d.start)*d.rate()) + 1 }

func (d declaration) check() error {
	if err := cmp.Or(
		checkNumber(d.name+".Start", d.start),
		checkNumber(d.name+".End", d.end),
		checkPositive(d.name+".MaxFrequency", d.top),
	); err != nil {
		return err
	}
	switch count := (d.end - d.start) * d.rate(); {
	case d.end <= d.start:
		return invalid(d.name+".End", d.end, fmt.Sprintf("give an instant after Start = %g", d.start))
	case count < 4:
		return invalid(d.name+".MaxFrequency", d.top, "no pulse with this band fits between Start and End; raise it, or widen them")
	case count > maxPulseSamples:
		return fault(ErrLimit, d.name+".End", d.end, fmt.Sprintf(
			"the function would need %.3g samples, and the limit is %d; narrow Start and End, or lower MaxFrequency", count, maxPulseSamples))
	}
	return nil
}

// sample returns f on the declared grid, shifted by a fraction of a step.
func (d declaration) sample(field string, f func(float64) float64, shift float64) ([]float64, error) {
	values := make([]float64, d.count())
	return values, guard(field, func() error {
		for k := range values {
			t := d.start + (float64(k)+shift)/d.rate()
			if shift != 0 && t > d.end {
				break
			}
			if values[k] = f(min(t, d.end)); !finite(values[k]) {
				return fault(ErrCallback, field, values[k], fmt.Sprintf("at t = %g; return finite values", t))
			}
		}
		return nil
	})
}

func (d declaration) waveform(rows [][]float64, peak float64) *waveform {
	w := recorded(rows, d.start, d.rate(), peak)
	w.nominal, w.step = d.top, 1/(8*d.top)
	return w
}

// verify checks the declaration against w, the waveform made from the samples
// of f. A slight excess does no harm, since the solvers go by the measured band,
// but the samples must predict f between them, or something has aliased.
func (d declaration) verify(w *waveform, field string, f func(float64) float64, tolerance float64) error {
	const (
		shift = math.Phi - 1 // far from every simple fraction, so that no alias fits both grids
		plain = 1e-6
	)
	miss, err := d.sample(field, f, shift)
	if err != nil {
		return err
	}
	w.add([][]float64{miss}, 0, -1, func(j int) float64 { return (float64(j+recordHalf) + shift) / d.rate() })
	const remedy = "raise it, widen Start and End until the function has died away, or use Samples"
	switch {
	case w.reach(max(plain, tolerance)) > 2*math.Pi*d.top*1.1:
		return invalid(d.name+".MaxFrequency", d.top, fmt.Sprintf(
			"the function exceeds this band by more than %g of its peak; %s", max(plain, tolerance), remedy))
	case peak(miss) > max(tolerance/4, 200*epsilon)*w.peak:
		return invalid(d.name+".MaxFrequency", d.top, fmt.Sprintf(
			"samples for this band miss the function by %.2g, at a peak of %.2g, which is too much for Tolerance; %s", peak(miss), w.peak, remedy))
	}
	return nil
}
