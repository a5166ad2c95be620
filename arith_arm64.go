//go:build !purego

package tdmie

func accumulateNative(dst, coef, x []float64, stride int) {
	whole := len(dst) &^ 15
	if whole > 0 {
		accumulateNEON(dst[:whole], coef, x, stride)
	}
	accumulateGo(dst[whole:], coef, x[whole:], stride)
}

//go:noescape
func accumulateNEON(dst, coef, x []float64, stride int)
