package main

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// incident takes a list of waves, or one by itself.
func (r *problemReader) incident(n *node) tdmie.Incident {
	if n == nil || n.isObject() {
		return r.wave(n)
	}
	var sum tdmie.Sum
	for _, one := range r.list(n) {
		sum = append(sum, r.wave(one))
	}
	if len(sum) == 1 {
		return sum[0]
	}
	return sum
}

func (r *problemReader) wave(n *node) tdmie.Incident {
	switch kind, n := r.variant(n, "planeWave", "pointSource", "boundaryData", "piston"); kind {
	case "planeWave":
		keys := r.object(n, "direction", "pulse?")
		return tdmie.PlaneWave{Direction: r.vector(keys["direction"]), Pulse: r.pulse(keys["pulse"])}
	case "pointSource":
		keys := r.object(n, "position", "pulse?")
		return tdmie.PointSource{Position: r.vector(keys["position"]), Pulse: r.pulse(keys["pulse"])}
	case "boundaryData":
		keys := r.object(n, "pattern?", "pulse?")
		return tdmie.BoundaryData{Pattern: r.pattern(keys["pattern"]), Pulse: r.pulse(keys["pulse"])}
	default:
		keys := r.object(n, "axis", "angle", "pulse?")
		return tdmie.Piston{Axis: r.vector(keys["axis"]), Angle: r.number(keys["angle"]), Pulse: r.pulse(keys["pulse"])}
	}
}

// maxPatternDegree is well within what the library projects.
const maxPatternDegree = 100

// pattern returns the Legendre polynomial of the cosine from an axis.
func (r *problemReader) pattern(n *node) func(r3.Vec) float64 {
	keys := r.object(n, "axis", "degree")
	axis, degree := r3.Unit(r.vector(keys["axis"])), r.integer(keys["degree"])
	switch {
	case n == nil || r.err != nil:
		return nil
	case !finite(axis.X) || axis == r3.Vec{}:
		r.fail(keys["axis"], "has no direction; write it like [0, 0, 1]")
	case degree < 0 || degree > maxPatternDegree:
		r.fail(keys["degree"], fmt.Sprintf("%d is out of range; give 0 to %d", degree, maxPatternDegree))
	}
	return func(d r3.Vec) float64 {
		turned := r3.Vec{X: r3.Norm(r3.Cross(axis, d)), Z: r3.Dot(axis, d)}
		return real(tdmie.Harmonic(degree, 0, turned)) * math.Sqrt(4*math.Pi/float64(2*degree+1))
	}
}

func (r *problemReader) pulse(n *node) tdmie.Pulse {
	switch kind, n := r.variant(n, "gaussian", "ricker", "samples", "asPressure", "lowPass"); kind {
	case "gaussian":
		keys := r.object(n, "center?", "bandwidth", "amplitude?", "delay?", "phase?", "derivative?")
		return tdmie.Gaussian{
			Center: r.number(keys["center"]), Bandwidth: r.number(keys["bandwidth"]), Amplitude: r.amplitude(keys["amplitude"]),
			Delay: r.number(keys["delay"]), Phase: r.number(keys["phase"]), Derivative: r.integer(keys["derivative"]),
		}
	case "ricker":
		keys := r.object(n, "frequency", "amplitude?", "delay?")
		frequency := r.number(keys["frequency"])
		if r.err == nil && frequency <= 0 {
			r.fail(keys["frequency"], fmt.Sprintf("%g is not positive; give the frequency at which the spectrum peaks", frequency))
		}
		g := tdmie.Ricker(frequency)
		g.Amplitude, g.Delay = g.Amplitude*r.amplitude(keys["amplitude"]), r.number(keys["delay"])
		return g
	case "samples":
		return r.samples(n)
	case "asPressure":
		return tdmie.AsPressure(r.pulse(n))
	case "lowPass":
		keys := r.object(n, "pulse", "cutoff")
		return tdmie.LowPass(r.pulse(keys["pulse"]), r.number(keys["cutoff"]))
	}
	return nil
}

// amplitude refuses a 0, which the library would take for 1.
func (r *problemReader) amplitude(n *node) float64 {
	v := r.number(n)
	if n != nil && v == 0 {
		r.fail(n, "0 makes no wave; remove the wave, or leave the key out for 1")
	}
	return cmp.Or(v, 1)
}

func (r *problemReader) samples(n *node) tdmie.Samples {
	keys := r.object(n, "file?", "values?", "rate?", "start?", "channel?", "amplitude?")
	s := tdmie.Samples{Rate: r.number(keys["rate"]), Start: r.number(keys["start"])}
	for _, value := range r.list(keys["values"]) {
		s.Values = append(s.Values, r.number(value))
	}
	if (keys["file"] == nil) == (keys["values"] == nil) {
		r.fail(n, `give either "file" or "values"`)
	} else if keys["file"] != nil && r.err == nil {
		r.recorded(&s, keys)
	}
	if s.Rate == 0 {
		r.fail(n, `"rate" is missing or 0, and no file gives times; add the samples per unit of time`)
	}
	for i, amplitude := 0, r.amplitude(keys["amplitude"]); i < len(s.Values); i++ {
		s.Values[i] *= amplitude
	}
	return s
}

// recorded completes samples from their file.
func (r *problemReader) recorded(s *tdmie.Samples, keys map[string]*node) {
	file, _ := keys["file"].token.(string)
	if file == "" || file == "-" {
		r.fail(keys["file"], fmt.Sprintf("%v is not the name of a file; give one in quotes", keys["file"]))
		return
	}
	rec, err := r.recording(file)
	if err != nil {
		r.fail(keys["file"], err.Error())
		return
	}
	channel := r.integer(keys["channel"])
	if keys["channel"] == nil && len(rec.channels) == 1 {
		channel = 1
	}
	if channel < 1 || channel > len(rec.channels) {
		r.fail(cmp.Or(keys["channel"], keys["file"]), fmt.Sprintf(`%s has the channels 1 to %d; choose one with "channel"`, file, len(rec.channels)))
		return
	}
	s.Values, s.Rate = rec.channels[channel-1], cmp.Or(s.Rate, rec.rate)
	if rec.timed && math.Abs(s.Rate/rec.rate-1)*float64(len(s.Values)) > 1 {
		r.fail(keys["rate"], fmt.Sprintf("%g is not the rate of the times in %s, which is %g; leave it out, or keep only the values in the file", s.Rate, file, rec.rate))
	}
	if keys["start"] == nil {
		s.Start = rec.start
	}
}
