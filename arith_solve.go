package tdmie

import "math"

// divideRight replaces b by b·a⁻¹, for a square a, which it destroys. A singular a
// gives infinities or NaN.
//
// It is Gauss-Jordan elimination on columns. The pivot is the largest beside the rest of its
// column, so that a small unknown, as the potential on a light sphere is, never becomes a
// difference of large ones. It runs hundreds of times a degree, mostly on one or two unknowns,
// where a call into LAPACK would cost many times the arithmetic.
func divideRight(b, a matrix) {
	n := a.Rows
	for k := range n {
		pivotRow, pivot := a.row(k), k
		for c, best := k, 0.0; c < n && k+1 < n; c++ {
			below := 0.0
			for i := (k+1)*n + c; i < len(a.Data); i += n {
				if v := math.Abs(a.Data[i]); v > below {
					below = v
				}
			}
			if ratio := math.Abs(pivotRow[c]) / below; ratio > best {
				pivot, best = c, ratio
			}
		}
		pivotRow[k], pivotRow[pivot] = pivotRow[pivot], pivotRow[k]
		inverse := 1 / pivotRow[k]
		for _, rows := range [2][]float64{a.Data[(k+1)*n:], b.Data} {
			for ; len(rows) > 0; rows = rows[n:] {
				row := rows[:len(pivotRow)]
				row[k], row[pivot] = row[pivot], row[k]
				factor := row[k] * inverse
				for c, v := range pivotRow {
					row[c] -= factor * v
				}
				row[k] = factor
			}
		}
	}
}

// invert returns a⁻¹, and destroys a.
func invert(memory *scratch, a matrix) matrix {
	inverse := memory.matrix(a.Rows, a.Rows)
	for i := range a.Rows {
		inverse.row(i)[i] = 1
	}
	divideRight(inverse, a)
	return inverse
}
