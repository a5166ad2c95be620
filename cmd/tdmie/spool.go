package main

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
)

// spoolValues is the most values that a spool, and each block that goes through it, keeps in memory.
var spoolValues = 1 << 22

// A spool is a list of numbers, which moves to a temporary file when it grows long.
type spool struct {
	held   []float64
	file   *os.File
	buffer []byte
}

func (s *spool) add(values []float64) (err error) {
	if s.file == nil && len(s.held)+len(values) <= spoolValues {
		s.held = append(s.held, values...)
		return nil
	}
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "tdmie-"); err == nil {
			_ = os.Remove(s.file.Name()) // where that works, not even a crash leaves it behind
			err, s.held = s.write(s.held), nil
		}
	}
	if err == nil {
		err = s.write(values)
	}
	if err != nil {
		return fmt.Errorf("%w; set TMPDIR to a folder with 8 bytes free for each value", err)
	}
	return nil
}

func (s *spool) write(values []float64) error {
	s.buffer = appendFloats(s.buffer[:0], values)
	_, err := s.file.Write(s.buffer)
	return err
}

// read fills dst from a place in the list.
func (s *spool) read(dst []float64, at int64) error {
	if s.file == nil {
		copy(dst, s.held[at:])
		return nil
	}
	if cap(s.buffer) < 8*len(dst) {
		s.buffer = make([]byte, 8*len(dst))
	}
	_, err := s.file.ReadAt(s.buffer[:8*len(dst)], 8*at)
	for i := range dst {
		dst[i] = math.Float64frombits(binary.LittleEndian.Uint64(s.buffer[8*i:][:8]))
	}
	return err
}

// rows passes on those of a matrix that was added in panels of so many columns, each row by row.
func (s *spool) rows(height, width, panel int, use func(j int, row []float64) error) error {
	depth := min(max(spoolValues/width, 1), height)
	band, part := make([]float64, depth*width), make([]float64, depth*panel)
	for top := 0; top < height; top += depth {
		count := min(depth, height-top)
		for left := 0; left < width; left += panel {
			across := min(panel, width-left)
			if err := s.read(part[:count*across], int64(left)*int64(height)+int64(top)*int64(across)); err != nil {
				return err
			}
			for j := range count {
				copy(band[j*width+left:], part[j*across:][:across])
			}
		}
		for j := range count {
			if err := use(top+j, band[j*width:][:width]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *spool) close() {
	if s.file != nil {
		_, _ = s.file.Close(), os.Remove(s.file.Name()) // its content no longer matters
	}
}
