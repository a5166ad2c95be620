package tdmie

import "math"

// tuneMonopole corrects the rounding in the taps of the hypersingular operator of
// degree 0, times a scale, so that they follow its symbol s²/3 + O(s³) at low
// frequencies. In a light sphere that symbol is the spring of the
// bubble resonance, which a remainder would detune.
func tuneMonopole(f filter, scale, step float64) {
	// The end taps are small enough to hold the first two corrections exactly.
	last := len(f.coef) - 1
	share := moment(f.coef, 1) / float64(last)
	f.coef[0] -= moment(f.coef, 0) - share
	f.coef[last] -= share

	// A second difference across the kernel leaves those alone, provided that its
	// size is a multiple of the last place of the taps it goes into.
	middle, stride := -f.first-int(1/step), max(int(0.5/step), 1)
	size := (2*scale/(3*step*step) - moment(f.coef, 2)) / float64(2*stride*stride)
	_, exponent := math.Frexp(max(math.Abs(f.coef[middle-stride]), math.Abs(f.coef[middle]), math.Abs(f.coef[middle+stride])))
	size = math.Ldexp(math.Round(math.Ldexp(size, 53-exponent)), exponent-53)
	f.coef[middle-stride] += size
	f.coef[middle] -= 2 * size
	f.coef[middle+stride] += size
}

// tuneVelocity corrects the rounding in the taps from c to the velocity of degree 0,
// so that they ignore a constant and a ramp. Near the centre of a bubble that velocity
// vanishes, and the rounding would be all that is left.
func tuneVelocity(f filter) {
	now, sum := -f.first, moment(f.coef, 0)
	lever := moment(f.coef, 1) - sum*float64(now)
	f.coef[now-1] += lever
	f.coef[now] -= sum + lever
}

// moment returns Σ iᵖ·x[i], keeping the rounding error of every product and sum.
func moment(x []float64, p int) float64 {
	var high, low float64
	for i, v := range x {
		weight := [...]float64{1, float64(i), float64(i) * float64(i)}[p]
		product := float64(weight * v) // the conversion rules out a fused multiply-add below
		sum, lost := twoSum(high, product)
		high, low = sum, low+lost+math.FMA(weight, v, -product)
	}
	return high + low
}
