//go:build !purego

package tdmie

import "golang.org/x/sys/cpu"

var (
	hasAVX2   = cpu.X86.HasAVX2 && cpu.X86.HasFMA
	hasAVX512 = hasAVX2 && cpu.X86.HasAVX512F
)

func accumulateNative(dst, coef, x []float64, stride int) {
	switch {
	case hasAVX512:
		accumulateAVX512(dst, coef, x, stride)
	case hasAVX2:
		accumulateAVX2(dst, coef, x, stride)
	default:
		accumulateGo(dst, coef, x, stride)
	}
}

//go:noescape
func accumulateAVX512(dst, coef, x []float64, stride int)

//go:noescape
func accumulateAVX2(dst, coef, x []float64, stride int)
