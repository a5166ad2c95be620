package tdmie

import (
	"slices"
	"sync"
)

// marched is the transient that March returns: the traces of every channel,
// sampled at the rate that the band needs.
type marched struct {
	optics
	layout
	pad    int           // zeros before each trace, for filters to read
	traces [][][]float64 // by channel and unknown

	noisyInside error // refuses the velocity inside the sphere, if need be
}

func (s *Solver) newMarched(l layout, step float64) *marched {
	slow, _ := speeds(s.body)
	return &marched{
		optics: newOptics(s.body, l.degrees, step), layout: l,
		pad: int(2/(slow*step)) + storeHalf + 2, traces: make([][][]float64, l.channels),
	}
}

// optics carries stored traces to any shell.
type optics struct {
	body     body
	count    int // of degrees
	step     float64
	exterior func() *passage // the same at every radius
}

func newOptics(b body, degrees int, step float64) optics {
	return optics{b, degrees, step, sync.OnceValue(func() *passage { return newPassage(degrees, 1, step, 3) })}
}

// filters returns the function that gives a degree's filter from a trace to the
// shell. It lends each filter until its next call.
func (o optics) filters(at shell) func(n int, on trace) filter {
	if at.region == surface {
		identity := filter{0, []float64{1}}
		return func(_ int, on trace) filter {
			if (on == traceD) == (at.component == radial) {
				return identity
			}
			return filter{}
		}
	}
	if at.region == outside {
		return o.exterior().propagator(kirchhoff(at, o.body)).taps
	}
	medium, _ := o.body.fluid()
	orders := 3
	if at.component == scalar {
		orders = 2
	}
	g := newPassage(o.count, at.radius, o.step*medium.Speed, orders).propagator(kirchhoff(at, o.body))
	return func(n int, on trace) filter {
		f := g.taps(n, on)
		if n == 0 && on == traceC && at.component == radial {
			tuneVelocity(f)
		}
		return f
	}
}

// A tile is a run of instants, and the stored samples that they are interpolated from.
type tile struct{ from, to, first, length int }

// tiles cuts ascending positions into tiles, leaving out long gaps.
func tiles(count, longest int, position func(int) float64) (list []tile) {
	basis := storeStencils()[0]
	for j := range count {
		first := basis.first(position(j))
		end := first + 2*storeHalf
		if n := len(list) - 1; n >= 0 && end-list[n].first <= longest && first < list[n].first+list[n].length+4*block {
			list[n].to, list[n].length = j+1, end-list[n].first
			continue
		}
		first = max(first, 0) // the field is zero before that
		list = append(list, tile{j, j + 1, first, end - first})
	}
	return list
}

func (m *marched) sample(c crew, at shell, weights, out [][]float64, since func(j int) float64) error {
	if at.innerVelocity() && m.noisyInside != nil {
		return m.noisyInside
	}
	position := func(j int) float64 { return since(j) / m.step }
	list := tiles(len(out[0]), max(4*block, min(8192, (1<<23)/len(out))), position)
	basis, scale := storeStencils()[0], at.scale
	if at.rate {
		basis, scale = storeStencils()[1], scale/m.step
	}
	return c.each(len(list), func(_, i int) error {
		t := list[i]
		memory := borrowScratch()
		defer memory.release()
		rows := m.combine(memory, at, weights, t, len(out))
		basis.resample(columns(out, t.from, t.to), rows, scale, func(j int) float64 { return position(t.from+j) - float64(t.first) })
		return nil
	})
}

// combine returns the stored samples of a tile on a shell, summed over the
// channels with each row of weights, or by channel if there are none.
func (m *marched) combine(memory *scratch, at shell, weights [][]float64, t tile, outputs int) [][]float64 {
	rows, one := memory.table(outputs, t.length), memory.floats(t.length)
	taps, unknowns := m.filters(at), m.body.traces()
	for n := range m.degrees {
		var filters [2]filter
		for k, on := range unknowns {
			filters[k] = taps(n, on)
		}
		for channel := range m.ofDegree(n) {
			dst := one
			if weights == nil {
				dst = rows[channel]
			} else if !slices.ContainsFunc(weights, func(w []float64) bool { return w[channel] != 0 }) {
				continue
			}
			clear(dst)
			for k, trace := range m.traces[channel] {
				filters[k].apply(dst, trace, m.pad+t.first)
			}
			for i, w := range weights {
				addScaled(rows[i], w[channel], dst)
			}
		}
	}
	return rows
}

func (m *marched) cost(at shell, instants int) float64 {
	slow, _ := speeds(m.body)
	taps, samples := 2/(slow*m.step)+2*storeHalf, float64(min(len(m.traces[0][0]), 2*storeHalf*min(instants, 1e7)))
	if at.region == surface {
		taps = 1
	}
	return 2 * taps * (float64(m.channels)*samples + 3*float64(m.degrees*m.degrees))
}
