//go:build !purego

package tdmie

func init() { accumulators["NEON"] = accumulateNative }
