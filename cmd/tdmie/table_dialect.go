package main

import (
	"encoding/csv"
	"regexp"
	"strings"
)

// A dialect is how a text lays out its numbers.
type dialect struct {
	separator rune   // a space stands for any run of white space
	shape     string // by cell of a data row: numberCell or textCell
	score     int    // the numbers of a sample that are in rows of that shape
}

const (
	numberCell = "n"
	textCell   = "t"
)

// cells splits a line, less its trailing comment and its trailing empty cells.
func (d dialect) cells(text string) []string {
	if i := strings.IndexAny(text, "#!"); i > 0 && trim(text[i-1:i]) == "" && !strings.Contains(text, `"`) {
		text = text[:i]
	}
	var cells []string
	switch {
	case strings.Contains(text, `"`):
		r := csv.NewReader(strings.NewReader(text))
		r.Comma, r.LazyQuotes, r.TrimLeadingSpace = d.separator, true, d.separator != '\t'
		cells, _ = r.Read() // lazy quotes leave no error
	case d.separator == ' ':
		cells = strings.Fields(text)
	default:
		cells = strings.Split(text, string(d.separator))
	}
	for i := range cells {
		cells[i] = trim(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func shapeOf(cells []string) string {
	var shape strings.Builder
	for _, cell := range cells {
		if _, ok := parseNumber(cell); ok {
			shape.WriteString(numberCell)
		} else {
			shape.WriteString(textCell)
		}
	}
	return shape.String()
}

// spreadsheetError matches what stands for a formula that failed, and only looks like a comment.
const spreadsheetError = `#(N/A|NV|[A-Z/0]+[!?])($|[,;|"\s])`

var (
	// resemblesNumber matches a cell that is more likely a damaged or a missing number than a name.
	resemblesNumber = regexp.MustCompile(`^([-+−]?[.,]?\pN|(?i:n/?a|null|none)$|` + spreadsheetError + `)`)
	failedFormula   = regexp.MustCompile(`^` + spreadsheetError)
	unitCell        = regexp.MustCompile(`^(\(.*\)|\[.*\]|[mµμucnkM]?(m|s|sec|Hz|Pa)|[-=]+)$`)
)

// bestDialect returns the one that finds the most numbers in a sample, in rows of one shape. Each
// number that a separator leaves damaged counts against it.
func bestDialect(sample []line, separators string) (best dialect) {
	for _, separator := range separators {
		d, scores := dialect{separator: separator}, map[string]int{}
		for _, l := range sample {
			if isComment(l.text) {
				continue
			}
			cells := d.cells(l.text)
			shape := shapeOf(cells)
			numbers := strings.TrimRight(shape, textCell) // a note may follow on some rows
			for i, cell := range cells {
				if shape[i:i+1] == numberCell {
					scores[numbers] += 2
				} else if resemblesNumber.MatchString(cell) {
					scores[numbers]--
				}
			}
			if numbers != "" && (scores[numbers] > d.score || d.shape == "") {
				d.shape, d.score = numbers, scores[numbers]
			}
		}
		if d.shape != "" && (d.score > best.score || best.shape == "") {
			best = d
		}
	}
	return best
}

func isComment(text string) bool {
	text = strings.TrimLeft(trim(text), `"`)
	return text != "" && strings.ContainsAny(text[:1], "#%!") && !failedFormula.MatchString(text) || strings.HasPrefix(text, "//")
}

// commaDecimal matches a line that is either one number with a decimal comma or two with none.
var commaDecimal = regexp.MustCompile(`^[-+−]?[0-9]+(,[0-9]+([eEdD][-+]?[0-9]+)?)?([eEdD][-+]?[0-9]+)?$`)

// detectDialect returns that of a sample of lines.
func detectDialect(sample []line) (dialect, error) {
	separators := ";\t|, "
	if declared, ok := strings.CutPrefix(strings.Trim(sample[0].text, `"`), "sep="); ok && len(declared) == 1 && strings.Contains(separators, declared) {
		separators = declared // as Excel reads it
	}
	d := bestDialect(sample, separators)
	if d.shape == "" {
		return d, errNoNumbers
	}
	if d.separator != ',' || d.shape != numberCell+numberCell || len(separators) == 1 {
		return d, nil
	}
	var first, header line
	for _, l := range sample {
		switch text := trim(l.text); {
		case commaDecimal.MatchString(text) && !strings.Contains(text, ","):
			return dialect{separator: ';', shape: numberCell}, nil
		case commaDecimal.MatchString(text):
			if first.number == 0 {
				first = l
			}
		case isComment(text):
		case first.number == 0 && !strings.HasPrefix(shapeOf(d.cells(text)), d.shape):
			header = l
		default:
			return d, nil
		}
	}
	switch len(d.cells(header.text)) {
	case 1:
		if len(strings.Fields(columnName(header.text))) == 1 { // and so is no title
			return dialect{separator: ';', shape: numberCell}, nil
		}
	case 2:
		return d, nil
	}
	return d, first.fail(`"` + clip(first.text) + `" could be two columns, or one with a decimal comma; add a header with one word for each column`)
}
