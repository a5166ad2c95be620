package tdmie

import (
	"cmp"
	"fmt"
)

// A fluidBody is penetrable. Pressure is continuous, so that the potential just
// inside is c/Density.
type fluidBody Medium

func newFluidBody(inside, outside Medium) (fluidBody, error) {
	b := fluidBody{inside.Density / outside.Density, inside.Speed / outside.Speed}
	return b, cmp.Or(
		inside.check("Interior"),
		checkRatio("Interior.Density", inside.Density, b.Density, maxDensityRatio),
		checkRatio("Interior.Speed", inside.Speed, b.Speed, maxSpeedRatio),
	)
}

func (fluidBody) vanishing() (trace, bool) { return 0, false }

func (b fluidBody) interior(radius float64) (innerPoint, bool) {
	return innerPoint{radius: radius, delay: (1 - radius) / b.Speed, density: b.Density}, true
}

func (fluidBody) layering() stack { return stack{} }
func (fluidBody) absorbs() bool   { return false }

// checkInterior refuses a sphere lighter than the established range, if the rounding of c
// over its density exceeds the tolerance.
func (b fluidBody) checkInterior(s setting) error {
	if b.Density < 0.99e-5 && epsilon/b.Density > 3*s.tolerance {
		return fault(ErrAccuracy, "Interior.Density", b.Density*s.exterior.Density, fmt.Sprintf(
			"rounding limits the field inside so light a sphere to %.2g; loosen Tolerance, or keep to points outside", epsilon/(3*b.Density)))
	}
	return nil
}

func (b fluidBody) speeds() (slow, fast float64) { return min(b.Speed, 1), max(b.Speed, 1) }

func (b fluidBody) contrast() float64 { return max(b.Density*b.Speed, 1/(b.Density*b.Speed)) }
