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
	return gauss(int(gaussCount(degrees, omega)))
}

// gaussCount returns the size of that rule. The Legendre series of exp(jωx) has fallen
// to rounding 12·∛ω terms beyond ω, and each node integrates two.
func gaussCount(degrees int, omega float64) float64 {
	return float64(degrees) + omega/2 + 6*math.Cbrt(omega) + 4
}
