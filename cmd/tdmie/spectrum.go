package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

var spectrumCommand = command{
	name: "spectrum", summary: "the Mie series over a range of frequencies: fields, or target strength",
	help: `tdmie spectrum -from F -to F [-field FIELD -points FILE] [flags] PROBLEM

Writes a row for each frequency. Without points it holds the target strength in dB and the
cross-sections, for one plane wave. With points it holds phasors, for a pulse of exp(+jωt).

Examples:

  tdmie spectrum -from 1e3 -to 4e5 -count 400 problem.json
  tdmie spectrum -frequencies bands.txt -field total -points ears.csv -o hrtf.npy problem.json
`,
	declare: func(in *invocation, flags *flag.FlagSet) func([]string) error {
		f, band, out := declareField(flags), declareBand(flags), declareOutput(flags)
		return func(args []string) error {
			err := oneProblem(args)
			if f.points != nil || f.field.word != "" {
				err = cmp.Or(err, f.check(1))
			} else if strings.EqualFold(filepath.Ext(*out), ".pvd") {
				err = fmt.Errorf("-o %s: a VTK file needs -points; use .csv or .npy for the target strength", *out)
			}
			if err != nil {
				return err
			}
			return in.spectrum(args[0], f, band, *out)
		}
	},
}

// bandFlags give the frequencies.
type bandFlags struct {
	from, to *float64
	count    *int
	log      *bool
	file     *string
}

func declareBand(flags *flag.FlagSet) bandFlags {
	return bandFlags{
		from:  flags.Float64("from", 0, "the first `frequency`, in cycles per unit of time"),
		to:    flags.Float64("to", 0, "the last `frequency` (default the first alone)"),
		count: flags.Int("count", 101, "the number of frequencies"),
		log:   flags.Bool("log", false, "space them evenly in their logarithm"),
		file:  flags.String("frequencies", "", "a `file` of frequencies, in place of a range"),
	}
}

func (b bandFlags) frequencies(in *invocation) ([]float64, error) {
	from, to := *b.from, cmp.Or(*b.to, *b.from)
	switch {
	case (*b.file == "") == (to == 0):
		return nil, errors.New("give either -from and -to, or -frequencies with a file")
	case *b.file != "":
		return in.readList(*b.file, "frequency", "f", "frequencies", "frequency_hz")
	case !(from >= 0 && to >= from && finite(to)) || *b.log && from == 0:
		return nil, fmt.Errorf("-from %g -to %g: give a range that ascends from 0 or more, and with -log from more", from, to)
	case from == to:
		return []float64{from}, nil
	case *b.count < 2 || *b.count > maxRows:
		return nil, fmt.Errorf("-count %d: give 2 to %d, or -from alone for one frequency", *b.count, maxRows)
	}
	list := floats.Span(make([]float64, *b.count), from, to)
	if *b.log {
		floats.LogSpan(list, from, to)
	}
	list[0], list[len(list)-1] = from, to
	return list, nil
}

func (in *invocation) spectrum(path string, f *fieldFlags, band bandFlags, out string) error {
	frequencies, err := band.frequencies(in)
	if err != nil {
		return err
	}
	p, err := in.readProblem(path)
	if err != nil {
		return err
	}
	s := &series{axisName: "frequency", axis: frequencies, names: []string{"targetStrength", "scattering", "extinction", "backscattering"}, width: 4, parts: 1}
	read := func(phasor *tdmie.Phasor, _ float64) ([]float64, error) { return strengths(phasor) }
	if f.points != nil {
		r, err := in.newRequest(p, f, f.points[0])
		if err != nil {
			return err
		}
		s.name, s.names, s.set, s.width, s.parts, read = f.quantityName.word, nil, r.set, len(r.set.points), 2, r.steady
	}
	length := s.width * s.parts
	if float64(len(frequencies))*float64(length) > maxValues {
		return fmt.Errorf("%d frequencies at %d points are more than the limit of %g values; take fewer", len(frequencies), s.width, maxValues)
	}
	if err := in.checkOutput(out); err != nil {
		return err
	}
	var store spool
	defer store.close()
	progress := in.progress("summing")
	for j, frequency := range frequencies {
		row, err := await(in.ctx, func() ([]float64, error) {
			phasor, err := p.solver.Mie(frequency)
			if err != nil {
				return nil, err
			}
			return read(phasor, frequency)
		})
		if err = cmp.Or(p.explain(err), store.add(row)); err != nil {
			return err
		}
		progress(float64(j+1) / float64(len(frequencies)))
	}
	s.rows = func(use func(int, []float64) error) error { return store.rows(len(frequencies), length, length, use) }
	return in.write(out, s)
}

func strengths(phasor *tdmie.Phasor) ([]float64, error) {
	strength, err := phasor.TargetStrength()
	if err != nil {
		return nil, err
	}
	areas, err := phasor.CrossSections()
	return []float64{strength, areas.Scattering, areas.Extinction, areas.Backscattering}, err
}

// steady returns the real and the imaginary part at each point.
func (r *request) steady(phasor *tdmie.Phasor, frequency float64) ([]float64, error) {
	row := slices.Repeat([]float64{math.NaN()}, 2*len(r.set.points))
	return row, r.eachSphere(0, len(r.set.points), func(sphere int, numbers []int, points []r3.Vec) error {
		values, err := r.readPhasor(phasor, frequency, sphere, points)
		for k, v := range values {
			row[2*numbers[k]], row[2*numbers[k]+1] = real(v), imag(v)
		}
		return err
	})
}

func (r *request) readPhasor(phasor *tdmie.Phasor, frequency float64, sphere int, points []r3.Vec) (values []complex128, err error) {
	switch r.field.word {
	case "surface":
		if phasor, err = phasor.Sphere(sphere); err != nil {
			return nil, err
		}
		return phasor.Surface(r.quantity(), points...)
	case "scattered":
		return phasor.Scattered(r.quantity(), points...)
	case "total":
		return phasor.Total(r.quantity(), points...)
	case "incident":
		return phasor.Incident(r.quantity(), points...)
	}
	for k, direction := range points {
		v, err := phasor.FarField(direction)
		if refusal := new(tdmie.Error); errors.As(err, &refusal) && listedArgument.MatchString(refusal.Field) {
			refusal.Field = fmt.Sprintf("directions[%d]", k)
		}
		if err != nil {
			return nil, err
		}
		if r.quantity() == tdmie.Pressure { // −ρ·∂φ/∂t
			v *= complex(0, -2*math.Pi*frequency*r.problem.params.Exterior.Density)
		}
		values = append(values, v)
	}
	return values, nil
}
