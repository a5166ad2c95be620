package main

import (
	"cmp"
	"flag"
)

var solveCommand = command{
	name: "solve", summary: "a field at some points, in time",
	help: `tdmie solve -field FIELD -points FILE [flags] PROBLEM

Writes a field with a row for each instant and a column for each point. The surface field is
the total one on the outer side of the nearest sphere. For the far field, points are directions.

Examples:

  tdmie solve -field scattered -points microphones.csv problem.json
  tdmie solve -field surface -quantity radialVelocity -points mesh.msh -at centroids -o exact.npy problem.json
  tdmie solve -field total -points volume.msh -times frames.txt -o movie.pvd problem.json
`,
	declare: func(in *invocation, flags *flag.FlagSet) func([]string) error {
		f, t, out := declareField(flags), declareTime(flags), declareOutput(flags)
		return func(args []string) error {
			if err := cmp.Or(oneProblem(args), f.check(1)); err != nil {
				return err
			}
			return in.solve(args[0], f, t, *out)
		}
	},
}

func (in *invocation) solve(path string, f *fieldFlags, t timeFlags, out string) error {
	p, err := in.readProblem(path)
	if err != nil {
		return err
	}
	r, err := in.newRequest(p, f, f.points[0])
	if err != nil {
		return err
	}
	times, err := t.instants(in)
	if err = cmp.Or(err, in.checkOutput(out)); err != nil {
		return err
	}
	h, err := t.solve(in, p, times)
	if err != nil {
		return err
	}
	var store spool
	defer store.close()
	s, err := r.transient(in, h, &store)
	if err != nil {
		return err
	}
	return in.write(out, s)
}
