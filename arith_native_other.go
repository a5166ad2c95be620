//go:build !amd64 || purego

package tdmie

// Only amd64 has these routines. Their callers have portable twins.
const hasVectors = false

func multiplyAddNative(_, _, _, _ *complex128, _ int, _, _ float64) int  { panic("unreachable") }
func divideNative(_, _, _ *complex128, _ int, _ float64) int             { panic("unreachable") }
func butterfliesNative(_, _, _ *complex128, _, _, _, _, _ int)           { panic("unreachable") }
func regridNative(_, _, _ *float64, _ int, _ float64, _ *[29][4]float64) { panic("unreachable") }
func addMultipleNative(_, _ *complex128, _ int, _ complex128) int        { panic("unreachable") }
func conjugateDotNative(_, _ *complex128, _ int) (complex128, int)       { panic("unreachable") }
