package tdmie

import "iter"

// A layout numbers the channels of a solution, wave by wave and then by degree.
type layout struct {
	parts             []part
	degrees, channels int
}

// A part is a wave as it is solved: at one rung of its ladder, with so many degrees.
type part struct {
	*wave
	signal        *signal
	count, offset int // of degrees; of the first channel
}

func (l *layout) add(p part) {
	p.offset = l.channels
	l.parts, l.degrees, l.channels = append(l.parts, p), max(l.degrees, p.count), l.channels+p.channels(p.count)
}

// receivingLayout returns that of a sphere in a cluster.
func receivingLayout(degrees int) (l layout) {
	l.add(part{wave: receivedWave(), count: degrees})
	return l
}

// arrival returns the instant at which the signal's start reaches the sphere.
func (p part) arrival() float64 { return p.signal.start + p.lead }

// signals returns the number of signals that the part needs.
func (p part) signals() int { return p.coupling.signals(p.count) }

// of returns the part's share of a slice that has one element per channel.
func (p part) of(all []float64) []float64 { return all[p.offset:][:p.channels(p.count)] }

// ofDegree yields the channels of degree n, each after the index of its part.
func (l layout) ofDegree(n int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for k, p := range l.parts {
			for i := p.channels(n); n < p.count && i < p.channels(n+1); i++ {
				if !yield(k, p.offset+i) {
					return
				}
			}
		}
	}
}

// eachChannel yields every channel, after its degree.
func (l layout) eachChannel() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for _, p := range l.parts {
			for n, channel := 0, p.offset; n < p.count; n++ {
				for end := p.offset + p.channels(n+1); channel < end; channel++ {
					if !yield(n, channel) {
						return
					}
				}
			}
		}
	}
}

// groups cuts the layout into runs of parts that have up to so many channels, or else one
// part. Each comes after the number of its first channel in l.
func (l layout) groups(channels int) iter.Seq2[int, layout] {
	return func(yield func(int, layout) bool) {
		var group layout
		for i, p := range l.parts {
			group.add(p)
			if next := l.parts[i+1:]; len(next) == 0 || group.channels+next[0].channels(next[0].count) > channels {
				if !yield(l.parts[i+1-len(group.parts)].offset, group) {
					return
				}
				group = layout{}
			}
		}
	}
}

// modeWeights returns the weights of the channels in the real and the imaginary
// part of the coefficient of Yₙᵐ.
func (l layout) modeWeights(n, m int) [][]float64 {
	weights := newMatrix(2, l.channels).split()
	for _, p := range l.parts {
		if n >= 0 && n < p.count && m >= -n && m <= n {
			p.mode(n, m, func(channel int, weight complex128) {
				weights[0][p.offset+channel], weights[1][p.offset+channel] = real(weight), imag(weight)
			})
		}
	}
	return weights
}
