package tdmie

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Probe is one output of a [Stream]. The zero Probe is not valid.
type Probe struct {
	output   output
	quantity Quantity
	at       r3.Vec

	isMode     bool
	n, m, part int // part counts Re c, Im c, Re d, Im d
}

// SurfaceProbe returns the probe for one row of [History.Surface].
func SurfaceProbe(q Quantity, direction r3.Vec) Probe {
	return Probe{output: surfaceOutput, quantity: q, at: direction}
}

// ScatteredProbe returns the probe for one row of [History.Scattered].
func ScatteredProbe(q Quantity, point r3.Vec) Probe {
	return Probe{output: scatteredOutput, quantity: q, at: point}
}

// TotalProbe returns the probe for one row of [History.Total].
func TotalProbe(q Quantity, point r3.Vec) Probe {
	return Probe{output: totalOutput, quantity: q, at: point}
}

// FarFieldProbe returns the probe for one row of [History.FarField].
func FarFieldProbe(direction r3.Vec) Probe { return Probe{output: farOutput, at: direction} }

// ModeProbes returns four probes for [History.Mode]: the real and the imaginary
// part of c, then those of d.
func ModeProbes(n, m int) []Probe {
	probes := make([]Probe, 4)
	for part := range probes {
		probes[part] = Probe{isMode: true, n: n, m: m, part: part}
	}
	return probes
}

// A probeTerm is one term of a probe: a weighted sum of the channels on a shell
// or, without weights, the pulse.
type probeTerm struct {
	row      int
	delay    float64    // behind the pulse, in transits
	factors  [2]float64 // of that signal and of its derivative per transit
	incident float64    // the peak of the incident wave that Tolerance refers to
	shell    shell
	weigh    func(l layout) []float64
	integral bool // whether the first factor is of the signal's integral over transits instead
	// leak is set for a velocity that is an integral. It is the factor on the input's own integral,
	// which cancels only to rounding.
	leak    float64
	weights []float64 // by channel, once they are laid out
}

// terms checks the probe of a row, in a scene of one wave with a pulse, and takes it apart.
func (p Probe) terms(s *scene, row int) (list []probeTerm, err error) {
	q, at, w := p.quantity, modeSite, s.waves[0]
	if p.isMode {
		q = [...]Quantity{Potential, RadialVelocity}[p.part/2]
	} else {
		var ok bool
		if at, ok = (placement{output: p.output}).locate(s, p.at); !ok {
			return nil, p.output.refuse(indexed("probes", row), p.at)
		}
	}
	if err := cmp.Or(q.check(), at.check(s, q, func() string { return indexed("probes", row) })); err != nil {
		return nil, err
	}
	if at.region == inside {
		if err := s.body.checkInterior(s.setting); err != nil {
			return nil, err
		}
	}
	for _, sh := range at.shells(s, q) {
		t := probeTerm{row: row, delay: sh.delay + w.lead/s.transit, factors: [2]float64{sh.scale}, incident: at.incidentPeak(s, q), shell: sh}
		if sh.rate {
			t.factors = [2]float64{0, sh.scale}
		}
		t.weigh = func(l layout) []float64 {
			if p.isMode {
				return l.modeWeights(p.n, p.m)[p.part%2]
			}
			weights := make([]float64, l.channels)
			q.weigh(weights, l, sh.component, at.direction, at.outward)
			return weights
		}
		list = append(list, t)
	}
	source, isAxial := w.source.(*axialSource)
	if at.incident == 0 || !isAxial {
		return list, nil
	}
	value, rate, delay, err := source.local(q.observable(s.exterior, at.outward).scaled(at.incident), at.point)
	return append(list, probeTerm{
		row: row, delay: delay / s.transit, factors: [2]float64{value, rate / s.transit}, shell: shell{region: surface, rate: rate != 0},
	}), err
}

// ofPressure returns the terms that take the place of t if the signal is a pressure, whose
// potential is a factor times its integral over transits.
func (t probeTerm) ofPressure(s *scene, factor float64) (list []probeTerm) {
	t.incident *= math.Abs(factor) / s.peaks.rate
	for order, f := range t.factors {
		if part := t; f != 0 {
			part.factors, part.integral, part.shell.rate = [2]float64{factor * f}, order == 0, false
			if t.shell.component != scalar {
				part.leak = factor * f
			}
			list = append(list, part)
		}
	}
	return list
}

// probeTerms returns the terms of the probes, and their sites.
// If the scene's pulse stands for a pressure, pressure is the factor of ofPressure.
func probeTerms(s *scene, probes []Probe, pressure float64) (terms []probeTerm, sites []site, err error) {
	sites = make([]site, len(probes))
	for row, p := range probes {
		more, err := p.terms(s, row)
		if err != nil {
			return nil, nil, err
		}
		for _, t := range more {
			if pressure != 0 {
				terms = append(terms, t.ofPressure(s, pressure)...)
			} else {
				terms = append(terms, t)
			}
		}
		if sites[row], _ = (placement{output: p.output}).locate(s, p.at); p.isMode {
			sites[row].region = nowhere
		}
	}
	return terms, sites, nil
}
