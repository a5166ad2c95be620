package tdmie

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
)

// gauss returns a Gauss-Legendre rule on [−1, 1] with at least n nodes, in
// ascending order. The count is a multiple of 4, which also avoids the wrong
// weights that gonum v0.17.0 gives for exactly 26 nodes.
func gauss(n int) (nodes, weights []float64) {
	n = (n + 3) &^ 3
	nodes, weights = make([]float64, n), make([]float64, n)
	quad.Legendre{}.FixedLocations(nodes, weights, -1, 1)
	if nodes[0] > 0 {
		slices.Reverse(nodes) // the weights are symmetric
	}
	return nodes, weights
}

// gaussFor returns a rule that integrates to rounding the product of a
// polynomial of degree 2·degrees and exp(jωx), for ω up to omega.
func gaussFor(degrees int, omega float64) (nodes, weights []float64) {
	return gauss(degrees + int(omega/2+6*math.Cbrt(omega)) + 4)
}

// A spreader turns a kernel, given by its weighted values at fixed delays, into
// the taps of its convolution with a basis function. It is a banded matrix, cut
// into dense panels.
type spreader struct {
	first, length int // of the filters it makes
	panels        []panel
}

type panel struct {
	from, to int // nodes
	offset   int // of its first tap
	weights  []float64
}

// panelWidth is one block of accumulate. It bounds the width of a stencil.
const panelWidth = 64

// newSpreader returns the spreader of scale times a basis, for ascending delays in steps.
func newSpreader(basis *stencil, delays []float64, scale float64) spreader {
	width := 2 * basis.half
	first := func(node int) int { return basis.first(-delays[node]) }
	s := spreader{first: first(len(delays) - 1)}
	s.length = first(0) + width - s.first
	for from := 0; from < len(delays); {
		to := from + 1
		for to < len(delays) && first(from)+width-first(to) <= panelWidth {
			to++
		}
		oldest := first(to - 1)
		p := panel{from: from, to: to, offset: oldest - s.first}
		p.weights = make([]float64, (to-from)*panelWidth)
		for node := from; node < to; node++ {
			basis.add(p.weights[(node-from)*panelWidth+first(node)-oldest:], -delays[node], scale)
		}
		s.panels = append(s.panels, p)
		from = to
	}
	return s
}

// blank returns a filter of zeros for add to fill, with room for whole panels.
func (s spreader) blank() filter {
	return filter{s.first, make([]float64, s.length, s.length+panelWidth)}
}

// add adds the taps of a kernel to a filter made by blank.
func (s spreader) add(f filter, values []float64) {
	for _, p := range s.panels {
		accumulate(f.coef[p.offset:p.offset+panelWidth], values[p.from:p.to], p.weights, panelWidth)
	}
}
