package tdmie

import (
	"context"
	"fmt"
	"math"
	"reflect"

	"gonum.org/v1/gonum/spatial/r3"
)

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

func checkRatio(field string, value, ratio, most float64) error {
	if ratio > most || ratio < 1/most {
		return fault(ErrLimit, field, value, fmt.Sprintf(
			"differs from the exterior's by more than a factor of %g; check the units, or make the surface soft or rigid", most))
	}
	return nil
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

func checkContext(ctx context.Context) error {
	if ctx == nil {
		return invalid("ctx", "nil", "give a context, such as context.Background()")
	}
	return nil
}

func badDirection(field string, v r3.Vec) error {
	return invalid(field, v, "give a finite, non-zero vector; its length does not matter")
}

func checkValues(field string, values []float64) error {
	for i, v := range values {
		if !(math.Abs(v) <= maxMagnitude) {
			return checkNumber(indexed(field, i), v)
		}
	}
	return nil
}

// missing reports whether an interface value is nil, holds a nil pointer, or holds a
// struct whose methods would come from an embedded field that is missing.
func missing(v reflect.Value, methods reflect.Type) bool {
	for range maxNesting {
		switch v.Kind() {
		case reflect.Invalid:
			return true
		case reflect.Pointer, reflect.Interface:
			v = v.Elem()
		case reflect.Struct:
			embedded := -1
			for i := range v.NumField() {
				if f := v.Type().Field(i); f.Anonymous && (f.Type.Implements(methods) || reflect.PointerTo(f.Type).Implements(methods)) {
					embedded = i
				}
			}
			if embedded < 0 {
				return false
			}
			v = v.Field(embedded)
		default:
			return false
		}
	}
	return true // it embeds itself
}

// absent is missing for a value of an interface type.
func absent[I comparable](value I) bool { return missing(reflect.ValueOf(value), reflect.TypeFor[I]()) }

// checkSize refuses a call that would hold too many float64 values or do too
// many multiply-adds.
func checkSize[T printable](field string, value T, values, work float64, remedy string) error {
	switch {
	case !(values <= maxValues):
		return fault(ErrLimit, field, value, fmt.Sprintf("needs %.3g GiB of memory, and the limit is %d GiB; %s",
			8*values/(1<<30), maxBytes>>30, remedy))
	case !(work <= maxWork):
		return fault(ErrLimit, field, value, fmt.Sprintf("needs %.3g operations of work, and the limit is %g; %s",
			work, maxWork, remedy))
	}
	return nil
}

// roundUp returns the least number of one significant digit from x up, for advice.
func roundUp(x float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(x)))
	return math.Ceil(x/unit) * unit
}
