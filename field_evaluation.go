package tdmie

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// A view is a solution as rows of real numbers: a History's instants, or a
// Phasor's real and imaginary part.
type view interface {
	width() int
	// sample adds the field on a shell to out, summed over the channels with each
	// row of weights, or channel by channel if weights is nil.
	sample(workers workerPool, at shell, weights, out [][]float64) error
	// joinsComponents reports whether sample takes a whole velocity, with weights.
	joinsComponents() bool
	// share makes what the radii of a reading have in common, before several workers ask for it.
	share(workers workerPool) error
	// cost estimates what sample takes for so many rows.
	cost(at shell, rows int) cost
	// addIncident adds an observable of wave i at a point to dst.
	addIncident(workers workerPool, dst []float64, i int, o observable, point r3.Vec) error
}

// An evaluation makes rows of a quantity from a view.
type evaluation struct {
	scene    *scene
	layout   layout
	view     view
	quantity Quantity
	band     float64 // the highest ka, or 0 if nothing may be interpolated
	held     float64 // values that the caller holds beside
}

// weightValues bounds the weights that one worker holds at a time.
const weightValues = 1 << 22

// weightRows returns the number of sites that are weighed at a time. Each batch may be another pass over
// the solution, so very many channels get more room.
func (e evaluation) weightRows() int {
	const few = 32
	return max(weightValues/e.layout.channels, min(few, 8*weightValues/e.layout.channels), 1)
}

// byChannel reports whether so many sites of one radius are cheaper to make from the channels.
func (e evaluation) byChannel(sites int) bool { return sites > e.layout.channels }

func (e evaluation) cost(groups [][]site) (total cost) {
	width, channels := float64(e.view.width()), float64(e.layout.channels)
	for _, group := range groups {
		rows := min(len(group), e.layout.channels)
		c := e.view.cost(shell{region: group[0].region}, rows)
		if c.scratch += float64(min(len(group), e.weightRows())) * channels; e.byChannel(len(group)) {
			c.scratch, c.work = c.scratch+channels*width, c.work+float64(len(group))*channels*width
		}
		total = total.beside(c)
	}
	return total
}

// group evaluates the sites of one radius.
func (e evaluation) group(workers workerPool, rows matrix, sites []site) error {
	shells := sites[0].shells(e.scene, e.quantity)
	if len(shells) == 2 && !e.byChannel(len(sites)) && e.view.joinsComponents() {
		shells[0].component, shells = velocity, shells[:1]
	}
	for _, at := range shells {
		add := e.sumFirst
		if e.byChannel(len(sites)) {
			add = e.sampleFirst
		}
		if err := add(workers, rows, at, sites); err != nil {
			return err
		}
	}
	return nil
}

// sumFirst sums over the channels, and carries each sum to the instants.
func (e evaluation) sumFirst(workers workerPool, rows matrix, at shell, sites []site) error {
	components := len(at.component.parts())
	for batch := range slices.Chunk(sites, max(e.weightRows()/components, 1)) {
		weights, out := newMatrix(len(batch), components*e.layout.channels).split(), make([][]float64, len(batch))
		for i, site := range batch {
			if err := workers.ctx.Err(); err != nil {
				return err
			}
			e.quantity.weigh(weights[i], e.layout, at.component, site.direction, site.outward)
			out[i] = rows.row(site.row)
		}
		if err := e.view.sample(workers, at, weights, out); err != nil {
			return err
		}
	}
	return nil
}

// sampleFirst carries each channel to the instants, and then multiplies matrices.
func (e evaluation) sampleFirst(workers workerPool, rows matrix, at shell, sites []site) error {
	channels := newMatrix(e.layout.channels, rows.Cols)
	if err := e.view.sample(workers, at, nil, channels.split()); err != nil {
		return err
	}
	const batch, slab = 16, 2 * blockSteps // a slab of every channel stays in cache for a batch of sites
	return workers.each((len(sites)+batch-1)/batch, func(_, b int) error {
		memory := borrowScratch()
		defer memory.release()
		weights, some := memory.matrix(batch, channels.Rows), sites[b*batch:min((b+1)*batch, len(sites))]
		for i, site := range some {
			e.quantity.weigh(weights.row(i), e.layout, at.component, site.direction, site.outward)
		}
		for from := 0; from < rows.Cols; from += slab {
			if err := workers.ctx.Err(); err != nil {
				return err
			}
			for i, site := range some {
				accumulate(rows.row(site.row)[from:min(from+slab, rows.Cols)], weights.row(i), channels.Data[from:], channels.Stride)
			}
		}
		return nil
	})
}

// addIncident adds the exact incident wave where the sites call for it.
func (e evaluation) addIncident(all workerPool, rows matrix, sites []site) error {
	if !slices.ContainsFunc(sites, func(at site) bool { return at.incident != 0 }) {
		return nil
	}
	for i, w := range e.scene.waves {
		workers := all
		if w.callsBack() {
			workers = all.alone() // a caller's function stays on the caller's goroutine
		}
		if err := workers.each(len(sites), func(_, k int) error {
			at := sites[k]
			if at.incident == 0 {
				return nil
			}
			return e.view.addIncident(all.alone(), rows.row(k), i, e.quantity.observable(e.scene.exterior, at.outward).scaled(at.incident), at.point)
		}); err != nil {
			return err
		}
	}
	return nil
}

// mode returns two rows: the view on the surface, with the weights of the real and of the
// imaginary part of the coefficient of Yₙᵐ.
func (e evaluation) mode(workers workerPool, n, m int) (matrix, error) {
	parts := newMatrix(2, e.view.width())
	return parts, e.view.sample(workers, modeSite.shells(e.scene, e.quantity)[0], e.layout.modeWeights(n, m), parts.split())
}

// modeSite stands for the surface as a whole.
var modeSite = site{region: surface, radius: 1}
