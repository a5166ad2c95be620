package tdmie

import "math"

// A filter maps a sequence x to Σᵢ coef[i]·x[j+first+i]. Its coefficients, the
// taps, run from the oldest sample to the newest.
type filter struct {
	first int
	coef  []float64
}

// last returns the offset of the newest sample that f reads.
func (f filter) last() int { return f.first + len(f.coef) - 1 }

// plus returns f + scale·g. The zero filter is empty.
func (f filter) plus(scale float64, g filter) filter {
	if len(f.coef) == 0 {
		f.first = g.first
	}
	if len(g.coef) == 0 {
		return f
	}
	first := min(f.first, g.first)
	sum := filter{first, make([]float64, max(f.last(), g.last())-first+1)}
	copy(sum.coef[f.first-first:], f.coef)
	addScaled(sum.coef[g.first-first:][:len(g.coef)], scale, g.coef)
	return sum
}

// then returns the filter that applies f and g in turn.
func (f filter) then(g filter) filter {
	if len(g.coef) > len(f.coef) { // the shorter one makes the cheaper taps
		f, g = g, f
	}
	n := len(g.coef)
	reversed := make([]float64, n)
	for i, c := range g.coef {
		reversed[n-1-i] = c
	}
	product := filter{f.first + g.first, make([]float64, len(f.coef)+n-1)}
	filter{1 - n, reversed}.apply(product.coef, f.coef, 0)
	return product
}

// apply adds outputs from, from+1, … of the filter to dst, taking x as zero
// outside its samples.
func (f filter) apply(dst, x []float64, from int) {
	lo := from + f.first
	hi := lo + len(dst) + len(f.coef) - 1
	switch {
	case hi <= 0 || lo >= len(x):
	case lo >= 0 && hi <= len(x):
		accumulate(dst, f.coef, x[lo:], 1)
	default:
		padded := make([]float64, hi-lo)
		copy(padded[max(-lo, 0):], x[max(lo, 0):])
		accumulate(dst, f.coef, padded, 1)
	}
}

// A tape holds the latest samples of an endless sequence, in constant memory.
type tape struct {
	data      []float64
	past, end int
}

// newTape returns a tape of zeros that remembers past samples from before each
// extension, which may be up to block samples long.
func newTape(past, block int) tape {
	return tape{make([]float64, 2*past+4*block), past, past}
}

// extend appends n zeros and returns them for filling.
func (t *tape) extend(n int) []float64 {
	if t.end+n > len(t.data) {
		t.end = copy(t.data, t.data[t.end-t.past:t.end])
	}
	t.end += n
	fresh := t.data[t.end-n : t.end]
	clear(fresh)
	return fresh
}

// latest returns the last n samples.
func (t *tape) latest(n int) []float64 { return t.data[t.end-n : t.end] }

// run adds to dst the outputs of f that end lag samples before the tape does.
func (t *tape) run(dst []float64, f filter, lag int) {
	accumulate(dst, f.coef, t.latest(len(dst)+lag-f.first), 1)
}

// peak returns the largest magnitude in x, or NaN if x holds one.
func peak(x []float64) (largest float64) {
	for _, v := range x {
		if v = math.Abs(v); !(v <= largest) {
			if largest = v; math.IsNaN(v) {
				break
			}
		}
	}
	return largest
}

// table returns rows slices of the given length that lie end to end in memory.
func table(rows, length int) [][]float64 { return rowsOf(make([]float64, rows*length), rows, length) }

// rowsOf cuts data into rows of the given length.
func rowsOf(data []float64, rows, length int) [][]float64 {
	t := make([][]float64, rows)
	for i := range t {
		t[i] = data[i*length:][:length]
	}
	return t
}

// flat returns the memory behind the result of table or rowsOf.
func flat(t [][]float64) []float64 { return t[0][:len(t)*len(t[0])] }

// columns returns the same range of every row.
func columns(rows [][]float64, from, to int) [][]float64 {
	part := make([][]float64, len(rows))
	for i, row := range rows {
		part[i] = row[from:to]
	}
	return part
}
