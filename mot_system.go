package tdmie

// A system is a square matrix of filters: one row per equation, the exterior's first, and
// one column per unknown.
type system [][]filter

func newSystem(size int) system {
	z, filters := make(system, size), make([]filter, size*size)
	for i := range z {
		z[i] = filters[i*size:][:size]
	}
	return z
}

func identitySystem(size int) system {
	z := newSystem(size)
	for i := range z {
		z[i][i] = identityFilter()
	}
	return z
}

// mapped returns the system with a function applied to every filter.
func (z system) mapped(change func(filter) filter) system {
	out := newSystem(len(z))
	for i, row := range z {
		for k, f := range row {
			out[i][k] = change(f)
		}
	}
	return out
}

// extent returns how many steps back and ahead the system reads.
func (z system) extent() (back, ahead int) {
	for _, row := range z {
		for _, f := range row {
			back, ahead = max(back, -f.first), max(ahead, f.last())
		}
	}
	return back, ahead
}

// tap returns the matrix of the weights at an offset.
func (z system) tap(memory *scratch, offset int) matrix {
	taps := memory.matrix(len(z), len(z))
	for i, row := range z {
		for k, f := range row {
			taps.row(i)[k] = f.tap(offset)
		}
	}
	return taps
}

// combined returns the system plus b ⋆ z, its equations at later steps with the weights b. Adding
// z last keeps the rounding of the many small terms small.
func (z system) combined(memory *scratch, b system) system {
	sum := newSystem(len(z))
	for i, row := range b {
		for k := range row {
			for l, weights := range row {
				sum[i][k] = sum[i][k].plus(memory, 1, weights.then(memory, z[l][k]))
			}
			sum[i][k] = sum[i][k].plus(memory, 1, z[i][k])
		}
	}
	return sum
}
