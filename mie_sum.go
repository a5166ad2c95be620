package tdmie

// A channelSum says how channels make up rows: summed with each row of weights or, if there
// are none, one by one from a channel on.
type channelSum struct {
	weights [][]float64
	first   int
}

// sum adds the field on a shell to out, from a column on. The terms have the lower degrees of a layout, whose
// channels are those of the whole solution from offset on.
func (t *seriesTerms) sum(out complexMatrix, column int, at shell, how channelSum, whole layout, offset int) {
	memory := borrowScratch()
	defer memory.release()
	for k, field := range t.fields(memory, at) {
		if k > 0 && how.weights != nil {
			offset += len(how.weights[0]) / 2
		}
		if window := out.window(column, len(t.s)); field.Rows > 0 && t.received.Rows > 0 {
			t.sumReceived(memory, window, field, how, offset)
		} else if field.Rows > 0 {
			t.sumParts(window, field, how, whole, offset)
		}
	}
}

func (t *seriesTerms) sumParts(out, field complexMatrix, how channelSum, whole layout, offset int) {
	for k, p := range t.parts {
		own, first := field.slice(p.offset, p.channels(p.count)), offset+whole.parts[k].offset
		for i, weights := range how.weights {
			accumulate(reals(out.row(i)), weights[first:][:own.Rows], reals(own.Data), 2*len(t.s))
		}
		for i := max(first-how.first, 0); how.weights == nil && i < min(first+own.Rows-how.first, out.Rows); i++ {
			addScaled(reals(out.row(i)), 1, reals(own.row(how.first+i-first)))
		}
	}
}

// sumReceived adds the received channels to out, each times the field of its degree.
func (t *seriesTerms) sumReceived(memory *scratch, out, field complexMatrix, how channelSum, offset int) {
	for i := 0; how.weights == nil && i < out.Rows; i++ {
		multiplyAdd(out.row(i), 1, field.row(degreeOf(how.first+i)), t.received.row(how.first+i), 1, out.row(i))
	}
	sum := memory.complexes(out.Cols)
	for n := range t.degrees {
		for i, weights := range how.weights {
			clear(sum)
			accumulate(reals(sum), weights[offset+n*n:][:2*n+1], reals(t.received.Data[n*n*t.received.Stride:]), 2*t.received.Stride)
			multiplyAdd(out.row(i), 1, field.row(n), sum, 1, out.row(i))
		}
	}
}
