package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// The dialect is judged on the first lines: so many, or fewer if they are long.
const (
	sampleLines = 1000
	sampleBytes = 1 << 20
	leastSample = 3
)

// A csvReader reads the numeric columns of a text.
type csvReader struct {
	dialect
	lines   *lineReader
	pending []line // of the sample
	latest  line
	span    int     // the most cells that a row may have
	columns []int   // the cells that are read
	marks   [2]line // the first numbers with a decimal point and with a decimal comma
	row     []float64
}

func openCSV(text io.Reader) (*table, error) {
	r := &csvReader{lines: newLineReader(text)}
	for size, rows := 0, 0; rows < sampleLines && (size < sampleBytes || rows < leastSample); {
		l, err := r.lines.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if comment := isComment(l.text); !comment {
			size, rows = size+len(l.text), rows+1
		} else if last := len(r.pending) - 1; last >= 0 && isComment(r.pending[last].text) {
			r.pending = r.pending[:last] // only the last of a run can be a header
		}
		r.pending = append(r.pending, l)
	}
	if len(r.pending) == 0 {
		return nil, errNoNumbers
	}
	var err error
	if r.dialect, err = detectDialect(r.pending); err != nil {
		return nil, err
	}
	header, err := r.skipPreamble()
	if err != nil {
		return nil, err
	}
	t := &table{next: r.next, where: func() string { return fmt.Sprint("line ", r.latest.number) }}
	for i := range r.shape {
		// pandas and R write a row's number first, with no name.
		if index := i == 0 && len(r.shape) > 1 && header != nil && header[0] == ""; r.shape[i:i+1] == numberCell && !index {
			if r.columns = append(r.columns, i); header != nil {
				t.names = append(t.names, columnName(header[i]))
			}
		}
	}
	t.width, r.span = len(r.columns), max(len(r.shape), len(header))
	return t, nil
}

// skipPreamble passes the titles, and returns the cells of the header if there is one. A row of units may
// follow that. It refuses to skip what may be a damaged row of numbers.
func (r *csvReader) skipPreamble() (header []string, err error) {
	for ; len(r.pending) > 0; r.pending = r.pending[1:] {
		l := r.pending[0]
		text, comment := l.text, isComment(l.text)
		if comment {
			text = strings.TrimLeft(trim(text), "#%!/ ")
		}
		if r.separator == ' ' {
			text = unitsInName.ReplaceAllString(text, "")
		}
		cells := r.cells(text)
		shape := shapeOf(cells)
		numbers := strings.Count(shape, numberCell)
		switch {
		case comment:
			if len(cells) == len(r.shape) && numbers == 0 && header == nil {
				header = cells
			}
		case strings.HasPrefix(shapeOf(r.cells(l.text)), r.shape):
			return header, nil
		case len(cells) == len(r.shape) && len(cells) > 1 && cells[0] == "" && cells[1] == "0" && cells[len(cells)-1] == fmt.Sprint(len(cells)-2):
			header = cells // pandas numbers the columns that have no name
		case len(cells) == 0:
		case resemblesNumber.MatchString(cells[0]), 2*numbers > len(cells), numbers > 0 && len(cells) == len(r.shape) && r.separator != ' ',
			len(header) == 1 && namesAxis(header) && !namesAxis(cells) && !unitCell.MatchString(cells[0]):
			return nil, l.fail(fmt.Sprintf("%q is not like the rows below, which have %d numbers; correct it, or start it with # if it is a title",
				clip(l.text), strings.Count(r.shape, numberCell)))
		case len(cells) >= len(r.shape) && (len(cells) == len(r.shape) || r.separator != ' ') && (namesAxis(cells) || !namesAxis(header)):
			header = cells
		}
	}
	return nil, errNoNumbers
}

// namesAxis reports whether a header has a name that means something here.
func namesAxis(header []string) bool {
	return slices.ContainsFunc(header, func(cell string) bool {
		return slices.Contains(axisNames[0], columnName(cell)) || slices.Contains(timeNames, columnName(cell))
	})
}

func (r *csvReader) next() (row []float64, err error) {
	var cells []string
	for len(cells) == 0 {
		if len(r.pending) > 0 {
			r.latest, r.pending[0], r.pending = r.pending[0], line{}, r.pending[1:]
		} else if l, err := r.lines.next(); err == nil {
			r.latest = l
		} else {
			return nil, err
		}
		if !isComment(r.latest.text) {
			cells = r.cells(r.latest.text)
		}
	}
	if len(cells) < len(r.shape) || len(cells) > r.span && strings.Contains(shapeOf(cells[r.span:]), numberCell) {
		return nil, r.latest.fail(fmt.Sprintf("%q has %d columns where the other rows have %d; correct it, or start it with #", clip(r.latest.text), len(cells), len(r.shape)))
	}
	r.row = r.row[:0]
	for _, i := range r.columns {
		v, ok := parseNumber(cells[i])
		if !ok {
			return nil, r.latest.fail(fmt.Sprintf("%q in column %d is not a number; write it like -1234.5 or 1.2e-3, or start the line with #", clip(cells[i]), i+1))
		}
		if err := r.checkMark(cells[i]); err != nil {
			return nil, err
		}
		r.row = append(r.row, v)
	}
	return r.row, nil
}

// checkMark refuses a file with both decimal marks, since one of them may separate thousands.
func (r *csvReader) checkMark(cell string) error {
	for i, mark := range []byte(".,") {
		if r.marks[i].number == 0 && strings.IndexByte(cell, mark) >= 0 {
			if other := r.marks[1-i]; other.number != 0 {
				return r.latest.fail(fmt.Sprintf("%q has another decimal mark than %q on line %d; use one mark, and none between thousands", clip(cell), clip(other.text), other.number))
			}
			r.marks[i] = line{r.latest.number, strings.Clone(cell)}
		}
	}
	return nil
}
