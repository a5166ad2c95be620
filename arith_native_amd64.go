//go:build !purego

package tdmie

// hasVectors says whether the routines below may be called.
var hasVectors = hasAVX2

//go:noescape
func multiplyAddNative(dst, a, b, c *complex128, count int, scale, weight float64) int

//go:noescape
func divideNative(dst, a, b *complex128, count int, shift float64) int

//go:noescape
func addMultiplesNative(dst, x *complex128, count int, factors *lanes) int

//go:noescape
func conjugateDotsNative(a, b *complex128, count int, sums *lanes) int

// These two take the frequencies of a combination from one column on.
//
//go:noescape
func combineRealNative(c *combination, m *float64, column int) int

//go:noescape
func combineComplexNative(c *combination, m *complex128, column int) int

// butterfliesNative does so many groups of radix 4, whose first has the root roots[first]. Each is width
// butterflies, which must be the stride unless there is one group.
//
//go:noescape
func butterfliesNative(dst, src, roots *complex128, quarter, stride, first, groups, width int)

//go:noescape
func regridNative(dst, grid, positions *float64, count int, scale float64, table *griddingRows)
