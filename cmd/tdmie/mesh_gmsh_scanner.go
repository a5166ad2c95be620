package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"iter"
	"strconv"
)

// A gmshScanner reads the numbers of a Gmsh file. It keeps its first error, and reads nothing after that.
type gmshScanner struct {
	data  []byte
	at    int
	order binary.ByteOrder // nil for text
	wide  int              // the bytes of a size_t
	err   error
}

func (s *gmshScanner) fail(err error) {
	if s.err != nil || err == nil {
		return
	}
	if read := s.data[:s.at]; s.order == nil {
		s.err = line{number: 1 + max(bytes.Count(read, []byte("\n")), bytes.Count(read, []byte("\r")))}.fail(err.Error())
	} else {
		s.err = fmt.Errorf("byte %d: %w", s.at, err)
	}
	s.at = len(s.data)
}

// times counts for as long as there is no error.
func (s *gmshScanner) times(count int64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for i := int64(0); i < count && s.err == nil; i++ {
			if !yield(i) {
				return
			}
		}
	}
}

func (s *gmshScanner) word() string {
	for s.at < len(s.data) && s.data[s.at] <= ' ' {
		s.at++
	}
	from := s.at
	for s.at < len(s.data) && s.data[s.at] > ' ' {
		s.at++
	}
	if from == s.at {
		s.fail(errCutShort)
		return ""
	}
	return string(s.data[from:s.at])
}

// nextSection returns its name, or "" at the end. Gmsh ignores what stands between sections.
func (s *gmshScanner) nextSection() string {
	i := bytes.IndexByte(s.data[s.at:], '$')
	if i < 0 {
		return ""
	}
	s.at += i
	return s.word()[1:]
}

func (s *gmshScanner) skipTo(word string) {
	if i := bytes.Index(s.data[s.at:], []byte(word)); i >= 0 {
		s.at += i
	} else {
		s.fail(fmt.Errorf("%s is missing; write or copy the file again", clip(word)))
	}
}

// readEncoding reads what follows the version.
func (s *gmshScanner) readEncoding() {
	s.order = nil
	isBinary, wide := s.integer(4), s.integer(4)
	if isBinary == 0 {
		return
	}
	if wide != 4 && wide != 8 {
		s.fail(fmt.Errorf("the size of a number is %d; export the mesh as text", wide))
		return
	}
	s.order, s.wide = binary.LittleEndian, int(wide)
	if s.startData(); s.integer(4) != 1 {
		s.order = binary.BigEndian
	}
}

// startData passes the end of the line before binary data.
func (s *gmshScanner) startData() {
	if s.order != nil {
		s.at += bytes.IndexByte(s.data[s.at:], '\n') + 1
	}
}

// textCount reads a count that is text even in a binary file.
func (s *gmshScanner) textCount() int64 {
	defer s.startData()
	word := s.word()
	count, err := strconv.ParseInt(word, 10, 64)
	if err != nil {
		s.fail(fmt.Errorf("%q is not a whole number; check the section's counts", clip(word)))
	}
	return count
}

func (s *gmshScanner) binary(size int, kind byte) float64 {
	if len(s.data)-s.at < size {
		s.fail(errCutShort)
		return 0
	}
	s.at += size
	return decodeNumber(s.data[s.at-size:s.at], kind, s.order == binary.BigEndian)
}

// integer reads one that has so many bytes if it is binary.
func (s *gmshScanner) integer(size int) int64 {
	if s.order == nil {
		return s.textCount()
	}
	return int64(s.binary(size, 'i'))
}

func (s *gmshScanner) skipIntegers(count int64) {
	for range s.times(count) {
		s.integer(4)
	}
}

func (s *gmshScanner) float() float64 {
	if s.order != nil {
		return s.binary(8, 'f')
	}
	word := s.word()
	v, ok := parseNumber(word)
	if !ok {
		s.fail(fmt.Errorf("the coordinate %q is not a number", clip(word)))
	}
	return v
}
