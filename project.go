package tdmie

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// expand projects a Wave on ever more degrees until they reproduce it, and then
// checks that it is a wave.
func (w *projected) expand() error {
	ka := 2 * math.Pi * w.top * w.transit
	for count := degreesAt(ka, 0, 1e-4) + 3; ; count = min(math.Ceil(1.4*count), maxWaveDegrees) {
		if count > maxWaveDegrees {
			return fault(ErrLimit, w.name+".MaxFrequency", w.top, fmt.Sprintf(
				"needs %.0f degrees, and the limit for a Wave is %d; %s", count, maxWaveDegrees, tooLarge(w.radius, ka).Advice))
		}
		samples := float64(w.count())
		if err := checkSize(w.name+".End", w.end, 2*count*count*samples, 2e3*count*count*samples,
			"narrow Start and End, lower MaxFrequency, or keep the wave's sources further from the sphere"); err != nil {
			return err
		}
		rows, err := w.project(int(count))
		if err != nil {
			return err
		}
		miss, err := w.spotCheck(rows)
		if err != nil {
			return err
		}
		w.measure(rows)
		if max(miss/10, peak(w.sizes[len(w.sizes)-2:])) <= max(w.tolerance/100, count*20*epsilon) {
			w.arrives.signal = w.waveform(rows, w.arrives.potential/2)
			w.arrives.time = w.arrives.signal.start
			return w.checkEquation(rows)
		}
		if count == maxWaveDegrees {
			return fault(ErrLimit, w.name+".Field", "func", fmt.Sprintf(
				"%d degrees still miss it by %.2g of its peak; keep its sources further from the sphere, or loosen Tolerance", maxWaveDegrees, miss))
		}
	}
}

// trace samples the potential and its derivative per radius in one direction,
// and keeps track of the peaks.
func (w *projected) trace(value, slope []float64, direction r3.Vec) error {
	a, x, rate := &w.arrives, r3.Scale(w.radius, direction), w.rate()
	for k := range value {
		potential, gradient, err := w.at(x, min(w.start+float64(k)/rate, w.end))
		if err != nil {
			return err
		}
		value[k], slope[k] = potential, r3.Dot(gradient, x)
		a.velocity = max(a.velocity, w.radius*max(math.Abs(gradient.X), math.Abs(gradient.Y), math.Abs(gradient.Z)))
	}
	a.potential = max(a.potential, peak(value))
	return nil
}

// project returns the signals of all channels below a degree, by a spherical
// harmonic transform: Gauss rings in cos θ, and the trapezoidal rule around each.
// Time is the inner dimension, so both stages are matrix products.
func (w *projected) project(degrees int) ([][]float64, error) {
	heights, weights := gauss(degrees)
	around, width := 2*degrees, 2*w.count()
	channels, ring := table(degrees*degrees, width), table(around, width)
	turns := table(2*degrees, around) // row degrees+m: the azimuthal factor of order m
	for m := range degrees {
		for k := range around {
			norm := math.Sqrt(float64(min(m+1, 2)))
			turns[degrees-m][k] = norm * quarterCos(4*m*k+3*around, around)
			turns[degrees+m][k] = norm * quarterCos(4*m*k, around)
		}
	}
	column, sum := make([]float64, degrees), make([]float64, width)
	for i, z := range heights {
		a := angles{sin: math.Sqrt((1 - z) * (1 + z)), cos: z}
		for k, row := range ring {
			direction := r3.Vec{X: a.sin * quarterCos(4*k, around), Y: a.sin * quarterCos(4*k+3*around, around), Z: z}
			if err := w.trace(row[:width/2], row[width/2:], direction); err != nil {
				return nil, err
			}
		}
		for m := 1 - degrees; m < degrees; m++ {
			order, weight := max(m, -m), weights[i]*2*math.Pi/float64(around)
			if a.associated(column, order); order > 0 {
				weight *= a.sin
			}
			clear(sum)
			accumulate(sum, turns[degrees+m], flat(ring), width)
			for n := order; n < degrees; n++ {
				addScaled(channels[realIndex(n, m)], weight*column[n], sum)
			}
		}
	}
	return rowsOf(flat(channels), 2*len(channels), width/2), checkOptional("peak of "+w.name+".Field", w.arrives.potential)
}

// relative returns the larger of a potential and a velocity, each as a fraction
// of the wave's peak.
func (w *projected) relative(potential, velocity float64) float64 {
	const tiny = 1e-300
	return max(potential/max(w.arrives.potential, tiny), velocity/max(w.arrives.velocity, tiny))
}

// spots returns a dozen directions, spread evenly but on no grid.
func spots() []r3.Vec {
	directions := make([]r3.Vec, 12)
	for i := range directions {
		z := float64(2*i+1)/float64(len(directions)) - 1
		sin, cos := math.Sincos(2 * math.Pi * math.Phi * float64(i+1))
		directions[i] = r3.Vec{X: math.Sqrt(1-z*z) * cos, Y: math.Sqrt(1-z*z) * sin, Z: z}
	}
	return directions
}

// spotCheck verifies the declaration in some directions off the grid, and returns
// by how much the projection misses the wave there.
func (w *projected) spotCheck(rows [][]float64) (miss float64, err error) {
	weights := make([]float64, len(rows)/2)
	for _, direction := range spots() {
		traces := table(2, w.count())
		if err := w.trace(traces[0], traces[1], direction); err != nil {
			return 0, err
		}
		potential := func(t float64) float64 {
			value, _ := w.source(r3.Scale(w.radius, direction), t)
			return value
		}
		if err := w.verify(w.waveform(traces[:1], w.arrives.potential), w.name+".Field", potential, w.tolerance); err != nil {
			return 0, err
		}
		realHarmonics(weights, direction, nil)
		for k := range weights {
			weights[k] = -weights[k]
		}
		accumulate(flat(traces), weights, flat(rows), 2*w.count())
		miss = max(miss, w.relative(peak(traces[0]), peak(traces[1])))
	}
	return miss, nil
}

// bound returns how large a degree can be anywhere on the sphere, given the
// peak of each of its channels.
func bound(n int, peakOf func(channel int) float64) (size float64) {
	for channel := n * n; channel < (n+1)*(n+1); channel++ {
		size = math.Hypot(size, peakOf(channel))
	}
	return size * math.Sqrt(float64(2*n+1)/(4*math.Pi))
}

func (w *projected) measure(rows [][]float64) {
	w.sizes = w.sizes[:0]
	for n := 0; 2*n*n < len(rows); n++ {
		w.sizes = append(w.sizes, w.relative(
			bound(n, func(channel int) float64 { return peak(rows[2*channel]) }),
			bound(n, func(channel int) float64 { return peak(rows[2*channel+1]) })))
	}
}

// checkEquation applies Kirchhoff's formula to the wave's own traces. They radiate
// nothing exactly if the wave equation holds throughout the sphere.
func (w *projected) checkEquation(rows [][]float64) error {
	taps := newOptics(nil, len(w.sizes), 1/(w.rate()*w.transit)).filters(shell{region: outside, radius: 1})
	radiated := make([]float64, w.count())
	for n := range w.sizes {
		onC, onD := taps(n, traceC), taps(n, traceD)
		size := bound(n, func(channel int) float64 {
			clear(radiated)
			onC.apply(radiated, rows[2*channel], 0)
			onD.apply(radiated, rows[2*channel+1], 0)
			return peak(radiated)
		})
		if size = w.relative(size, 0); size > max(w.tolerance, 1e-12) {
			return invalid(w.name+".Field", "func", fmt.Sprintf(
				"misses the wave equation by %.2g of its peak, in degree %d; check its gradient, that it travels at Exterior.Speed, "+
					"and that it has no source in the sphere, or loosen Tolerance", size, n))
		}
	}
	return nil
}
