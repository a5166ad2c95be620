package tdmie

import (
	"cmp"
	"math"
	"sync"
)

// A marchPlan is what all the degrees of one march have in common.
type marchPlan struct {
	problem  *problem
	timeline timeline
	form     Equations
	studied  bool
	inputs   [][]segment // by part; see recordInput
	// exterior returns the rule for the radius 1, which serves every radius outside.
	exterior func() *propagationRule
	surface  func() *collocation // for the traces that are prescribed
}

// withSpareNodes returns the plan with so many more nodes in its rules than they need.
func (plan marchPlan) withSpareNodes(spare int) *marchPlan {
	plan.exterior = sync.OnceValue(func() *propagationRule {
		return newPropagationRule(plan.problem.degrees+spare, 1, plan.timeline.step, 3)
	})
	plan.surface = sync.OnceValue(func() *collocation { return primaryBasis().collocation(plan.problem.degrees+spare, plan.timeline.step) })
	return &plan
}

// lookAhead is how many steps of the forcing a scheme reads beyond its own.
const lookAhead = maxElimination + 3*blockSteps

// A marchedDegree is the solution of one degree.
type marchedDegree struct {
	channels []marchedChannel // in the order of layout.ofDegree; none if too weakly driven
	doubt    traceErrors      // a bound; zero in a study
}

// A degreeMarcher marches the degrees of a plan, for one goroutine.
type degreeMarcher struct {
	*marchPlan
	workers    workerPool
	discretise discretiser
	drives     map[int]drive // by part
}

func (plan *marchPlan) marcher(workers workerPool, d discretiser) *degreeMarcher {
	return &degreeMarcher{plan, workers, d, map[int]drive{}}
}

// forcings returns those of the channels of degree n.
func (d *degreeMarcher) forcings(memory *scratch, n int) (list []segment, err error) {
	for k, channel := range d.problem.ofDegree(n) {
		p := d.problem.parts[k]
		if p.coupling.harmonic() {
			list = append(list, d.inputs[k][channel-p.offset])
			continue
		}
		if d.drives[k] == nil {
			d.drives[k] = newDrive(p.coupling, d.form, d.exterior, d.surface)
		}
		f, err := filtered(d.workers, memory, d.drives[k](memory, n), d.inputs[k][0], d.timeline.count+lookAhead)
		if err != nil {
			return nil, err
		}
		list = append(list, f)
	}
	return list, nil
}

// patternPeaks returns the most that each channel's pattern of degree n is anywhere.
func patternPeaks(l layout, n int) (peaks []float64) {
	for k := range l.ofDegree(n) {
		size := 1.0
		if l.parts[k].coupling.harmonic() {
			size = math.Sqrt(float64(2*n+1) / (4 * math.Pi))
		}
		peaks = append(peaks, size)
	}
	return peaks
}

// forcingWeight returns the size of a forcing of degree n beside the incident wave's potential
// or velocity, whichever makes it larger.
func forcingWeight(s *scene, n int, size float64) float64 {
	return size / min(s.peaks.velocity, float64(n+1))
}

// negligibleWeight returns the weight below which a degree is not marched. A resonance builds
// up over a long pulse, so that is lower than where the degrees end.
func negligibleWeight(tolerance float64) float64 { return degreeLevel(tolerance) / 1000 }

// march solves degree n. tick counts the steps of every channel.
func (d *degreeMarcher) march(n int, tick tick) (solved marchedDegree, err error) {
	memory := borrowScratch()
	defer memory.release()
	forcings, err := d.forcings(memory, n)
	if err != nil {
		return solved, err
	}
	size, patterns, count := 0.0, patternPeaks(d.problem.layout, n), d.timeline.count
	for i, f := range forcings {
		size += patterns[i] * peak(f.samples)
	}
	weight := forcingWeight(d.problem.scene, n, size)
	if weight < negligibleWeight(d.problem.tolerance) && !d.studied {
		return solved, nil
	}
	target := eliminationTarget(weight, float64(count))
	s, err := d.discretise(memory, n, target)
	if err != nil {
		return solved, err
	}
	peaks, life, dead := memory.floats(len(s.unknowns)), 0, true
	for i, f := range forcings {
		c, err := s.march(memory, f, count, target, tick)
		if err = cmp.Or(err, d.workers.ctx.Err()); err != nil {
			return solved, err
		}
		for k, on := range s.unknowns {
			peaks[k] += patterns[i] * c.peaks[on]
		}
		solved.channels, life, dead = append(solved.channels, c), max(life, len(c.traces[s.unknowns[0]].samples)), dead && c.dead
	}
	d.addPrescribed(n, solved.channels)
	if s.unbounded {
		solved.doubt = traceErrors{traceC: size, traceD: size, traceIncoming: size}
	} else if !d.studied {
		solved.doubt, _, err = s.sensitivity(memory, peaks, size, life, dead, func(int) error { return d.workers.ctx.Err() })
	}
	return solved, err
}

// addPrescribed gives the channels of degree n the traces that surface sources prescribe.
func (plan *marchPlan) addPrescribed(n int, channels []marchedChannel) {
	i := 0
	for k := range plan.problem.ofDegree(n) {
		if c := plan.problem.parts[k].coupling; c.kind == surfaceCoupling {
			pulse := plan.inputs[k][0]
			channels[i].traces[c.on] = segment{pulse.from, filter{0, pulse.samples}.scaled(nil, c.strength*c.strengths[n]).coef}
		}
		i++
	}
}

// marchDegrees solves the listed degrees into their places, with the schemes that
// newDiscretiser makes.
func (plan *marchPlan) marchDegrees(workers workerPool, newDiscretiser func() discretiser, degrees []int, into []marchedDegree, progress *progressMeter) error {
	marchers := make([]*degreeMarcher, min(workers.size, len(degrees)))
	return workers.each(len(degrees), func(worker, i int) (err error) {
		if marchers[worker] == nil {
			marchers[worker] = plan.marcher(workers.alone(), newDiscretiser())
		}
		n := degrees[i]
		left := float64(len(patternPeaks(plan.problem.layout, n))) * float64(plan.timeline.count)
		into[n], err = marchers[worker].march(n, func(steps int) error {
			done := min(float64(steps), left)
			left -= done
			return cmp.Or(progress.add(done), workers.ctx.Err())
		})
		if err != nil {
			return err
		}
		return progress.add(left)
	})
}

// marchCost returns what marching a problem takes, for so many steps of the given length.
func marchCost(p *problem, step, count float64) cost {
	taps, unknowns, m := crossingSteps(p.body, step)+4*storeHalf, 1, 3.0 // m traces are stored
	b, plain := p.body.(retardedBody)
	if plain {
		list, _ := b.conditions(1)
		unknowns, m = len(list), float64(len(list))
	}
	c := cost{held: count * (m*float64(p.channels) + float64(len(p.parts))), scratch: count + 8*blockSteps*(taps+float64(p.degrees))}
	c.work = count * float64(p.channels+p.degrees) * (recurrenceCost(unknowns, taps) + m*maxElimination/2)
	for _, part := range p.parts {
		if part.coupling.kind == receivedCoupling {
			continue
		}
		samples := min(count, part.signal.length/(p.transit*step)+taps)
		if part.signal.rest != 0 {
			samples = count
		}
		if part.coupling.kind == surfaceCoupling {
			c.held += samples * float64(part.count)
		}
		c.held += samples * float64(part.signals()) * 2.5
		c.scratch += samples + 16*(taps+float64(p.degrees))
		c.work += float64(part.count) * (samples*min(taps, partitionCost(taps)) + 4*blockSteps*(taps+float64(p.degrees)))
	}
	if !plain {
		more := condensationCost(p.body.layering(), p.degrees, step, count, p.tolerance)
		c = cost{c.work + 2*more.work + 4*count*float64(p.channels)*partitionCost(count), c.held + more.held, c.scratch + more.scratch + 16*count}
	}
	return c
}

func (plan *marchPlan) cost() cost {
	return marchCost(plan.problem, plan.timeline.step, float64(plan.timeline.count))
}

func newMarchPlan(workers workerPool, p *problem, t timeline, form Equations) (*marchPlan, error) {
	plan := marchPlan{problem: p, timeline: t, form: form}.withSpareNodes(0)
	t.count += lookAhead + storeHalf
	for _, part := range p.parts {
		input, err := recordInput(workers, p, t, part, forcingOf(form))
		if err != nil {
			return nil, err
		}
		plan.inputs = append(plan.inputs, input)
	}
	return plan, nil
}
