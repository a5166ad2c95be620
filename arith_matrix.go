package tdmie

import (
	"unsafe"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/blas/cblas128"
)

// A matrix holds signals, one to a row, with no gap between rows.
type matrix blas64.General

func newMatrix(rows, columns int) matrix {
	return matrixOf(make([]float64, rows*columns), rows, columns)
}

func matrixOf(data []float64, rows, columns int) matrix {
	return matrix{Rows: rows, Cols: columns, Stride: columns, Data: data}
}

func (m matrix) row(i int) []float64 { return m.Data[i*m.Stride:][:m.Cols:m.Cols] }

// split returns the rows, for a routine that takes them from anywhere in memory.
func (m matrix) split() [][]float64 {
	rows := make([][]float64, m.Rows)
	for i := range rows {
		rows[i] = m.row(i)
	}
	return rows
}

// columns returns the same range of every row.
func columns(rows [][]float64, from, to int) [][]float64 {
	part := make([][]float64, len(rows))
	for i, row := range rows {
		part[i] = row[from:to]
	}
	return part
}

// A complexMatrix holds spectra, one to a row, with no gap between rows.
type complexMatrix cblas128.General

func newComplexMatrix(rows, columns int) complexMatrix {
	return complexMatrixOf(make([]complex128, rows*columns), rows, columns)
}

func complexMatrixOf(data []complex128, rows, columns int) complexMatrix {
	return complexMatrix{Rows: rows, Cols: columns, Stride: columns, Data: data}
}

func (m complexMatrix) row(i int) []complex128 { return m.Data[i*m.Stride:][:m.Cols] }

// slice returns so many rows from one on.
func (m complexMatrix) slice(from, rows int) complexMatrix {
	return complexMatrixOf(m.Data[from*m.Stride:][:rows*m.Stride], rows, m.Cols)
}

// window returns so many columns from one on. It has gaps between its rows.
func (m complexMatrix) window(from, columns int) complexMatrix {
	return complexMatrix{Rows: m.Rows, Cols: columns, Stride: m.Stride, Data: m.Data[from:]}
}

func (m complexMatrix) fill(value complex128) { repeat(m.Data, []complex128{value}) }

// repeat fills dst with copies of a pattern.
func repeat(dst, pattern []complex128) {
	for done := copy(dst, pattern); done < len(dst); done *= 2 {
		copy(dst[done:], dst[:done])
	}
}

// reals views complex numbers as pairs of real ones, for accumulate.
func reals(z []complex128) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(z))), 2*len(z))
}

// copyRows copies src to the first rows of dst. Either may have gaps.
func copyRows(dst, src complexMatrix) {
	for i := range src.Rows {
		copy(dst.row(i), src.row(i))
	}
}
