package tdmie

import "sync"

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
