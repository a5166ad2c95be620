package main

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/tdmie/tdmie"
)

var onBall = []string{"-field", "surface", "-quantity", "radialVelocity", "-at", "centroids", "-points", ball, soft}

func compare(args ...string) outcome {
	return run(append(append([]string{"compare"}, onBall...), args...)...)
}

func asText(m mat.Matrix) string {
	return strings.NewReplacer("[", "", "]", "", "; ", "\n").Replace(fmt.Sprintf("%.17g", mat.Formatted(m, mat.FormatMATLAB())))
}

func asNPY(m mat.Matrix, fortran string) string {
	rows, columns := m.Dims()
	if fortran == "True" {
		m = m.T()
	}
	return npyFile("<f8", fortran, fmt.Sprintf("(%d, %d)", rows, columns), appendFloats(nil, mat.DenseCopyOf(m).RawMatrix().Data))
}

// spoilt returns the exact answer with an error of some size, which differs from point to point.
func spoilt(exact *mat.Dense, size float64) *mat.Dense {
	var got mat.Dense
	got.Apply(func(i, j int, v float64) float64 { return v + size*float64(i%7)*math.Sin(float64(j)) }, exact)
	return &got
}

func TestCompareTakesAnyLayout(t *testing.T) {
	times, exact := parseOutput(succeed(t, append([]string{"solve"}, onBall...)...))
	got, timed := spoilt(exact, 1e-3), &mat.Dense{}
	timed.Stack(mat.NewVecDense(len(times), times).T(), got)
	want := must(tdmie.RelativeError(got, exact, must(placed(load(ball), ".msh", true, true)).weights, nil))
	withSmallSpool(t)
	for k, text := range []string{
		asText(got), asText(got.T()), asText(timed.T()),
		asNPY(got, "False"), asNPY(got, "True"), asNPY(got.T(), "False"), asNPY(got.T(), "True"), asNPY(timed.T(), "True"),
	} {
		o := compare(save(t, "mine", text))
		assert.Contains(t, o.stdout, fmt.Sprintf("mine: error %.6g, width 0.5847", want), "layout %d: %s", k, o.stderr)
	}
	refuse(t, compare(save(t, "mine", asText(got.Slice(0, 28, 0, 200).T()))), "200 rows of 28 numbers", "30 points")
	refuse(t, compare("-quantity", "potential", save(t, "mine", asText(got))), "is 0 throughout")
}

func TestCompareJudges(t *testing.T) {
	text := succeed(t, append([]string{"solve"}, onBall...)...)
	_, exact := parseOutput(text)
	coarse, fine := save(t, "coarse", asText(spoilt(exact, 4e-3))), save(t, "fine", asText(spoilt(exact, 1e-3)))
	miss := must(tdmie.RelativeError(spoilt(exact, 1e-3), exact, must(placed(load(ball), ".msh", true, true)).weights, nil))
	for args, status := range map[string]int{
		fmt.Sprint("-limit ", 1.01*miss): statusPassed, fmt.Sprint("-limit ", 0.99*miss): statusOverLimit, "-order 1.99": statusPassed, "-order 2.01": statusOverLimit,
	} {
		o := compare(append(strings.Fields(args), "-widths", "0.1,0.2", fine, coarse)...)
		assert.Equal(t, status, o.status, args)
		assert.Contains(t, o.stdout, "order 2\n")
	}
	refuse(t, compare("-order", "1", fine, coarse), "or -widths")
	assert.Zero(t, compare("-limit", "1e-11", save(t, "own.csv", text)).status)

	exact.Set(4, 9, math.NaN())
	o := compare(save(t, "blown", asText(exact)))
	assert.Equal(t, statusOverLimit, o.status)
	assert.Contains(t, o.stderr, "NaN for point 5 at instant 10")
}

func TestStepLengths(t *testing.T) {
	assert.Equal(t, []float64{4, 1, 2.5}, stepLengths([]float64{5, 0, 1}))
	assert.Equal(t, []float64{1}, stepLengths([]float64{3}))
}
