package tdmie

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
)

// A vectorSpace is the operations on real vectors, on complex ones, or on complex ones in lanes. Its scalars are
// the first width lanes.
type vectorSpace[T float64 | complex128] struct {
	width     int
	zeros     func(memory *scratch, n int) []T
	dot       func(a, b []T) lanes // conjugates a
	addScaled func(dst []T, factors lanes, x []T)
}

var (
	realVectors = vectorSpace[float64]{
		1, (*scratch).floats,
		func(a, b []float64) lanes { return lanes{complex(floats.Dot(a, b), 0)} },
		func(dst []float64, f lanes, x []float64) { addScaled(dst, real(f[0]), x) },
	}
	complexVectors = vectorSpace[complex128]{
		1, (*scratch).zeros,
		func(a, b []complex128) lanes { return lanes{conjugateDot(a, b)} },
		func(dst []complex128, f lanes, x []complex128) { addMultiple(dst, f[0], x) },
	}
	laneVectors = vectorSpace[complex128]{
		vectorValues, (*scratch).zeros, conjugateDots,
		func(dst []complex128, f lanes, x []complex128) { addMultiples(dst, &f, x) },
	}
)

// gmres adds to x the solution of x − K·x = b by the generalised minimal residual method (Saad and Schultz). It goes on
// until each lane's residual has a norm below target, or it has taken the most iterations, and returns the largest norm.
//
// apply adds K·x to dst. It is told by what factor the residual has fallen, and may be so much less exact.
func (v vectorSpace[T]) gmres(x, b []T, apply func(dst, x []T, fallen float64) error, target float64, most int) (float64, error) {
	memory := borrowScratch()
	defer memory.release()
	var room [vectorValues]leastSquares
	var basis [][]T
	fits, next, work := room[:v.width], b, v.zeros(memory, len(b))
	squares, initial := v.dot(b, b), 0.0
	for j := range fits {
		fits[j].last = math.Sqrt(real(squares[j]))
		initial = max(initial, fits[j].last)
	}
	residual := initial
	for residual > target && len(basis) < most {
		var factors lanes // which are zero in a lane that is done
		for j := range fits {
			if fits[j].residual() > target {
				factors[j] = complex(1/math.Sqrt(real(squares[j])), 0)
			}
		}
		q := v.zeros(memory, len(b))
		v.addScaled(q, factors, next)
		basis, next = append(basis, q), work
		clear(next)
		if err := apply(next, q, residual/initial); err != nil {
			return 0, err
		}
		columns := memory.complexMatrix(v.width, len(basis))
		for i, earlier := range basis {
			overlaps := v.dot(earlier, next)
			for j := range fits {
				overlaps[j] = -overlaps[j]
				columns.row(j)[i] = overlaps[j]
			}
			v.addScaled(next, overlaps, earlier)
		}
		squares, residual = v.dot(next, next), 0
		for j := range fits {
			if factors[j] != 0 {
				columns.row(j)[len(basis)-1]++
				fits[j].extend(columns.row(j), -math.Sqrt(real(squares[j])))
			}
			residual = max(residual, fits[j].residual())
		}
	}
	for k := len(basis) - 1; k >= 0; k-- {
		var factors lanes
		for j := range fits {
			factors[j] = fits[j].substitute(k)
		}
		v.addScaled(x, factors, basis[k])
	}
	return residual, nil
}

// A leastSquares is the fit of a Hessenberg matrix to a multiple of the first unit vector, made triangular by Givens' rotations.
type leastSquares struct {
	steps []givensStep
	last  float64 // of the right-hand side
}

type givensStep struct {
	column   []complex128
	cos, rhs complex128
	sin      float64
}

func (l *leastSquares) residual() float64 { return math.Abs(l.last) }

// extend adds a column, which it keeps, and the entry below its diagonal.
func (l *leastSquares) extend(column []complex128, below float64) {
	for i := range l.steps {
		t := &l.steps[i]
		column[i], column[i+1] = cmplx.Conj(t.cos)*column[i]+scaleBy(t.sin, column[i+1]), t.cos*column[i+1]-scaleBy(t.sin, column[i])
	}
	k := len(l.steps)
	diagonal := math.Sqrt(real(column[k]*cmplx.Conj(column[k])) + below*below)
	cos, sin := scaleBy(1/diagonal, column[k]), below/diagonal
	column[k] = complex(diagonal, 0)
	l.steps, l.last = append(l.steps, givensStep{column, cos, scaleBy(l.last, cmplx.Conj(cos)), sin}), -sin*l.last
}

// substitute returns unknown k, once it has returned all later ones. Those beyond its columns are zero.
func (l *leastSquares) substitute(k int) complex128 {
	if k >= len(l.steps) {
		return 0
	}
	column := l.steps[k].column
	y := scaleBy(1/real(column[k]), l.steps[k].rhs)
	for i := range k {
		l.steps[i].rhs -= y * column[i]
	}
	return y
}
