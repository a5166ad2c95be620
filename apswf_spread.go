package tdmie

// A spreader turns a kernel, given by its weighted values at fixed delays, into
// the taps of its convolution with a basis function. It is a banded matrix, cut
// into dense panels.
type spreader struct {
	first, length int // of the filters it makes
	panels        []panel
}

type panel struct {
	from    int    // its first node
	offset  int    // of its first tap
	weights matrix // by node and tap
}

// newSpreader returns the spreader of scale times a basis, for ascending delays in
// steps. The basis must be no wider than blockSteps.
func newSpreader(basis *stencil, delays []float64, scale float64) spreader {
	oldest := func(node int) int { return basis.first(-delays[node]) }
	s := spreader{first: oldest(len(delays) - 1)}
	s.length = oldest(0) + 2*basis.half - s.first
	width := min(blockSteps, s.length)
	memory := make([]float64, len(delays)*width)
	for from, to := 0, 0; from < len(delays); from = to {
		start := max(oldest(from)+2*basis.half-width, s.first)
		for to < len(delays) && oldest(to) >= start {
			to++
		}
		p := panel{from, start - s.first, matrixOf(memory[from*width:to*width], to-from, width)}
		for node := from; node < to; node++ {
			basis.add(p.weights.row(node - from)[oldest(node)-start:], -delays[node], scale)
		}
		s.panels = append(s.panels, p)
	}
	return s
}

// blank returns a filter of zeros for add to fill.
func (s spreader) blank(memory *scratch) filter { return filter{s.first, memory.floats(s.length)} }

// add adds the taps of a kernel to a filter made by blank. The kernel is zero at the
// nodes beyond its values.
func (s spreader) add(f filter, values []float64) {
	for _, p := range s.panels {
		if p.from >= len(values) {
			return
		}
		accumulate(f.coef[p.offset:][:p.weights.Cols], values[p.from:min(p.from+p.weights.Rows, len(values))], p.weights.Data, p.weights.Stride)
	}
}
