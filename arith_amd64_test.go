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
