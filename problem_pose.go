package tdmie

import (
	"cmp"
	"math"
)

// pose returns the problem of a scene at a resolution, within a limit on degrees.
func (s *scene) pose(w window, r resolution, maxDegrees int) (*problem, error) {
	p, band := &problem{scene: s, window: w, resolution: r, level: degreeLevel(s.tolerance)}, r.band
	for _, wave := range s.waves {
		if narrowest := wave.waveform.ladder.at(0); narrowest.omitted != nil {
			band = max(band, narrowest.band)
		}
	}
	// Degrees that the caller asks for are solved unless they are lost in rounding.
	if s.degreeLimit > 0 || s.exhaustive {
		p.level = roundingDegreeLevel
	}
	for _, one := range s.each() {
		l, err := one.expand(expansion{p.level, r.gap, maxDegrees, func(w *wave) *signal { return w.waveform.ladder.at(band) }, one.staircase})
		if err != nil {
			return nil, err
		}
		for _, part := range l.parts {
			p.add(part)
		}
		if s.spheres != nil {
			p.members = append(p.members, &problem{scene: one, layout: l, window: w, resolution: r, level: p.level})
		}
	}
	p.setClock()
	if err := p.couple(); err != nil {
		return nil, err
	}
	return p, cmp.Or(p.checkArrivals(), p.checkStable())
}

// checkStable refuses a body that could grow at more than a tenth of either method's damping, which is at least
// 2.3 over the duration, or over 100 radians of the band.
func (p *problem) checkStable() error {
	for _, one := range p.each() {
		if st := one.body.layering(); st.lossy() {
			band, ratio := p.cutoff(p.tolerance), one.radius/p.radius
			if err := st.checkStable(0.23*ratio/max(p.duration(), 100/band), band*ratio, one.setting); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *problem) setClock() {
	origin, margin := math.Inf(1), 0.0
	for _, part := range p.parts {
		if origin = min(origin, part.arrival()); part.signal.omitted != nil {
			margin = max(margin, edgeReach*math.Pi/part.signal.band)
		}
	}
	p.epoch = max(origin, 0)
	p.start, p.end = (origin-p.epoch)/p.transit, (p.window.last*(1+slack)+margin+p.resolution.ahead-p.epoch)/p.transit+1
	for _, m := range p.members {
		m.epoch, m.start, m.end = p.epoch, p.start*p.transit/m.transit, p.end*p.transit/m.transit
	}
}

// couple chooses the degrees of a cluster's members.
func (p *problem) couple() (err error) {
	if p.members != nil {
		p.channels = 0
	}
	for i, m := range p.members {
		var spectrum []spectralLine
		for _, part := range m.parts {
			spectrum = append(spectrum, m.staircase(part.signal, p.level)...)
		}
		if m.coupled, err = p.coupledDegrees(i, m.degrees, p.level, spectrum); err != nil {
			return err
		}
		p.degrees, p.channels = max(p.degrees, m.coupled), p.channels+m.coupled*m.coupled
	}
	return nil
}
