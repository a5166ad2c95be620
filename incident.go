package tdmie

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// An Incident is the wave that strikes the sphere: a [PlaneWave], a [PointSource]
// or a [Wave]; or what makes it radiate: [BoundaryData] or a [Piston]; or a [Sum] of them.
type Incident interface {
	// appendTo checks the incident wave, which errors call field, and appends its terms.
	appendTo(waves []*wave, field string, t target) ([]*wave, error)
}

// A target is the sphere, as a wave needs to know it.
type target struct {
	setting
	body body
	name string // as errors call it, if it is one of several
	// pulses holds the waveforms that other spheres have made, by field.
	pulses map[string]*waveform
}

func appendWaves(waves []*wave, in Incident, field string, t target) ([]*wave, error) {
	if absent(in) {
		return nil, invalid(field, "nil", "give a PlaneWave, a PointSource, a Wave, BoundaryData, a Piston or a Sum")
	}
	if len(waves) >= maxWaves || strings.Count(field, "[") > maxNesting {
		return nil, fault(ErrLimit, "Incident", "Sum", fmt.Sprintf("give at most %d waves, in at most %d nested sums", maxWaves, maxNesting))
	}
	return in.appendTo(waves, field, t)
}

// A Sum is several waves at once. Each costs as much as it would alone, and there may be
// 100,000, as the image sources of a room. On a soft or a rigid sphere, Reference solves each
// over only the time that its echo lasts.
type Sum []Incident

func (sum Sum) appendTo(waves []*wave, field string, t target) ([]*wave, error) {
	if len(sum) == 0 {
		return nil, invalid(field, "empty Sum", "give at least one wave")
	}
	for i, in := range sum {
		var err error
		if waves, err = appendWaves(waves, in, indexed(field, i), t); err != nil {
			return nil, err
		}
	}
	return waves, nil
}

// A wave is one term of the incident field.
type wave struct {
	source
	name     string // as errors call it
	coupling coupling
	pulse    Pulse // nil if it has none
	waveform *waveform
	lead     float64    // the time that the waveform takes to reach the sphere
	peaks    amplitudes // in the caller's unit of potential
	// recurs is the first instant after its declared end at which the wave was seen on
	// the sphere again, if there is one.
	recurs *float64
	// rough says that the source is singular on the surface, so that its degrees do not die away
	// there, but only with the distance from it.
	rough bool
	// unpulsed, if the caller gave no pulse, is the error for all that needs one.
	unpulsed error
}

// newWave completes a wave with its pulse. Without one it has a stand-in, which sets the units.
func newWave(w wave, p Pulse, t target) (*wave, error) {
	if p == nil {
		p, w.unpulsed = Gaussian{Bandwidth: min(max(1/t.transit, 1/maxMagnitude), maxMagnitude)}, noPulse(w.name+".Pulse")
	}
	if t.pulses[w.name] == nil {
		g, err := waveformOf(p, w.name+".Pulse", t.setting)
		if err != nil {
			return nil, err
		}
		t.pulses[w.name] = g
	}
	w.pulse = p
	return w.with(t.pulses[w.name]), nil
}

// with returns the wave with another waveform.
func (w wave) with(g *waveform) *wave {
	w.waveform, w.peaks = g, w.source.peaks(g.ladder[0])
	return &w
}

// callsBack reports whether the wave's own field comes from a caller's function.
func (w *wave) callsBack() bool { return w.coupling.kind == modalCoupling }

// widest returns the wave's signal with all of its band.
func (w *wave) widest() *signal { return w.waveform.ladder[0] }

// A source is the geometry of a wave. On the sphere the wave is a sum of channels: real
// time series, each times a real pattern of one degree.
type source interface {
	// peaks returns those of the wave with a signal: the scales of Tolerance.
	peaks(g *signal) amplitudes
	// degrees returns how many degrees leave out less than level of a wave with those peaks,
	// given a staircase over its spectrum in ka, and what to blame if they are too many.
	degrees(level float64, peaks amplitudes, spectrum []spectralLine) (count float64, cause Error)
	// channels returns the number of channels below degree n.
	channels(n int) int
	// pattern fills dst with the channels' patterns in a unit direction, or
	// with their derivatives along a tangent of the unit sphere, if given one.
	pattern(dst []float64, direction r3.Vec, tangent *r3.Vec)
	// mode calls add with the weights of the channels in the coefficient of Yₙᵐ.
	mode(n, m int, add func(channel int, weight complex128))

	// delay returns the time that the signal takes to reach a point.
	delay(point r3.Vec) float64
	// field adds the exact wave of a signal at a point, at the ascending instants times[j] + shift, to dst.
	field(dst []float64, g *signal, o observable, point r3.Vec, times []float64, shift float64) error
	// phasor returns the exact wave at a point: per unit of its pulse's spectrum if
	// it has a pulse, and otherwise its Fourier transform.
	phasor(o observable, point r3.Vec, omega float64) (complex128, error)
}

// A coupling says how a wave's signals drive its channels. Each method turns that into a
// forcing in its own way.
type coupling struct {
	kind      couplingKind
	axis      r3.Vec  // points at the source, if there is one
	strength  float64 // per unit of pulse: an axial wave's amplitude at the centre, or a trace
	closeness float64 // of an axial wave: radius/distance

	on        trace     // that a surface source prescribes
	strengths []float64 // its factors by degree
}

type couplingKind int

const (
	// An axial wave has one signal, its pulse, and a channel for each degree.
	axialCoupling couplingKind = iota
	// A modal wave has two signals a channel: the potential and its radial derivative.
	modalCoupling
	// A surface source has one signal, and a channel for each degree, in which it is a trace.
	surfaceCoupling
	// What a sphere of a cluster receives has a channel for each real harmonic, and its forcing for a signal.
	receivedCoupling
)

// harmonic reports whether there is a channel for each real harmonic, with signals of its own.
func (c coupling) harmonic() bool { return c.kind == modalCoupling || c.kind == receivedCoupling }

// signals returns the number of signals that serve so many degrees.
func (c coupling) signals(degrees int) int {
	switch c.kind {
	case modalCoupling:
		return 2 * degrees * degrees
	case receivedCoupling:
		return degrees * degrees
	}
	return 1
}

// An observable is the combination value·φ + rate·∂φ/∂t + along·∇φ.
type observable struct {
	value, rate float64
	along       r3.Vec
}

func (o observable) scaled(factor float64) observable {
	return observable{factor * o.value, factor * o.rate, r3.Scale(factor, o.along)}
}
