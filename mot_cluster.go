package tdmie

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
)

// A marchedCluster is the traces of every sphere of a cluster, on one timeline.
type marchedCluster struct {
	problem *problem
	spheres []*marchedTransient
}

func (m *marchedCluster) sphere(i int) (*problem, sphereTransient) { return m.spheres[i].sphere(0) }

// rounding adds up the spheres' own bounds. Their echoes repeat each one's error, and add that of the exchanges.
func (m *marchedCluster) rounding(at shell) (sum float64) {
	for _, one := range m.spheres {
		sum += 2 * (one.rounding(at) + tapRounding*float64(m.problem.degrees)/min(at.pick(one.plan.problem.peaks), 1))
	}
	return sum
}

func (m *marchedCluster) twin(workers workerPool) (transient, error) {
	return marchCluster(workers, m.problem, twinBasis(), &progressMeter{})
}

// clusterCost returns what the passes over a cluster take, for so many steps of a length in the scene's radii.
func clusterCost(p *problem, frame *clusterFrame, step, count float64) cost {
	const passes = 10
	triples, rotations := frame.terms()
	taps := 4/step + 2*storeHalf
	c := cost{held: rotations + 4*triples*taps + lowValues, work: passes * count * (4*triples*taps + 2*rotations)}
	for _, pair := range frame.pairs {
		c.held += 4 * float64(pair.degrees[0]+pair.degrees[1]) * exchangeNodes(pair.degrees, 1/step) * taps
	}
	for _, m := range p.members {
		own := marchCost(m.receiving(), step*p.radius/m.radius, count)
		channels := float64(m.coupled * m.coupled)
		c = cost{c.work + passes*own.work, c.held + own.held + 3*channels*count, max(c.scratch, own.scratch+6*channels*count)}
	}
	return c
}

// marchCluster solves a cluster in a basis: by passes for each sphere's forcing, and then by one more march of each.
func marchCluster(workers workerPool, p *problem, basis *marchBasis, progress *progressMeter) (transient, error) {
	band, degrees := p.cutoff(bandShare*p.tolerance), make([]int, len(p.members))
	for i, m := range p.members {
		degrees[i] = m.coupled
	}
	step, frame := math.Pi/(storeOversampling*band), newClusterFrame(p.scene, degrees, band, p.level)
	count := p.duration()/step + 2*storeHalf + 4 + passMargin
	need := clusterCost(p, frame, step, count)
	if err := checkCrossing(p.scene, step); err != nil {
		return nil, err
	}
	if err := p.checkCost(need); err != nil {
		var e *Error
		if errors.As(err, &e) {
			e.Advice += "; or use Reference"
		}
		return nil, err
	}
	workers, progress.total = workers.within(need.held, need.scratch), 1
	c := &clusterPasses{workers: workers, problem: p, frame: frame, count: int(count), progress: progress, target: projectionShare * p.tolerance / 2}
	if err := cmp.Or(frame.turn(workers, p.degrees), c.connect(step, basis.spareNodes)); err != nil {
		return nil, err
	}
	m, t := &marchedCluster{problem: p}, p.timeline(step, c.count)
	incident, discretisers := make([]harmonicSignals, len(p.members)), make([]func() discretiser, len(p.members))
	for i, member := range p.members {
		own := timeline{step * p.radius / member.radius, t.first, t.count}
		one := &marchedTransient{plan: marchPlan{problem: member.receiving(), timeline: own}.withSpareNodes(basis.spareNodes), degrees: make([]marchedDegree, member.coupled)}
		var err error
		if incident[i], err = c.incidentForcing(member, own, basis.spareNodes); err != nil {
			return nil, err
		}
		if discretisers[i], err = one.discretisers(workers, basis, member.coupled, &progressMeter{}); err != nil {
			return nil, err
		}
		if err := c.discretise(discretisers[i], member.coupled); err != nil {
			return nil, err
		}
		m.spheres = append(m.spheres, one)
	}
	if err := c.run(incident); err != nil {
		return nil, err
	}
	for i, one := range m.spheres {
		if err := c.finish(i, one, discretisers[i]); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// connect makes the exchanges, for a step in the scene's radii.
func (c *clusterPasses) connect(step float64, spare int) (err error) {
	s := c.problem.scene
	c.exchanges = make([][2]*exchange, len(c.frame.pairs))
	for k, p := range c.frame.pairs {
		for side, i := range p.spheres {
			radii := [2]float64{s.spheres[i].radius / s.radius, s.spheres[p.spheres[1-side]].radius / s.radius}
			if c.exchanges[k][side], err = newExchange(c.workers, radii, p.distance/s.radius, step, [2]int{p.degrees[side], p.degrees[1-side]}, side == 1, spare); err != nil {
				return err
			}
		}
	}
	return nil
}

// discretise adds the schemes of the next sphere.
func (c *clusterPasses) discretise(newDiscretiser func() discretiser, degrees int) error {
	schemes, own := make([]*scheme, degrees), make([]discretiser, min(c.workers.size, degrees))
	c.schemes = append(c.schemes, schemes)
	return c.workers.each(degrees, func(worker, n int) (err error) {
		if own[worker] == nil {
			own[worker] = newDiscretiser()
		}
		schemes[n], err = own[worker](nil, n, epsilon)
		return err
	})
}

// incidentForcing returns that of the incident waves on one sphere, in the cluster's frame.
func (c *clusterPasses) incidentForcing(member *problem, t timeline, spare int) (harmonicSignals, error) {
	plan, err := newMarchPlan(c.workers, member, t, CombinedField)
	if err != nil {
		return nil, err
	}
	sum, d := make(harmonicSignals, member.coupled*member.coupled), plan.withSpareNodes(spare).marcher(c.workers, nil)
	weights := make([][]float64, len(member.parts))
	for n := range member.degrees {
		forcings, err := d.forcings(nil, n)
		if err != nil {
			return nil, err
		}
		add := func(index int, weight float64) {
			if f := forcings[0]; f.from < c.count && weight != 0 {
				addScaled(sum.row(index, c.count)[f.from:][:min(len(f.samples), c.count-f.from)], weight, f.samples)
			}
		}
		for k, channel := range member.ofDegree(n) {
			p := member.parts[k]
			if p.coupling.kind == modalCoupling {
				add(channel-p.offset, 1)
			} else if weights[k] == nil {
				weights[k] = harmonicWeights(p.coupling.axis, p.count)
			}
			for index := n * n; weights[k] != nil && index < (n+1)*(n+1); index++ {
				add(index, weights[k][index])
			}
			forcings = forcings[1:]
		}
	}
	for _, x := range sum.withoutZeros() {
		if fade := echoFade(); x != nil {
			floats.Mul(x[len(x)-len(fade):], fade)
		}
	}
	return sum.turned(c.workers, c.frame.rotation, true, member.coupled)
}

// finish marches sphere i with all of its forcing, in the caller's frame.
func (c *clusterPasses) finish(i int, one *marchedTransient, newDiscretiser func() discretiser) error {
	c.forcing[i].add(1, c.defect[i])
	forcing, err := c.forcing[i].turned(c.workers, c.frame.rotation, false, len(one.degrees))
	if err != nil {
		return err
	}
	inputs, all := make([]segment, len(forcing)), make([]int, len(one.degrees))
	for k, x := range forcing {
		inputs[k], all[degreeOf(k)] = segment{0, x}, degreeOf(k)
	}
	one.plan.inputs = [][]segment{inputs}
	err = one.plan.marchDegrees(c.workers, newDiscretiser, all, one.degrees, &progressMeter{})
	one.plan.inputs, c.forcing[i], c.defect[i] = nil, nil, nil
	return cmp.Or(err, c.progress.add((1-passWork)/float64(len(c.forcing))))
}
