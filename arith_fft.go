package tdmie

import "math"

// smoothLength returns the least length from n up that suits gonum's FFT. Prime
// factors above 5 make it slow and inexact, and it panics on more than 13 factors,
// of which a 4 counts as one. Odd lengths are avoided.
func smoothLength(n int) int {
	best := math.MaxInt
	for fives, a := 2, 0; fives/5 < n; fives, a = 5*fives, a+1 {
		for threes, b := fives, 0; threes/3 < n; threes, b = 3*threes, b+1 {
			length, twos := threes, 1
			for length < n {
				length, twos = 2*length, twos+1
			}
			if a+b+(twos+1)/2 <= 13 {
				best = min(best, length)
			}
		}
	}
	return best
}
