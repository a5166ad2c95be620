package tdmie

// A clusterBody stands for several spheres where a bound must hold for all of them. Each is solved with its
// own body. The embedded one is the largest's.
type clusterBody struct {
	body
	all []body
}

func (clusterBody) interior(radius float64) (innerPoint, bool) {
	return innerPoint{radius: radius, density: 1}, true
}

func (c clusterBody) speeds() (slow, fast float64) {
	slow, fast = 1, 1
	for _, b := range c.all {
		low, high := b.speeds()
		slow, fast = min(slow, low), max(fast, high)
	}
	return slow, fast
}

// contrast is at least 1, since sound rings between the spheres.
func (c clusterBody) contrast() float64 {
	largest := 1.0
	for _, b := range c.all {
		largest = max(largest, b.contrast())
	}
	return largest
}

// terms is the most of any sphere. No entry of a translation is large, so those add little rounding.
func (c clusterBody) terms() (work, rounding float64) {
	for _, b := range c.all {
		w, r := b.terms()
		work, rounding = max(work, w), max(rounding, r)
	}
	return work, rounding
}
