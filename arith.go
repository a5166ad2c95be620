package tdmie

import "math"

const epsilon = 0x1p-52

// slack is the relative difference of two instants or bands that is taken for rounding.
const slack = 16 * epsilon

// maxBurst bounds the multiply-adds of one call into assembly, which Go cannot
// preempt. So many take a millisecond if every operand comes from main memory.
const maxBurst = 1 << 20

// accumulate adds Σₖ coef[k]·x[k·stride+j] to each dst[j]. It is the package's
// one inner loop: with stride 1 it runs a filter along x, and with the length
// of a row it multiplies a vector by a matrix. dst must not overlap x.
func accumulate(dst, coef, x []float64, stride int) {
	if len(dst) == 0 || len(coef) == 0 {
		return
	}
	_ = x[(len(coef)-1)*stride+len(dst)-1] // the assembly checks no bounds
	if int64(len(dst))*int64(len(coef)) <= maxBurst {
		accumulateNative(dst, coef, x, stride)
		return
	}
	inBursts(accumulate, dst, coef, x, stride)
}

// inBursts cuts a call of accumulate into calls of at most maxBurst multiply-adds.
func inBursts(run func(dst, coef, x []float64, stride int), dst, coef, x []float64, stride int) {
	const side = 1 << 10 // √maxBurst
	for j := 0; j < len(dst); j += side {
		for k := 0; k < len(coef); k += side {
			run(dst[j:min(j+side, len(dst))], coef[k:min(k+side, len(coef))], x[k*stride+j:], stride)
		}
	}
}

// accumulateGo is the portable twin of the assembly. Eight independent sums
// hide the latency of addition.
func accumulateGo(dst, coef, x []float64, stride int) {
	j := 0
	for ; j+8 <= len(dst); j += 8 {
		d := (*[8]float64)(dst[j:])
		s0, s1, s2, s3, s4, s5, s6, s7 := d[0], d[1], d[2], d[3], d[4], d[5], d[6], d[7]
		at := j
		for _, c := range coef {
			v := (*[8]float64)(x[at : at+8])
			s0 += c * v[0]
			s1 += c * v[1]
			s2 += c * v[2]
			s3 += c * v[3]
			s4 += c * v[4]
			s5 += c * v[5]
			s6 += c * v[6]
			s7 += c * v[7]
			at += stride
		}
		*d = [8]float64{s0, s1, s2, s3, s4, s5, s6, s7}
	}
	for ; j < len(dst); j++ {
		sum := dst[j]
		for k, c := range coef {
			sum += c * x[k*stride+j]
		}
		dst[j] = sum
	}
}

// addScaled adds factor·x to dst.
func addScaled(dst []float64, factor float64, x []float64) {
	coef := [1]float64{factor}
	accumulate(dst, coef[:], x, 0)
}

// peak returns the largest magnitude in x, or NaN if x holds one.
func peak(x []float64) (largest float64) {
	for _, v := range x {
		if v = math.Abs(v); !(v <= largest) {
			if largest = v; math.IsNaN(v) {
				break
			}
		}
	}
	return largest
}

// peakStep returns the largest magnitude of a difference between neighbours in x.
func peakStep(x []float64) (largest float64) {
	for j := 1; j < len(x); j++ {
		if step := math.Abs(x[j] - x[j-1]); step > largest {
			largest = step
		}
	}
	return largest
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// twoSum returns a+b and its rounding error (Knuth).
func twoSum(a, b float64) (sum, low float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// A runningSum adds up numbers and keeps their rounding errors, so that it does not drift.
type runningSum struct{ sum, low float64 }

// replace replaces each element of x by the sum up to it.
func (r *runningSum) replace(x []float64) {
	for j, v := range x {
		sum, low := twoSum(r.sum, v)
		r.sum, r.low = sum, r.low+low
		x[j] = r.sum + r.low
	}
}

// reciprocal returns 1/z for |z| < 1e150. It takes zero for a tiny number, so
// that a recurrence passes through a zero of its function unharmed.
func reciprocal(z complex128) complex128 {
	norm := real(z)*real(z) + imag(z)*imag(z)
	if norm < 1e-280 {
		return 1e140
	}
	scale := 1 / norm
	return complex(real(z)*scale, -imag(z)*scale)
}

// scaleBy returns x·z in two multiplications, where a complex product takes four.
func scaleBy(x float64, z complex128) complex128 { return complex(x*real(z), x*imag(z)) }

// roughSize is within √2 of |z|.
func roughSize(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

// quarterCos returns cos(πk/2n), reducing the angle in integers.
func quarterCos(k, n int) float64 {
	k %= 4 * n
	k = min(k, 4*n-k)
	return math.Sin(math.Pi * float64(n-k) / float64(2*n))
}
