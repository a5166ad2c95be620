package tdmie

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Stream marches a waveform that arrives block by block, without knowing its
// future or its length. Its memory is constant. It is for one goroutine at a time.
type Stream struct {
	intake  *intake
	pending []float64 // stored samples that do not fill a block yet
	pulse   delayLine
	lanes   []*lane
	lag     int // the samples by which the lanes trail the pulse
	outlets []*outlet

	rows, latency int
	tolerance     float64
	failure       error
}

// Stream returns a stream at rest, whose outputs are the probes. The incident
// wave must be a single one with a pulse, and the stream's input replaces that pulse g,
// or its pressure if it is [AsPressure], sampled at t = 0, TimeStep, …, with zeros before.
//
// The pulse in Params still declares the band and the rough size of that input.
// To stream anything at all, including noise, let it be [Samples] of such a
// signal at the rate 1/TimeStep.
func (s *Solver) Stream(probes ...Probe) (*Stream, error) {
	if err := s.checkStream(probes); err != nil {
		return nil, err
	}
	sc, pressure := s.scene, 0.0
	if w := sc.waves[0]; w.waveform.pressure != nil { // march the pressure, and integrate the outputs
		sc, pressure = sc.struckBy([]*wave{w.with(w.waveform.pressure)}), -sc.transit/sc.exterior.Density
	}
	terms, sites, err := probeTerms(sc, probes, pressure)
	if err != nil {
		return nil, err
	}
	shells := make([]shell, len(terms))
	for i, t := range terms {
		shells[i] = t.shell
	}
	in, err := newIntake(sc, s.timeStep, shells)
	if err != nil {
		return nil, err
	}
	spectrum := in.spectrum()
	gap, nearest := neededGap(sc, sites)
	l, err := sc.expand(expansion{degreeLevel(sc.tolerance), gap, maxMarchDegrees, (*wave).widest, func(*signal, float64) []spectralLine { return spectrum }})
	if gap == 0 || gap < standardGap && err != nil {
		return nil, tooNear("probes", nearest, sites[nearest])
	}
	if err != nil {
		return nil, err
	}
	plan := newLanePlan(sc, l.degrees, in.step, spectrum[len(spectrum)-1].frequency, shells)
	if err := cmp.Or(checkCrossing(sc, in.step), checkStreamSize(plan, in, terms)); err != nil {
		return nil, err
	}
	st := &Stream{intake: in, pending: make([]float64, 0, blockSteps+in.refine), rows: len(probes), tolerance: sc.tolerance, lanes: plan.lanes()}
	for _, t := range terms {
		if t.weigh != nil {
			t.weights = t.weigh(l)
		}
		st.outlets = append(st.outlets, newOutlet(plan, t, st.lanes))
	}
	st.connect()
	return st, nil
}

func (s *Solver) checkStream(probes []Probe) error {
	if err := s.checkPulsed(); err != nil {
		return err
	}
	switch waves := s.scene.waves; {
	case len(waves) > 1 || waves[0].pulse == nil:
		return invalid("Incident", "Sum or Wave", "a Stream needs a single wave with a Pulse; add up one Stream for each")
	case s.study != nil:
		return invalid("Oversampling", s.study.oversampling, "a Stream chooses its own scheme; leave Equations, Oversampling and HalfWidth at zero")
	case s.scene.body.layering().lossy():
		return invalid("Loss", "set", "a lossy layer remembers all of its past, so a Stream could not keep its memory constant; use March or Reference")
	case s.scene.spheres != nil:
		return invalid("len(spheres)", len(s.scene.spheres), "a Stream takes one sphere, since echoes across a narrow gap need the whole window; use March or Reference")
	case len(probes) == 0:
		return invalid("probes", "none", "give at least one")
	}
	return cmp.Or(checkMarch(s.scene, nil), checkPositive("peak of Incident.Pulse", s.scene.waves[0].widest().peak))
}

// checkStreamSize refuses a stream that would hold too much.
func checkStreamSize(plan *lanePlan, in *intake, terms []probeTerm) error {
	s, degrees := plan.scene, plan.degrees
	if plan.unknowns() > maxStreamUnknowns {
		return fault(ErrLimit, "len(layers)", len(s.body.layering().layers), fmt.Sprintf(
			"with its probes inside, a Stream would have %d unknowns a degree, and the limit is %d; use fewer of either, or use March or Reference",
			plan.unknowns(), maxStreamUnknowns))
	}
	var earliest, latest float64
	for _, t := range terms {
		earliest, latest = min(earliest, t.delay/in.step), max(latest, t.delay/in.step)
	}
	m, taps := float64(plan.unknowns()), crossingSteps(s.body, in.step)+lookAhead
	lanes := 2 * (6*m*m + 5*m) * taps * float64(degrees) // with twins
	each := 2*(latest-earliest+taps) + m*taps*float64(degrees) + 2*storeHalf*float64(in.thin)
	if err := checkSize("Radius", s.radius, lanes, 0, "check its units, or lower the frequency"); err != nil {
		return err
	}
	return checkSize("len(probes)", len(terms), max(lanes+each*float64(len(terms)+1), -earliest*float64(in.thin)), 0,
		"use fewer, or ones nearer to the sphere and the source")
}

// connect sets the latency, and builds the delay lines and the filters that lead to the outputs.
func (st *Stream) connect() {
	in, history := st.intake, 0
	for _, l := range st.lanes {
		back, ahead := l.extent()
		history, st.lag = max(history, back), max(st.lag, ahead)
	}
	// offset returns where an outlet's signal holds the present, relative to its newest sample.
	offset := func(o *outlet) float64 {
		if o.filters == nil {
			return float64(in.delay()) - o.term.delay/in.step
		}
		return float64(in.delay()+st.lag+st.lanes[0].trailing()+o.lag) - o.term.delay/in.step
	}
	perInput := float64(in.refine) / float64(in.thin)
	latency, earliest := float64(in.lag), 0.0
	for _, o := range st.outlets {
		latency, earliest = max(latency, math.Ceil((offset(o)+storeHalf+blockSteps+2)/perInput)), min(earliest, offset(o))
	}
	past := func(offset float64) int { return int(latency*perInput-offset) + 2*storeHalf + blockSteps + 2 }
	st.latency, st.pulse = int(latency), newDelayLine(nil, max(past(earliest), history+st.lag), blockSteps)
	for _, o := range st.outlets {
		if o.signal = &st.pulse; o.filters != nil || o.term.integral {
			own := newDelayLine(nil, past(offset(o)), blockSteps)
			o.signal = &own
		}
		for phase := range in.thin {
			at, basis := offset(o)+(float64(phase)-latency)*perInput, storeStencils()
			f := basis[0].filter(at, o.term.factors[0]).plus(nil, o.term.factors[1]/in.step, basis[1].filter(at, 1))
			if o.term.integral {
				f = storeAveraged().filter(at, o.term.factors[0]*in.step)
			}
			o.phases = append(o.phases, f)
		}
	}
}

// Latency returns the number of samples by which the outputs trail the input:
// the output that comes with input sample j belongs to the instant
// (j − Latency)·TimeStep. It never changes. It is at most about 80 periods of the band's
// top frequency, or 110 for layers, plus the time by which a probe hears the wave before the origin
// does. Feed that many zeros to flush the end.
func (st *Stream) Latency() int {
	if st == nil {
		return 0
	}
	return st.latency
}

// Step takes the next samples of the waveform, and writes as many columns of dst,
// which must have one row per probe. It allocates nothing, and the outputs do not
// depend on how the input is split into blocks.
//
// If dst does not fit or a sample is not finite, Step returns an error and takes
// nothing. If the waveform leaves the declared band or the march loses accuracy,
// Step returns an error before any output is affected, now and from then on.
func (st *Stream) Step(dst *mat.Dense, waveform []float64) error {
	if st == nil || st.intake == nil {
		return invalid("Stream", "zero", "get one from Solver.Stream")
	}
	if st.failure != nil || len(waveform) == 0 {
		return st.failure
	}
	if dst == nil {
		dst = new(mat.Dense)
	}
	if rows, columns := dst.Dims(); rows != st.rows || columns < len(waveform) {
		return invalid("dst", fmt.Sprintf("%d×%d", rows, columns), fmt.Sprintf(
			"give %d rows, one per probe, and at least %d columns, one per sample", st.rows, len(waveform)))
	}
	if err := checkValues("waveform", waveform); err != nil {
		return err
	}
	for j, v := range waveform {
		if math.Abs(v) < 1e-200 { // keep clear of the slow denormal numbers
			v = 0
		}
		if st.pending, st.failure = st.intake.take(st.pending, v); st.failure == nil && len(st.pending) >= blockSteps {
			st.failure = st.advance()
		}
		if st.failure != nil {
			return st.failure
		}
		for row := range st.rows {
			dst.Set(row, j, 0)
		}
		for _, o := range st.outlets {
			dst.RawRowView(o.term.row)[j] += o.read(st.intake.phase, len(st.pending)-st.intake.refine)
		}
	}
	return nil
}

// advance moves one block of stored samples through every stage.
func (st *Stream) advance() error {
	copy(st.pulse.extend(blockSteps), st.pending)
	st.pending = append(st.pending[:0], st.pending[blockSteps:]...)
	st.intake.mean += floats.Sum(st.pulse.latest(blockSteps)) * st.intake.step / st.intake.declared
	for _, l := range st.lanes {
		l.advance(&st.pulse, st.lag)
	}
	for _, o := range st.outlets {
		if o.signal == &st.pulse {
			continue
		}
		if miss := o.advance(&st.pulse, st.lanes, st.intake.mean, st.intake.step, st.intake.loudness); !(miss <= (pulseShare+roundingShare)*st.tolerance) {
			return fault(ErrAccuracy, "Tolerance", st.tolerance, fmt.Sprintf(
				"rounding has built up to %.1g in probe %d; loosen it, or start a new Stream", miss, o.term.row))
		}
	}
	return nil
}
