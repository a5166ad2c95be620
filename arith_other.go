//go:build !(amd64 || arm64) || purego

package tdmie

func accumulateNative(dst, coef, x []float64, stride int) { accumulateGo(dst, coef, x, stride) }
