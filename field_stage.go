package tdmie

import (
	"errors"
	"slices"
	"sync"
)

// A method is a way to solve a problem.
type method struct {
	solve      func(workerPool, *problem, *progressMeter) (transient, error)
	maxDegrees int
	exempt     bool // from Tolerance, as a study is
}

// A stage is a problem and its solution.
type stage struct {
	problem   *problem
	transient transient // nil if the window ends before the wave arrives
	second    lazy[transient]
}

func (m method) stage(workers workerPool, p *problem, progress *progressMeter) (st *stage, err error) {
	st = &stage{problem: p}
	if p.duration() > 0 {
		st.transient, err = m.solve(workers, p, progress)
	}
	return st, err
}

// firstAffordable solves a problem again at the widest of some ascending bands that is within the
// limits. It returns nil if none is.
func (m method) firstAffordable(workers workerPool, p *problem, bands []float64, progress *progressMeter) (*stage, float64, error) {
	for _, band := range slices.Backward(bands) {
		wider, err := p.pose(p.window, resolution{band, p.resolution.gap, p.resolution.ahead}, m.maxDegrees)
		if err != nil || !affordable(wider) {
			continue
		}
		st, err := m.stage(workers, wider, progress)
		if err == nil {
			return st, band, nil
		}
		if progress.done > 0 || !errors.Is(err, ErrLimit) && !errors.Is(err, ErrAccuracy) {
			return nil, 0, err
		}
	}
	return nil, 0, nil
}

// widerBands lists the bands of the rungs above a problem's, ascending.
func widerBands(p *problem) (bands []float64) {
	for _, part := range p.parts {
		for _, rung := range part.waveform.ladder {
			if rung.band > part.signal.band {
				bands = append(bands, rung.band)
			}
		}
	}
	slices.Sort(bands)
	return slices.Compact(bands)
}

// affordable reports whether a problem's band is one that the caller has asked for, or cheap.
func affordable(p *problem) bool {
	asked := !slices.ContainsFunc(p.parts, func(part part) bool { return part.signal.band > part.waveform.asked*(1+slack) })
	return asked || float64(p.channels)*p.duration()*p.cutoff(p.tolerance) <= maxUnaskedWork
}

func (st *stage) twin(workers workerPool) (transient, error) {
	return st.second.get(func() (transient, error) { return st.transient.twin(workers) })
}

// A lazy value is made when it is first needed. A failure, such as cancellation, is not kept.
// Goroutines that ask at once each make it, so that none waits where it cannot be cancelled.
type lazy[T comparable] struct {
	mu    sync.Mutex
	value T
}

func (l *lazy[T]) get(build func() (T, error)) (T, error) {
	var none T
	l.mu.Lock()
	value := l.value
	l.mu.Unlock()
	if value != none {
		return value, nil
	}
	value, err := build()
	if err == nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.value = value
	}
	return value, err
}
