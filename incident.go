package tdmie

import (
	"fmt"
	"math"
	"reflect"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// An Incident is the wave that strikes the sphere: a [PlaneWave], a
// [PointSource], a [Wave] or a [Sum].
type Incident interface {
	// appendTo checks the incident wave, which errors call field, and appends its parts.
	appendTo(waves []wave, field string, s scales) ([]wave, error)
}

// A wave is one term of the incident field. On the sphere it is a sum of
// channels: real time series, each times a real pattern of one degree.
type wave interface {
	arrival() *arrival
	// degrees returns how many degrees leave out less than level of the wave,
	// given a bound on its spectrum, and what to blame if they are too many.
	degrees(level float64, spectrum []line) (count float64, cause Error)
	// channels returns the number of channels below degree n.
	channels(n int) int
	// pattern fills dst with the channels' patterns in a unit direction, or
	// with their derivatives along a tangent of the unit sphere, if given one.
	pattern(dst []float64, direction r3.Vec, tangent *r3.Vec)
	// mode sets the weights of the channels in the coefficient of Yₙᵐ.
	mode(re, im []float64, n, m int)

	// drives returns, by channel, the forcing of the march on a timeline.
	drives(f forcing, degrees int, t timeline, scale float64) []drive
	// signals is the number of signals in the waveform that serve so many degrees.
	signals(degrees int) int
	// excite fills dst, by channel, with ∂φ/∂r + (uₙ − n)·φ, the forcing of the
	// Mie series, given those signals' spectra, uₙ and 1/uₙ.
	excite(dst, spectra, u, inverse grid, s []complex128)

	// field adds sign times the exact wave at a point, at the ascending instants
	// times[j] + shift, to dst.
	field(dst []float64, g gauge, point r3.Vec, times []float64, shift, sign float64) error
	// phasor returns the exact wave at a point: per unit of its pulse's spectrum if
	// it has a pulse, and otherwise its Fourier transform.
	phasor(g gauge, point r3.Vec, omega float64) (complex128, error)
}

// An arrival is what the solvers need to know of a wave before expanding it.
type arrival struct {
	signal              *waveform
	lead                float64 // the time that the signal takes to reach the sphere
	time                float64 // at which the signal's start reaches the sphere
	potential, velocity float64 // peaks on the sphere, the latter per radius
}

// A gauge is the combination value·φ + rate·∂φ/∂t + along·∇φ.
type gauge struct {
	value, rate float64
	along       r3.Vec
}

func appendWaves(waves []wave, in Incident, field string, s scales) ([]wave, error) {
	if missing(reflect.ValueOf(in)) {
		return nil, invalid(field, "nil", "give a PlaneWave, a PointSource, a Wave or a Sum")
	}
	if len(waves) >= maxWaves || strings.Count(field, "[") > 16 {
		return nil, fault(ErrLimit, "Incident", "Sum", fmt.Sprintf("give at most %d waves, in at most 16 nested sums", maxWaves))
	}
	return in.appendTo(waves, field, s)
}

// A Sum is several waves at once. Each costs as much as it would alone.
type Sum []Incident

func (sum Sum) appendTo(waves []wave, field string, s scales) ([]wave, error) {
	if len(sum) == 0 {
		return nil, invalid(field, "empty Sum", "give at least one wave")
	}
	for i, in := range sum {
		var err error
		if waves, err = appendWaves(waves, in, indexed(field, i), s); err != nil {
			return nil, err
		}
	}
	return waves, nil
}

// A PlaneWave is the potential g(t − d·x/v), where d is Direction normalised.
type PlaneWave struct {
	Direction r3.Vec // of travel
	Pulse     Pulse
}

func (p PlaneWave) appendTo(waves []wave, field string, s scales) ([]wave, error) {
	d, ok := unit(p.Direction)
	if !ok {
		return nil, badDirection(field+".Direction", p.Direction)
	}
	w := &axial{scales: s, name: field, axis: r3.Scale(-1, d), strength: 1}
	return w.appendWith(waves, p.Pulse, -s.transit)
}

// A PointSource is the potential g(t − R/v)/(4πR), where R is the distance from
// Position. It must lie outside the sphere. At a distance of 1+δ radii from the
// centre it needs about 35/δ degrees.
type PointSource struct {
	Position r3.Vec
	Pulse    Pulse
}

func (p PointSource) appendTo(waves []wave, field string, s scales) ([]wave, error) {
	distance := r3.Norm(p.Position)
	if !(distance > s.radius && finiteVec(p.Position)) {
		return nil, invalid(field+".Position", p.Position, fmt.Sprintf("give a finite point outside the sphere, whose Radius is %g", s.radius))
	}
	if err := checkNumber(field+".Position", distance); err != nil {
		return nil, err
	}
	w := &axial{scales: s, name: field, position: p.Position, closeness: s.radius / distance, strength: 1 / (4 * math.Pi * distance)}
	w.axis, _ = unit(p.Position)
	return w.appendWith(waves, p.Pulse, (distance-s.radius)/s.exterior.Speed)
}
