package tdmie

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/cmplxs"
)

// A clusterSeries is the series of every sphere of a cluster, along one contour.
type clusterSeries struct {
	problem *problem
	design  contourDesign
	spheres []*seriesTransient
}

func (c *clusterSeries) sphere(i int) (*problem, sphereTransient) { return c.spheres[i].sphere(0) }

func (c *clusterSeries) rounding(at shell) float64 { return c.design.rounding(c.problem, at) }

func (c *clusterSeries) twin(workers workerPool) (transient, error) {
	return newClusterSeries(workers, c.problem, c.design.stretched(), &progressMeter{})
}

func newClusterSeries(workers workerPool, p *problem, d contourDesign, progress *progressMeter) (transient, error) {
	layouts, degrees := make([]layout, len(p.members)), make([]int, len(p.members))
	for i, m := range p.members {
		layouts[i], degrees[i] = m.layout, m.coupled
	}
	coupling := newSeriesCoupling(p.scene, layouts, degrees, p.cutoff(p.tolerance), p.level)
	need := coupling.cost(d.frequencies())
	need.held += 3 * gridOversampling * d.frequencies() * float64(len(p.members)+8)
	if err := cmp.Or(p.checkCost(need), d.check(p)); err != nil {
		return nil, err
	}
	workers = workers.within(need.held, need.scratch)
	if err := coupling.frame.turn(workers, p.degrees); err != nil {
		return nil, err
	}
	c, whole := &clusterSeries{problem: p, design: d}, newContour(p, d.period, d.damping, d.band, d.top)
	incident, received := make([][]complexMatrix, len(p.members)), make([]complexMatrix, len(p.members))
	for i, m := range p.members {
		ratio := m.radius / p.radius
		r := &seriesTransient{problem: m, design: d.scaled(ratio), contour: whole.scaled(ratio)}
		for _, part := range m.parts {
			spectra, err := r.transform(workers, part)
			if err != nil {
				return nil, err
			}
			incident[i] = append(incident[i], spectra)
		}
		r.problem, received[i] = m.receiving(), newComplexMatrix(m.coupled*m.coupled, whole.frequencies)
		r.groups, r.work = []seriesGroup{{layout: r.problem.layout, spectra: received[i : i+1]}}, r.termWork()
		c.spheres = append(c.spheres, r)
	}
	return c, c.couple(workers, coupling, whole, incident, received, progress)
}

// couple fills each sphere's received excitation, from the spectra of the incident waves' signals.
func (c *clusterSeries) couple(workers workerPool, coupling *seriesCoupling, whole *contour, incident [][]complexMatrix, received []complexMatrix, progress *progressMeter) error {
	const short = strip / 8 // so that workers share a small problem evenly
	strips := (whole.frequencies + short - 1) / short
	sizes := make([]float64, strips) // the largest excitation in each, as the pressure would weigh it
	window := func(m complexMatrix, k, length int) complexMatrix {
		return complexMatrix{Rows: m.Rows, Cols: length, Stride: m.Stride, Data: m.Data[k*short:]}
	}
	if err := workers.each(strips, func(_, k int) error {
		memory := borrowScratch()
		defer memory.release()
		for i, r := range c.spheres {
			s := r.contour.strip(memory, k*short, short)
			own, all := coupling.excitation(memory, i, s, spectraAt(memory, incident[i], k*short, len(s))), window(received[i], k, len(s))
			for row := range own.Rows {
				copy(all.row(row), own.row(row))
			}
			sizes[k] = max(sizes[k], cmplxs.Norm(own.Data, 2)/math.Sqrt(float64(len(s))))
		}
		return nil
	}); err != nil {
		return err
	}
	// Errors of one size at every frequency add up in time as the spectrum itself does, magnified by the gain.
	p, largest := c.problem, peak(sizes)
	target := degreeShare * p.tolerance * min(p.peaks.velocity, p.peaks.rate/c.design.band, 1) * largest / c.design.gain
	progress.total = float64(strips)
	return workers.each(strips, func(_, k int) error {
		s, excitations := whole.strip(nil, k*short, short), make([]complexMatrix, len(received))
		for i, all := range received {
			excitations[i] = window(all, k, len(s))
		}
		weight := min(max(responseMargin*c.design.gain*sizes[k]/largest, epsilon), 1)
		if largest > 0 {
			if err := coupling.solve(workers.alone(), s, excitations, target, weight); err != nil {
				return err
			}
		}
		return progress.add(1)
	})
}
