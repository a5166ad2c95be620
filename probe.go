package tdmie

import "gonum.org/v1/gonum/spatial/r3"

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

// A reading is one term of a probe: a weighted sum of the channels on a shell
// or, without weights, a multiple of the pulse and one of its derivative.
type reading struct {
	row     int
	delay   float64    // behind the pulse, in transits
	factors [2]float64 // of the signal and of its derivative per transit
	shell   shell
	weights []float64
}

// readings checks the probes and takes them apart.
func (s *Solver) readings(probes []Probe, w *axial, l layout) (list []reading, err error) {
	if len(probes) == 0 {
		return nil, invalid("probes", "none", "give at least one")
	}
	for row, p := range probes {
		add := func(at shell, weights []float64) {
			r := reading{row, at.delay + w.arrives.lead/s.transit, [2]float64{at.scale}, at, weights}
			if at.rate {
				r.factors = [2]float64{0, at.scale}
			}
			list = append(list, r)
		}
		if p.isMode {
			add(s.modeShells()[p.part/2], l.modeWeights(p.n, p.m)[p.part%2])
			continue
		}
		if err := p.quantity.check(); err != nil {
			return nil, err
		}
		site, ok := s.locate(p.output, p.at)
		if !ok {
			return nil, p.output.refuse(indexed("probes", row), p.at)
		}
		for _, at := range s.shells(p.quantity, site) {
			if err := s.checkInterior(at); err != nil {
				return nil, err
			}
			weights := make([]float64, l.channels)
			l.weigh(weights, p.quantity, at.component, site.direction)
			add(at, weights)
		}
		if site.incident != 0 {
			value, rate, delay, err := w.local(s.gauge(p.quantity, site.direction), p.at)
			if err != nil {
				return nil, err
			}
			list = append(list, reading{row: row, delay: delay / s.transit,
				factors: [2]float64{site.incident * value, site.incident * rate / s.transit}})
		}
	}
	return list, nil
}
