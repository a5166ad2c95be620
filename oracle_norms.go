package tdmie

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// RelativeError returns the weighted space-time L2 error of got, relative to want:
//
//	√( Σᵢⱼ pᵢ·tⱼ·(gotᵢⱼ − wantᵢⱼ)² / Σᵢⱼ pᵢ·tⱼ·wantᵢⱼ² ).
//
// Rows are points, with weights p such as areas, and columns are instants, with
// weights t such as step lengths. Nil weights are all 1. A NaN or an infinity is
// an error, so that a solver that has blown up cannot pass a comparison.
func RelativeError(got, want mat.Matrix, pointWeights, timeWeights []float64) (float64, error) {
	if err := cmp.Or(checkMatrix("got", got), checkMatrix("want", want)); err != nil {
		return 0, err
	}
	rows, columns := want.Dims()
	if r, c := got.Dims(); r != rows || c != columns {
		return 0, invalid("got", fmt.Sprintf("%d×%d", r, c), fmt.Sprintf("give %d×%d like want: one row per point, one column per instant", rows, columns))
	}
	if err := cmp.Or(checkWeights("pointWeights", pointWeights, rows), checkWeights("timeWeights", timeWeights, columns)); err != nil {
		return 0, err
	}
	root := func(weights []float64, i int) float64 {
		if weights == nil {
			return 1
		}
		return math.Sqrt(weights[i])
	}
	var miss, size float64
	difference, exact := make([]float64, columns), make([]float64, columns)
	for i := range rows {
		for j := range columns {
			difference[j], exact[j] = root(timeWeights, j)*(got.At(i, j)-want.At(i, j)), root(timeWeights, j)*want.At(i, j)
		}
		miss = math.Hypot(miss, root(pointWeights, i)*floats.Norm(difference, 2))
		size = math.Hypot(size, root(pointWeights, i)*floats.Norm(exact, 2))
	}
	if size == 0 || !finite(size) {
		return 0, invalid("norm of want", size, "no error is relative to that; compare a quantity that does not vanish, after the wave has arrived")
	}
	return miss / size, nil
}

func checkMatrix(field string, m mat.Matrix) error {
	if absent(m) {
		return invalid(field, "nil", "give a matrix")
	}
	rows, columns := m.Dims()
	for i := range rows {
		for j := range columns {
			if v := m.At(i, j); !finite(v) {
				return invalid(indexed(indexed(field, i), j), v, "give finite values; has the solver blown up?")
			}
		}
	}
	return nil
}

func checkWeights(field string, weights []float64, count int) error {
	if weights != nil && len(weights) != count {
		return invalid("len("+field+")", len(weights), fmt.Sprintf("give %d weights, or nil", count))
	}
	for i, w := range weights {
		if !(w >= 0 && finite(w)) {
			return invalid(indexed(field, i), w, "give a finite weight that is not negative")
		}
	}
	return nil
}

// ConvergenceOrder returns the observed order p in error ≈ C·sizeᵖ, by a
// least-squares fit of the logarithms. A size is a mesh width or a time step.
func ConvergenceOrder(sizes, errors []float64) (float64, error) {
	if len(errors) != len(sizes) {
		return 0, invalid("len(errors)", len(errors), fmt.Sprintf("give one for each of the %d sizes", len(sizes)))
	}
	x, y := make([]float64, len(sizes)), make([]float64, len(sizes))
	for i := range sizes {
		if err := cmp.Or(checkPositive(indexed("sizes", i), sizes[i]), checkPositive(indexed("errors", i), errors[i])); err != nil {
			return 0, err
		}
		x[i], y[i] = math.Log(sizes[i]), math.Log(errors[i])
	}
	if len(x) < 2 || floats.Min(x) == floats.Max(x) {
		return 0, invalid("sizes", fmt.Sprint(sizes), "give at least two different sizes")
	}
	_, order := stat.LinearRegression(x, y, nil, false)
	return order, nil
}
