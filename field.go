package tdmie

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

// A Quantity is something to measure in a field.
type Quantity int

// The quantities, in terms of the potential φ and the local density ρ.
const (
	Potential      Quantity = iota // φ
	Pressure                       // −ρ·∂φ/∂t
	RadialVelocity                 // ∂φ/∂r; at the origin, along +z
	VelocityX                      // ∂φ/∂x
	VelocityY                      // ∂φ/∂y
	VelocityZ                      // ∂φ/∂z
)

func (q Quantity) String() string {
	if q.check() != nil {
		return fmt.Sprintf("Quantity(%d)", int(q))
	}
	return [...]string{"Potential", "Pressure", "RadialVelocity", "VelocityX", "VelocityY", "VelocityZ"}[q]
}

func (q Quantity) check() error {
	if q < Potential || q > VelocityZ {
		return invalid("quantity", int(q), "give Potential, Pressure, RadialVelocity, VelocityX, VelocityY or VelocityZ")
	}
	return nil
}

// axis returns the direction of a velocity component.
func (q Quantity) axis(outward r3.Vec) r3.Vec {
	return [...]r3.Vec{RadialVelocity: outward, VelocityX: {X: 1}, VelocityY: {Y: 1}, VelocityZ: {Z: 1}}[q]
}

// observable returns how to read q off a wave in a medium.
func (q Quantity) observable(m Medium, outward r3.Vec) observable {
	switch q {
	case Potential:
		return observable{value: 1}
	case Pressure:
		return observable{rate: -m.Density}
	}
	return observable{along: q.axis(outward)}
}

// weigh fills dst with the weight of each channel in a component's share of q, in a direction from the
// sphere's centre. outward is that of a radial velocity.
func (q Quantity) weigh(dst []float64, l layout, c component, direction, outward r3.Vec) {
	if c == velocity {
		q.weigh(dst[:l.channels], l, radial, direction, outward)
		q.weigh(dst[l.channels:], l, tangential, direction, outward)
		return
	}
	var tangent *r3.Vec
	along := r3.Dot(q.axis(outward), direction)
	if c == tangential {
		t := r3.Sub(q.axis(outward), r3.Scale(along, direction))
		tangent = &t
	}
	for _, p := range l.parts {
		p.pattern(p.of(dst), direction, tangent)
	}
	if c == radial && (q != RadialVelocity || outward != direction) {
		floats.Scale(along, dst)
	}
}
