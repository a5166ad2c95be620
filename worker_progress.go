package tdmie

import "sync"

// A progressMeter passes the progress of several workers on to Params.Progress.
type progressMeter struct {
	report      func(float64)
	mu          sync.Mutex
	done, total float64
	failure     error
}

// add records more work done. Only finish reports 1.
func (m *progressMeter) add(work float64) error {
	if m.report == nil {
		return nil
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.done += work
	return m.send(min(m.done/m.total, 1-epsilon))
}

func (m *progressMeter) finish() error {
	if m.report == nil {
		return nil
	}
	return m.send(1)
}

func (m *progressMeter) send(fraction float64) error {
	if m.failure == nil {
		m.failure = errAbandoned // unless the call returns
		m.failure = guard("Progress", func() error { m.report(fraction); return nil })
	}
	return m.failure
}
