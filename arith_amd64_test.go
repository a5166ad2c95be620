//go:build !purego

package tdmie

func init() {
	if hasAVX2 {
		accumulators["AVX2"] = accumulateAVX2
	}
	if hasAVX512 {
		accumulators["AVX512"] = accumulateAVX512
	}
}

func init() {
	onEveryCPU = func(test func()) {
		defer func(wide, narrow bool) { hasAVX512, hasVectors = wide, narrow }(hasAVX512, hasVectors)
		test()
		hasAVX512 = false
		test()
		hasVectors = false
		test()
	}
}
