package tdmie

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/spatial/r3"
)

// A transientView is a transient at some instants.
type transientView struct {
	problem   *problem
	transient sphereTransient // nil if the window ends before the wave arrives
	waves     []*wave         // the problem's, followed as far as the points need
	times     instants
	retarded  bool // whether the incident wave at the distance r is read r/v later
}

// viewOf returns the view of sphere i in a problem's solution, which may be nil.
func viewOf(p *problem, t transient, i int, times instants) transientView {
	v := transientView{problem: p, times: times}
	if t != nil {
		v.problem, v.transient = t.sphere(i)
	} else if p.members != nil {
		v.problem = p.members[i]
	}
	return v
}

func (v transientView) width() int { return v.times.count }

func (v transientView) joinsComponents() bool {
	_, series := v.transient.(*seriesTransient)
	return series
}

func (v transientView) share(workers workerPool) error {
	if series, ok := v.transient.(interface{ keepTerms(workerPool) error }); ok {
		return series.keepTerms(workers)
	}
	return nil
}

func (v transientView) cost(at shell, rows int) cost {
	if v.transient == nil || at.region == nowhere {
		return cost{}
	}
	return v.transient.cost(at, rows, v.times.count)
}

func (v transientView) sample(workers workerPool, at shell, weights, out [][]float64) error {
	p := v.problem
	if at.region == inside {
		if err := p.body.checkInterior(p.setting); err != nil {
			return err
		}
	}
	rate := 1 / p.transit
	silent := sort.Search(v.times.count, func(j int) bool { return (v.times.at(j)-p.epoch)*rate-at.delay > p.start })
	if v.transient == nil || silent == v.times.count {
		return nil
	}
	heard, epoch := v.times.slice(silent, v.times.count), p.epoch
	return v.transient.sample(workers, at, weights, columns(out, silent, v.times.count), func(j int) float64 { return (heard.at(j)-epoch)*rate - at.delay })
}

func (v transientView) addIncident(workers workerPool, dst []float64, i int, o observable, point r3.Vec) error {
	shift := 0.0
	if v.retarded {
		shift = r3.Norm(point) / v.problem.exterior.Speed
	}
	w, first, end := v.waves[i], 0, len(dst)
	if g := w.widest(); !w.callsBack() && g.rest == 0 && end > blockSteps { // the wave is there only while its signal lasts
		start := g.start + w.delay(point) - shift
		margin := g.length/2 + slack*math.Abs(start)
		first = sort.Search(end-1, func(j int) bool { return v.times.at(j) >= start-margin })
		end = max(sort.Search(end, func(j int) bool { return v.times.at(j) > start+g.length+margin }), first+1)
	}
	return workers.inRuns(end-first, func(from, to int) error {
		return w.field(dst[first+from:first+to], w.widest(), o, point, v.times.slice(first+from, first+to).values(), shift)
	})
}

// A steadyView is a steady state as its real and its imaginary part.
type steadyView struct{ state *steadyState }

func (steadyView) width() int { return 2 }

func (steadyView) joinsComponents() bool { return true }

func (steadyView) share(workerPool) error { return nil }

func (v steadyView) cost(_ shell, rows int) cost {
	channels := float64(v.state.channels)
	return cost{work: (termCost + 2*float64(rows)) * channels, held: cachedValues * channels, scratch: termValues * channels}
}

func (v steadyView) sample(_ workerPool, at shell, weights, out [][]float64) error {
	v.state.sample(at, weights, out)
	return nil
}

func (v steadyView) addIncident(_ workerPool, dst []float64, i int, o observable, point r3.Vec) error {
	value, err := v.state.waves[i].phasor(o, point, v.state.omega)
	value *= v.state.weights[i]
	dst[0] += real(value)
	dst[1] += imag(value)
	return err
}
