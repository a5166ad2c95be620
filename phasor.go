package tdmie

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Phasor is the solution at one frequency: the field is the real part of its
// values times exp(+jωt). Its methods mirror those of [History], with one value per
// point. It does not change, and goroutines may share it.
type Phasor struct {
	_       [0]func() // keeps it incomparable, so that its fields may change
	state   *steadyState
	workers int
}

func (p *Phasor) check() error {
	if p == nil || p.state == nil {
		return invalid("Phasor", "zero", "get one from Mie")
	}
	return nil
}

// Degrees returns the number of degrees summed. All higher modes are zero.
func (p *Phasor) Degrees() int {
	if p.check() != nil {
		return 0
	}
	return p.state.degrees
}

// Mode is the counterpart of [History.Mode].
func (p *Phasor) Mode(n, m int) (c, d complex128) {
	if p.check() != nil {
		return cmplx.NaN(), cmplx.NaN()
	}
	read := func(q Quantity) complex128 {
		parts, _ := p.evaluation(q).mode(workerPool{}, n, m) // a steady view cannot fail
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

// CrossSections holds the areas that describe the scattering of a plane wave.
type CrossSections struct {
	Scattering     float64 // the integral of |f|² over all directions
	Extinction     float64 // scattering plus absorption
	Backscattering float64 // |f|² towards the source, without a factor 4π
}

// CrossSections returns the cross-sections. The incident wave must be one [PlaneWave].
func (p *Phasor) CrossSections() (CrossSections, error) {
	if err := p.check(); err != nil {
		return CrossSections{}, err
	}
	s := p.state.scene
	c := s.waves[0].coupling
	if len(s.waves) != 1 || c.kind != axialCoupling || c.closeness != 0 {
		return CrossSections{}, invalid("Incident", "not a PlaneWave", "cross-sections and target strength need a single PlaneWave; use FarField")
	}
	far, _ := farOutput.locate(s, c.axis)
	byDegree := newMatrix(p.Degrees(), 2).split()
	p.state.sample(far.shells(s, Potential)[0], nil, byDegree)
	var total, re, im float64
	for n, f := range byDegree {
		total += 4 * math.Pi * (f[0]*f[0] + f[1]*f[1]) / float64(2*n+1)
		re, im = re+f[0], im+f[1]
	}
	extinction := total
	if s.body.absorbs() { // the power that flows in through the surface
		traces := [2][][]float64{newMatrix(p.Degrees(), 2).split(), newMatrix(p.Degrees(), 2).split()}
		p.state.sample(modeSite.shells(s, Potential)[0], nil, traces[traceC])
		p.state.sample(modeSite.shells(s, RadialVelocity)[0], nil, traces[traceD])
		wavenumber := max(p.state.omega*s.transit, leastLaplace) / s.radius
		for n, c := range traces[traceC] {
			d := traces[traceD][n]
			extinction += 4 * math.Pi * s.radius * s.radius * (c[0]*d[1] - c[1]*d[0]) / (float64(2*n+1) * wavenumber)
		}
	}
	intensity := math.Pow(cmplx.Abs(p.state.weights[0]), 2) // a pulse that is a pressure has another potential
	return CrossSections{total / intensity, extinction / intensity, (re*re + im*im) / intensity}, nil
}

// TargetStrength returns 10·log₁₀ of the backscattering cross-section, in dB re
// one square unit of length (1 m² in SI). It is −Inf if nothing comes back. The
// incident wave must be one [PlaneWave].
func (p *Phasor) TargetStrength() (float64, error) {
	sections, err := p.CrossSections()
	if err != nil {
		return 0, err
	}
	return 10 * math.Log10(sections.Backscattering), nil
}

func (p *Phasor) evaluation(q Quantity) evaluation {
	return evaluation{p.state.scene, p.state.layout, steadyView{p.state}, q}
}

func (p *Phasor) values(o output, q Quantity, points []r3.Vec) ([]complex128, error) {
	if err := cmp.Or(p.check(), q.check()); err != nil {
		return nil, err
	}
	sites, err := o.locateAll(p.state.scene, q, points)
	if err != nil {
		return nil, err
	}
	if gap, nearest := neededGap(p.state.scene, sites); gap < standardGap {
		nearer := *p
		if gap > 0 {
			nearer.state, err = sumSteadyState(p.state.scene, p.state.frequency, gap)
		}
		if p = &nearer; gap == 0 || err != nil {
			return nil, tooNear(o.argument(), nearest, sites[nearest])
		}
	}
	rows, err := p.evaluation(q).at(workerPool{context.Background(), p.workers}, sites, o.argument())
	if err != nil {
		return nil, err
	}
	values := make([]complex128, rows.Rows)
	copy(reals(values), rows.Data)
	return values, nil
}
