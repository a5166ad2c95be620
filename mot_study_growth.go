package tdmie

import (
	"context"
	"math"
	"slices"
)

// grows reports whether the causal system z, of one or two unknowns, has a solution that grows faster
// than exp(rate) a step.
//
// It applies the Schur-Cohn test to the characteristic polynomial: all roots
// lie inside a circle exactly if every reflection coefficient is below 1. That takes
// quadratic time, so it gives up and reports growth once ctx is done.
func grows(ctx context.Context, z system, rate float64) bool {
	det := z[0][0]
	if len(z) == 2 {
		det = z[0][0].then(nil, z[1][1]).plus(nil, -1, z[0][1].then(nil, z[1][0]))
	}
	backward := make([]float64, len(det.coef))
	for i, c := range det.coef {
		backward[i] = c * math.Exp(rate*float64(det.first+i))
	}
	forward := slices.Clone(backward)
	slices.Reverse(forward)
	saved := make([]float64, len(forward))
	for m := len(forward) - 1; m > 0; m-- {
		reflection := forward[m] / forward[0]
		if !(math.Abs(reflection) < 1) || m%1024 == 0 && ctx.Err() != nil {
			return true
		}
		copy(saved, forward[1:m+1])
		addScaled(forward[:m], -reflection, backward)
		backward = backward[1:]
		addScaled(backward, -reflection, saved)
	}
	return false
}
