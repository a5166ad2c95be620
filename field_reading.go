package tdmie

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A reading is what a caller asks of a transient.
type reading struct {
	quantity Quantity
	sites    []site
	argument string  // as errors call the sites
	mode     *[2]int // if set, the rows are the two parts of the coefficient of Yₙᵐ instead
	times    instants
	retarded bool
}

func modeReading(q Quantity, sphere, n, m int, times instants) reading {
	at := modeSite
	at.sphere = sphere
	return reading{quantity: q, sites: []site{at, at}, mode: &[2]int{n, m}, times: times}
}

// rows evaluates the reading's quantity in a transient, at any instants and some of its sites.
func (r reading) rows(workers workerPool, p *problem, t transient, times instants, sites []site) (matrix, error) {
	incident, err := p.until(func(w *wave) float64 { return r.horizon(w, p.exterior.Speed, times.at(times.count-1), sites) })
	if err != nil {
		return matrix{}, err
	}
	of := func(i int) evaluation {
		v := viewOf(p, t, i, times)
		v.waves, v.retarded = incident.waves, r.retarded
		e := evaluation{scene: v.problem.scene, layout: v.problem.layout, view: v, quantity: r.quantity}
		if len(sites) > annulusNodes {
			e.band = p.cutoff(p.tolerance) * v.problem.radius / p.radius
		}
		return e
	}
	if r.mode != nil {
		return of(sites[0].sphere).mode(workers, r.mode[0], r.mode[1])
	}
	return evaluateAll(workers, p.scene, sites, r.argument, of)
}

// looksAhead reports whether the reading is on the far field's clock.
func (r reading) looksAhead() bool { return r.retarded || math.IsInf(r.sites[0].radius, 1) }

// horizon returns the latest instant of a wave's pulse that some sites hear up to an instant.
func (r reading) horizon(w *wave, speed, last float64, sites []site) float64 {
	latest := math.Inf(-1)
	for _, at := range sites {
		if heard := last - w.delay(at.point); at.incident != 0 {
			if r.retarded {
				heard += r3.Norm(at.point) / speed
			}
			latest = max(latest, heard)
		}
	}
	return latest
}

// extremes returns, for each region that the reading draws on, its first shell at the
// outermost site.
func (r reading) extremes(s *scene) (shells []shell) {
	var outermost [nowhere]*site
	for i, at := range r.sites {
		if at.region != nowhere && (outermost[at.region] == nil || at.radius > outermost[at.region].radius) {
			outermost[at.region] = &r.sites[i]
		}
	}
	for _, at := range outermost {
		if at != nil {
			shells = append(shells, at.shells(s, r.quantity)...)
		}
	}
	return shells
}
