package tdmie

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"
)

// A solution is a scene solved over a window, with the band that its potential needs. Where a
// pulse has more, and another quantity needs that, it is solved again with a wider band.
// Every reading starts from the base, so none depends on those before it.
type solution struct {
	method method
	base   *stage

	mu         sync.Mutex
	widest     *stage // of those solved since, kept for the next reading
	widestBand float64
	nearer     *solution // the latest for points close to a rough source, or for a far field that looks further ahead
}

// solve returns the solution of a scene at the narrowest band that is safe, and otherwise at a resolution.
// If it costs little, it looks as far ahead as any far field will.
func solve(workers workerPool, s *scene, w window, r resolution, m method, progress *progressMeter) (*solution, error) {
	if first := s.waves[0]; s.eccentricity() <= (w.last-first.widest().start-first.lead)/2 {
		r.ahead = s.eccentricity()
	}
	s, err := s.until(func(wave *wave) float64 { return w.last + r.ahead - wave.lead + 2*s.transit })
	if err != nil {
		return nil, err
	}
	p, err := s.pose(w, r, m.maxDegrees)
	if err = cmp.Or(checkCorners(s, w, m.maxDegrees), err); err != nil {
		return nil, err
	}
	var safe float64 // the band at which the potential needs no measuring
	for _, wave := range s.waves {
		if l := wave.waveform.ladder; len(l) > 1 {
			safe = max(safe, l.safe(s.tolerance).band)
		}
	}
	base, _, err := m.firstAffordable(workers, p, slices.DeleteFunc(widerBands(p), func(band float64) bool { return band > safe }), progress)
	if base == nil && err == nil {
		base, err = m.stage(workers, p, progress)
	}
	if err != nil {
		return nil, err
	}
	return &solution{method: m, base: base}, progress.finish()
}

// serving returns the solution that serves the sites of a reading.
func (s *solution) serving(workers workerPool, r reading) (*solution, error) {
	p := s.base.problem
	gap, nearest := neededGap(p.scene, r.sites)
	needed := resolution{gap: gap, ahead: p.resolution.ahead}
	if r.looksAhead() {
		needed.ahead = p.eccentricity()
	}
	if r.mode != nil || gap >= p.resolution.gap && needed.ahead == p.resolution.ahead {
		return s, nil
	}
	s.mu.Lock()
	kept := s.nearer
	s.mu.Unlock()
	if kept != nil && kept.base.problem.resolution.gap == gap && kept.base.problem.resolution.ahead == needed.ahead {
		return kept, nil
	}
	if gap > 0 {
		nearer, err := solve(workers, p.scene, p.window, needed, s.method, &progressMeter{})
		if err == nil {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.nearer = nearer
		}
		if !errors.Is(err, ErrLimit) || gap == standardGap {
			return nearer, err
		}
	}
	return nil, tooNear(r.argument, nearest, r.sites[nearest])
}

// deliver returns the rows of a reading, or refuses them if they would miss the tolerance.
func (s *solution) deliver(workers workerPool, r reading) (matrix, error) {
	rows, v, err := s.best(workers, r)
	if err != nil {
		return matrix{}, err
	}
	return rows, v.refusal(s.base.problem.tolerance, r.quantity, s.method.maxDegrees)
}

// best returns the rows of a reading from the first stage that keeps the tolerance, or else
// from the widest that can be had, with the verdict on them.
func (s *solution) best(workers workerPool, r reading) (matrix, verdict, error) {
	s, err := s.serving(workers, r)
	if err != nil {
		return matrix{}, verdict{}, err
	}
	for st := s.base; ; {
		rows, err := r.rows(workers, st.problem, st.transient, r.times, r.sites)
		if err != nil || s.method.exempt {
			return rows, verdict{}, err
		}
		v, err := audit{workers, st, r, rows}.run()
		if err != nil || v.passes(st.problem.tolerance) || v.band == 0 {
			return rows, v, err
		}
		if st, err = s.widen(workers, st.problem, v.band); st == nil {
			return rows, v, err
		}
	}
}

// maxWidening bounds the factor by which the band grows at once. The band that a verdict
// calls for is an extrapolation, which errs on the wide side.
const maxWidening = 4

// widen returns a stage with a wider band than a problem has, as near to the given angular
// frequency as the limits allow, or nil if there is none.
func (s *solution) widen(workers workerPool, p *problem, wanted float64) (*stage, error) {
	bands := widerBands(p)
	if len(bands) == 0 {
		return nil, nil
	}
	enough, _ := slices.BinarySearch(bands, min(wanted, maxWidening/math.Sqrt2*bands[0]*(1-slack)))
	bands = bands[:min(enough+1, len(bands))]

	s.mu.Lock()
	kept, at := s.widest, slices.Index(bands, s.widestBand)
	s.mu.Unlock()
	st, band, err := s.method.firstAffordable(workers, p, bands[at+1:], &progressMeter{})
	if st == nil && err == nil && at >= 0 {
		return kept, nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if st != nil && band > s.widestBand {
		s.widest, s.widestBand = st, band
	}
	return st, err
}
