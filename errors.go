package tdmie

import (
	"errors"
	"fmt"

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
