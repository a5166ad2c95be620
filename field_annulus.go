package tdmie

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// An annulus is the groups of sites between two radii, where those are so many that each channel is better
// interpolated in the radius than solved anew for each.
type annulus [][]site

// A Chebyshev series of so many terms holds a wave that turns through so many radians: its last term is
// about 2·(16/4)³¹/31!, which is 1e-15.
const (
	annulusNodes   = 32
	annulusRadians = 16
)

// annuli moves the groups that are worth it into annuli, and returns their cost.
func (e evaluation) annuli(groups [][]site) (annuli []annulus, rest [][]site, total cost) {
	values := annulusNodes * float64(e.layout.channels) * float64(e.view.width())
	if e.band == 0 || len(groups) <= annulusNodes || values > weightValues {
		return nil, groups, cost{}
	}
	slow, _ := e.scene.body.speeds()
	layers := e.scene.body.layering()
	for len(groups) > 0 {
		first, count, sites := groups[0][0], 0, 0
		wavenumber := e.band
		if first.region == inside {
			wavenumber /= slow
		}
		// A degree n changes as the n-th power of the radius, but the high ones have died near the centre.
		outer := first.radius + annulusRadians/(wavenumber+float64(e.layout.degrees)/max(first.radius, 0.25))
		for ; count < len(groups); count++ {
			at := groups[count][0]
			if at.region != first.region || at.behind != first.behind || at.radius > outer || at.region == inside && layers.find(at.radius) != layers.find(first.radius) {
				break
			}
			sites += len(groups[count])
		}
		count = max(count, 1)
		// The coefficients come from further than the nearest cache.
		const slowdown = 16
		c := e.view.cost(shell{region: first.region}, e.layout.channels)
		c.work, c.scratch = annulusNodes*c.work+slowdown*float64(sites)*values, c.scratch+3*values
		if count > annulusNodes && c.work < float64(count)*e.view.cost(shell{region: first.region}, 1).work {
			annuli, total = append(annuli, groups[:count]), total.beside(c)
		} else {
			rest = append(rest, groups[:count]...)
		}
		groups = groups[count:]
	}
	return annuli, rest, total
}

// annulus evaluates one. If the series has not converged, it solves for each radius after all.
func (e evaluation) annulus(workers workerPool, rows matrix, a annulus) error {
	converged := true
	for k := range a[0][0].shells(e.scene, e.quantity) {
		miss, err := e.interpolate(workers, rows, a, k)
		if err != nil {
			return err
		}
		converged = converged && 2*miss <= interpolationShare*e.scene.tolerance*a[len(a)-1][0].incidentPeak(e.scene, e.quantity)
	}
	for i := 0; i < len(a) && !converged; i++ {
		for _, at := range a[i] {
			clear(rows.row(at.row))
		}
		if err := e.group(workers, rows, a[i]); err != nil {
			return err
		}
	}
	return nil
}

// interpolate adds the k-th shell of each site to its row, and returns the size of the series' last two terms.
func (e evaluation) interpolate(workers workerPool, rows matrix, a annulus, k int) (float64, error) {
	memory := borrowScratch()
	defer memory.release()
	node, channels, width := a[0][0], e.layout.channels, rows.Cols
	middle, half := (a[len(a)-1][0].radius+node.radius)/2, (a[len(a)-1][0].radius-node.radius)/2
	values, series, basis := memory.matrix(annulusNodes, channels*width), memory.matrix(annulusNodes, channels*width), memory.floats(annulusNodes)
	var at shell
	for j := range annulusNodes {
		node.radius = middle + half*quarterCos(2*j+1, annulusNodes)
		at = node.shells(e.scene, e.quantity)[k]
		if err := e.view.sample(workers, at, nil, matrixOf(values.row(j), channels, width).split()); err != nil {
			return 0, err
		}
	}
	for m := range annulusNodes {
		for j := range basis {
			basis[j] = float64(min(m+1, 2)) / annulusNodes * quarterCos(m*(2*j+1), annulusNodes)
		}
		accumulate(series.row(m), basis, values.Data, values.Stride)
	}
	here, weights, largest := values.row(0), memory.floats(channels), memory.floats(channels)
	for _, group := range a {
		if err := workers.ctx.Err(); err != nil {
			return 0, err
		}
		basis[0], basis[1] = 1, (group[0].radius-middle)/half
		for m := 2; m < annulusNodes; m++ {
			basis[m] = 2*basis[1]*basis[m-1] - basis[m-2]
		}
		clear(here)
		accumulate(here, basis, series.Data, series.Stride)
		for _, site := range group {
			e.quantity.weigh(weights, e.layout, at.component, site.direction, site.outward)
			accumulate(rows.row(site.row), weights, here, width)
			for i, w := range weights {
				if w*w > largest[i] {
					largest[i] = w * w
				}
			}
		}
	}
	tails := memory.floats(channels)
	for i := range tails {
		tail := peak(series.row(annulusNodes - 1)[i*width:][:width]) + peak(series.row(annulusNodes - 2)[i*width:][:width])
		tails[i] = math.Sqrt(largest[i]) * tail
	}
	return floats.Norm(tails, 2), nil
}
