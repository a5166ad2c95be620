package tdmie

import "math"

// A partition applies the older taps of a long causal system by FFT. They are cut into
// segments of one size, and the solution is transformed once for each so many steps. The
// newest segment stays with the recurrence, since it needs steps that are not taken yet.
type partition struct {
	size, segments int
	fft            convolutionFFT
	taps           []complexMatrix // by equation and unknown: the spectra of the segments, the newest first
}

// partitionSize returns the segment that suits so many taps, or 0 if they are too few. A size
// costs as many direct taps, and each segment as much as segmentCost of them.
func partitionSize(taps int) int {
	if taps < fftTaps {
		return 0
	}
	return fftSize(max(math.Sqrt(segmentCost*float64(taps))/2, 4*blockSteps))
}

// segmentCost is the time of a complex multiply-add in Go, in multiply-adds of accumulate.
const segmentCost = 20

// partitionCost returns the direct taps that take as long as so many partitioned ones.
func partitionCost(taps float64) float64 { return fftTaps/2 + 2*math.Sqrt(segmentCost*taps) }

func newPartition(memory *scratch, z system, size int) *partition {
	back, _ := z.extent()
	p := &partition{size: size, segments: back / size, fft: convolutionFFTOf(size)}
	segment := memory.floats(size)
	for _, row := range z {
		for _, f := range row {
			spectra := memory.complexMatrix(min(-f.first/size, p.segments), size)
			for s := range spectra.Rows {
				clear(segment)
				excerpt(segment, f.coef, 1-(s+2)*size-f.first)
				p.fft.ofTaps(spectra.row(s), segment)
			}
			p.taps = append(p.taps, spectra)
		}
	}
	return p
}

// A partitionState is a partition under way.
type partitionState struct {
	*partition
	history []complexMatrix // by unknown: a ring of the solution's spectra
	newest  int             // in the ring
	sums    complexMatrix   // by equation: the outputs of this segment, as imaginary parts
	used    int             // of those
}

func (p *partition) start(memory *scratch) *partitionState {
	unknowns := int(math.Sqrt(float64(len(p.taps))))
	s := &partitionState{partition: p, sums: memory.complexMatrix(unknowns, p.size)}
	clear(s.sums.Data)
	for range unknowns {
		ring := memory.complexMatrix(p.segments, p.size)
		clear(ring.Data)
		s.history = append(s.history, ring)
	}
	return s
}

// add adds the next block of outputs to the end of each row of rhs, given the solution so far.
func (s *partitionState) add(rhs matrix, x []delayLine) {
	if s.used == s.size {
		s.refill(x)
	}
	for i := range x {
		dst := rhs.row(i)[rhs.Cols-blockSteps:]
		for j, v := range s.sums.row(i)[s.used:][:blockSteps] {
			dst[j] += imag(v)
		}
	}
	s.used += blockSteps
}

func (s *partitionState) refill(x []delayLine) {
	s.used, s.newest = 0, (s.newest+s.segments-1)%s.segments
	for k, ring := range s.history {
		s.fft.ofSamples(ring.row(s.newest), x[k].latest(2*s.size))
	}
	for i := range x {
		sum := s.sums.row(i)
		clear(sum)
		for k, ring := range s.history {
			taps := s.taps[i*len(x)+k]
			for age := range taps.Rows {
				a, b := taps.row(age)[:len(sum)], ring.row((s.newest + age) % s.segments)[:len(sum)]
				for j := range sum {
					sum[j] += a[j] * b[j]
				}
			}
		}
		s.fft.inverse(sum)
	}
}
