package tdmie

import (
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/spatial/r3"
)

// A modalSource is a caller's wave, with a channel for each real harmonic.
type modalSource struct {
	setting
	harmonicChannels
	declaration declaration
	call        func(r3.Vec, float64) (float64, r3.Vec)
	waveform    *waveform
	measured    amplitudes
	sizes       []float64 // by degree: a bound on its share of the wave
}

// at calls the caller's function, under a guard further up.
func (m *modalSource) at(x r3.Vec, t float64) (float64, r3.Vec, error) {
	potential, gradient := m.call(x, t)
	if !finite(potential) || !finiteVec(gradient) {
		return 0, r3.Vec{}, fault(ErrCallback, m.declaration.name+".Field", fmt.Sprintf("%g, %+v", potential, gradient),
			fmt.Sprintf("at x = %+v and t = %g; return finite values", x, t))
	}
	return potential, gradient, nil
}

func (m *modalSource) peaks(*signal) amplitudes { return m.measured }
func (*modalSource) delay(r3.Vec) float64       { return 0 }

func (m *modalSource) degrees(level float64, _ amplitudes, _ []spectralLine) (float64, Error) {
	count := len(m.sizes)
	for count > leastDegrees && m.sizes[count-1] < level {
		count--
	}
	return float64(count), tooLarge(m.radius, 2*math.Pi*m.declaration.top*m.transit)
}

// travel returns the time within which a wave at a point passes the sphere.
func (m *modalSource) travel(point r3.Vec) float64 {
	return (r3.Norm(r3.Sub(point, m.center)) + m.radius) / m.exterior.Speed
}

// scale returns the peak on the sphere of an observable's value and gradient terms.
func (m *modalSource) scale(o observable) float64 {
	return math.Abs(o.value)*m.measured.potential + r3.Norm(o.along)*m.measured.velocity/m.radius
}

// read returns an observable's value and gradient terms at a point, at so many instants.
// It refuses a wave that is plainly there when the declaration rules that out.
func (m *modalSource) read(count int, o observable, point r3.Vec, time func(j int) float64) ([]float64, error) {
	values, d, travel := make([]float64, count), m.declaration, m.travel(point)
	var stray, when float64
	err := guard(d.name+".Field", func() error {
		for j := range values {
			t := time(j)
			potential, gradient, err := m.at(point, t)
			if err != nil {
				return err
			}
			values[j] = o.value*potential + r3.Dot(o.along, gradient)
			if (t < d.start-travel || t > d.end+travel) && math.Abs(values[j]) > stray {
				stray, when = math.Abs(values[j]), t
			}
		}
		return nil
	})
	if err == nil && stray > mainContent*max(m.scale(o), peak(values)) {
		err = d.missed(when)
	}
	return values, err
}

func (m *modalSource) field(dst []float64, _ *signal, o observable, point r3.Vec, times []float64, shift float64) error {
	if o.rate == 0 {
		values, err := m.read(len(dst), o, point, func(j int) float64 { return times[j] + shift })
		addScaled(dst, 1, values)
		return err
	}
	// Pressure: differentiate the potential, sampled around each run of instants.
	band := max(2*math.Pi*m.declaration.top, m.waveform.ladder[0].cutoff(bandShare*m.tolerance))
	step := math.Pi / (storeOversampling * band)
	for from := 0; from < len(times); {
		to := from + 1
		for to < len(times) && times[to]-times[to-1] < 2*storeHalf*step {
			to++
		}
		start := times[from]
		values, err := m.read(int((times[to-1]-start)/step)+2*storeHalf+1, observable{value: 1}, point,
			func(j int) float64 { return start + shift + float64(j-storeHalf)*step })
		if err != nil {
			return err
		}
		storeStencils()[1].resample([][]float64{dst[from:to]}, [][]float64{values}, o.rate/step, -storeHalf,
			func(j int) float64 { return (times[from+j] - start) / step })
		from = to
	}
	return nil
}

// phasor integrates over the time for which the wave can be at the point. A
// wave without sources between there and the sphere passes within the travel
// time of it, and the ends are checked in case it does not.
func (m *modalSource) phasor(o observable, point r3.Vec, omega float64) (complex128, error) {
	d, band := m.declaration, m.waveform.ladder[0].cutoff(epsilon)
	if omega > band {
		return 0, nil
	}
	travel, step := m.travel(point), min(1/d.rate(), math.Pi/band)
	count := (d.end - d.start + 2*travel) / step
	if count > maxPulseSamples {
		return 0, fault(ErrLimit, "points", point, "is too far away to take a Wave's Fourier transform there; ask for Scattered")
	}
	time := func(j int) float64 { return d.start - travel + float64(j)*step }
	factor := complex(step, 0)
	if o.rate != 0 {
		o, factor = observable{value: 1}, complex(0, omega*o.rate*step)
	}
	values, err := m.read(int(count)+1, o, point, time)
	if err != nil {
		return 0, err
	}
	if max(math.Abs(values[0]), math.Abs(values[len(values)-1])) > m.tolerance*max(m.scale(o), peak(values)) {
		return 0, invalid(d.name+".End", d.end, fmt.Sprintf("the wave outlasts it at %+v; widen Start and End", point))
	}
	var sum complex128
	for j, v := range values {
		sum += cmplx.Rect(v, -omega*time(j))
	}
	return sum * factor, nil
}
