package tdmie

import (
	"context"
	"sync"
	"sync/atomic"
)

// A crew is the goroutines that one call may use, and the context that stops them.
type crew struct {
	ctx     context.Context
	workers int
}

// alone returns the crew of one of c's workers.
func (c crew) alone() crew { return crew{c.ctx, 1} }

// each runs tasks 0 … n−1, handing them out in order, and returns the error of
// the first that fails. A worker, numbered below min(n, c.workers), runs one
// task at a time.
func (c crew) each(n int, task func(worker, i int) error) error {
	var (
		next     atomic.Int64
		mu       sync.Mutex
		failure  error
		failedAt = n
		done     sync.WaitGroup
	)
	work := func(worker int) {
		for {
			i := int(next.Add(1)) - 1
			if i >= n {
				return
			}
			err := c.ctx.Err()
			if err == nil {
				err = task(worker, i)
			}
			if err != nil {
				next.Store(int64(n))
				mu.Lock()
				if i < failedAt {
					failure, failedAt = err, i
				}
				mu.Unlock()
				return
			}
		}
	}
	for worker := 1; worker < min(n, c.workers); worker++ {
		done.Add(1)
		go func() {
			defer done.Done()
			work(worker)
		}()
	}
	work(0)
	done.Wait()
	return failure
}

// A meter passes the progress of several workers on to Params.Progress.
type meter struct {
	report      func(float64)
	mu          sync.Mutex
	done, total float64
	failure     error
}

// add records more work done. Only finish reports 1.
func (m *meter) add(work float64) error {
	if m.report == nil {
		return nil
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.done += work
	return m.send(min(m.done/m.total, 1-epsilon))
}

func (m *meter) finish() error {
	if m.report == nil {
		return nil
	}
	return m.send(1)
}

func (m *meter) send(fraction float64) error {
	if m.failure == nil {
		m.failure = guard("Progress", func() error { m.report(fraction); return nil })
	}
	return m.failure
}
