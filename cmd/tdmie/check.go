package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"

	"github.com/tdmie/tdmie"
)

var checkCommand = command{
	name: "check", summary: "how far the answer can be trusted",
	help: `tdmie check [-points FILE] PROBLEM

Solves the problem by both methods, and compares them on the surface and at the points. It prints
their disagreement and the effect of what both leave out, relative to the wave's peak. It fails if
the first exceeds twice the tolerance, since each method may use it once, or the second exceeds it.

Examples:

  tdmie check problem.json
  tdmie check -points microphones.csv problem.json
`,
	declare: func(in *invocation, flags *flag.FlagSet) func([]string) error {
		f := declarePoints(flags)
		return func(args []string) error {
			if len(f.points) > 1 {
				return errors.New("-points is given more than once; give one file")
			}
			if err := oneProblem(args); err != nil {
				return err
			}
			return in.check(args[0], f)
		}
	},
}

// The default and the loosest tolerance of [tdmie.Params].
const defaultTolerance, loosestTolerance = 1e-10, 1e-3

func (in *invocation) check(path string, f *fieldFlags) error {
	p, err := in.readProblem(path)
	if err != nil {
		return err
	}
	steps, err := p.declaredSteps("")
	set := &pointSet{}
	if err == nil && f.points != nil {
		set, err = in.readPoints(f.points[0], f)
	}
	if err != nil {
		return err
	}
	report, err := await(in.ctx, func() (tdmie.Report, error) { return p.solver.Check(steps, set.points...) })
	if err != nil {
		numbers := make([]int, len(set.points))
		for i := range numbers {
			numbers[i] = i
		}
		return p.explainAt(err, set, numbers)
	}
	tolerance := min(cmp.Or(p.params.Tolerance, defaultTolerance), loosestTolerance)
	in.clearProgress()
	err = in.print(fmt.Sprintf("tolerance %g\ndisagreement %.3g\ntruncation %.3g\ndegrees %d\n", tolerance, report.Disagreement, report.Truncation, report.Degrees))
	if err == nil && (report.Disagreement > 2*tolerance || report.Truncation > tolerance) {
		return fmt.Errorf("%w: %s can be trusted to about %.1g, not to its tolerance of %g", errOverLimit, path, max(report.Disagreement, report.Truncation), tolerance)
	}
	return err
}
