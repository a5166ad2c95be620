package main

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A series is what a command writes: a row of values for each instant or frequency.
type series struct {
	axisName string
	axis     []float64
	name     string    // of the quantity
	names    []string  // of the columns, if they are not points
	set      *pointSet // if they are
	width    int
	parts    int // 2 if each value is a real and an imaginary part
	rows     func(use func(j int, row []float64) error) error
}

func declareOutput(flags *flag.FlagSet) *string {
	return flags.String("o", "", "write to this `file`: .csv, .npy, or .pvd for ParaView (default CSV on standard output)")
}

// checkOutput refuses, before the work starts, a file that could not be written or that is an input.
func (in *invocation) checkOutput(path string) error {
	if path == "" || path == "-" {
		return nil
	}
	if extension := strings.ToLower(filepath.Ext(path)); !slices.Contains([]string{".csv", ".npy", ".pvd"}, extension) {
		return fmt.Errorf("-o %s: the extension %q is not written; use .csv, .npy, or .pvd for VTK files that ParaView plays", path, extension)
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fmt.Errorf("-o %s: there is no folder %s; make it first", path, filepath.Dir(path))
	}
	if old, err := os.Stat(path); err == nil {
		if !old.Mode().IsRegular() {
			return fmt.Errorf("-o %s: that is not a plain file; choose another name", path)
		}
		for _, input := range in.inputs {
			if info, err := os.Stat(input); err == nil && os.SameFile(info, old) {
				return fmt.Errorf("-o %s: that would replace the input %s; choose another name", path, input)
			}
		}
	}
	if strings.EqualFold(filepath.Ext(path), ".pvd") {
		return checkFrames(path)
	}
	return nil
}

func (in *invocation) write(path string, s *series) error {
	rows, progress, toFile := s.rows, in.progress("writing"), path != "" && path != "-"
	s.rows = func(use func(int, []float64) error) error {
		return rows(func(j int, row []float64) error {
			if toFile {
				progress(float64(j) / float64(len(s.axis)))
			}
			return cmp.Or(use(j, row), in.ctx.Err())
		})
	}
	in.clearProgress()
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case !toFile:
		return buffered(in.stdout, func(w io.Writer) error { return writeCSV(w, s) })
	case extension == ".pvd":
		return inFile(path, writeVTK(path, s))
	case extension == ".npy":
		return inFile(path, writeAtomically(path, func(w io.Writer) error { return writeNPY(w, s) }))
	}
	return inFile(path, writeAtomically(path, func(w io.Writer) error { return writeCSV(w, s) }))
}

func buffered(dst io.Writer, write func(io.Writer) error) error {
	w := bufio.NewWriterSize(dst, 1<<16)
	if err := write(w); err != nil {
		return err
	}
	return w.Flush()
}

// temporaryName returns a hidden one beside a path.
func temporaryName(path string) string {
	return filepath.Join(filepath.Dir(path), ".tdmie-"+rand.Text())
}

// create writes a new file through to the disk.
func create(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if err = buffered(file, write); err == nil {
		err = file.Sync()
	}
	return cmp.Or(err, file.Close())
}

// writeAtomically leaves either the whole new file or what was there before. It keeps a link, and the permissions.
func writeAtomically(path string, write func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	temporary := temporaryName(path)
	err := create(temporary, write)
	if old, missing := os.Stat(path); err == nil && missing == nil {
		err = os.Chmod(temporary, old.Mode().Perm())
	}
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		if left := os.Remove(temporary); !errors.Is(left, os.ErrNotExist) && left != nil {
			return errors.Join(err, left)
		}
	}
	return err
}

// writeCSV gives each number the fewest digits that read back as the same float64.
func writeCSV(w io.Writer, s *series) error {
	text := []byte(strings.Join(append([]string{s.axisName}, s.names...), ","))
	for i := range s.width - len(s.names) {
		for _, part := range map[int][]string{1: {""}, 2: {"Re", "Im"}}[s.parts] {
			text = fmt.Appendf(text, ",%s%s%d", s.name, part, i+1)
		}
	}
	text = append(text, '\n')
	return s.rows(func(j int, row []float64) error {
		text = strconv.AppendFloat(text, s.axis[j], 'g', -1, 64)
		for _, v := range row {
			text = strconv.AppendFloat(append(text, ','), v, 'g', -1, 64)
		}
		_, err := w.Write(append(text, '\n'))
		text = text[:0]
		return err
	})
}
