package tdmie

import (
	"math"
	"slices"
)

// A marchedTransient is the traces of every channel, sampled at the rate that the band needs.
type marchedTransient struct {
	plan    *marchPlan
	degrees []marchedDegree
	layers  *condensation     // of a layered body
	second  *marchedTransient // the twin, if the march itself has needed it
}

// discretisers returns what makes the discretisers of the degrees below a count, in a basis. The work of a
// layered body is nearly all here and in its twin, so it adds that to the progress to come.
func (m *marchedTransient) discretisers(workers workerPool, basis *marchBasis, degrees int, progress *progressMeter) (func() discretiser, error) {
	p, t := m.plan.problem, m.plan.timeline
	if b, plain := p.body.(retardedBody); plain {
		return byElimination(basis, b, degrees, t.step), nil
	}
	work := 10 * float64(p.channels) * float64(t.count)
	if basis.spareNodes == 0 {
		progress.total += 2 * work
	}
	m.layers = newCondensation(basis, p.body.layering(), t, p.tolerance)
	return m.layers.discretisers(workers, degrees, func(done float64) error { return progress.add(done * work) })
}

// filtersTo returns what makes the functions of shellFilters for a shell.
func (m *marchedTransient) filtersTo(workers workerPool, at shell) (func() func(int, trace) filter, error) {
	p := m.plan.problem
	if m.layers == nil || at.region != inside {
		return func() func(int, trace) filter {
			return shellFilters(p.body, at, p.degrees, m.plan.timeline.step, m.plan.exterior, !m.plan.studied)
		}, nil
	}
	inner, err := m.layers.innerFilters(workers, p.degrees, at.radius)
	return func() func(int, trace) filter {
		return func(n int, on trace) filter {
			if on != traceIncoming {
				return filter{}
			}
			return inner[n][at.component]
		}
	}, err
}

func (m *marchedTransient) sample(workers workerPool, at shell, weights, out [][]float64, instant func(j int) float64) error {
	t := m.plan.timeline
	position := func(j int) float64 { return instant(j) / t.step }
	basis, scale := storeStencils()[0], at.scale
	if at.rate {
		basis, scale = storeStencils()[1], scale/t.step
	}
	newFilters, err := m.filtersTo(workers, at)
	if err != nil {
		return err
	}
	// A batch of tiles shares the making of the filters.
	batches := batchTiles(tiles(len(out[0]), tileLength(len(out)), t.first, position), tileLength(len(out)))
	return workers.each(len(batches), func(_, i int) error {
		memory := borrowScratch()
		defer memory.release()
		rows := memory.matrix(len(out), samplesIn(batches[i])).split()
		if err := m.combine(workers, memory, newFilters(), weights, batches[i], rows); err != nil {
			return err
		}
		for _, tile := range batches[i] {
			some := columns(rows, 0, tile.length)
			if err := workers.alone().inTiles(len(out), tile.to-tile.from, func(top, bottom, from, to int) {
				basis.resample(columns(out[top:bottom], tile.from+from, tile.from+to), some[top:bottom], scale, t.first+float64(tile.first),
					func(j int) float64 { return position(tile.from + from + j) })
			}); err != nil {
				return err
			}
			rows = columns(rows, tile.length, len(rows[0]))
		}
		return nil
	})
}

// combine fills rows with the samples of some tiles on a shell, end to end, summed over the channels
// with each row of weights, or by channel if there are none.
func (m *marchedTransient) combine(workers workerPool, memory *scratch, taps func(int, trace) filter, weights [][]float64, batch []tile, rows [][]float64) error {
	p, one := m.plan.problem, memory.floats(len(rows[0]))
	for n, degree := range m.degrees {
		if err := workers.ctx.Err(); err != nil {
			return err
		}
		if degree.channels == nil {
			continue
		}
		var filters [traceCount]filter
		i := -1
		for _, channel := range p.ofDegree(n) {
			dst := one
			if i++; weights == nil {
				dst = rows[channel]
			} else if !slices.ContainsFunc(weights, func(w []float64) bool { return w[channel] != 0 }) {
				continue
			}
			clear(dst)
			for on, x := range degree.channels[i].traces {
				if x.samples != nil && filters[on].coef == nil {
					filters[on] = taps(n, trace(on))
				}
				rest := dst
				for _, tile := range batch {
					x.through(rest[:tile.length], filters[on], tile.first)
					rest = rest[tile.length:]
				}
			}
			for row, w := range weights {
				addScaled(rows[row], w[channel], dst)
			}
		}
	}
	return nil
}

func (m *marchedTransient) cost(at shell, rows, instants int) cost {
	p, t := m.plan.problem, m.plan.timeline
	taps, samples := crossingSteps(p.body, t.step)+2*storeHalf, min(float64(t.count), 2*storeHalf*float64(instants))
	if at.region == surface {
		taps = 1
	}
	c := m.plan.cost()
	c.work = 2*taps*(float64(p.channels)*samples+3*float64(p.degrees*p.degrees)) + float64(rows)*(float64(p.channels)*samples+2*storeHalf*float64(instants))
	c.scratch = float64(rows+1)*float64(tileLength(rows)) + 4*blockSteps*(taps+float64(p.degrees))
	if m.layers != nil && at.region == inside {
		more := condensationCost(m.layers.stack, p.degrees, t.step, float64(t.count), p.tolerance)
		c = cost{c.work + more.work, c.held + keptTaps, c.scratch + more.held + more.scratch}
	}
	return c
}

func (m *marchedTransient) sphere(int) (*problem, sphereTransient) { return m.plan.problem, m }

// largestPeak returns that of a trace in any channel.
func (m *marchedTransient) largestPeak(on trace) (largest float64) {
	for _, degree := range m.degrees {
		for _, c := range degree.channels {
			largest = max(largest, c.peaks[on])
		}
	}
	return largest
}

// band returns the ka that the stored samples hold.
func (m *marchedTransient) band() float64 {
	return math.Pi / (storeOversampling * m.plan.timeline.step)
}

// rounding adds the degrees' bounds in quadrature, since their errors are independent.
func (m *marchedTransient) rounding(at shell) (sum float64) {
	for n, degree := range m.degrees {
		sum = math.Hypot(sum, degree.doubt.onShell(m.plan.problem.scene, at, n, m.band()))
	}
	return sum
}

func (m *marchedTransient) twin(workers workerPool) (transient, error) {
	if m.second != nil {
		return m.second, nil
	}
	return m.marchAgain(workers, &progressMeter{})
}

// marchAgain returns the transient with its doubtful degrees marched in the twin basis.
func (m *marchedTransient) marchAgain(workers workerPool, progress *progressMeter) (*marchedTransient, error) {
	p, basis := m.plan.problem, twinBasis()
	var doubtful []int
	for n, degree := range m.degrees {
		if !(degree.doubt.worst(p.scene, n, m.band()) <= harmlessDoubt(p.tolerance, p.degrees)) {
			doubtful = append(doubtful, n)
		}
	}
	c := m.plan.cost()
	c.held *= 1 + float64(len(doubtful))/float64(p.degrees)
	if err := p.checkCost(c); err != nil {
		return nil, err
	}
	second := &marchedTransient{plan: m.plan.withSpareNodes(basis.spareNodes), degrees: slices.Clone(m.degrees)}
	if doubtful == nil {
		doubtful = []int{0}
	}
	workers = workers.within(c.held, c.scratch)
	newDiscretiser, err := second.discretisers(workers, basis, slices.Max(doubtful)+1, progress)
	if err != nil {
		return nil, err
	}
	return second, second.plan.marchDegrees(workers, newDiscretiser, doubtful, second.degrees, &progressMeter{})
}
