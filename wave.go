package tdmie

import (
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Wave is any solution of the exterior medium's wave equation that has no
// source on or in the sphere, such as a focused beam. The constructor projects
// it on the spherical harmonics, and returns an error unless it is such a
// solution, with the band and the duration declared, to within Tolerance.
//
// It costs one series for each mode, where a PlaneWave or a PointSource costs
// one for each degree.
type Wave struct {
	// Field returns the potential and its gradient. The constructor calls it on
	// the surface, and Total, Incident and Scattered inside the sphere call it at
	// their points. None starts a goroutine to do so. It must always give the same answer.
	Field func(x r3.Vec, t float64) (potential float64, gradient r3.Vec)
	// Start and End enclose the time for which the wave is on the sphere.
	Start, End   float64
	MaxFrequency float64
}

// projected is a Wave on the real harmonics. Its waveform holds two signals a
// channel: the potential's coefficient and that of its radial derivative.
type projected struct {
	scales
	declaration
	source  func(r3.Vec, float64) (float64, r3.Vec)
	arrives arrival
	sizes   []float64 // by degree: a bound on its share of the wave
}

func (in Wave) appendTo(waves []wave, field string, s scales) ([]wave, error) {
	if in.Field == nil {
		return nil, invalid(field+".Field", "nil", "give the function")
	}
	w := &projected{scales: s, declaration: declaration{field, in.Start, in.End, in.MaxFrequency}, source: in.Field}
	if err := w.check(); err != nil {
		return nil, err
	}
	if err := guard(field+".Field", w.expand); err != nil {
		return nil, err
	}
	return append(waves, w), nil
}

// at calls the caller's function, under a guard further up.
func (w *projected) at(x r3.Vec, t float64) (float64, r3.Vec, error) {
	potential, gradient := w.source(x, t)
	if !finite(potential) || !finiteVec(gradient) {
		return 0, r3.Vec{}, fault(ErrCallback, w.name+".Field", fmt.Sprintf("%g, %+v", potential, gradient),
			fmt.Sprintf("at x = %+v and t = %g; return finite values", x, t))
	}
	return potential, gradient, nil
}

func (w *projected) arrival() *arrival     { return &w.arrives }
func (*projected) channels(n int) int      { return n * n }
func (*projected) signals(degrees int) int { return 2 * degrees * degrees }

func (w *projected) degrees(level float64, _ []line) (float64, Error) {
	count := len(w.sizes)
	for count > 3 && w.sizes[count-1] < level {
		count--
	}
	return float64(count), tooLarge(w.radius, 2*math.Pi*w.top*w.transit)
}

func (*projected) pattern(dst []float64, direction r3.Vec, tangent *r3.Vec) {
	realHarmonics(dst, direction, tangent)
}

func (*projected) mode(re, im []float64, n, m int) {
	switch order := max(m, -m); {
	case m == 0:
		re[realIndex(n, 0)] = 1
	case m > 0:
		re[realIndex(n, order)], im[realIndex(n, -order)] = 1/math.Sqrt2, -1/math.Sqrt2
	default:
		sign := float64(1 - 2*(order%2))
		re[realIndex(n, order)], im[realIndex(n, -order)] = sign/math.Sqrt2, sign/math.Sqrt2
	}
}

func (w *projected) drives(f forcing, degrees int, t timeline, scale float64) []drive {
	samples, offset := t.span(&w.arrives)
	values, rates := table(w.signals(degrees), samples), table(w.signals(degrees), samples)
	w.arrives.signal.add(values, 0, scale, t.since(&w.arrives, offset))
	w.arrives.signal.add(rates, 1, scale*w.transit, t.since(&w.arrives, offset))
	drives := make([]drive, w.channels(degrees))
	for i, sum := range table(len(drives), samples) {
		addScaled(sum, f.value, values[2*i])
		addScaled(sum, f.rate, rates[2*i])
		addScaled(sum, f.slope, values[2*i+1])
		drives[i] = drive{filter{-offset, []float64{1}}, sum}
	}
	return drives
}

func (w *projected) excite(dst, spectra, u, _ grid, _ []complex128) {
	for n := 0; n*n < dst.rows; n++ {
		for channel := n * n; channel < (n+1)*(n+1); channel++ {
			value, slope := spectra.row(2*channel), spectra.row(2*channel+1)
			for i, ratio := range u.row(n) {
				dst.row(channel)[i] = slope[i] + (ratio-complex(float64(n), 0))*value[i]
			}
		}
	}
}

// read fills dst with a gauge's value and gradient terms at a point.
func (w *projected) read(dst []float64, g gauge, point r3.Vec, time func(j int) float64) error {
	return guard(w.name+".Field", func() error {
		for j := range dst {
			potential, gradient, err := w.at(point, time(j))
			if err != nil {
				return err
			}
			dst[j] = g.value*potential + r3.Dot(g.along, gradient)
		}
		return nil
	})
}

func (w *projected) field(dst []float64, g gauge, point r3.Vec, times []float64, shift, sign float64) error {
	if g.rate == 0 {
		values := make([]float64, len(dst))
		err := w.read(values, g, point, func(j int) float64 { return times[j] + shift })
		addScaled(dst, sign, values)
		return err
	}
	// Pressure: differentiate the potential, sampled around each run of instants.
	step := 1 / (storeOversampling * 2 * max(w.top, w.arrives.signal.reach(w.tolerance/100)/(2*math.Pi)))
	for from := 0; from < len(times); {
		to := from + 1
		for to < len(times) && times[to]-times[to-1] < 2*storeHalf*step && times[to]-times[from] < 1e5*step {
			to++
		}
		start := times[from]
		values := table(1, int((times[to-1]-start)/step)+2*storeHalf+1)
		if err := w.read(values[0], gauge{value: 1}, point, func(j int) float64 { return start + shift + float64(j-storeHalf)*step }); err != nil {
			return err
		}
		storeStencils()[1].resample([][]float64{dst[from:to]}, values, sign*g.rate/step,
			func(j int) float64 { return (times[from+j]-start)/step + storeHalf })
		from = to
	}
	return nil
}

// phasor integrates over the time for which the wave can be at the point. A
// wave without sources between there and the sphere passes within the travel
// time of it, and the ends are checked in case it does not.
func (w *projected) phasor(g gauge, point r3.Vec, omega float64) (complex128, error) {
	if omega > w.arrives.signal.reach(epsilon) {
		return 0, nil
	}
	travel, step := (r3.Norm(point)+w.radius)/w.exterior.Speed, 1/w.rate()
	count := (w.end - w.start + 2*travel) / step
	if count > maxPulseSamples {
		return 0, fault(ErrLimit, "points", point, "is too far away to take a Wave's Fourier transform there; ask for Scattered")
	}
	time := func(j int) float64 { return w.start - travel + float64(j)*step }
	values, factor := make([]float64, int(count)+1), complex(step, 0)
	if g.rate != 0 {
		g, factor = gauge{value: 1}, complex(0, omega*g.rate*step)
	}
	if err := w.read(values, g, point, time); err != nil {
		return 0, err
	}
	scale := g.value*w.arrives.potential + r3.Norm(g.along)*w.arrives.velocity/w.radius
	if max(math.Abs(values[0]), math.Abs(values[len(values)-1])) > w.tolerance*max(scale, peak(values)) {
		return 0, invalid(w.name+".End", w.end, fmt.Sprintf("the wave outlasts it at %+v; widen Start and End", point))
	}
	var sum complex128
	for j, v := range values {
		sum += cmplx.Rect(v, -omega*time(j))
	}
	return sum * factor, nil
}
