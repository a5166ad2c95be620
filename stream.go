package tdmie

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Stream marches a waveform that arrives block by block, without knowing its
// future or its length. Its memory is constant. It is for one goroutine at a time.
type Stream struct {
	solver  *Solver
	intake  *intake
	pending []float64 // stored samples that do not fill a chunk yet
	pulse   tape
	lanes   []lane
	outlets []outlet
	forcing []float64
	out     [][]float64

	rows, latency int
	failure       error
}

// streamChunk is scheme.chunk for the even refinements that a Stream uses.
const streamChunk = block / 2

// An outlet produces one reading.
type outlet struct {
	row     int
	filters [][]filter // by lane and unknown; nil if the outlet reads the pulse
	signal  *tape
	phases  []filter // from the signal to the output, by phase of the intake
}

// Stream returns a stream at rest, whose outputs are the probes. The incident
// wave must be one [PlaneWave] or [PointSource], and the stream's input replaces
// its pulse g, sampled at t = 0, TimeStep, …, with zeros before.
//
// The pulse in Params still declares the band and the rough size of that input.
// To stream anything at all, including noise, let it be [Samples] of such a
// signal at the rate 1/TimeStep.
func (s *Solver) Stream(probes ...Probe) (*Stream, error) {
	w := firstAxial(s.waves)
	switch {
	case w == nil || len(s.waves) > 1:
		return nil, invalid("Incident", "Sum or Wave", "a Stream needs one PlaneWave or PointSource; add up one Stream for each")
	case s.study != nil:
		return nil, invalid("Oversampling", s.study.oversampling, "a Stream chooses its own scheme; leave Equations, Oversampling and HalfWidth at zero")
	}
	if err := cmp.Or(s.checkMarch(), checkPositive("peak of Incident.Pulse", w.arrives.signal.peak)); err != nil {
		return nil, err
	}
	in, err := s.newIntake(w.arrives.signal)
	if err != nil {
		return nil, err
	}
	l, err := s.expand(s.tolerance*1e-3, maxMarchDegrees, func(*waveform) []line { return []line{{1.1 * in.band, 1}} })
	if err != nil {
		return nil, err
	}
	readings, err := s.readings(probes, w, l)
	if err != nil {
		return nil, err
	}
	st := &Stream{
		solver: s, intake: in, rows: len(probes), pending: make([]float64, 0, streamChunk+in.refine),
		forcing: make([]float64, streamChunk), out: table(2, streamChunk),
	}
	if st.lanes, err = s.rehearse(w, l, in); err != nil {
		return nil, err
	}
	if err := st.connect(readings, l); err != nil {
		return nil, err
	}
	return st, nil
}

// connect sets the latency and builds the outlets and the tapes between the stages.
func (st *Stream) connect(readings []reading, l layout) error {
	s, in, slowest := st.solver, st.intake, 0
	for _, lane := range st.lanes {
		slowest = max(slowest, lane.delay())
	}
	// offset returns where a reading's signal holds the present, relative to the
	// newest stored sample. The forcing and the shell each add a filter's lag.
	offset := func(r reading) float64 {
		if r.weights == nil {
			return float64(in.delay()) - r.delay/in.step
		}
		return float64(in.delay()+storeHalf+slowest+storeHalf) - r.delay/in.step
	}
	perInput := float64(in.refine) / float64(in.thin)
	latency, earliest := float64(in.lag), 0.0
	for _, r := range readings {
		latency = max(latency, math.Ceil((offset(r)+storeHalf+streamChunk+1)/perInput))
		earliest = min(earliest, offset(r))
	}
	slow, _ := speeds(s.body)
	reach := int(2/(slow*in.step)) + 2*storeHalf + 2
	each := 2*(latency*perInput-earliest) + float64(2*reach*len(st.lanes)+2*storeHalf*in.thin)
	if err := checkSize("len(probes)", st.rows, max(each*float64(len(readings)), latency), 0, "use fewer, or ones nearer to the sphere and the source"); err != nil {
		return err
	}
	st.latency = int(latency)
	past := func(offset float64) int { return int(latency*perInput-offset) + 2*storeHalf + streamChunk }
	st.pulse = newTape(max(past(earliest), reach), streamChunk)
	innerVelocity := slices.ContainsFunc(readings, func(r reading) bool { return r.shell.innerVelocity() })
	for i := range st.lanes {
		lane := &st.lanes[i]
		if !innerVelocity {
			lane.listener = nil
		}
		lane.behind = slowest - lane.delay()
		for range lane.readout {
			lane.traces = append(lane.traces, newTape(reach+lane.behind, streamChunk))
		}
	}
	optics := newOptics(s.body, l.degrees, in.step)
	for _, r := range readings {
		o := outlet{row: r.row, signal: &st.pulse}
		for phase := range in.thin {
			at := offset(r) + (float64(phase)-latency)*perInput
			o.phases = append(o.phases, storeStencils()[0].filter(at, r.factors[0]).plus(r.factors[1]/in.step, storeStencils()[1].filter(at, 1)))
		}
		if r.weights != nil {
			own, taps := newTape(past(offset(r)), streamChunk), optics.filters(r.shell)
			o.signal, o.filters = &own, make([][]filter, len(st.lanes))
			for i, lane := range st.lanes {
				for _, on := range s.body.traces() {
					if weight := r.weights[lane.n]; weight != 0 {
						o.filters[i] = append(o.filters[i], filter{}.plus(weight, taps(lane.n, on)))
					}
				}
			}
		}
		st.outlets = append(st.outlets, o)
	}
	return nil
}

// Latency returns the number of samples by which the outputs trail the input:
// the output that comes with input sample j belongs to the instant
// (j − Latency)·TimeStep. It never changes. It is at most about 80 periods of the band's
// top frequency, plus the time by which a probe hears the wave before the origin
// does. Feed that many zeros to flush the end.
func (st *Stream) Latency() int { return st.latency }

// Step takes the next samples of the waveform, and writes as many columns of dst,
// which must have one row per probe. It allocates nothing, and the outputs do not
// depend on how the input is split into blocks.
//
// If dst does not fit or a sample is not finite, Step returns an error and takes
// nothing. If the waveform leaves the declared band or the march loses accuracy,
// Step returns an error before any output is affected, now and from then on.
func (st *Stream) Step(dst *mat.Dense, waveform []float64) error {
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
		if st.pending, st.failure = st.intake.take(st.pending, v); st.failure == nil && len(st.pending) >= streamChunk {
			st.failure = st.advance()
		}
		if st.failure != nil {
			return st.failure
		}
		for row := range st.rows {
			dst.Set(row, j, 0)
		}
		for _, o := range st.outlets {
			f := o.phases[st.intake.phase]
			x := o.signal.latest(st.intake.refine - len(st.pending) - f.first)
			dst.RawRowView(o.row)[j] += floats.Dot(f.coef, x[:len(f.coef)])
		}
	}
	return nil
}

// advance moves one chunk of stored samples through every stage.
func (st *Stream) advance() error {
	copy(st.pulse.extend(streamChunk), st.pending)
	st.pending = append(st.pending[:0], st.pending[streamChunk:]...)
	incident := st.solver.pace * st.intake.peak / st.intake.declared
	for _, lane := range st.lanes {
		clear(st.forcing)
		st.pulse.run(st.forcing, lane.forcing, storeHalf)
		lane.advance(st.out, st.forcing)
		for k := range lane.traces {
			copy(lane.traces[k].extend(streamChunk), st.out[k])
		}
		if !lane.sound() {
			return fault(ErrAccuracy, "Tolerance", st.solver.tolerance, fmt.Sprintf(
				"degree %d has rung for too long to keep it; loosen it, or start a new Stream", lane.n))
		}
		if err := st.solver.checkInnerVelocity(lane.innerNoise(incident)); err != nil {
			return err
		}
	}
	for _, o := range st.outlets {
		if o.filters == nil {
			continue
		}
		fresh := o.signal.extend(streamChunk)
		for i, filters := range o.filters {
			for k, f := range filters {
				st.lanes[i].traces[k].run(fresh, f, storeHalf+st.lanes[i].behind)
			}
		}
	}
	return nil
}
