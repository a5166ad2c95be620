package main

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// The format is that of NumPy's enhancement proposal 1, in versions 1.0 to 3.0.
const npyMagic = "\x93NUMPY"

var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=])(f[48]|[iu][1248])['"]`)
	npyOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(\s*(\d+)L?\s*(?:,\s*(\d+)L?\s*)?,?\s*\)`)

	errCutShort = errors.New("ends before all that its header announces; write or copy it again")
)

func npyHeader(r *bufio.Reader) (string, error) {
	const longest = 1 << 16
	lead, _ := r.Peek(12)
	if len(lead) < 12 {
		return "", errCutShort
	}
	skip, length := 12, binary.LittleEndian.Uint32(lead[8:])
	if lead[6] == 1 {
		skip, length = 10, length&0xffff
	}
	if lead[6] < 1 || lead[6] > 3 || length > longest {
		return "", fmt.Errorf("is a .npy file of version %d with a header of %d bytes; save a plain array with numpy.save", lead[6], length)
	}
	header := make([]byte, skip+int(length))
	_, err := io.ReadFull(r, header)
	return string(header[skip:]), cutShort(err)
}

func cutShort(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCutShort
	}
	return err
}

func openNPY(r *bufio.Reader) (*table, error) {
	header, err := npyHeader(r)
	if err != nil {
		return nil, err
	}
	kind, order, shape := npyType.FindStringSubmatch(header), npyOrder.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	if kind == nil || order == nil || shape == nil {
		return nil, fmt.Errorf("holds %.100q; save an array of float64, float32 or integers, with one or two dimensions", trim(header))
	}
	rows, _ := strconv.Atoi(shape[1]) // which saturates
	t := &table{width: 1}
	if shape[2] != "" {
		t.width, _ = strconv.Atoi(shape[2])
		if t.transposed = order[1] == "True"; t.transposed {
			rows, t.width = t.width, rows
		}
	}
	if rows == 0 || t.width == 0 {
		return nil, errNoNumbers
	} else if max(rows, t.width-1) > maxRows {
		return nil, tooMany("rows or columns")
	}
	size, done, row := int(kind[2][1]-'0'), 0, []float64{}
	t.where = func() string {
		return fmt.Sprint(map[bool]string{false: "row ", true: "column "}[t.transposed], done)
	}
	t.next = func() ([]float64, error) {
		if done == rows {
			return nil, io.EOF
		}
		for row, done = row[:0], done+1; len(row) < t.width; {
			data, err := r.Peek(size)
			if err != nil {
				return nil, cutShort(err)
			}
			row = append(row, decodeNumber(data, kind[2][0], kind[1] == ">"))
			_, _ = r.Discard(size)
		}
		return row, nil
	}
	return t, nil
}

// decodeNumber reads a float, or a signed or unsigned integer, whose kind is 'f', 'i' or 'u'.
func decodeNumber(data []byte, kind byte, bigEndian bool) float64 {
	var bits uint64
	for i := range data {
		if !bigEndian {
			i = len(data) - 1 - i
		}
		bits = bits<<8 | uint64(data[i])
	}
	switch spare := 64 - 8*len(data); {
	case kind == 'u':
		return float64(bits)
	case kind == 'i':
		return float64(int64(bits<<spare) >> spare)
	case len(data) == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

func appendFloats(data []byte, values []float64) []byte {
	for _, v := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	return data
}

// writeNPY writes an array with a row for each value of the axis, and without that axis.
func writeNPY(w io.Writer, s *series) error {
	kind := map[int]string{1: "<f8", 2: "<c16"}[s.parts]
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%d, %d), }", kind, len(s.axis), s.width)
	header += strings.Repeat(" ", 63-(len(npyMagic)+4+len(header))%64) + "\n" // the data start at a multiple of 64
	data := append(binary.LittleEndian.AppendUint16([]byte(npyMagic+"\x01\x00"), uint16(len(header))), header...)
	return s.rows(func(_ int, row []float64) error {
		data = appendFloats(data, row)
		_, err := w.Write(data)
		data = data[:0]
		return err
	})
}
