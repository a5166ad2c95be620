package tdmie

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// A view is a solution as rows of real numbers: a History's instants, or a
// Phasor's real and imaginary part.
type view interface {
	width() int
	// read adds the field on a shell to out, summed over the channels with each
	// row of weights, or channel by channel if weights is nil.
	read(c crew, at shell, weights, out [][]float64) error
	// cost estimates the multiply-adds of read.
	cost(at shell) float64
	// readIncident adds a multiple of wave i at a point to dst.
	readIncident(dst []float64, i int, g gauge, point r3.Vec, sign float64) error
}

// A survey evaluates a quantity of a view at many sites.
type survey struct {
	*Solver
	layout
	view     view
	quantity Quantity
	rows     [][]float64
}

// evaluate returns one row for each direction or point.
func (s *Solver) evaluate(c crew, l layout, v view, o output, q Quantity, points []r3.Vec) ([][]float64, error) {
	count := "len(" + o.argument() + ")"
	if len(points) == 0 {
		return nil, invalid(o.argument(), "none", "give at least one")
	}
	if err := cmp.Or(q.check(), checkCount(count, len(points), maxPoints)); err != nil {
		return nil, err
	}
	sites := make([]site, len(points))
	for i, p := range points {
		var ok bool
		if sites[i], ok = s.locate(o, p); !ok {
			return nil, o.refuse(indexed(o.argument(), i), p)
		}
		sites[i].row = i
	}
	groups := byRadius(sites, s.tolerance/(1000*float64(l.degrees)))
	values := float64(len(points)) * float64(v.width())
	work := values * float64(l.channels)
	for _, group := range groups {
		work += v.cost(shell{region: group[0].region})
	}
	if err := checkSize(count, len(points), values, work, "ask for fewer at a time, or for fewer instants"); err != nil {
		return nil, err
	}
	sv := survey{s, l, v, q, table(len(points), v.width())}
	outer, inner := c, c.alone()
	if len(groups) < c.workers {
		outer, inner = inner, outer
	}
	if err := outer.each(len(groups), func(_, i int) error { return sv.group(inner, groups[i]) }); err != nil {
		return nil, err
	}
	return sv.rows, sv.addIncident(c, sites, points)
}

// byRadius sorts sites into groups of one radius, which share all the work but
// their patterns. Radii that differ only by rounding, as those of a symmetric grid
// do, count as one if they differ by no more than harmless.
func byRadius(sites []site, harmless float64) (groups [][]site) {
	slices.SortFunc(sites, func(a, b site) int { return cmp.Compare(a.radius, b.radius) })
	for from, to := 0, 1; to <= len(sites); to++ {
		first := sites[from]
		if to == len(sites) || sites[to].region != first.region || sites[to].radius > first.radius+min(8*epsilon*first.radius, harmless) {
			groups, from = append(groups, sites[from:to]), to
		}
	}
	return groups
}

// group evaluates the sites of one radius.
func (sv *survey) group(c crew, sites []site) error {
	for _, at := range sv.shells(sv.quantity, sites[0]) {
		read := sv.few
		if len(sites) > sv.channels {
			read = sv.many
		}
		if err := read(c, at, sites); err != nil {
			return err
		}
	}
	return nil
}

// few sums over the channels first, and carries each sum to the instants.
func (sv *survey) few(c crew, at shell, sites []site) error {
	for batch := range slices.Chunk(sites, max((1<<23)/sv.channels, 1)) {
		weights, out := table(len(batch), sv.channels), make([][]float64, len(batch))
		for i, site := range batch {
			sv.weigh(weights[i], sv.quantity, at.component, site.direction)
			out[i] = sv.rows[site.row]
		}
		if err := sv.view.read(c, at, weights, out); err != nil {
			return err
		}
	}
	return nil
}

// many carries each channel to the instants first, and then multiplies matrices.
func (sv *survey) many(c crew, at shell, sites []site) error {
	width := sv.view.width()
	channels := table(sv.channels, width)
	if err := sv.view.read(c, at, nil, channels); err != nil {
		return err
	}
	const batch, slab = 16, 2 * block // a slab of every channel stays in cache for a batch of sites
	scratch := make([][][]float64, c.workers)
	return c.each((len(sites)+batch-1)/batch, func(worker, b int) error {
		if scratch[worker] == nil {
			scratch[worker] = table(batch, sv.channels)
		}
		weights, some := scratch[worker], sites[b*batch:min((b+1)*batch, len(sites))]
		for i, site := range some {
			sv.weigh(weights[i], sv.quantity, at.component, site.direction)
		}
		for from := 0; from < width; from += slab {
			for i, site := range some {
				accumulate(sv.rows[site.row][from:min(from+slab, width)], weights[i], flat(channels)[from:], width)
			}
		}
		return nil
	})
}

// addIncident adds the exact incident wave where the sites call for it.
func (sv *survey) addIncident(c crew, sites []site, points []r3.Vec) error {
	if !slices.ContainsFunc(sites, func(at site) bool { return at.incident != 0 }) {
		return nil
	}
	for i, w := range sv.waves {
		workers := c
		if _, ours := w.(*axial); !ours {
			workers = c.alone() // a caller's function stays on the caller's goroutine
		}
		if err := workers.each(len(sites), func(_, k int) error {
			at := sites[k]
			if at.incident == 0 {
				return nil
			}
			return sv.view.readIncident(sv.rows[at.row], i, sv.gauge(sv.quantity, at.direction), points[at.row], at.incident)
		}); err != nil {
			return err
		}
	}
	return nil
}

// modeShells returns the shells of the traces c and d.
func (s *Solver) modeShells() []shell {
	at := site{region: surface, radius: 1}
	return append(s.shells(Potential, at), s.shells(RadialVelocity, at)...)
}

// mode returns four rows: the view read with the weights of the real and the
// imaginary part of a mode, for c and then for d.
func (s *Solver) mode(l layout, v view, n, m int) [][]float64 {
	weights, parts := l.modeWeights(n, m), table(4, v.width())
	for i, at := range s.modeShells() {
		// Only cancellation makes read fail.
		_ = v.read(s.crew(context.Background()), at, weights, parts[2*i:][:2])
	}
	return parts
}
