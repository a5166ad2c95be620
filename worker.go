package tdmie

import (
	"context"
	"sync"
	"sync/atomic"
)

// A workerPool is the goroutines that one call may use, and the context that stops them.
type workerPool struct {
	ctx   context.Context
	size  int
	meter *readingMeter // nil unless the call is a reading that reports
}

// alone returns the pool of one of p's workers.
func (p workerPool) alone() workerPool { return workerPool{p.ctx, 1, p.meter} }

// within returns as much of the pool as the limit on memory allows, if the call holds
// so many float64 values in common and so many for each worker.
func (p workerPool) within(common, each float64) workerPool {
	return workerPool{p.ctx, int(max(1, min(float64(p.size), (maxValues-common)/max(each, 1)))), p.meter}
}

// each runs tasks 0 … n−1, handing them out in order, and returns the error of
// the first that fails. A worker, numbered below min(n, p.size), runs one task at
// a time. Worker 0 is the caller's goroutine.
func (p workerPool) each(n int, task func(worker, i int) error) error {
	if min(n, p.size) <= 1 {
		for i := range n {
			if err := p.ctx.Err(); err != nil {
				return err
			}
			if err := task(0, i); err != nil {
				return err
			}
		}
		return nil
	}
	q := &taskQueue{ctx: p.ctx, task: task, count: n, failedAt: n}
	func() {
		defer q.running.Wait() // also if a task ends this goroutine
		for worker := 1; worker < min(n, p.size); worker++ {
			q.running.Add(1)
			go func() {
				defer q.running.Done()
				q.serve(worker)
			}()
		}
		q.serve(0)
	}()
	return q.failure
}

// inRuns calls task on runs of 0 … n−1, none so long that cancellation would lag.
func (p workerPool) inRuns(n int, task func(from, to int) error) error {
	const run = 4096
	return p.each((n+run-1)/run, func(_, i int) error { return task(i*run, min((i+1)*run, n)) })
}

// inTiles is inRuns for the rows and columns of a matrix.
func (p workerPool) inTiles(rows, columns int, task func(top, bottom, from, to int)) error {
	const height, width = 128, 2048
	across := (columns + width - 1) / width
	return p.each((rows+height-1)/height*across, func(_, i int) error {
		top, from := i/across*height, i%across*width
		task(top, min(top+height, rows), from, min(from+width, columns))
		return nil
	})
}

type taskQueue struct {
	ctx     context.Context
	task    func(worker, i int) error
	count   int
	next    atomic.Int64
	running sync.WaitGroup

	mu       sync.Mutex
	failure  error
	failedAt int
}

// serve runs tasks until none is left or one fails.
func (q *taskQueue) serve(worker int) {
	var i int
	var err error
	defer func() {
		q.next.Store(int64(q.count))
		q.mu.Lock()
		defer q.mu.Unlock()
		if err != nil && i < q.failedAt {
			q.failure, q.failedAt = err, i
		}
	}()
	for err == nil {
		if i = int(q.next.Add(1)) - 1; i >= q.count {
			return
		}
		if err = q.ctx.Err(); err == nil {
			err = errAbandoned
			err = q.task(worker, i)
		}
	}
}
