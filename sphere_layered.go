package tdmie

import (
	"cmp"
	"fmt"
)

// A Layer is a material within an outer radius.
type Layer struct {
	Radius   float64
	Material Material
}

// NewLayered returns the solver for a sphere of concentric layers, given from the outside in. The last
// reaches to the centre. A point on an interface between two belongs to the inner one. p.Radius and
// p.Interior must be zero.
func NewLayered(p Params, layers ...Layer) (*Solver, error) {
	t, err := layeredTarget(p, layers, "layers")
	if err != nil {
		return nil, err
	}
	return newSolver(p, t)
}

// layeredTarget checks the parameters and the layers, which errors call field.
func layeredTarget(p Params, layers []Layer, field string) (target, error) {
	switch {
	case p.Radius != 0:
		return target{}, invalid("Radius", p.Radius, "the first layer gives it; leave it at zero")
	case p.Interior != Medium{}:
		return target{}, invalid("Interior", fmt.Sprintf("%+v", p.Interior), "the layers give it; leave it at zero")
	case len(layers) == 0:
		return target{}, invalid(field, "none", "give at least one layer")
	}
	p.Radius = layers[0].Radius
	if err := cmp.Or(checkCount("len("+field+")", len(layers), maxLayers), checkPositive(field+"[0].Radius", p.Radius), p.check()); err != nil {
		return target{}, err
	}
	var st stack
	for i, l := range layers {
		if err := checkLayer(layers, i, field, st.core.radius > 0); err != nil {
			return target{}, err
		}
		if err := l.Material.addTo(&st, l.Radius/p.Radius, indexed(field, i)+".Material", p.setting()); err != nil {
			return target{}, err
		}
	}
	return target{setting: p.setting(), body: simplestBody(st)}, nil
}

// checkLayer checks what layer i has to do with those around it. sealed says that one is an Impedance.
func checkLayer(layers []Layer, i int, list string, sealed bool) error {
	l, field := layers[i], indexed(list, i)
	switch err := checkPositive(field+".Radius", l.Radius); {
	case sealed:
		return invalid(indexed(list, i-1)+".Material", "Impedance", "no sound passes it, so it must be the last layer; leave out those inside it")
	case err != nil:
		return err
	case absent(l.Material):
		return invalid(field+".Material", "nil", "give a Fluid, a Solid or an Impedance")
	case i > 0 && !(l.Radius < layers[i-1].Radius*(1-slack)):
		return invalid(field+".Radius", l.Radius, fmt.Sprintf(
			"is not below that of the layer before, %g; list the layers from the outside in, each with its outer radius", layers[i-1].Radius))
	case l.Radius < layers[0].Radius*leastLayer:
		return fault(ErrLimit, field+".Radius", l.Radius, fmt.Sprintf("is below %g of the sphere's; check its units, or leave the layer out", leastLayer))
	}
	return nil
}
