package tdmie

import "fmt"

// guard runs code that calls a caller's function, and turns a panic into an error.
func guard(field string, run func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fault(ErrCallback, field, "func", fmt.Sprintf("panicked: %v; mend the function", cause))
		}
	}()
	return run()
}
