package tdmie

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An intake brings a Stream's waveform to the rate of the stored histories.
//
// A well oversampled waveform is thinned, and guarded against content outside the
// band. Any other is refined, and then may hold anything that Samples may.
type intake struct {
	thin, refine int     // one of them is 1
	band         float64 // in ka
	step         float64 // of the stored samples, in transits
	samples      delayLine
	phases       []filter   // of the refinement
	guard        *bandGuard // of the thinning
	lag          int        // the input samples that those read ahead
	phase        int        // of the latest input sample, within thin
	loudness     float64    // the input's peak so far over the declared one, at least 1
	declared     float64
	mean         float64 // the input's integral over transits, over the declared peak
}

// newIntake returns the intake of a scene's one wave, at a spacing in the caller's units, for
// outputs on some shells.
func newIntake(s *scene, timeStep float64, shells []shell) (*intake, error) {
	w := s.waves[0]
	g := streamedRung(s, shells)
	in := &intake{thin: 1, refine: 1, band: g.cutoff(bandShare*s.tolerance) * s.transit, loudness: 1, declared: g.peak}
	spacing := timeStep / s.transit
	sampling := 2 * math.Pi / spacing
	// What a corner loses at the rate of its declaration does not show in the potential.
	declared := w.waveform.asked > 0 && w.waveform.asked*s.transit <= recordPass*sampling && !slices.ContainsFunc(shells, shell.differentiates)
	if in.band > recordPass*sampling && math.Abs(w.waveform.sampleRate*timeStep-1) > 4*epsilon && !declared {
		return nil, invalid("TimeStep", timeStep, fmt.Sprintf(
			"a Stream's input comes at this spacing, which cannot carry the pulse; give at most %.3g", 0.99*timeStep*recordPass*sampling/in.band))
	}
	thin := sampling / (2 * storeOversampling * in.band)
	switch {
	case thin > maxThinning:
		return nil, fault(ErrLimit, "TimeStep", timeStep, fmt.Sprintf(
			"is needlessly fine for a Stream of this pulse; give at least %.3g", 1.01*timeStep*thin/maxThinning))
	case thin >= 1:
		in.thin, in.phase, in.guard = int(thin), int(thin)-1, newBandGuard(s, g, in.band, spacing, shells)
		in.lag = in.guard.highPass.last()
	default:
		in.refine, in.band, in.lag = int(math.Ceil(2*storeOversampling*recordStop)), recordStop*sampling, recordHalf
		in.phases = recordStencils()[0].phases(in.refine)
	}
	in.step = spacing * float64(in.thin) / float64(in.refine)
	in.samples = newDelayLine(nil, 2*in.lag, 1)
	return in, nil
}

// streamedRung returns the narrowest signal of a scene's one wave that serves some shells.
func streamedRung(s *scene, shells []shell) *signal {
	w := s.waves[0]
	for _, g := range slices.Backward(w.waveform.ladder) {
		bound := 0.0
		for _, o := range g.omitted {
			bound += omissionBound(s, part{wave: w, signal: g}, o.spectralLine, shells)
		}
		if bound <= pulseShare*s.tolerance {
			return g
		}
	}
	return w.widest()
}

// spectrum returns a staircase over what the intake lets through.
func (in *intake) spectrum() []spectralLine {
	if in.guard == nil {
		return []spectralLine{{in.band, 1}}
	}
	return in.guard.spectrum()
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
	in.samples.extend(1)[0], in.loudness = v, max(in.loudness, math.Abs(v)/in.declared)
	if in.refine > 1 {
		for _, f := range in.phases {
			stored = append(stored, floats.Dot(f.coef, in.samples.latest(in.lag + 1 - f.first)[:len(f.coef)]))
		}
		return stored, nil
	}
	if err := in.guard.check(in.samples.latest(2*in.lag + 1)); err != nil {
		return stored, err
	}
	if in.phase = (in.phase + 1) % in.thin; in.phase == 0 {
		stored = append(stored, v)
	}
	return stored, nil
}
