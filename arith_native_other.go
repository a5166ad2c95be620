//go:build !amd64 || purego

package tdmie

// Only amd64 has these routines. Their callers have portable twins.
const hasVectors = false

func multiplyAddNative(_, _, _, _ *complex128, _ int, _, _ float64) int { panic("unreachable") }
func divideNative(_, _, _ *complex128, _ int, _ float64) int            { panic("unreachable") }
func butterfliesNative(_, _, _ *complex128, _, _, _, _, _ int)          { panic("unreachable") }
func regridNative(_, _, _ *float64, _ int, _ float64, _ *griddingRows)  { panic("unreachable") }
func addMultiplesNative(_, _ *complex128, _ int, _ *lanes) int          { panic("unreachable") }
func conjugateDotsNative(_, _ *complex128, _ int, _ *lanes) int         { panic("unreachable") }
func combineRealNative(_ *combination, _ *float64, _ int) int           { panic("unreachable") }
func combineComplexNative(_ *combination, _ *complex128, _ int) int     { panic("unreachable") }
