package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// The limits, which docs/command.md states.
const (
	maxProblemBytes = 16 << 20
	maxInputBytes   = 1 << 30  // of points, instants or a recording
	maxResultBytes  = 32 << 30 // of a solver's output
	maxLineBytes    = 300 << 20
	maxRows         = 10_000_000 // points, cells, instants, frequencies or samples
	maxValues       = 1e9        // of one output or result
)

// read parses a file, or standard input for "-", and puts its name before any error.
func (in *invocation) read(path string, limit int64, parse func(io.Reader) error) error {
	source, err := in.stdin, error(nil)
	if path != "-" {
		var file *os.File
		if file, err = openWithin(path, limit); err == nil {
			defer func() { _ = file.Close() }() // nothing was written
			source, in.inputs = file, append(in.inputs, path)
		}
	}
	if err == nil {
		err = parse(&boundedReader{in.ctx, source, limit, 0})
	}
	return inFile(path, err)
}

func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	var failure *fs.PathError
	if errors.As(err, &failure) && failure == err { //nolint:errorlint // a wrapped one is about another file
		err = failure.Err
	}
	if path == "-" {
		path = "standard input"
	}
	return fmt.Errorf("%s: %w", path, err)
}

func openWithin(path string, limit int64) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > limit {
		return nil, tooLarge(limit)
	}
	return os.Open(path)
}

func tooLarge(limit int64) error {
	return fmt.Errorf("is larger than the limit of %d MiB; check that it is the right file, or split it", limit>>20)
}

func tooMany(what string) error {
	return fmt.Errorf("has more than the limit of %d %s; split it", maxRows, what)
}

// A boundedReader stops at a limit, which a pipe's size does not show beforehand, and at Ctrl-C.
type boundedReader struct {
	ctx         context.Context
	source      io.Reader
	limit, read int64
}

func (b *boundedReader) Read(p []byte) (int, error) {
	n, err := await(b.ctx, func() (int, error) { return b.source.Read(p) })
	if b.read += int64(n); b.read > b.limit {
		return 0, tooLarge(b.limit)
	}
	return n, err
}

// await abandons work that takes no context once ctx is done. The program then ends.
func await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	if ctx.Err() == nil {
		go func() {
			var err error
			result, err = work()
			done <- err
		}()
	}
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
