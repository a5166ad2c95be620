package tdmie_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/stretchr/testify/assert"

	"github.com/tdmie/tdmie"
)

// Reference sums so few instants without its FFT. March never does.
func TestSingleInstantsAgreeWithMarch(t *testing.T) {
	t.Parallel()
	late, points := slowPulse, []r3.Vec{r3.Scale(0.5, up), r3.Scale(1.5, r3.Unit(aside))}
	late.Delay = 1000
	long := struckBy(withPulse(late))
	long.TimeStep = 10
	for name, s := range map[string]*tdmie.Solver{
		"late and long": must(tdmie.NewPenetrable(long)),
		"brief":         must(tdmie.NewRigid(long)),
		"recorded":      must(tdmie.NewPenetrable(struckBy(withPulse(tdmie.Samples{Values: noise(20), Rate: 1})))),
		"cluster":       cluster(withPulse(slowPulse), trio(inPlace)[:2]...),
	} {
		marched, summed := must(s.March(150)), must(s.Reference(150))
		for _, q := range []tdmie.Quantity{tdmie.Pressure, tdmie.VelocityX} {
			want, worst := must(marched.Total(q, points...)), 0.0
			for j, instant := range summed.Times() {
				got := must(must(summed.At(instant)).Total(q, points...))
				worst = max(worst, math.Abs(got.At(0, 0)-want.At(0, j)), math.Abs(got.At(1, 0)-want.At(1, j)))
			}
			assert.Less(t, worst, 1e-11*peak(want), "%s: %v", name, q)
		}
	}
}
