package tdmie

// accumulate adds Σₖ coef[k]·x[k·stride+j] to each dst[j]. It is the package's
// one inner loop: with stride 1 it runs a filter along x, and with the length
// of a row it multiplies a vector by a matrix. dst must not overlap x.
func accumulate(dst, coef, x []float64, stride int) {
	if len(dst) == 0 || len(coef) == 0 {
		return
	}
	_ = x[(len(coef)-1)*stride+len(dst)-1] // the assembly checks no bounds
	accumulateNative(dst, coef, x, stride)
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
