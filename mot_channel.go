package tdmie

// A tick is told now and then how many more steps have been taken. An error stops the march.
type tick func(steps int) error

// tickWork is the multiply-adds between ticks: a few milliseconds.
const tickWork = 3e7

// A decayWatch tells when a recurrence that is no longer forced has died away.
type decayWatch struct {
	level float64   // relative to the peaks
	peaks []float64 // by unknown
	quiet int       // the latest steps in which all have stayed below the level
}

// dead takes the marcher's latest block, and reports whether all that it remembers is quiet.
func (w *decayWatch) dead(m *marcher) bool {
	w.quiet += blockSteps
	for k := range w.peaks {
		size := peak(m.latest(k))
		if w.peaks[k] = max(w.peaks[k], size); !(size <= w.level*w.peaks[k]) {
			w.quiet = 0
		}
	}
	return w.quiet >= m.recurrence.back
}

// run advances a marcher by up to count steps. Before each block it calls force, which reports
// whether any forcing is to come, and after it use. It reports whether the solution has
// died away.
func (m *marcher) run(count int, watch *decayWatch, tick tick, force func(step int) (more bool), use func()) (dead bool, err error) {
	interval := blockSteps * (1 + int(tickWork/blockSteps/recurrenceCost(len(m.x), float64(m.recurrence.back))))
	for steps := 0; steps < count && !dead && err == nil; {
		more := force(steps)
		m.advance()
		use()
		dead, steps = watch.dead(m) && !more, steps+blockSteps
		if steps%interval == 0 {
			err = tick(interval)
		}
	}
	return dead, err
}

// A marchedChannel is the solution of one channel.
type marchedChannel struct {
	traces [traceCount]segment
	peaks  [traceCount]float64
	dead   bool // whether it died away before the end, where its traces then stop
}

// march solves the scheme for a forcing, up to count steps or until the solution has fallen
// to a level.
func (s *scheme) march(memory *scratch, f segment, count int, level float64, tick tick) (marchedChannel, error) {
	m, watch := s.recurrence.start(memory), &decayWatch{level: level, peaks: memory.floats(len(s.unknowns))}
	c, left := marchedChannel{}, count-f.from+1
	for _, r := range s.readouts {
		left = max(left, count-f.from+1+r.filter.last())
	}
	var err error
	c.dead, err = m.run(left, watch, tick, func(step int) bool {
		for i, weights := range s.weights {
			f.through(m.forcing(i), weights, f.from+step)
		}
		return step+blockSteps < len(f.samples)
	}, func() {
		for k, on := range s.unknowns {
			x := c.traces[on].samples
			if len(x) == cap(x) { // room for a likely life, but never for more than the window
				room := min(max(3*len(x), len(f.samples)+4*s.recurrence.back), left-len(x))
				x = append(make([]float64, 0, len(x)+(room/blockSteps+1)*blockSteps), x...)
			}
			c.traces[on] = segment{f.from, append(x, m.latest(k)...)}
		}
	})
	for k, on := range s.unknowns {
		c.peaks[on] = watch.peaks[k]
	}
	for _, r := range s.readouts {
		x := c.traces[s.unknowns[r.unknown]]
		out := segment{x.from, make([]float64, max(min(len(x.samples), count-x.from), 0))}
		x.through(out.samples, r.filter, x.from)
		c.traces[r.on], c.peaks[r.on] = out, peak(out.samples)
	}
	return c, err
}
