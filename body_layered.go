package tdmie

import "math"

// A layeredBody is any stack. The other bodies are its simplest cases, which both methods can solve
// more directly.
type layeredBody struct{ stack }

func (layeredBody) vanishing() (trace, bool)    { return 0, false }
func (layeredBody) checkInterior(setting) error { return nil }
func (b layeredBody) layering() stack           { return b.stack }

func (b layeredBody) absorbs() bool {
	return b.lossy() || b.core.impedance > 0 && finite(b.core.impedance)
}

func (b layeredBody) interior(radius float64) (innerPoint, bool) {
	i := b.find(radius / (1 + slack/2))
	if i < 0 {
		return innerPoint{}, false
	}
	l := &b.layers[i]
	if at := (innerPoint{radius: min(radius, l.radius), density: l.density}); !l.solid() {
		return at, true
	}
	return innerPoint{radius: min(radius, l.radius), density: 1, solid: true}, true
}

func (b layeredBody) speeds() (slow, fast float64) {
	slow, fast = 1, 1
	for _, l := range b.layers {
		slow, fast = min(slow, l.speeds[l.waves-1]), max(fast, l.speeds[0])
	}
	return slow, fast
}

func (b layeredBody) contrast() float64 {
	low, high := 1.0, 1.0
	for _, l := range b.layers {
		low, high = math.Min(low, l.density*l.speeds[0]), math.Max(high, l.density*l.speeds[0])
	}
	return high / low
}
