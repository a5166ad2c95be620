package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tdmie/tdmie"
)

// A choice is a flag with a few possible words.
type choice struct {
	word    string
	choices []string
}

func newChoice(flags *flag.FlagSet, name, initial, usage string, choices ...string) *choice {
	c := &choice{initial, choices}
	flags.Var(c, name, usage+": `"+strings.Join(choices, "|")+"`")
	return c
}

func (c *choice) String() string { return c.word }

func (c *choice) Set(word string) error {
	i := slices.IndexFunc(c.choices, func(one string) bool { return strings.EqualFold(one, word) })
	if i < 0 {
		return errors.New(suggest(word, c.choices))
	}
	c.word = c.choices[i]
	return nil
}

// positiveFlag declares a flag for a positive number.
func positiveFlag(flags *flag.FlagSet, name string, initial float64, usage string) *float64 {
	flags.Func(name, usage, func(text string) (err error) {
		initial, err = parsePositive(text)
		return err
	})
	return &initial
}

func parsePositive(text string) (float64, error) {
	v, ok := parseNumber(text)
	if !ok || !(v > 0) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("%q is not a positive number", text)
	}
	return v, nil
}

// quantityNames is indexed by [tdmie.Quantity].
var quantityNames = []string{"potential", "pressure", "radialVelocity", "velocityX", "velocityY", "velocityZ"}

// fieldFlags say what to read, and where.
type fieldFlags struct {
	field, quantityName, at *choice
	points                  []string
	scale                   *float64
}

func declarePoints(flags *flag.FlagSet) *fieldFlags {
	f := &fieldFlags{
		field: &choice{word: "scattered"},
		at:    newChoice(flags, "at", "vertices", "the points of a mesh", "vertices", "centroids"),
		scale: positiveFlag(flags, "scale", 1, "multiply the points by this `factor`, such as 0.001 from mm to m"),
	}
	flags.Func("points", "a `file` of points: CSV or plain columns, .npy, .msh, .stl or .obj", func(path string) error {
		f.points = append(f.points, path)
		return nil
	})
	return f
}

func declareField(flags *flag.FlagSet) *fieldFlags {
	f := declarePoints(flags)
	f.field = newChoice(flags, "field", "", "the field", "surface", "scattered", "total", "incident", "far")
	f.quantityName = newChoice(flags, "quantity", "pressure", "the quantity", quantityNames...)
	return f
}

func (f *fieldFlags) quantity() tdmie.Quantity {
	return tdmie.Quantity(slices.Index(quantityNames, f.quantityName.word))
}

// directional reports whether the points stand for directions.
func (f *fieldFlags) directional() bool { return f.field.word == "surface" || f.field.word == "far" }

// check wants so many files of points.
func (f *fieldFlags) check(files int) error {
	switch {
	case f.field.word == "":
		return errors.New("-field is missing; give one of " + strings.Join(f.field.choices, ", "))
	case len(f.points) != files:
		return fmt.Errorf("-points is given %d times; give it %d, each time with a file", len(f.points), files)
	case f.field.word == "far" && f.quantity() > tdmie.Pressure:
		return fmt.Errorf("-quantity %s: the far field has only potential and pressure", f.quantityName)
	}
	return nil
}

func oneProblem(args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("give one problem file, not %d arguments %q; \"tdmie example\" prints one to start from", len(args), args)
	}
	return nil
}
