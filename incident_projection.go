package tdmie

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// maxWaveRefinement bounds the samples of a Wave, as a multiple of those declared. A finer
	// rate would call for more degrees in proportion.
	maxWaveRefinement = 8
	// callCost is the multiply-adds that a call of the caller's Field is taken to equal.
	callCost = 1000
)

// project records the wave on ever more degrees until they reproduce it, and then
// checks that it is a wave.
func (m *modalSource) project() error {
	d := m.declaration
	witnesses, err := m.sampleWitnesses()
	if err != nil {
		return err
	}
	ka, samples := 2*math.Pi*d.top*m.transit, len(witnesses.rows[0])
	for count := degreesAt(ka, 0, 1e-4) + 3; ; count = min(math.Ceil(1.4*count), maxWaveDegrees) {
		if count > maxWaveDegrees {
			return fault(ErrLimit, d.name+".MaxFrequency", d.top, fmt.Sprintf(
				"needs %.0f degrees, and the limit for a Wave is %d; %s", count, maxWaveDegrees, tooLarge(m.radius, ka).Advice))
		}
		values := 2 * count * count * float64(samples)
		if err := checkSize(d.name+".End", d.end, values+4*count*float64(samples), callCost*values,
			"narrow Start and End, lower MaxFrequency, or keep the wave's sources further from the sphere"); err != nil {
			return err
		}
		channels, err := harmonicTransform(int(count), 2*samples, func(dst []float64, direction r3.Vec) error {
			return m.record(dst, direction, witnesses.rate)
		})
		if err != nil {
			return err
		}
		traces, miss, err := m.spotCheck(channels, witnesses.rate)
		if err != nil {
			return err
		}
		rows := matrixOf(channels.Data, 2*channels.Rows, samples).split()
		m.measure(rows)
		if max(miss, 10*peak(m.sizes[len(m.sizes)-2:])) <= max(projectionShare*m.tolerance, 200*count*epsilon) {
			return m.accept(witnesses, rows, traces)
		}
		if count == maxWaveDegrees {
			return fault(ErrLimit, d.name+".Field", "func", fmt.Sprintf(
				"%d degrees still miss it by %.2g of its peak; keep its sources further from the sphere, or loosen Tolerance", maxWaveDegrees, miss))
		}
	}
}

// sampleWitnesses finds the rate that the potential needs, in a few directions.
func (m *modalSource) sampleWitnesses() (sampling, error) {
	d := m.declaration
	var functions []function
	for _, direction := range spreadDirections() {
		x := m.onSurface(direction)
		functions = append(functions, function{name: d.name + ".Field", start: d.start, end: d.end, at: func(t float64) float64 {
			potential, _ := m.call(x, t)
			return potential
		}})
	}
	found, err := sampleFunctions(functions, d.rate())
	if err != nil {
		return found, err
	}
	if found.miss > found.roundingLevel(found.peak, found.peakRate) && !found.harmless(m.tolerance) {
		found, err = found.refined(functions, refinement{most: maxWaveRefinement * len(found.rows[0])}, m.tolerance)
	}
	if err == nil && found.miss > mainContent*found.peak { // no peak elsewhere on the sphere will excuse this
		err = d.verify(found, m.tolerance)
	}
	return found, err
}

// record fills dst with the samples of the potential in one direction and then with those of
// its derivative per radius, and keeps track of the peaks.
func (m *modalSource) record(dst []float64, direction r3.Vec, rate float64) error {
	value, slope := dst[:len(dst)/2], dst[len(dst)/2:]
	p, d, x := &m.measured, m.declaration, m.onSurface(direction)
	for k := range value {
		potential, gradient, err := m.at(x, min(d.start+float64(k)/rate, d.end))
		if err != nil {
			return err
		}
		value[k], slope[k] = potential, m.radius*r3.Dot(gradient, direction)
		p.velocity = max(p.velocity, m.radius*max(math.Abs(gradient.X), math.Abs(gradient.Y), math.Abs(gradient.Z)))
	}
	p.potential, p.rate = max(p.potential, peak(value)), max(p.rate, peakStep(value)*rate*m.transit)
	return checkOptional("peak of "+d.name+".Field", p.potential)
}

// relative returns the larger of a potential and a velocity, each as a fraction
// of the wave's peak.
func (m *modalSource) relative(potential, velocity float64) float64 {
	const tiny = 1e-300
	return max(potential/max(m.measured.potential, tiny), velocity/max(m.measured.velocity, tiny))
}

// spotCheck returns the wave's traces in some directions off the grid, and by how much the
// projection misses them.
func (m *modalSource) spotCheck(channels matrix, rate float64) (traces [][]float64, miss float64, err error) {
	weights, half := make([]float64, channels.Rows), channels.Cols/2
	for _, direction := range spreadDirections() {
		exact, residual := make([]float64, channels.Cols), make([]float64, channels.Cols)
		if err := m.record(exact, direction, rate); err != nil {
			return nil, 0, err
		}
		realHarmonics(weights, direction, nil)
		accumulate(residual, weights, channels.Data, channels.Stride)
		addScaled(residual, -1, exact)
		traces, miss = append(traces, exact[:half], exact[half:]), max(miss, m.relative(peak(residual[:half]), peak(residual[half:])))
	}
	return traces, miss, nil
}

func (m *modalSource) measure(rows [][]float64) {
	m.sizes = m.sizes[:0]
	for n := 0; 2*n*n < len(rows); n++ {
		m.sizes = append(m.sizes, m.relative(
			degreeBound(n, func(channel int) float64 { return peak(rows[2*channel]) }),
			degreeBound(n, func(channel int) float64 { return peak(rows[2*channel+1]) })))
	}
}

// accept makes the channels the waveform. The traces follow them, so that the band is also
// judged on values of the wave itself, in which the channels add up.
func (m *modalSource) accept(found sampling, rows, traces [][]float64) (err error) {
	found.rows, found.stride = slices.Concat(rows, traces), 2
	found.peak, found.peakRate = m.measured.potential, m.measured.rate/m.transit
	if m.waveform, err = m.declaration.waveform(found, true, m.tolerance); err != nil {
		return err
	}
	return m.checkEquation(rows, found.rate)
}

// checkEquation applies Kirchhoff's formula to the wave's own traces. They radiate
// nothing exactly if the wave equation holds throughout the sphere.
func (m *modalSource) checkEquation(rows [][]float64, rate float64) error {
	kirchhoff := newPropagationRule(len(m.sizes), 1, 1/(rate*m.transit), 2).propagator(1, exteriorIntegrands(1, scalar))
	radiated := make([]float64, len(rows[0]))
	for n := range m.sizes {
		onValue, onSlope := kirchhoff.taps(n, 0), kirchhoff.taps(n, 1)
		size := degreeBound(n, func(channel int) float64 {
			clear(radiated)
			onValue.apply(radiated, rows[2*channel], 0)
			onSlope.apply(radiated, rows[2*channel+1], 0)
			return peak(radiated)
		})
		if size = m.relative(size, 0); size > max(m.tolerance, tightestMarch) {
			return invalid(m.declaration.name+".Field", "func", fmt.Sprintf(
				"misses the wave equation by %.2g of its peak, in degree %d; check its gradient, that it travels at Exterior.Speed, "+
					"and that it has no source in the sphere, or loosen Tolerance", size, n))
		}
	}
	return nil
}
