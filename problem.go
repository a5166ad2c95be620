package tdmie

import (
	"fmt"
	"math"
)

// A problem is what a method is given to solve: a scene over a window of time, with its
// bands and degrees chosen.
//
// Its clock counts transits from the epoch, which is the first arrival or else t = 0. A wave
// that came long before then costs the instants that are asked for no digits.
type problem struct {
	*scene
	layout
	window     window
	resolution resolution
	epoch      float64 // in the caller's units
	start, end float64 // of the solution; the end includes the far field's look ahead
	level      float64 // that the degrees keep

	// A cluster has a member for each sphere, on the same clock in its own transits, and the parts of them all.
	members []*problem
	coupled int // of a member: the degrees of all that it receives
}

// A window is the steps that the caller has asked for.
type window struct {
	steps int
	last  float64 // the last instant, in the caller's units
}

// edgeReach is how many samples at the Nyquist rate are solved beyond the window, where a
// pulse is not solved in full, so that what is left out can be judged up to the end.
const edgeReach = 48

// A resolution is how finely a scene is solved.
type resolution struct {
	band  float64 // the angular band that every pulse has, or else all of its own; 0 for the narrowest rungs
	gap   float64 // see expansion
	ahead float64 // the time beyond the window that is solved for spheres off the origin
}

// receiving returns a member with the layout of what it receives.
func (p problem) receiving() *problem {
	p.layout = receivingLayout(p.coupled)
	return &p
}

// duration returns the transits from the first arrival to the end. It is not positive if the
// window ends before any wave arrives.
func (p *problem) duration() float64 { return p.end - p.start }

// earliest returns the first instant at which any output can stir, in the caller's units. On the
// far field's clock that is up to a transit and the eccentricity before the arrival.
func (p *problem) earliest() float64 { return p.epoch + (p.start-1)*p.transit - p.eccentricity() }

// cutoff returns the ka beyond which every spectrum stays below level.
func (p *problem) cutoff(level float64) (ka float64) {
	for _, part := range p.parts {
		ka = max(ka, part.signal.cutoff(level)*p.transit)
	}
	return ka
}

// checkArrivals refuses a wave that arrives in the window, but so far from t = 0 that float64
// instants cannot resolve it, or after its declared end.
func (p *problem) checkArrivals() error {
	for _, part := range p.parts {
		if part.recurs != nil && *part.recurs < p.window.last+2*p.transit {
			return invalid(part.name+".End", "too early", fmt.Sprintf(
				"the wave is on the sphere again at t = %.6g, within reach of the steps; make End enclose that too, or take fewer steps", *part.recurs))
		}
		arrival, g := part.arrival(), part.signal
		periods := max(math.Abs(arrival), math.Abs(g.start)) * g.cutoff(p.tolerance) / (2 * math.Pi)
		if arrival < p.window.last+p.transit && periods > maxPeriods {
			return fault(ErrLimit, "Incident", fmt.Sprintf("a pulse that starts at t = %.3g and arrives at t = %.3g", g.start, arrival),
				fmt.Sprintf("that is %.3g periods from t = 0, and the limit is %g; move its Delay or Start nearer to 0, or the source nearer to the sphere",
					periods, maxPeriods))
		}
	}
	return nil
}

// checkCost refuses a solution that is too large, and says what makes it so.
func (p *problem) checkCost(c cost) error {
	values := c.held + c.scratch
	if values <= maxValues && c.work <= maxWork {
		return nil
	}
	band, fewer := p.cutoff(p.tolerance), ""
	if len(p.parts) > 1 {
		fewer = fmt.Sprintf("solve the %d waves in smaller Sums, ", len(p.parts))
	}
	return checkSize("steps", p.window.steps, values, c.work, fmt.Sprintf(
		"the solution runs from the wave's arrival at t = %.3g to t = %.3g, which is %.3g periods at ka = %.3g, in %d degrees: "+
			"%sreduce steps or TimeStep, move the pulse's Delay or Start nearer to 0, or check the units of Radius",
		p.epoch+p.start*p.transit, p.window.last, p.duration()*band/(2*math.Pi), band, p.degrees, fewer))
}

// A timeline is the instants (first + j)·step of a problem's clock, for j below count.
type timeline struct {
	step  float64
	first float64 // a whole number
	count int
}

// timeline returns so many instants from the first arrival on.
func (p *problem) timeline(step float64, count int) timeline {
	return timeline{step, math.Floor(p.start / step), count}
}

// span returns the first of the timeline's samples that a part's signal covers, how many it
// covers, and the time from the signal's start to each. A step covers them all, unlike its derivative.
func (p *problem) span(t timeline, of part, order int) (from, samples int, since func(j int) float64) {
	dt, count, arrival := t.step*p.transit, float64(t.count), of.arrival()-p.epoch
	first := min(max(math.Floor(arrival/dt)-t.first, 0), count)
	start := math.FMA(t.first+first, dt, -arrival)
	length := count - first
	if of.signal.rest == 0 || order > 0 {
		length = min(of.signal.length/dt+2, length)
	}
	return int(first), int(length), func(j int) float64 { return start + float64(j)*dt }
}

// record returns a part's signals, or their derivatives, on the timeline from a sample on.
func (p *problem) record(workers workerPool, t timeline, of part, order int, scale float64) (rows [][]float64, from int, err error) {
	from, samples, since := p.span(t, of, order)
	rows = newMatrix(of.signals(), samples).split()
	run := max(1<<14/len(rows), 1) // so many values take a few milliseconds
	return rows, from, workers.each((samples+run-1)/run, func(_, i int) error {
		of.signal.add(columns(rows, i*run, min((i+1)*run, samples)), order, scale/p.unit, func(j int) float64 { return since(i*run + j) })
		return nil
	})
}
