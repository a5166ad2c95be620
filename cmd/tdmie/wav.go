package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
)

// The format tags of a WAV file. An extensible one has its real tag further on.
const (
	wavIntegers   = 1
	wavFloats     = 3
	wavExtensible = 0xfffe
)

func isWAV(head []byte) bool { return len(head) >= 12 && string(head[8:12]) == "WAVE" }

// parseWAV scales integers to a full scale of 1.
func parseWAV(data []byte) (recording, error) {
	if !isWAV(data) || string(data[:4]) != "RIFF" {
		return recording{}, errors.New("is not a RIFF WAV file; export it as a plain one")
	}
	var format []byte
	for data = data[12:]; len(data) >= 8; {
		name, size, rest := string(data[:4]), int64(binary.LittleEndian.Uint32(data[4:])), data[8:]
		// A program that writes to a pipe cannot go back, and leaves 0 or nearly the largest size.
		if name == "data" && (size == 0 || size >= 0x7fff0000) {
			size = int64(len(rest))
		}
		switch {
		case size > int64(len(rest)):
			return recording{}, errCutShort
		case name == "fmt ":
			format = rest[:size]
		case name == "data" && len(format) >= 16:
			return decodeWAV(format, rest[:size])
		}
		data = rest[min(size+size%2, int64(len(rest))):]
	}
	return recording{}, errors.New("lacks its format or its samples; export it again")
}

func decodeWAV(format, data []byte) (recording, error) {
	word := func(at int) int { return int(binary.LittleEndian.Uint16(format[at:])) }
	tag, channels, frame, bits := word(0), word(2), word(12), word(14)
	if tag == wavExtensible && len(format) >= 26 {
		tag = word(24)
	}
	size := frame / max(channels, 1)
	kind, offset, scale := byte('i'), 0.0, math.Ldexp(1, 1-8*size)
	switch {
	case frame != size*channels || bits > 8*size || size == 0:
		return recording{}, fmt.Errorf("has frames of %d bytes for %d channels of %d bits; export it again", frame, channels, bits)
	case tag == wavFloats && (size == 4 || size == 8):
		kind, scale = 'f', 1
	case tag != wavIntegers || size > 4:
		return recording{}, fmt.Errorf("has the format %#x with %d bits; export it as PCM or floating point", tag, bits)
	case size == 1:
		kind, offset = 'u', 128
	}
	if len(data) < frame {
		return recording{}, errors.New("has no samples")
	} else if len(data)/frame > maxRows || len(data)/size > 8*maxRows {
		return recording{}, tooMany("samples")
	}
	r := recording{channels: make([][]float64, channels), rate: float64(binary.LittleEndian.Uint32(format[4:]))}
	for i := range len(data) / frame * channels {
		r.channels[i%channels] = append(r.channels[i%channels], (decodeNumber(data[i*size:][:size], kind, false)-offset)*scale)
	}
	return r, nil
}
