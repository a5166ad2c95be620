package tdmie

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCombination(t *testing.T) {
	onEveryCPU(func() {
		random := rand.New(rand.NewPCG(2, 2))
		for range 500 {
			c := combination{rows: 1 + random.IntN(26), terms: 1 + random.IntN(12), width: 1 + random.IntN(vectorValues), scale: -3, adds: random.IntN(2) == 0}
			c.dstStride, c.xStride, c.down, c.across = c.width+random.IntN(3), c.width+random.IntN(3), random.IntN(30), random.IntN(30)
			c.x = wholeComplexes(random, (c.terms-1)*c.xStride+c.width)
			before, entries := wholeComplexes(random, (c.rows+8)*c.dstStride), (c.rows-1)*c.down+(c.terms-1)*c.across
			shared, own := wholeNumbers(random, entries+1), wholeComplexes(random, entries+c.width)
			check := func(entry func(at, j int) complex128) {
				want := slices.Clone(before)
				for i := range c.rows {
					for j := range c.width {
						if !c.adds {
							want[i*c.dstStride+j] = 0
						}
						for k := range c.terms {
							want[i*c.dstStride+j] -= 3 * entry(i*c.down+k*c.across, j) * c.x[k*c.xStride+j]
						}
					}
				}
				require.True(t, slices.Equal(want, c.dst), "%+v", c)
			}
			c.dst = slices.Clone(before)
			c.byReal(shared)
			check(func(at, _ int) complex128 { return complex(shared[at], 0) })
			c.dst = slices.Clone(before)
			c.byComplex(own)
			check(func(at, j int) complex128 { return own[at+j] })
		}
	})
}
