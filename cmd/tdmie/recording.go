package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
)

// A recording is the samples of a file.
type recording struct {
	channels    [][]float64
	rate, start float64 // the rate is 0 if the file does not say
	timed       bool    // whether it has a column of times
}

// timeSlack is by how many samples a column of times may stray, as it does when it has few digits.
// One sample that is missing makes it stray by half of one or more.
const timeSlack = 0.2

// parseRecording takes a WAV file, a column of values, or a column of times and one for each channel.
func parseRecording(source io.Reader) (recording, error) {
	r := bufio.NewReader(source)
	if head, _ := r.Peek(12); isWAV(head) {
		data, err := io.ReadAll(r)
		if err != nil {
			return recording{}, err
		}
		return parseWAV(data)
	}
	t, err := openTable(r)
	if err != nil {
		return recording{}, err
	}
	clock, err := t.column(timeNames...)
	if err != nil {
		return recording{}, err
	}
	columns, err := t.columns()
	switch {
	case err != nil:
		return recording{}, err
	case len(columns) == 1 || len(columns[0]) == 1 && t.names == nil:
		return recording{channels: [][]float64{slices.Concat(columns...)}}, nil
	}
	clock = max(clock, 0)
	times := columns[clock]
	rec := recording{slices.Delete(columns, clock, clock+1), float64(len(times)-1) / (times[len(times)-1] - times[0]), times[0], true}
	if !(rec.rate > 0) || !finite(rec.rate) {
		return rec, fmt.Errorf("column %d should be the times, but runs from %g to %g; put ascending times first, or keep only the values", clock+1, times[0], times[len(times)-1])
	}
	worst, most := 0, 0.0
	for k, time := range times {
		if stray := math.Abs((time-rec.start)*rec.rate - float64(k)); stray > most {
			worst, most = k, stray
		}
	}
	if most > timeSlack {
		return rec, fmt.Errorf("sample %d has the time %g where even steps give %g; look for a gap there, write more digits, or resample",
			worst+1, times[worst], rec.start+float64(worst)/rec.rate)
	}
	return rec, nil
}
