package tdmie

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestStencilsInterpolateTheBand(t *testing.T) {
	for _, c := range []struct {
		stencils [3]*stencil
		edge     float64
	}{{storeStencils(), math.Pi / 2}, {recordStencils(), 0.8 * math.Pi}, {primaryBasis().derivatives, math.Pi / 2}, {twinBasis().derivatives, math.Pi / 2}} {
		for order, s := range c.stencils {
			for _, theta := range []float64{1e-9, c.edge / 3, c.edge} {
				for _, x := range []float64{0, 1e-9, 0.3, -2.5, 0.999999} {
					z := complex(0, theta)
					want := cmplx.Exp(z*complex(x, 0)) * cmplx.Pow(z, complex(float64(order), 0))
					assert.InDelta(t, 0, cmplx.Abs(s.filter(x, 1).response(z)-want), 1e-14*math.Pow(5, float64(order)))
				}
			}
		}
	}
}
