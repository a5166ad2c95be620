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

// errAbandoned stands for the result of a task that never returned. Of the caller's
// functions, only Progress runs on a worker.
var errAbandoned = fault(ErrCallback, "Progress", "func",
	"ended its goroutine, as runtime.Goexit and t.Fatal do; let it return, and stop a run through its context")
