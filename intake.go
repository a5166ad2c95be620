package tdmie

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// An intake brings a Stream's waveform to the rate of the stored histories.
//
// A well oversampled waveform is thinned, and watched for content outside the
// band. Any other is refined, and then may hold anything that Samples may.
type intake struct {
	thin, refine int     // one of them is 1
	band         float64 // in ka
	step         float64 // of the stored samples, in transits
	samples      tape
	filters      []filter // the phases of the refinement, or the high-pass that watches
	lag          int      // the input samples that those read ahead
	phase        int      // of the latest input sample, within thin
	declared     float64  // the peak of the Solver's pulse
	peak         float64  // the larger of that and the input's
	tolerance    float64
}

func (s *Solver) newIntake(pulse *waveform) (*intake, error) {
	in := &intake{thin: 1, refine: 1, band: s.marchBand(), declared: pulse.peak, peak: pulse.peak, tolerance: s.tolerance}
	spacing := s.timeStep / s.transit
	sampling := 2 * math.Pi / spacing
	if in.band > recordPass*sampling && math.Abs(pulse.sampleRate*s.timeStep-1) > 4*epsilon {
		return nil, invalid("TimeStep", s.timeStep, fmt.Sprintf(
			"a Stream's input comes at this spacing, which cannot carry the pulse; give at most %.3g", 0.99*s.timeStep*recordPass*sampling/in.band))
	}
	thin := sampling / (2 * storeOversampling * in.band)
	switch {
	case thin > maxThinning:
		return nil, fault(ErrLimit, "TimeStep", s.timeStep, fmt.Sprintf(
			"is needlessly fine for a Stream of this pulse; give at least %.3g", 1.01*s.timeStep*thin/maxThinning))
	case thin >= 1:
		in.thin, in.phase = int(thin), int(thin)-1
		// The low-pass is flat up to the band's edge and zero from twice that.
		lowpass, stretch := newAPSWF(36, 1.5), sampling/(3*in.band)
		in.lag = int(float64(lowpass.half) * stretch)
		watch := filter{-in.lag, make([]float64, 2*in.lag+1)}
		for i := range watch.coef {
			watch.coef[i] = lowpass.at(float64(i-in.lag) / stretch)[0] / stretch
		}
		watch.coef[in.lag]--
		in.filters = []filter{watch}
	default:
		in.refine, in.band, in.lag = int(math.Ceil(2*storeOversampling*recordStop)), recordStop*sampling, recordHalf
		in.filters = recordStencils()[0].phases(in.refine)
	}
	in.step = spacing * float64(in.thin) / float64(in.refine)
	in.samples = newTape(2*in.lag, 1)
	return in, nil
}

// delay returns the stored samples by which the output trails the input.
func (in *intake) delay() int {
	if in.refine == 1 {
		return 0
	}
	return in.lag * in.refine
}

// take accepts one input sample and appends the stored samples that it completes.
func (in *intake) take(stored []float64, v float64) ([]float64, error) {
	in.samples.extend(1)[0] = v
	run := func(f filter) float64 {
		return floats.Dot(f.coef, in.samples.latest(in.lag + 1 - f.first)[:len(f.coef)])
	}
	if in.refine > 1 {
		for _, f := range in.filters {
			stored = append(stored, run(f))
		}
		return stored, nil
	}
	in.peak = max(in.peak, math.Abs(v))
	if excess := math.Abs(run(in.filters[0])); excess > in.tolerance/4*in.peak {
		return stored, invalid("waveform", "outside the band of the Solver's pulse", fmt.Sprintf(
			"by %.2g of its peak or more; start a Stream from a broader Pulse, such as Samples of noise at this rate, or loosen Tolerance", excess/in.peak))
	}
	if in.phase = (in.phase + 1) % in.thin; in.phase == 0 {
		stored = append(stored, v)
	}
	return stored, nil
}
