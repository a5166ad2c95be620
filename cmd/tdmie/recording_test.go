package main

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// wavFile has one channel at 8 kHz, and a chunk of odd size before its format.
func wavFile(tag, bits uint16, size uint32, data string) string {
	format := []uint16{wavExtensible, 1, 8000, 0, 0, 0, bits / 8, bits, 22, bits, 0, 0, tag, 0, 0, 0, 0, 0, 0, 0}
	return "RIFF\xff\xff\xff\xffWAVELIST\x01\x00\x00\x00a\x00fmt \x28\x00\x00\x00" + string(must(binary.Append(nil, binary.LittleEndian, format))) +
		"data" + string(binary.LittleEndian.AppendUint32(nil, size)) + data
}

func TestRecordings(t *testing.T) {
	for _, text := range []string{
		wavFile(wavIntegers, 8, 2, "\xc0\x00"),
		wavFile(wavIntegers, 16, 0xffffffff, "\x00\x40\x00\x80"),
		wavFile(wavIntegers, 24, 6, "\x00\x00\x40\x00\x00\x80LIST"),
		wavFile(wavIntegers, 32, 8, "\x00\x00\x00\x40\x00\x00\x00\x80"),
		wavFile(wavFloats, 32, 8, "\x00\x00\x00\x3f\x00\x00\x80\xbf"),
		wavFile(wavFloats, 64, 16, string(appendFloats(nil, []float64{0.5, -1}))),
		"0,0.5\n0.000125,-1\n", "p (Pa);t (s)\n0,5;0\n-1;1,25e-4\n",
	} {
		r, err := parseRecording(strings.NewReader(text))
		require.NoError(t, err, "%q", text)
		assert.Equal(t, [][]float64{{0.5, -1}}, r.channels, "%q", text)
		assert.Equal(t, 8000.0, r.rate)
	}
	for text, phrase := range map[string]string{
		wavFile(wavIntegers, 16, 1<<30, "\x00\x40"): "ends before",
		wavFile(7, 8, 1, "\x00"):                    "export it as PCM",
		wavFile(wavIntegers, 16, 0, ""):             "no samples",
		"0 1\n1 2\n3 1\n4 0\n":                      "look for a gap",
		"1 1\n0 2\n":                                "should be the times",
	} {
		_, err := parseRecording(strings.NewReader(text))
		assert.ErrorContains(t, err, phrase)
	}
}

func FuzzRecording(f *testing.F) {
	f.Add(load("testdata/v1/ping.wav"))
	f.Add(load("testdata/v1/ping.csv"))
	f.Add(wavFile(wavFloats, 32, 4, "abcd"))
	f.Fuzz(func(t *testing.T, text string) {
		if r, err := parseRecording(strings.NewReader(text)); err == nil {
			assert.NotEmpty(t, r.channels[len(r.channels)-1])
		}
	})
}
