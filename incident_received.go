package tdmie

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A harmonicChannels is the part of a source that has a channel for each real harmonic.
type harmonicChannels struct{}

func (harmonicChannels) channels(n int) int { return n * n }

func (harmonicChannels) pattern(dst []float64, direction r3.Vec, tangent *r3.Vec) {
	realHarmonics(dst, direction, tangent)
}

func (harmonicChannels) mode(n, m int, add func(int, complex128)) { modeOfReal(n, m, add) }

// receivedWave stands for all that strikes one sphere of a cluster: the incident waves, and the echoes of
// the others. A method has worked out its forcing, channel by channel, and it has no field of its own.
func receivedWave() *wave {
	return &wave{source: receivedSource{}, coupling: coupling{kind: receivedCoupling}}
}

type receivedSource struct {
	harmonicChannels
	noField
}

func (receivedSource) peaks(*signal) amplitudes { return amplitudes{} }

func (receivedSource) degrees(float64, amplitudes, []spectralLine) (float64, Error) {
	return 0, Error{}
}

// noField is the part of a source that adds nothing to the incident field.
type noField struct{}

func (noField) delay(r3.Vec) float64                                                   { return math.Inf(1) }
func (noField) field([]float64, *signal, observable, r3.Vec, []float64, float64) error { return nil }
func (noField) phasor(observable, r3.Vec, float64) (complex128, error)                 { return 0, nil }

// harmonicWeights returns, for each real harmonic below a degree, its weight in the pattern of an axial
// wave's channel of that degree, by the addition theorem.
func harmonicWeights(axis r3.Vec, degrees int) []float64 {
	weights := make([]float64, degrees*degrees)
	realHarmonics(weights, axis, nil)
	for i := range weights {
		weights[i] *= 4 * math.Pi / float64(2*degreeOf(i)+1)
	}
	return weights
}
