package tdmie

import "slices"

// harmonicSignals are a signal for each real harmonic below some degree, all of one length. Those that are
// zero may be nil.
type harmonicSignals [][]float64

// row returns signal i, which it makes of the given length if it is nil.
func (s harmonicSignals) row(i, length int) []float64 {
	if s[i] == nil {
		s[i] = make([]float64, length)
	}
	return s[i]
}

// add adds factor times other signals, as far as s has degrees.
func (s harmonicSignals) add(factor float64, other harmonicSignals) {
	for i, x := range other[:min(len(other), len(s))] {
		if x != nil {
			addScaled(s.row(i, len(x)), factor, x)
		}
	}
}

// turned returns the degrees below a count in the frame of a rotation, if there is one, or back from it.
func (s harmonicSignals) turned(workers workerPool, r *rotation, into bool, degrees int) (harmonicSignals, error) {
	degrees = min(degrees, degreeOf(len(s)))
	if r == nil {
		return s[:degrees*degrees], nil
	}
	out, transposed := make(harmonicSignals, degrees*degrees), r.into
	if into {
		transposed = r.back
	}
	return out, workers.each(degrees, func(_, n int) error {
		own := s[n*n : (n+1)*(n+1)]
		some := slices.IndexFunc(own, func(x []float64) bool { return x != nil })
		if some < 0 {
			return nil
		}
		memory := borrowScratch()
		defer memory.release()
		in, result := memory.matrix(len(own), len(own[some])), newMatrix(len(own), len(own[some]))
		for i, x := range own {
			copy(in.row(i), x)
		}
		for i := range own {
			out[n*n+i] = result.row(i)
			accumulate(result.row(i), transposed[n].row(i), in.Data, in.Stride)
		}
		return nil
	})
}

// withoutZeros returns the signals with nil for those that are zero.
func (s harmonicSignals) withoutZeros() harmonicSignals {
	out := make(harmonicSignals, len(s))
	for i, x := range s {
		if peak(x) != 0 {
			out[i] = x
		}
	}
	return out
}
