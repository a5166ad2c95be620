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

// A readingMeter reports the work that a large Reference has left to a reading. A nil one reports nothing.
type readingMeter struct {
	progressMeter
	spheres float64 // each of which takes about as long as the first
}

// longReading is the multiply-adds from which a reading reports, about a twentieth of a second.
const longReading = 5e9

// expect takes the work of the reading's first sphere.
func (m *readingMeter) expect(work float64) {
	if m != nil && m.total == 0 {
		m.total = work * m.spheres
	}
}

// advance ignores a failure of Progress, whose author may have counted on no call after the solve.
func (m *readingMeter) advance(work float64) {
	if m != nil && m.total >= longReading {
		_ = m.add(work)
	}
}

func (m *readingMeter) end() {
	if m != nil && m.done > 0 {
		_ = m.finish()
	}
}
