package tdmie

import (
	"fmt"
	"math"
	"math/cmplx"
	"reflect"

	"gonum.org/v1/gonum/spatial/r3"
)

// An axial wave comes from a point, which for a plane wave is infinitely far
// away. It has one channel a degree, with the pattern Pₙ(axis·direction).
type axial struct {
	scales
	arrives        arrival
	name           string
	pulse          Pulse
	sharesPulse    bool    // with the first axial wave
	axis, position r3.Vec  // axis points at the source
	closeness      float64 // radius/distance
	strength       float64 // the amplitude at the centre, per unit of pulse
}

// appendWith completes the wave with its pulse, which takes the time lead to
// reach the sphere, and appends it.
func (w *axial) appendWith(waves []wave, p Pulse, lead float64) ([]wave, error) {
	signal, err := waveformOf(p, w.name+".Pulse", w.tolerance)
	if err != nil {
		return nil, err
	}
	first := firstAxial(waves)
	w.pulse, w.sharesPulse = p, first == nil || reflect.DeepEqual(first.pulse, p)
	nearest := w.strength / max(1-w.closeness, epsilon)
	w.arrives = arrival{
		signal: signal, lead: lead, time: signal.start + lead, potential: nearest * signal.peak,
		velocity: nearest * max(signal.peakRate*w.transit, signal.peak*w.closeness*nearest/w.strength),
	}
	return append(waves, w), nil
}

func firstAxial(waves []wave) *axial {
	for _, w := range waves {
		if a, ok := w.(*axial); ok {
			return a
		}
	}
	return nil
}

func (w *axial) arrival() *arrival { return &w.arrives }
func (*axial) channels(n int) int  { return n }
func (*axial) signals(int) int     { return 1 }

func (w *axial) degrees(level float64, spectrum []line) (float64, Error) {
	pace := 1.0
	if w.arrives.velocity > 0 {
		pace = min(w.arrives.velocity/w.arrives.potential, 1)
	}
	var count, top float64
	for _, l := range spectrum {
		count, top = max(count, degreesAt(l.ka, w.closeness, level*pace/l.level)), max(top, l.ka)
	}
	if count > 2*degreesAt(top, 0, level) {
		return count, Error{Field: w.name + ".Position", Value: fmt.Sprintf("%+v", w.position),
			Advice: fmt.Sprintf("move the source, now at %.8g radii, away from the surface, or loosen Tolerance", 1/w.closeness)}
	}
	return count, tooLarge(w.radius, top)
}

func (w *axial) pattern(dst []float64, direction r3.Vec, tangent *r3.Vec) {
	v := legendreAt(r3.Norm2(r3.Sub(direction, w.axis))/2, r3.Norm2(r3.Add(direction, w.axis))/2)
	for n := range dst {
		dst[n] = v.p
		if tangent != nil {
			dst[n] = v.dp * r3.Dot(*tangent, w.axis)
		}
		v.raise(float64(n), 1/float64(n+1))
	}
}

func (w *axial) mode(re, im []float64, n, m int) {
	y := harmonic(n, m, w.axis) // by the addition theorem
	re[n], im[n] = 4*math.Pi/float64(2*n+1)*real(y), -4*math.Pi/float64(2*n+1)*imag(y)
}

func (w *axial) drives(f forcing, degrees int, t timeline, scale float64) []drive {
	samples, offset := t.span(&w.arrives)
	pulse := table(1, samples)
	w.arrives.signal.add(pulse, 0, scale*w.strength, t.since(&w.arrives, offset))
	drives := make([]drive, degrees)
	for n, taps := range incidentTaps(f, w.closeness, degrees, t.step) {
		taps.first -= offset
		drives[n] = drive{taps, pulse[0]}
	}
	return drives
}

func (w *axial) excite(dst, spectra, _, inverse grid, s []complex128) {
	outgoingWaves(dst, inverse, s, w.closeness, false)
	for n := range dst.rows {
		row, factor := dst.row(n), float64(2*n+1)*w.strength
		for i, pulse := range spectra.row(0) {
			row[i] *= times(factor, pulse)
		}
	}
}

// local returns what a gauge reads at a point: value·g + rate·g′, after a delay.
func (w *axial) local(g gauge, point r3.Vec) (value, rate, delay float64, err error) {
	speed := w.exterior.Speed
	if w.closeness == 0 {
		return g.value, g.rate + r3.Dot(g.along, w.axis)/speed, -r3.Dot(w.axis, point) / speed, nil
	}
	ray := r3.Sub(point, w.position)
	distance := r3.Norm(ray)
	if distance <= epsilon*w.radius {
		return 0, 0, 0, invalid("points", point, "the incident wave is infinite at its source; leave this point out, or ask for Scattered")
	}
	spread, outward := 1/(4*math.Pi*distance), r3.Dot(g.along, ray)/distance
	return spread * (g.value - outward/distance), spread * (g.rate - outward/speed), distance / speed, nil
}

func (w *axial) field(dst []float64, g gauge, point r3.Vec, times []float64, shift, sign float64) error {
	value, rate, delay, err := w.local(g, point)
	if err != nil {
		return err
	}
	signal := w.arrives.signal
	start := signal.start + (delay - shift)
	for order, factor := range [2]float64{value, rate} {
		if factor != 0 {
			signal.add([][]float64{dst}, order, sign*factor, func(j int) float64 { return times[j] - start })
		}
	}
	return nil
}

func (w *axial) phasor(g gauge, point r3.Vec, omega float64) (complex128, error) {
	value, rate, delay, err := w.local(g, point)
	return complex(value, rate*omega) * cmplx.Rect(1, -omega*delay), err
}
