package tdmie

// A delayLine holds the latest samples of an endless sequence, in constant memory.
type delayLine struct {
	data      []float64
	past, end int
}

// newDelayLine returns a line of zeros that remembers past samples from before each
// extension, which may be up to longest samples long.
func newDelayLine(memory *scratch, past, longest int) delayLine {
	return delayLine{memory.floats(2*past + 4*longest), past, past}
}

// extend appends n zeros and returns them for filling.
func (l *delayLine) extend(n int) []float64 {
	if l.end+n > len(l.data) {
		l.end = copy(l.data, l.data[l.end-l.past:l.end])
	}
	l.end += n
	fresh := l.data[l.end-n : l.end]
	clear(fresh)
	return fresh
}

// latest returns the last n samples.
func (l *delayLine) latest(n int) []float64 { return l.data[l.end-n : l.end] }

// run adds to dst the outputs of f that end lag samples before the line does.
func (l *delayLine) run(dst []float64, f filter, lag int) {
	if len(f.coef) > 0 {
		accumulate(dst, f.coef, l.latest(len(dst)+lag-f.first), 1)
	}
}
