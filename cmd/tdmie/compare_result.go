package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
)

// A result is a solver's output, as its file holds it.
type result struct {
	values        spool
	height, width int
	transposed    bool         // the rows in the spool are the columns of the array
	leads         [2][]float64 // the first column and the first row in the spool
	named         bool         // the header calls the first column the time
	timed         bool         // the first value of each instant is the instant
	byPoint       bool         // the rows in the spool are points
}

func (r *result) read(source io.Reader) error {
	t, err := openTable(source)
	if err != nil {
		return err
	}
	clock, err := t.column(timeNames...)
	if err != nil {
		return err
	} else if clock > 0 {
		return fmt.Errorf("has the time in column %d; put it first", clock+1)
	}
	for r.width, r.transposed, r.named = t.width, t.transposed, clock == 0; ; r.height++ {
		row, err := t.next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if r.height == maxRows+1 || float64(r.height)*float64(r.width) > maxValues {
			return fmt.Errorf("has more than the limit of %g values or %d rows; compare fewer", maxValues, maxRows)
		}
		if r.leads[0] = append(r.leads[0], row[0]); r.height == 0 {
			r.leads[1] = slices.Clone(row)
		}
		if err := r.values.add(row); err != nil {
			return err
		}
	}
}

// arrange finds from its shape how the result holds so many instants and points. It returns the result's own
// instants, if it has them.
func (r *result) arrange(instants, points int) ([]float64, error) {
	rows, columns, first := r.height, r.width, r.leads[0]
	if r.byPoint = r.transposed; r.transposed {
		rows, columns, first = columns, rows, r.leads[1]
	}
	allFinite := !slices.ContainsFunc(first, func(t float64) bool { return !finite(t) })
	byPoint := rows == points && columns == instants && !r.named
	switch {
	case rows == instants && columns == points && !r.named:
		return nil, nil
	case columns == points+1 && allFinite && byPoint:
		return nil, fmt.Errorf("has %d rows of %d, which could be instants after their times, or points; add a header that starts with time, or save a row for each instant without it", rows, columns)
	case columns == points+1 && allFinite && (r.named || slices.IsSorted(first)):
		r.timed = true
		return first, nil
	case byPoint:
		r.byPoint = !r.byPoint
		return nil, nil
	}
	return nil, fmt.Errorf("has %d rows of %d numbers; give a row for each of the %d instants with a column for each of the %d points, or put ascending times "+
		"in a first column; -at chooses between vertices and centroids", rows, columns, instants, points)
}

// against passes on the values of each instant, beside the exact ones.
func (r *result) against(want *series, use func(j int, got, want []float64) error) error {
	skip := 0
	if r.timed {
		skip = 1
	}
	length, depth, top := want.width+skip, 1, 0
	if r.byPoint {
		depth = min(max(spoolValues/length, 1), len(want.axis))
	}
	band, row := make([]float64, depth*length), make([]float64, length)
	return want.rows(func(j int, exact []float64) (err error) {
		if !r.byPoint {
			err = r.values.read(row, int64(j)*int64(length))
		} else {
			if j%depth == 0 {
				top, err = j, r.readColumns(band, j, depth)
			}
			for i := range row {
				row[i] = band[i*depth+j-top]
			}
		}
		if err != nil {
			return err
		}
		return use(j, row[skip:], exact)
	})
}

// readColumns fills each row of a band with up to so many columns of the spool, from one on.
func (r *result) readColumns(band []float64, from, count int) error {
	for i := range r.height {
		if err := r.values.read(band[i*count:][:min(count, r.width-from)], int64(i)*int64(r.width)+int64(from)); err != nil {
			return err
		}
	}
	return nil
}
