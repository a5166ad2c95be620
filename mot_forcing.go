package tdmie

// A segment is a sequence that is zero but for its samples from an index on.
type segment struct {
	from    int
	samples []float64
}

// through adds outputs from, from+1, … of a filter on the sequence to dst.
func (s segment) through(dst []float64, f filter, from int) { f.apply(dst, s.samples, from-s.from) }

// A drive returns the filter from a wave's pulse to the forcing of degree n. It is for one goroutine.
type drive func(memory *scratch, n int) filter

// newDrive returns the drive of a wave that has a pulse. exterior is the rule for the radius 1.
func newDrive(c coupling, form Equations, exterior func() *propagationRule, surface func() *collocation) drive {
	if c.kind == surfaceCoupling { // the prescribed trace goes to the right-hand side
		g := surface().generator()
		return func(memory *scratch, n int) filter {
			return g.taps(memory, exteriorEquation(n, form).on[c.on], n, epsilon).scaled(memory, -c.strength*c.strengths[n])
		}
	}
	at, f := radii{c.closeness, c.closeness}, forcingOf(form)
	g := exterior().propagator(c.closeness, func(tau, q float64) [3]integrand {
		sum := at.inner(tau, q).scaled(f.slope)
		sum[0][0] += f.value
		sum[1][0] += f.rate
		return [3]integrand{sum}
	})
	return func(memory *scratch, n int) filter { return g.taps(n, 0).scaled(memory, c.strength*float64(2*n+1)) }
}

// recordInput returns what drives a part on a timeline: a wave's pulse, or else the
// forcing of each channel.
func recordInput(workers workerPool, p *problem, t timeline, of part, f forcing) ([]segment, error) {
	values, from, err := p.record(workers, t, of, 0, 1)
	if err != nil {
		return nil, err
	}
	if of.coupling.kind != modalCoupling {
		return []segment{{from, values[0]}}, nil
	}
	rates, _, err := p.record(workers, t, of, 1, p.transit)
	if err != nil {
		return nil, err
	}
	inputs := make([]segment, len(values)/2)
	for i := range inputs {
		sum := make([]float64, len(values[0]))
		addScaled(sum, f.value, values[2*i])
		addScaled(sum, f.rate, rates[2*i])
		addScaled(sum, f.slope, values[2*i+1])
		inputs[i] = segment{from, sum}
	}
	return inputs, nil
}

// filtered returns the outputs of a filter on a segment, from 0 up to a count.
func filtered(workers workerPool, memory *scratch, f filter, s segment, count int) (segment, error) {
	from := min(max(s.from-f.last(), 0), count)
	if len(s.samples) == 0 {
		return segment{}, nil
	}
	out := segment{from, memory.floats(max(min(s.from+len(s.samples)-f.first, count)-from, 0))}
	return out, workers.inRuns(len(out.samples), func(a, b int) error {
		s.through(out.samples[a:b], f, from+a)
		return nil
	})
}
