package tdmie

import (
	"errors"
	"fmt"
	"math"
	"reflect"

	"gonum.org/v1/gonum/spatial/r3"
)

// The kinds of [Error], for use with [errors.Is]. A cancelled run returns its
// context's error instead.
var (
	// ErrInvalid marks input that describes no problem, or not the one it claims to.
	ErrInvalid = errors.New("invalid input")
	// ErrLimit marks a problem that is too large or outside the supported range.
	ErrLimit = errors.New("limit exceeded")
	// ErrAccuracy marks an answer withheld because it would miss the tolerance or grow.
	ErrAccuracy = errors.New("accuracy not attainable")
	// ErrCallback marks a caller's function that panicked or returned NaN or infinity.
	ErrCallback = errors.New("caller's function failed")
)

// An Error says which input stands in the way of an answer, and what to do.
type Error struct {
	Kind   error  // ErrInvalid, ErrLimit, ErrAccuracy or ErrCallback
	Field  string // the field or argument, such as "Incident.Pulse.Bandwidth"
	Value  string // its value, as printed
	Advice string // the cause and the remedy
}

func (e *Error) Error() string {
	return fmt.Sprintf("tdmie: %s = %s: %s", e.Field, e.Value, e.Advice)
}

// Unwrap returns the kind.
func (e *Error) Unwrap() error { return e.Kind }

type printable interface {
	~int | float64 | string | r3.Vec
}

func fault[T printable](kind error, field string, value T, advice string) error {
	return &Error{kind, field, fmt.Sprintf("%+v", value), advice}
}

func invalid[T printable](field string, value T, advice string) error {
	return fault(ErrInvalid, field, value, advice)
}

func indexed(field string, i int) string { return fmt.Sprintf("%s[%d]", field, i) }

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func finiteVec(v r3.Vec) bool { return finite(v.X) && finite(v.Y) && finite(v.Z) }

// checkNumber accepts either sign and zero.
func checkNumber(field string, x float64) error {
	if !finite(x) {
		return invalid(field, x, "give a finite number")
	}
	if math.Abs(x) > maxMagnitude {
		return fault(ErrLimit, field, x, fmt.Sprintf("exceeds %g in size; choose other units", maxMagnitude))
	}
	return nil
}

func checkPositive(field string, x float64) error {
	if !(x > 0 && finite(x)) {
		return invalid(field, x, "give a positive, finite number")
	}
	if x < 1/maxMagnitude {
		return fault(ErrLimit, field, x, fmt.Sprintf("is below %g; choose other units", 1/maxMagnitude))
	}
	return checkNumber(field, x)
}

// checkOptional accepts a positive number, or zero for the default.
func checkOptional(field string, x float64) error {
	if x == 0 {
		return nil
	}
	return checkPositive(field, x)
}

func checkCount(field string, n, most int) error {
	if n < 0 {
		return invalid(field, n, fmt.Sprintf("give a number from 0 to %d", most))
	}
	if n > most {
		return fault(ErrLimit, field, n, fmt.Sprintf("give at most %d", most))
	}
	return nil
}

func checkTimes(times []float64) error {
	if len(times) == 0 {
		return invalid("times", "none", "give at least one instant")
	}
	for j, t := range times {
		if !finite(t) {
			return invalid(indexed("times", j), t, "give a finite instant")
		}
	}
	return nil
}

// unit returns the unit vector along v, and whether there is one.
func unit(v r3.Vec) (r3.Vec, bool) {
	size := max(math.Abs(v.X), math.Abs(v.Y), math.Abs(v.Z))
	if size == 0 || !finite(size) {
		return r3.Vec{Z: 1}, false
	}
	v = r3.Vec{X: v.X / size, Y: v.Y / size, Z: v.Z / size}
	return r3.Scale(1/math.Sqrt(r3.Norm2(v)), v), true
}

func badDirection(field string, v r3.Vec) error {
	return invalid(field, v, "give a finite, non-zero vector; its length does not matter")
}

// missing reports whether an interface value is nil or holds a nil pointer.
func missing(v reflect.Value) bool {
	return !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
}

// guard runs code that calls a caller's function, and turns a panic into an error.
func guard(field string, run func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fault(ErrCallback, field, "func", fmt.Sprintf("panicked: %v; mend the function", cause))
		}
	}()
	return run()
}
