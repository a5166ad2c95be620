package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tdmie/tdmie"
)

var compareCommand = command{
	name: "compare", summary: "the error of a solver's output, and its order over several meshes",
	help: `tdmie compare -field FIELD -points FILE... [flags] PROBLEM RESULT...

Prints the relative L2 error of each result, weighted by the areas of its mesh and by the lengths of
its steps. Give -points once for each result. A result is a CSV or .npy file with a row for each
instant and a column for each point. It may have its own instants in a first column.

Examples:

  tdmie compare -field surface -points mesh.msh -limit 0.01 problem.json mine.csv
  tdmie compare -field surface -at centroids -points coarse.msh -points fine.msh -order 1.8 problem.json coarse.npy fine.npy
`,
	declare: func(in *invocation, flags *flag.FlagSet) func([]string) error {
		c := &comparison{
			field: declareField(flags), time: declareTime(flags),
			limit: positiveFlag(flags, "limit", math.Inf(1), "fail if the finest mesh's error exceeds this `fraction`"),
			order: positiveFlag(flags, "order", 0, "fail if the order of convergence is below this `number`"),
		}
		flags.Func("widths", "the mesh widths, as a `list` such as 0.2,0.1 (default from the cells' mean size)", func(list string) error {
			for text := range strings.SplitSeq(list, ",") {
				width, err := parsePositive(trim(text))
				if c.widths = append(c.widths, width); err != nil {
					return err
				}
			}
			return nil
		})
		return func(args []string) error { return c.run(in, args) }
	},
}

// A comparison is the flags of compare.
type comparison struct {
	field        *fieldFlags
	time         timeFlags
	limit, order *float64
	widths       []float64
}

func (c *comparison) run(in *invocation, args []string) error {
	if len(args) < 2 {
		return errors.New("give a problem file and at least one result; see tdmie compare -h")
	}
	results := args[1:]
	if len(c.field.points) == 1 { // microphones, which all the meshes share
		c.field.points = slices.Repeat(c.field.points, len(results))
	}
	if c.widths != nil && len(c.widths) != len(results) {
		return fmt.Errorf("-widths has %d numbers; give %d, one for each result", len(c.widths), len(results))
	}
	if err := c.field.check(len(results)); err != nil {
		return err
	}
	p, err := in.readProblem(args[0])
	if err != nil {
		return err
	}
	times, err := c.time.instants(in)
	if err != nil {
		return err
	}
	widths, misses := make([]float64, len(results)), make([]float64, len(results))
	for k, path := range results {
		r, err := in.newRequest(p, c.field, c.field.points[k])
		if err != nil {
			return err
		}
		if widths[k] = r.set.width; c.widths != nil {
			widths[k] = c.widths[k]
		}
		if misses[k], err = c.measure(in, r, times, path); err != nil {
			return err
		}
		report := fmt.Sprintf("%s: error %.6g", path, misses[k])
		if widths[k] > 0 {
			report += fmt.Sprintf(", width %.6g", widths[k])
		}
		in.clearProgress()
		if err := in.print(report + "\n"); err != nil {
			return err
		}
	}
	return c.judge(in, results, widths, misses)
}

func (c *comparison) judge(in *invocation, results []string, widths, misses []float64) error {
	order, unknown := tdmie.ConvergenceOrder(widths, misses)
	if unknown == nil {
		if err := in.print(fmt.Sprintf("order %.4g\n", order)); err != nil {
			return err
		}
	}
	finest := len(widths) - 1 // the last, among equals
	for k, width := range slices.Backward(widths) {
		if width < widths[finest] {
			finest = k
		}
	}
	switch {
	case !(misses[finest] <= *c.limit):
		return fmt.Errorf("%w: the error of %s is %.3g, above the limit of %g", errOverLimit, results[finest], misses[finest], *c.limit)
	case *c.order > 0 && unknown != nil:
		return fmt.Errorf("-order needs two or more different widths and errors above 0, not %g and %g; give several meshes, or -widths", widths, misses)
	case *c.order > 0 && order < *c.order:
		return fmt.Errorf("%w: the order is %.3g, below %g", errOverLimit, order, *c.order)
	}
	return nil
}

// measure returns the error of one result. It is [tdmie.RelativeError], taken a row at a time.
func (c *comparison) measure(in *invocation, r *request, times []float64, path string) (float64, error) {
	var got result
	var store spool
	defer got.values.close()
	defer store.close()
	if err := in.read(path, maxResultBytes, got.read); err != nil {
		return 0, err
	}
	instants := len(times)
	if times == nil {
		instants = r.problem.steps
	}
	own, err := got.arrange(instants, len(r.set.points))
	if err != nil {
		return 0, inFile(path, err)
	}
	if own != nil && times != nil {
		return 0, fmt.Errorf("%s: has its own instants in its first column; leave out -times", path)
	} else if own != nil {
		times = own
	}
	h, err := c.time.solve(in, r.problem, times)
	if err != nil {
		return 0, err
	}
	want, err := r.transient(in, h, &store)
	if err != nil {
		return 0, err
	}
	var miss, norm float64
	steps := stepLengths(want.axis)
	err = got.against(want, func(j int, got, want []float64) error {
		for i, v := range want {
			if !r.set.used(i) {
				continue
			} else if !finite(got[i]) {
				return fmt.Errorf("%w: %s has %g for point %d at instant %d", errOverLimit, path, got[i], i+1, j+1)
			}
			weight := math.Sqrt(steps[j] * r.set.weight(i))
			miss, norm = math.Hypot(miss, weight*(got[i]-v)), math.Hypot(norm, weight*v)
		}
		return in.ctx.Err()
	})
	if err == nil && norm == 0 {
		err = fmt.Errorf("%s: the exact %s is 0 throughout, so there is no relative error; choose another -quantity, or later instants", path, want.name)
	}
	return miss / norm, err
}

// stepLengths returns the mean distance of each instant from its neighbours in time.
func stepLengths(times []float64) []float64 {
	order, lengths := make([]int, len(times)), make([]float64, len(times))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
	for k, j := range order {
		before, after := max(k-1, 0), min(k+1, len(order)-1)
		if lengths[j] = 1; times[order[0]] != times[order[len(order)-1]] {
			lengths[j] = (times[order[after]] - times[order[before]]) / float64(after-before)
		}
	}
	return lengths
}
