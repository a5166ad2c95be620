package tdmie

import (
	"errors"
	"fmt"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// clusterPasses find the forcing F of every sphere of a cluster over the whole window:
//
//	F = F₀ + M·F,
//
// where F₀ is the incident waves', and M marches each sphere and carries its traces to the others. They keep the
// defect, F₀ + M·F − F. Each step moves a part of that into F, and adds its echoes to the defect.
type clusterPasses struct {
	workers   workerPool
	problem   *problem
	frame     *clusterFrame
	count     int
	schemes   [][]*scheme    // by sphere and degree
	exchanges [][2]*exchange // by pair and receiving side
	progress  *progressMeter

	forcing, defect []harmonicSignals
	target          float64 // of the defect, beside the incident wave
	reported        float64 // as progress
}

// passMargin steps are marched beyond the window, over which the echoes fade out. Then they hold no jump, which
// would leak backwards from pass to pass.
const passMargin = 3 * blockSteps

// echoLowPass keeps the band and removes what the passes could build up beyond it.
var echoLowPass = sync.OnceValue(func() filter { return lowPassKernel.stretched(storeOversampling * 2 * lowPassFlat / (1 + lowPassFlat)) })

// maxPasses bounds them. Soft and rigid spheres take 5 to 30.
const maxPasses = 100

// size returns the largest weight that the defect has anywhere, with its channels added in quadrature.
func (c *clusterPasses) size() (largest float64) {
	for i, defect := range c.defect {
		sum := 0.0
		for k, x := range defect {
			sum = math.Hypot(sum, c.weight(i, k, peak(x)))
		}
		largest = max(largest, sum)
	}
	return largest
}

// weight returns that of a forcing in channel k of sphere i.
func (c *clusterPasses) weight(i, k int, size float64) float64 {
	n := degreeOf(k)
	return forcingWeight(c.problem.spheres[i], n, size*math.Sqrt(float64(2*n+1)/(4*math.Pi)))
}

// negligible returns the size of a forcing of sphere i that may be dropped. There are as many as the cube of
// the degrees, of either sign.
func (c *clusterPasses) negligible(i int) float64 {
	return c.target * min(c.problem.spheres[i].peaks.velocity, 1) / float64(30*c.problem.degrees)
}

// respond returns the traces c and d of sphere i for a forcing.
func (c *clusterPasses) respond(i int, forcing harmonicSignals) (traces [2]harmonicSignals, err error) {
	traces = [2]harmonicSignals{make(harmonicSignals, len(forcing)), make(harmonicSignals, len(forcing))}
	return traces, c.workers.each(len(forcing), func(_, k int) error {
		if forcing[k] == nil {
			return nil
		}
		memory := borrowScratch()
		defer memory.release()
		marched, err := c.schemes[i][degreeOf(k)].march(memory, segment{0, forcing[k]}, c.count, 0, func(int) error { return c.workers.ctx.Err() })
		for on := range traces {
			if x := marched.traces[on].samples; x != nil {
				copy(traces[on].row(k, c.count), x)
			}
		}
		return err
	})
}

// echo adds to each other sphere's signals, as far as they have degrees, the echo of a forcing of sphere i. It drops
// the negligible parts if prune is set.
func (c *clusterPasses) echo(to []harmonicSignals, i int, forcing harmonicSignals, prune bool) error {
	traces, err := c.respond(i, forcing)
	for k := 0; k < len(c.frame.pairs) && err == nil; k++ {
		p := &c.frame.pairs[k]
		for side, j := range p.spheres {
			if p.spheres[1-side] == i {
				negligible := 0.0
				if prune {
					negligible = c.negligible(j)
				}
				err = c.send(to[j], traces, p, c.exchanges[k][side], negligible)
			}
		}
	}
	return err
}

func (c *clusterPasses) send(to harmonicSignals, traces [2]harmonicSignals, p *spherePair, x *exchange, negligible float64) (err error) {
	for on := range traces {
		if traces[on], err = traces[on].turned(c.workers, p.rotation, true, x.degrees[1]); err != nil {
			return err
		}
	}
	heard, err := x.carry(c.workers, traces, degreeOf(len(to)), c.count, negligible)
	if err != nil {
		return err
	}
	if heard, err = heard.turned(c.workers, p.rotation, false, x.degrees[0]); err != nil {
		return err
	}
	fade := echoFade()
	return c.workers.each(len(heard), func(_, k int) error {
		if y := heard[k]; y != nil {
			floats.Mul(y[len(y)-len(fade):], fade)
			echoLowPass().apply(to.row(k, c.count), y, 0)
		}
		return nil
	})
}

// echoFade falls from 1 to 0 within rounding, over the later two thirds of the margin.
var echoFade = sync.OnceValue(func() []float64 {
	fade := make([]float64, 2*passMargin/3)
	for j := range fade {
		fade[j] = math.Erfc(12*float64(j)/float64(len(fade))-6) / 2
	}
	return fade
})

// move takes a change of sphere i's forcing out of the defect.
func (c *clusterPasses) move(i int, change harmonicSignals) error {
	c.forcing[i].add(1, change)
	return c.echo(c.defect, i, change, true)
}

// pass moves each sphere's defect in turn, but for the channels that are negligible.
func (c *clusterPasses) pass() error {
	for i, defect := range c.defect {
		change := make(harmonicSignals, len(defect))
		for k, x := range defect {
			if peak(x) > c.negligible(i) {
				change[k], defect[k] = x, nil
			}
		}
		if err := c.move(i, change); err != nil {
			return err
		}
	}
	return nil
}

// Spheres that resonate make plain passes grow for as long as they ring. GMRES then solves their lowest degrees
// together before each pass, to a fraction of the defect, in as many degrees and iterations as it has memory for.
const (
	lowDegrees   = 4
	lowReduction = 1e-4
	lowValues    = 1 << 26
	lowSteps     = 500
)

func (c *clusterPasses) solveLowDegrees() error {
	degrees := lowDegrees
	for degrees > 1 && len(c.defect)*degrees*degrees*c.count > lowValues/lowSteps {
		degrees--
	}
	view := func(x []float64) []harmonicSignals {
		rows, all := matrixOf(x, len(x)/c.count, c.count).split(), make([]harmonicSignals, len(c.defect))
		for i := range all {
			all[i] = rows[i*degrees*degrees:][:min(degrees*degrees, len(c.defect[i]))]
		}
		return all
	}
	b := make([]float64, len(c.defect)*degrees*degrees*c.count)
	for i, own := range view(b) {
		own.add(1, c.defect[i])
	}
	target := lowReduction * floats.Norm(b, 2)
	x := make([]float64, len(b))
	residual, err := realVectors.gmres(x, b, func(dst, x []float64, _ float64) error {
		for i, own := range view(x) {
			if err := c.echo(view(dst), i, own.withoutZeros(), false); err != nil {
				return err
			}
		}
		return nil
	}, target, min(lowSteps, lowValues/len(b)))
	if err == nil && !(residual <= responseMargin*target) {
		return errStalled
	}
	for i := 0; err == nil && i < len(c.defect); i++ {
		change := view(x)[i].withoutZeros()
		c.defect[i].add(-1, change)
		err = c.move(i, change)
	}
	return err
}

var errStalled = errors.New("the passes have stalled")

// run makes passes, from the incident waves' forcing, until the defect is within the target.
func (c *clusterPasses) run(incident []harmonicSignals) error {
	err := c.converge(incident, false)
	if errors.Is(err, errStalled) {
		err = c.converge(incident, true)
	}
	if errors.Is(err, errStalled) {
		return fault(ErrAccuracy, "steps", c.problem.window.steps, fmt.Sprintf(
			"the spheres ring with each other for too long: passes over so many leave an error of %.1g; take fewer, or use Reference", c.size()))
	}
	return err
}

func (c *clusterPasses) converge(incident []harmonicSignals, together bool) error {
	c.forcing, c.defect = make([]harmonicSignals, len(incident)), make([]harmonicSignals, len(incident))
	for i, f := range incident {
		c.forcing[i], c.defect[i] = make(harmonicSignals, len(f)), make(harmonicSignals, len(f))
		c.defect[i].add(1, f)
	}
	const patience = 4 // passes within which the defect must halve
	sizes := []float64{c.size()}
	for size := sizes[0]; !(size <= c.target); {
		if len(sizes) > maxPasses || !(size < responseMargin*sizes[0]) || len(sizes) > patience && size > sizes[len(sizes)-1-patience]/2 {
			return errStalled
		}
		if together {
			if err := c.solveLowDegrees(); err != nil {
				return err
			}
		}
		if err := c.pass(); err != nil {
			return err
		}
		size = c.size()
		sizes = append(sizes, size)
		done := min(math.Log(sizes[0]/max(size, c.target))/math.Log(sizes[0]/c.target), 1)
		if err := c.progress.add(max(done*passWork-c.reported, 0)); err != nil {
			return err
		}
		c.reported = max(c.reported, done*passWork)
	}
	return nil
}

// passWork is the passes' share of a cluster's progress, of which each sphere's last march has the rest.
const passWork = 0.95
