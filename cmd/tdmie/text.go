package main

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// decoded returns text as UTF-8 without a byte-order mark. UTF-16 and UTF-32 show by their mark, or by
// their zero bytes. A legacy code page passes as it is, since it can only matter in titles and comments.
func decoded(source io.Reader) *bufio.Reader {
	r := bufio.NewReaderSize(source, 1<<16)
	head, _ := r.Peek(4) // an error comes again with the next read
	if len(head) == 4 {
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			ascii := func(unit uint32) bool { return unit > 0 && unit < utf8.RuneSelf }
			first, second := uint32(order.Uint16(head)), uint32(order.Uint16(head[2:]))
			if whole := order.Uint32(head); whole == byteOrderMark || ascii(whole) {
				r = bufio.NewReaderSize(&wideReader{source: r, order: order, size: 4}, 1<<16)
				break
			} else if first == byteOrderMark || ascii(first) && second != 0 {
				r = bufio.NewReaderSize(&wideReader{source: r, order: order, size: 2}, 1<<16)
				break
			}
		}
	}
	for {
		if head, _ = r.Peek(3); string(head) != string(byteOrderMark) {
			return r
		}
		_, _ = r.Discard(3)
	}
}

const byteOrderMark = '\uFEFF'

// A wideReader turns units of 2 or 4 bytes into UTF-8. Half a surrogate pair becomes U+FFFD.
type wideReader struct {
	source  *bufio.Reader
	order   binary.ByteOrder
	size    int
	pending bytes.Buffer
}

func (w *wideReader) Read(p []byte) (int, error) {
	for high := rune(0); w.pending.Len() < len(p) || high != 0; {
		unit, err := w.source.Peek(w.size)
		if err != nil {
			if w.pending.Len() > 0 {
				break
			}
			return 0, err
		}
		r := rune(w.order.Uint16(unit))
		if w.size == 4 {
			r = rune(w.order.Uint32(unit))
		}
		switch _, _ = w.source.Discard(w.size); {
		case high != 0:
			r, high = utf16.DecodeRune(high, r), 0
		case utf16.IsSurrogate(r):
			high = r
			continue
		}
		w.pending.WriteRune(r)
	}
	return w.pending.Read(p)
}

// A line is one of a text, with its number from 1.
type line struct {
	number int
	text   string
}

func (l line) fail(cause string) error { return fmt.Errorf("line %d: %s", l.number, cause) }

// A lineReader takes lines that end in LF, CRLF or CR.
type lineReader struct {
	scanner *bufio.Scanner
	number  int
}

func newLineReader(text io.Reader) *lineReader {
	scanner, searched := bufio.NewScanner(text), 0
	scanner.Buffer(make([]byte, 1<<16), maxLineBytes)
	scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		end := len(data)
		if i := bytes.IndexAny(data[searched:], "\r\n"); i >= 0 {
			end = searched + i
		}
		next := len(data) - len(bytes.TrimLeft(data[end:], "\r"))
		switch {
		case next < len(data) && data[next] == '\n':
			next++
		case next == len(data) && !atEOF || len(data) == 0:
			searched = end
			return 0, nil, nil
		default:
			next = min(next, end+1)
		}
		searched = 0
		return next, data[:end], nil
	})
	return &lineReader{scanner: scanner}
}

// next returns the next line that is not blank, or io.EOF.
func (r *lineReader) next() (line, error) {
	for r.scanner.Scan() {
		r.number++
		l := line{r.number, strings.TrimSuffix(r.scanner.Text(), "\x1a")} // the end mark of DOS
		if strings.IndexByte(l.text, 0) >= 0 {
			return l, l.fail("this is binary data, not text; save it as CSV or .npy, or a mesh as .msh, .stl or .obj")
		}
		if trim(l.text) != "" {
			return l, nil
		}
	}
	switch err := r.scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return line{}, line{number: r.number + 1}.fail(tooLarge(maxLineBytes).Error())
	case err != nil:
		return line{}, err
	}
	return line{}, io.EOF
}

func trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == byteOrderMark || r == '\u200b' })
}

var numberSpellings = strings.NewReplacer(",", ".", "D", "e", "d", "e", "−", "-")

// parseNumber also takes a decimal comma, a typographic minus, and Fortran's 1.0D-3 and 1.0-100.
func parseNumber(text string) (float64, bool) {
	if strings.ContainsAny(text, "_xX") { // Go's own spellings
		return 0, false
	}
	v, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		if strings.EqualFold(text, "-nan") { // as C prints it
			return math.NaN(), true
		}
		text = numberSpellings.Replace(text)
		if at := len(text) - 4; at > 1 && strings.ContainsAny(text[at:at+1], "+-") && strings.Contains(text[:at], ".") && !strings.ContainsAny(text, "eE") {
			text = text[:at] + "e" + text[at:]
		}
		v, err = strconv.ParseFloat(text, 64)
	}
	return v, !errors.Is(err, strconv.ErrSyntax)
}

func finite(v float64) bool { return !math.IsNaN(v - v) }

// eachLine passes on the lines that are not blank, and puts the line's number before an error.
func eachLine(text io.Reader, use func(text string) error) error {
	for lines := newLineReader(text); ; {
		l, err := lines.next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := use(l.text); err != nil {
			return l.fail(err.Error())
		}
	}
}
