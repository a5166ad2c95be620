package tdmie

import (
	"math"
	"slices"
)

// A signal is one or more band-limited functions of time, in the caller's units. It is
// what a method is given to solve.
type signal struct {
	start, length  float64
	peak, peakRate float64 // of g and g′
	isIntegral     bool    // whether its derivative is the better known
	rest           float64 // the value that it keeps after its length

	// cutoff returns the angular frequency beyond which the spectrum makes up less than
	// the given fraction of the peak, in g and in its derivatives alike.
	cutoff func(level float64) float64
	// add adds to out[i][j] scale times function i, or its derivative if order is 1, at
	// the time since(j) after the start.
	add func(out [][]float64, order int, scale float64, since func(j int) float64)
	// laplace, if there is a closed form, returns ∫g·exp(−su) du, where u is the time
	// from the signal's middle and s lies to the right of the imaginary axis.
	laplace func(s complex128) complex128

	// The rest is set only for a signal that is made of samples.
	samples [][]float64
	band    float64    // the angular frequency beyond which it holds nothing
	omitted []omission // what the caller's pulse holds beside it, ascending
	// mainBand returns the angular frequency beyond which lies mainContent of the peak.
	mainBand func() float64
	// edge returns the magnitude of edgeFilter on the signal, at its Nyquist rate.
	edge func() envelope
}

// An envelope is the magnitude of a function over time: element j covers the spacing that
// begins at start + j·spacing.
type envelope struct {
	start, spacing float64
	peaks          []float64
}

// envelopeSamples is how many samples one element of an omission's envelope covers.
const envelopeSamples = 16

// include makes the envelope cover a value at an instant, or else at its nearer end.
func (e envelope) include(t, value float64) {
	j := int(min(max((t-e.start)/e.spacing, 0), float64(len(e.peaks)-1)))
	e.peaks[j] = max(e.peaks[j], math.Abs(value))
}

// near returns the peak within so many elements of an instant.
func (e envelope) near(t float64, reach int) float64 {
	j := int(min(max((t-e.start)/e.spacing, 0), float64(len(e.peaks)-1)))
	return peak(e.peaks[max(j-reach, 0):min(j+reach+1, len(e.peaks))])
}

// An omission is a part of a pulse that a signal leaves out: its highest angular frequency, its
// peak, and where in time it lies.
type omission struct {
	spectralLine
	where envelope
}

func newOmission(frequency float64, where envelope) omission {
	return omission{spectralLine{frequency, peak(where.peaks)}, where}
}

// besideEdge returns the largest ratio of an omission to the signal's edge at the same time,
// wherever it exceeds a floor.
func (g *signal) besideEdge(o omission, floor float64) (ratio float64) {
	edge := g.edge()
	for j, size := range o.where.peaks {
		if size > floor {
			ratio = max(ratio, size/max(edge.near(o.where.start+(float64(j)+0.5)*o.where.spacing, envelopeSamples/2), faintest*g.peak))
		}
	}
	return ratio
}

// mainContent is the fraction of a function's peak that may lie beyond its declared band.
// A Gaussian's Bandwidth ends at the same level.
const mainContent = 0.01

// faintest is the fraction of a pulse's peak below which nothing can show, even in a pressure at
// a million times the main frequency.
const faintest = 1e-20

// mainFrequency returns the angular frequency of the sine that has the signal's peaks.
func (g *signal) mainFrequency() float64 {
	if g.peak == 0 || g.peakRate == 0 {
		return 1 / g.length
	}
	return g.peakRate / g.peak
}

// uncertainty returns by how much the signal's spectrum, per unit of length, may miss the
// pulse's. A corner, which is what samples miss, takes up a small part of the length.
func (g *signal) uncertainty() float64 {
	u := epsilon * g.peak
	for _, line := range g.omitted {
		u += line.amplitude * min(1, 2*math.Pi/(line.frequency*g.length))
	}
	return u
}

// sameSamples reports whether two signals are made of the same samples.
func (g *signal) sameSamples(other *signal) bool {
	return g.samples != nil && g.start == other.start && g.length == other.length && slices.EqualFunc(g.samples, other.samples, slices.Equal)
}

// edgeFilter is the difference of order 24, whose response is sin²⁴(θ/2). On samples at
// the Nyquist rate it keeps the top quarter of the band, and 1e-10 of the bottom quarter.
var edgeFilter = func() filter {
	f := identityFilter()
	for range 12 {
		f = f.then(nil, filter{-1, []float64{-0.25, 0.5, -0.25}})
	}
	return f
}()

// blankEdge returns an envelope of zeros for the signal's edge.
func (g *signal) blankEdge() envelope {
	spacing := math.Pi / g.band
	return envelope{g.start, spacing, make([]float64, int(g.length/spacing)+1)}
}

// includeEdges makes the envelope cover edgeFilter on so many functions, which add samples at
// the given times from the envelope's start.
func (e envelope) includeEdges(functions int, add func(out [][]float64, since func(j int) float64)) {
	half := edgeFilter.last()
	values, high := newMatrix(functions, len(e.peaks)+2*half).split(), make([]float64, len(e.peaks))
	add(values, func(j int) float64 { return float64(j-half) * e.spacing })
	for _, row := range values {
		clear(high)
		edgeFilter.apply(high, row, half)
		for j, v := range high {
			e.peaks[j] = max(e.peaks[j], math.Abs(v))
		}
	}
}

// A ladder is a pulse at one or more bandwidths, the widest first. A smooth pulse has one
// rung, which omits nothing. A pulse with corners or noise has no edge to its spectrum, so
// the band that it needs depends on what is read: each rung has 1/√2 of the band before.
type ladder []*signal

// at returns the narrowest rung with at least the given band, or else the widest.
func (l ladder) at(band float64) *signal {
	for _, rung := range slices.Backward(l) {
		if rung.band >= band {
			return rung
		}
	}
	return l[0]
}

// safe returns the narrowest rung whose omissions leave the response its margin, or else the widest.
func (l ladder) safe(tolerance float64) *signal {
	for _, rung := range slices.Backward(l) {
		lost := 0.0
		for _, o := range rung.omitted {
			lost += o.amplitude
		}
		if responseMargin*lost <= pulseShare*tolerance*rung.peak {
			return rung
		}
	}
	return l[0]
}
