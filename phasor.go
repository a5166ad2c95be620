package tdmie

import (
	"cmp"
	"context"
	"math/cmplx"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Phasor is the solution at one frequency: the field is the real part of its
// values times exp(+jωt). Its methods mirror those of [History], with one value per
// point. It does not change, and goroutines may share it.
type Phasor struct {
	_       [0]func() // keeps it incomparable, so that its fields may change
	scene   *scene
	states  []*steadyState // by sphere
	sphere  int            // −1 until one is chosen
	workers int
}

func (p *Phasor) check() error {
	if p == nil || p.scene == nil {
		return invalid("Phasor", "zero", "get one from Mie")
	}
	return nil
}

// Degrees returns the number of degrees summed. All higher modes are zero.
func (p *Phasor) Degrees() int {
	if p.check() != nil {
		return 0
	}
	most := 0
	for i, st := range p.states {
		if p.sphere < 0 || i == p.sphere {
			most = max(most, st.degrees)
		}
	}
	return most
}

// Sphere is the counterpart of [History.Sphere].
func (p *Phasor) Sphere(i int) (*Phasor, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	chosen := *p
	if chosen.sphere = i; i < 0 || i >= len(p.states) {
		return nil, p.scene.noSphere(i)
	}
	return &chosen, nil
}

// Mode is the counterpart of [History.Mode].
func (p *Phasor) Mode(n, m int) (c, d complex128) {
	if p.check() != nil || p.sphere < 0 && len(p.states) > 1 {
		return cmplx.NaN(), cmplx.NaN()
	}
	read := func(q Quantity) complex128 {
		parts, _ := p.evaluation(q, max(p.sphere, 0)).mode(workerPool{}, n, m) // a steady view cannot fail
		return complex(parts.Data[0], parts.Data[1]) + 1i*complex(parts.Data[2], parts.Data[3])
	}
	return read(Potential), read(RadialVelocity)
}

// Surface is the counterpart of [History.Surface].
func (p *Phasor) Surface(q Quantity, directions ...r3.Vec) ([]complex128, error) {
	return p.values(surfaceOutput, q, directions)
}

// Scattered is the counterpart of [History.Scattered].
func (p *Phasor) Scattered(q Quantity, points ...r3.Vec) ([]complex128, error) {
	return p.values(scatteredOutput, q, points)
}

// Total is the counterpart of [History.Total].
func (p *Phasor) Total(q Quantity, points ...r3.Vec) ([]complex128, error) {
	return p.values(totalOutput, q, points)
}

// Incident is the counterpart of [History.Incident].
func (p *Phasor) Incident(q Quantity, points ...r3.Vec) ([]complex128, error) {
	return p.values(incidentOutput, q, points)
}

// FarField returns the scattering amplitude f: far away in the given direction,
// the scattered potential is f·exp(−jkr)/r.
func (p *Phasor) FarField(direction r3.Vec) (complex128, error) {
	if _, ok := unit(direction); !ok {
		return 0, badDirection("direction", direction)
	}
	f, err := p.values(farOutput, Potential, []r3.Vec{direction})
	if err != nil {
		return 0, err
	}
	return f[0], nil
}

func (p *Phasor) evaluation(q Quantity, sphere int) evaluation {
	st := p.states[sphere]
	return evaluation{scene: st.scene, layout: st.layout, view: steadyView{st}, quantity: q}
}

func (p *Phasor) values(o output, q Quantity, points []r3.Vec) ([]complex128, error) {
	if err := cmp.Or(p.check(), q.check()); err != nil {
		return nil, err
	}
	sites, err := placement{output: o, sphere: p.sphere}.locateAll(p.scene, q, points)
	if err != nil {
		return nil, err
	}
	workers := workerPool{ctx: context.Background(), size: p.workers}
	if gap, nearest := neededGap(p.scene, sites); gap < standardGap {
		nearer := *p
		if gap > 0 {
			nearer.states, err = sumSteadyStates(workers, p.scene, p.states[0].frequency, gap)
		}
		if p = &nearer; gap == 0 || err != nil {
			return nil, tooNear(o.argument(), nearest, sites[nearest])
		}
	}
	rows, err := evaluateAll(workers, p.scene, sites, o.argument(), func(i int) evaluation { return p.evaluation(q, i) })
	if err != nil {
		return nil, err
	}
	if !finite(peak(rows.Data)) {
		return nil, fault(ErrAccuracy, "frequency", p.states[0].frequency,
			"the series is not finite there, as where a Loss leaves a solid no stiffness; give one nearer to the Loss's Frequency")
	}
	values := make([]complex128, rows.Rows)
	copy(reals(values), rows.Data)
	return values, nil
}
