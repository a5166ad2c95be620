package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// A table is numbers that are read row by row, from text or from a NumPy file.
type table struct {
	names      []string // by column, as columnName gives them; nil without a header
	width      int
	transposed bool                      // the rows are the columns of an array in Fortran's order
	next       func() ([]float64, error) // a row that is valid until the next, or io.EOF
	where      func() string             // the place of the latest row
}

func openTable(source io.Reader) (*table, error) {
	r := bufio.NewReader(source)
	if head, _ := r.Peek(len(npyMagic)); string(head) == npyMagic {
		return openNPY(r)
	}
	return openCSV(decoded(r))
}

var unitsInName = regexp.MustCompile(`\s*(\([^)]*\)|\[[^\]]*\])|\s*[_/ ]\s*(in )?[mµμucnk]?[ms]2?$`)

// columnName drops case and units, as in "X (mm)" or "time_s".
func columnName(header string) string {
	return trim(unitsInName.ReplaceAllString(strings.ToLower(trim(header)), ""))
}

// column returns the one that has any of some names, or −1.
func (t *table) column(names ...string) (int, error) {
	named := func(name string) bool { return slices.Contains(names, name) }
	i := slices.IndexFunc(t.names, named)
	if i >= 0 && slices.ContainsFunc(t.names[i+1:], named) {
		return 0, fmt.Errorf("the header has more than one column for %q; rename or remove the others", names[0])
	}
	return i, nil
}

var timeNames = []string{"time", "t", "times", "instant", "instants"}

// columns reads the rest of the table, which must be finite.
func (t *table) columns() (columns [][]float64, err error) {
	for count := 0; ; {
		row, err := t.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if count += len(row); count > 8*maxRows || len(row) > maxRows || len(columns) > 0 && len(columns[0]) == maxRows && !t.transposed {
			return nil, tooMany("rows")
		}
		if i := slices.IndexFunc(row, func(v float64) bool { return !finite(v) }); i >= 0 {
			return nil, fmt.Errorf("%s: %g is not a finite number; correct it or remove the row", t.where(), row[i])
		}
		if t.transposed {
			columns = append(columns, slices.Clone(row))
			continue
		}
		columns = append(columns, make([][]float64, len(row)-len(columns))...)
		for i, v := range row {
			columns[i] = append(columns[i], v)
		}
	}
	if len(columns) == 0 {
		return nil, errNoNumbers
	}
	return columns, nil
}

var errNoNumbers = errors.New("has no rows of numbers")

// readList returns the numbers of a file with one row or one column, or with a column of one of some names.
func (in *invocation) readList(path string, names ...string) (list []float64, err error) {
	err = in.read(path, maxInputBytes, func(r io.Reader) error {
		t, err := openTable(r)
		if err != nil {
			return err
		}
		i, err := t.column(names...)
		if err != nil {
			return err
		}
		switch columns, err := t.columns(); {
		case err != nil:
			return err
		case i >= 0 || len(columns) == 1:
			list = columns[max(i, 0)]
		case len(columns[0]) == 1:
			list = slices.Concat(columns...)
		default:
			return fmt.Errorf("has %d columns; keep one, or give it the header %q", len(columns), names[0])
		}
		return nil
	})
	return list, err
}
