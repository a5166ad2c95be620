package tdmie

import (
	"math"
	"slices"
	"sync"
)

// AsPressure returns the pulse whose pressure is p: its potential is −∫p dt/ρ, where ρ is the
// exterior's density. A pressure with a mean leaves a step in the potential.
//
// [Solver.Mie] then replaces the pressure by exp(+jωt), and a [Stream] takes the pressure as its input.
func AsPressure(p Pulse) Pulse { return pressurePulse{p} }

type pressurePulse struct{ pressure Pulse }

func (p pressurePulse) waveform(field string, s setting) (*waveform, error) {
	w, err := waveformOf(p.pressure, field, s)
	if err != nil {
		return nil, err
	}
	if w.pressure != nil {
		return nil, invalid(field, "AsPressure of AsPressure", "it is a pressure already; apply AsPressure once")
	}
	return potentialOf(w, field, s)
}

// potentialOf returns the waveform of the potential that has a given pressure.
func potentialOf(pressure *waveform, field string, s setting) (*waveform, error) {
	g := pressure.ladder[0]
	if err := checkSize(field, "AsPressure", g.length*g.cutoff(epsilon), 0, "shorten the pulse"); err != nil {
		return nil, err
	}
	w := *pressure
	w.pressure, w.ladder = pressure, make(ladder, len(pressure.ladder))
	for i, rung := range slices.Backward(pressure.ladder) { // the narrowest is the quickest to measure
		w.ladder[i] = integrated(rung, -1/s.exterior.Density, w.ladder[len(w.ladder)-1], g.band)
	}
	if pressure.extend != nil {
		w.extend = func(t float64) (*waveform, error) {
			longer, err := pressure.extend(t)
			if err != nil {
				return nil, err
			}
			return potentialOf(longer, field, s)
		}
	}
	return &w, nil
}

// integrated returns factor times the integral of a signal. It takes its peak from another rung,
// if given one. Omissions beyond the band of the widest rung are aliases.
func integrated(p *signal, factor float64, like *signal, widest float64) *signal {
	g := &signal{start: p.start, length: p.length, peakRate: math.Abs(factor) * p.peak, cutoff: p.cutoff, band: p.band, isIntegral: true}
	integral := sync.OnceValue(func() runningIntegral { return newRunningIntegral(p, factor) })
	if like == nil {
		sums := integral().sums
		if g.peak, g.rest = peak(sums), sums[len(sums)-1]; math.Abs(g.rest) <= formulaRounding(g.peak, 0, 0) {
			g.rest = 0
		}
	} else {
		g.peak, g.rest = like.peak, like.rest
	}
	g.add = func(out [][]float64, order int, scale float64, since func(int) float64) {
		if order == 1 {
			p.add(out, 0, scale*factor, since)
		} else {
			integral().add(out, scale, since)
		}
	}
	if p.laplace != nil {
		g.laplace = func(s complex128) complex128 { return scaleBy(factor, p.laplace(s)/s) }
	}
	for _, o := range p.omitted {
		time := math.Sqrt2 / (lowPassFlat * o.frequency) // a radian of the lowest frequency in it
		if o.frequency > math.Sqrt2*widest*(1+slack) {
			time = 4 * math.Pi / o.frequency // an alias has all frequencies, but lasts one sample
		}
		where := o.where
		where.peaks = filter{0, where.peaks}.scaled(nil, math.Abs(factor)*time).coef
		g.omitted = append(g.omitted, newOmission(o.frequency, where))
	}
	g.edge = sync.OnceValue(func() envelope {
		e := g.blankEdge()
		e.includeEdges(1, func(out [][]float64, since func(int) float64) { g.add(out, 0, 1, since) })
		return e
	})
	return g
}

// A runningIntegral is the running sums of a signal's samples, times their spacing. Interpolating
// those with the mean of the APSWF over a step gives the integral.
type runningIntegral struct {
	sums    []float64 // they go on at the total, for twice the stencil's reach
	spacing float64
}

func newRunningIntegral(p *signal, factor float64) runningIntegral {
	r := runningIntegral{spacing: math.Pi / (storeOversampling * p.cutoff(epsilon))}
	r.sums = make([]float64, int(p.length/r.spacing)+2*storeHalf+5)
	p.add([][]float64{r.sums}, 0, factor*r.spacing, func(j int) float64 { return float64(j) * r.spacing })
	new(runningSum).replace(r.sums)
	return r
}

func (r runningIntegral) add(out [][]float64, scale float64, since func(int) float64) {
	end := float64(len(r.sums) - storeHalf - 2)
	storeAveraged().resample(out, [][]float64{r.sums}, scale, 0, func(j int) float64 { return min(since(j)/r.spacing, end) })
}
