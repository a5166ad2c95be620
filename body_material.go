package tdmie

import (
	"cmp"
	"fmt"
	"math"
)

// A Material is what a [Layer] is made of: a [Fluid], a [Solid] or an [Impedance].
type Material interface {
	// addTo checks the material, which errors call field, and adds it to the inside of a stack.
	addTo(st *stack, radius float64, field string, s setting) error
}

// A Fluid carries sound but no shear.
type Fluid struct {
	Density, Speed float64
	Loss           Loss
}

// A Solid is isotropic and elastic. Speed is that of its longitudinal wave, and Loss is that wave's.
// It is welded to the solids beside it, and slips on fluids. The two losses must leave
// its bulk modulus stable, as they do with the same Power and quality.
//
// In a solid, Pressure is minus the mean normal stress, and there is no Potential.
type Solid struct {
	Density, Speed, ShearSpeed float64
	Loss, ShearLoss            Loss
}

// An Impedance is a surface that no sound enters, on which the pressure is −Impedance times the
// outward velocity. It can only be the innermost layer. A solid on [Soft] is free of traction, and
// on [Rigid] it is welded. Any other value needs a fluid next to it.
type Impedance float64

// The two extremes of Impedance.
const (
	Soft  Impedance = 0
	Rigid Impedance = math.MaxFloat64
)

func (f Fluid) addTo(st *stack, radius float64, field string, s setting) error {
	l := layer{radius: radius, density: f.Density / s.exterior.Density, name: field}
	err := cmp.Or(checkPositive(field+".Density", f.Density), checkRatio(field+".Density", f.Density, l.density, maxDensityRatio))
	if err == nil {
		err = l.addWave(field+".Speed", field+".Loss", f.Density, f.Speed, f.Loss, s)
	}
	st.layers = append(st.layers, l)
	return err
}

func (m Solid) addTo(st *stack, radius float64, field string, s setting) error {
	if err := (Fluid{m.Density, m.Speed, m.Loss}).addTo(st, radius, field, s); err != nil {
		return err
	}
	if m.ShearSpeed == 0 {
		return invalid(field+".ShearSpeed", m.ShearSpeed, "give a positive speed, or make the material a Fluid")
	}
	if err := st.layers[len(st.layers)-1].addWave(field+".ShearSpeed", field+".ShearLoss", m.Density, m.ShearSpeed, m.ShearLoss, s); err != nil {
		return err
	}
	if most := m.Speed * math.Sqrt(3) / 2; !(m.ShearSpeed < most) {
		return invalid(field+".ShearSpeed", m.ShearSpeed, fmt.Sprintf(
			"leaves no positive bulk modulus; give less than %.4g, which is √¾ of Speed, or check that the two are not swapped", most))
	}
	return nil
}

func (l *layer) addWave(speedField, lossField string, density, speed float64, loss Loss, s setting) error {
	relative := speed / s.exterior.Speed
	if err := cmp.Or(checkPositive(speedField, speed), checkRatio(speedField, speed, relative, maxLayerSpeedRatio)); err != nil {
		return err
	}
	m, err := loss.modulus(lossField, density, speed, s)
	l.speeds[l.waves], l.moduli[l.waves] = relative, m
	l.waves++
	return err
}

func (z Impedance) addTo(st *stack, radius float64, field string, s setting) error {
	st.core = core{radius, float64(z) / (s.exterior.Density * s.exterior.Speed)}
	switch {
	case z >= Rigid:
		st.core.impedance = math.Inf(1)
	case !(z >= 0):
		return invalid(field, float64(z), "would give out energy; give a positive Impedance, Soft or Rigid")
	case z > 0 && len(st.layers) > 0 && st.layers[len(st.layers)-1].solid():
		return invalid(field, float64(z), "needs a fluid next to it; under a solid, give Soft or Rigid")
	case z > 0:
		return checkRatio(field, float64(z), st.core.impedance, maxDensityRatio)
	}
	return nil
}
