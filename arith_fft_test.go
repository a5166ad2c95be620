package tdmie

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSmoothLength(t *testing.T) {
	for n, want := range map[int]int{1: 2, 7: 8, 11: 12, 1001: 1024, 15_943_230: 16_000_000} { // the last is 2·5·3¹³
		assert.Equal(t, want, smoothLength(n))
	}
	// Every length that the limits on memory and samples allow has a close fit.
	for n := 100; n < 7e7; n += n / 50 {
		assert.Less(t, smoothLength(n), n+n/5, n)
	}
}
