package main

import (
	"flag"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// timeFlags say how to solve, and for which instants.
type timeFlags struct {
	method   *choice
	times    *string
	retarded *bool
}

func declareTime(flags *flag.FlagSet) timeFlags {
	return timeFlags{
		method:   newChoice(flags, "method", "reference", "the Mie series or marching on in time", "reference", "march"),
		times:    flags.String("times", "", "a `file` of instants, in place of the problem's steps"),
		retarded: flags.Bool("retarded", false, "give the field at a distance r from the origin r/speed later"),
	}
}

// instants returns those of the flag, or nil.
func (t timeFlags) instants(in *invocation) ([]float64, error) {
	if *t.times == "" {
		return nil, nil
	}
	return in.readList(*t.times, timeNames...)
}

// solve returns the history at some instants or, if they are nil, at the problem's steps.
func (t timeFlags) solve(in *invocation, p *problem, times []float64) (h *tdmie.History, err error) {
	var steps int
	if times == nil {
		if steps, err = p.declaredSteps(", or give -times"); err != nil {
			return nil, err
		}
	} else if needed := math.Floor(max(slices.Max(times), 0)/p.solver.TimeStep()) + 2; needed <= 10*maxRows {
		steps = int(needed)
	} else {
		return nil, fmt.Errorf("the instant %g is %.3g steps of %g away; check its units, or raise the timeStep in %s", slices.Max(times), needed, p.solver.TimeStep(), p.path)
	}
	if t.method.word == "march" {
		h, err = p.solver.MarchContext(in.ctx, steps)
	} else {
		h, err = p.solver.ReferenceContext(in.ctx, steps)
	}
	if err == nil && times != nil {
		h, err = h.At(times...)
	}
	if err != nil {
		return nil, p.explain(err)
	}
	if *t.retarded {
		h = h.Retarded()
	}
	return h.WithContext(in.ctx), nil
}

func (r *request) readHistory(h *tdmie.History, sphere int, points []r3.Vec) (*mat.Dense, error) {
	switch r.field.word {
	case "surface":
		one, err := h.Sphere(sphere)
		if err != nil {
			return nil, err
		}
		return one.Surface(r.quantity(), points...)
	case "scattered":
		return h.Scattered(r.quantity(), points...)
	case "total":
		return h.Total(r.quantity(), points...)
	case "incident":
		return h.Incident(r.quantity(), points...)
	}
	if r.quantity() == tdmie.Pressure {
		return h.FarPressure(points...)
	}
	return h.FarField(points...)
}

// transient returns the field with a row for each instant. It evaluates a few points at a time into the spool.
func (r *request) transient(in *invocation, h *tdmie.History, store *spool) (*series, error) {
	const mostPoints = 1 << 15 // in a call, so that progress shows
	times, count, progress := h.Times(), len(r.set.points), in.progress("evaluating")
	if values := float64(len(times)) * float64(count); values > maxValues || len(times) > maxRows {
		return nil, fmt.Errorf("%s: %d points at %d instants are more than the limit of %g values or %d instants; take fewer", r.set.path, count, len(times), maxValues, maxRows)
	}
	panel := min(max(spoolValues/len(times), 1), mostPoints, count)
	block := make([]float64, panel*len(times))
	for from := 0; from < count; from += panel {
		width := min(panel, count-from)
		for i := range block {
			block[i] = math.NaN()
		}
		err := r.eachSphere(from, from+width, func(sphere int, numbers []int, points []r3.Vec) error {
			rows, err := r.readHistory(h, sphere, points)
			if err != nil {
				return err
			}
			for k, i := range numbers {
				for j, v := range rows.RawRowView(k) {
					block[j*width+i-from] = v
				}
			}
			return nil
		})
		if err == nil {
			err = store.add(block[:width*len(times)])
		}
		if err != nil {
			return nil, err
		}
		progress(float64(from+width) / float64(count))
	}
	return &series{axisName: "time", axis: times, name: r.quantityName.word, width: count, parts: 1, set: r.set,
		rows: func(use func(j int, row []float64) error) error { return store.rows(len(times), count, panel, use) },
	}, nil
}
