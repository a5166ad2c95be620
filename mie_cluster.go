package tdmie

import (
	"cmp"
	"math"
)

// A clusterSeries is the series of every sphere of a cluster, along one contour.
type clusterSeries struct {
	problem  *problem
	design   contourDesign
	width    int // the frequencies that are solved side by side
	spheres  []*seriesTransient
	received []complexMatrix // by sphere: its excitation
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
	grids, width := 3*gridOversampling*d.frequencies()*float64(len(p.members)+8), vectorValues
	need := coupling.cost(d.frequencies(), width)
	if need.held+grids+need.scratch > maxValues {
		width, need = 1, coupling.cost(d.frequencies(), 1)
	}
	need.held += grids
	if err := cmp.Or(p.checkCost(need), d.check(p)); err != nil {
		return nil, err
	}
	workers = workers.within(need.held, need.scratch)
	if err := coupling.frame.turn(workers, p.degrees); err != nil {
		return nil, err
	}
	c, whole := &clusterSeries{problem: p, design: d, width: width}, newContour(p, d.period, d.damping, d.band, d.top)
	incident := make([][]spectrumSource, len(p.members))
	for i, m := range p.members {
		ratio := m.radius / p.radius
		r := &seriesTransient{problem: m, design: d.scaled(ratio), contour: whole.scaled(ratio)}
		var err error
		if incident[i], err = newSpectrumSources(workers, m, r.design, r.contour, m.parts); err != nil {
			return nil, err
		}
		r.problem = m.receiving()
		c.received = append(c.received, newComplexMatrix(squared(m.coupled), whole.frequencies))
		r.groups = []seriesGroup{{layout: r.problem.layout, spectra: []spectrumSource{storedSpectra(c.received[i])}}}
		r.base = seriesCost(r.problem, r.design)
		c.spheres = append(c.spheres, r)
	}
	return c, c.couple(workers, coupling, whole, incident, progress)
}

// clusterStrip frequencies are one task: few enough that workers share a small problem evenly, and enough to fill cache lines.
const clusterStrip = 4 * vectorValues

// couple fills each sphere's received excitation, from the spectra of the incident waves' signals.
func (c *clusterSeries) couple(workers workerPool, coupling *seriesCoupling, whole *contour, incident [][]spectrumSource, progress *progressMeter) error {
	excitation := func(memory *scratch, i, k int) complexMatrix {
		s := c.spheres[i].contour.strip(memory, k*clusterStrip, clusterStrip)
		return coupling.excitation(memory, i, s, spectraAt(memory, incident[i], k*clusterStrip, len(s)))
	}
	sizes := make([]float64, (whole.frequencies+clusterStrip-1)/clusterStrip) // of the largest excitation in each
	if err := workers.each(len(sizes), func(_, k int) error {
		for i := range c.spheres {
			memory := borrowScratch()
			own := excitation(memory, i, k)
			sizes[k] = max(sizes[k], norm(own.Data)/math.Sqrt(float64(own.Cols)))
			memory.release()
		}
		return nil
	}); err != nil {
		return err
	}
	// Errors of one size at every frequency add up in time as the spectrum itself does, magnified by the gain.
	p, largest := c.problem, peak(sizes)
	target := degreeShare * p.tolerance * min(p.peaks.velocity, p.peaks.rate/c.design.band, 1) * largest / c.design.gain
	progress.total = float64(len(sizes))
	return workers.each(len(sizes), func(_, k int) error {
		memory := borrowScratch()
		defer memory.release()
		s, received := whole.strip(memory, k*clusterStrip, clusterStrip), make([]complexMatrix, len(c.spheres))
		for i := range received {
			received[i] = excitation(memory, i, k)
		}
		if largest > 0 {
			weight := min(max(responseMargin*c.design.gain*sizes[k]/largest, epsilon), 1)
			if err := coupling.solve(workers.alone(), s, c.width, received, target, weight); err != nil {
				return err
			}
		}
		for i, all := range c.received {
			copyRows(all.window(k*clusterStrip, len(s)), received[i])
		}
		return progress.add(1)
	})
}
