package tdmie

import (
	"errors"
	"fmt"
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
}

func solve(workers workerPool, s *scene, w window, m method, progress *progressMeter) (*solution, error) {
	p, err := s.pose(w, 0, m.maxDegrees)
	if err != nil {
		return nil, err
	}
	base, err := m.stage(workers, p, progress)
	if err != nil {
		return nil, err
	}
	return &solution{method: m, base: base}, progress.finish()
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
	for _, band := range widerBands(p, wanted) {
		s.mu.Lock()
		kept, keptBand := s.widest, s.widestBand
		s.mu.Unlock()
		if band == keptBand {
			return kept, nil
		}
		wider, err := p.pose(p.window, band, s.method.maxDegrees)
		if err != nil || !affordable(wider) {
			continue
		}
		st, err := s.method.stage(workers, wider, &progressMeter{})
		if errors.Is(err, ErrLimit) || errors.Is(err, ErrAccuracy) {
			continue
		}
		if err != nil {
			return nil, err
		}
		s.mu.Lock()
		if band > s.widestBand {
			s.widest, s.widestBand = st, band
		}
		s.mu.Unlock()
		return st, nil
	}
	return nil, nil
}

// widerBands lists the bands of the rungs above a problem's, from the first that reaches the one
// wanted downwards.
func widerBands(p *problem, wanted float64) (bands []float64) {
	for _, part := range p.parts {
		for _, rung := range part.waveform.ladder {
			if rung.band > part.signal.band {
				bands = append(bands, rung.band)
			}
		}
	}
	slices.Sort(bands)
	if bands = slices.Compact(bands); len(bands) > 0 {
		enough, _ := slices.BinarySearch(bands, min(wanted, maxWidening/math.Sqrt2*bands[0]*(1-slack)))
		bands = bands[:min(enough+1, len(bands))]
	}
	slices.Reverse(bands)
	return bands
}

// affordable reports whether a problem's band is one that the caller has asked for, or cheap.
func affordable(p *problem) bool {
	asked := !slices.ContainsFunc(p.parts, func(part part) bool { return part.signal.band > part.waveform.asked*(1+slack) })
	return asked || float64(p.channels)*p.duration()*p.cutoff(p.tolerance) <= maxUnaskedWork
}

// refusal returns the error for a verdict that does not pass.
func (v verdict) refusal(tolerance float64, q Quantity, maxDegrees int) error {
	if v.passes(tolerance) {
		return nil
	}
	remedy := "loosen it to " + fmt.Sprintf("%.1g", roundUp(4*(v.omitted+v.rounding)))
	if v.rounding > v.omitted || math.IsNaN(v.rounding) {
		if maxDegrees < maxSeriesDegrees {
			remedy += ", use Reference,"
		}
		return fault(ErrAccuracy, "Tolerance", tolerance, fmt.Sprintf(
			"rounding limits the %v there to about %.1g; %s or take fewer steps", q, v.rounding, remedy))
	}
	if 4*v.omitted > loosestTolerance {
		remedy = "keep to the potential"
	}
	return fault(ErrAccuracy, "Tolerance", tolerance, fmt.Sprintf(
		"the pulse has a corner, a jump or noise whose high frequencies may change the %v there by %.1g of its peak, "+
			"and more of them cannot be solved within the limits; %s, or smooth the pulse", q, v.omitted, remedy))
}
