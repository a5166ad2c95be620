package tdmie

import (
	"fmt"
	"math"
)

// A rough source's series converges ever more slowly towards the surface.

// neededGap returns the gap at which a scene must be solved for some sites, and the nearest of them.
// It is the standard one, halved as often as need be, so that nearby points share a solution.
func neededGap(s *scene, sites []site) (gap float64, nearest int) {
	gap = standardGap
	if !s.rough() {
		return gap, 0
	}
	for i, at := range sites {
		for at.region != nowhere && gap > 0 && at.radius*(1+slack) < 1+gap {
			if gap, nearest = gap/2, i; gap < 1.0/maxSeriesDegrees {
				gap = 0
			}
		}
	}
	return gap, nearest
}

// tooNear refuses a site that a rough source cannot serve.
func tooNear(argument string, i int, at site) error {
	where := fmt.Sprintf("is %.2g radii from the surface", at.radius-1)
	if math.Abs(at.radius-1) <= slack {
		where = "is on the surface"
	}
	return fault(ErrAccuracy, indexed(argument, i), at.point, where+", where the series of a Piston or of a PointSource on the surface "+
		"converges too slowly; move it out towards 1.1 radii, or set Degrees for a truncated series")
}
