package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// An outcome is what a run leaves.
type outcome struct {
	status         int
	stdout, stderr string
}

func runWith(in invocation, args ...string) outcome {
	var stdout, stderr bytes.Buffer
	in.stdout, in.stderr = &stdout, &stderr
	return outcome{in.run(args), stdout.String(), stderr.String()}
}

func run(args ...string) outcome { return runWith(invocation{ctx: context.Background()}, args...) }

// succeed returns the output of a run that must say nothing else.
func succeed(t *testing.T, args ...string) string {
	t.Helper()
	o := run(args...)
	require.Equal(t, outcome{stdout: o.stdout}, o)
	return o.stdout
}

func refuse(t *testing.T, o outcome, phrases ...string) {
	t.Helper()
	assert.Equal(t, statusError, o.status, o.stderr)
	for _, phrase := range phrases {
		assert.Contains(t, o.stderr, phrase)
	}
}

func save(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func load(path string) string { return string(must(os.ReadFile(path))) }

// parseOutput returns the axis, and the values with a row for each column, as the library has them.
func parseOutput(text string) (axis []float64, values *mat.Dense) {
	records := must(csv.NewReader(strings.NewReader(text)).ReadAll())[1:]
	values = mat.NewDense(len(records[0])-1, len(records), nil)
	for j, record := range records {
		axis = append(axis, must(strconv.ParseFloat(record[0], 64)))
		for i, cell := range record[1:] {
			values.Set(i, j, must(strconv.ParseFloat(cell, 64)))
		}
	}
	return axis, values
}

const soft, ball = "examples/soft.json", "testdata/meshes/ball41.msh"

func TestUsage(t *testing.T) {
	for _, c := range commands {
		assert.Contains(t, succeed(t, "-h"), c.summary)
		assert.Contains(t, succeed(t, c.name, "-h"), "Example")
		assert.Equal(t, succeed(t, c.name, "-h"), succeed(t, "help", c.name))
	}
	for args, phrase := range map[string]string{
		"":                                  "Commands:",
		"slove":                             `did you mean "solve"`,
		"example shel":                      `did you mean "shell"`,
		"solve -feld far":                   "see tdmie solve -h",
		"solve -field scatered":             `did you mean "scattered"`,
		"solve -points a b":                 "-field is missing",
		"solve -field far a":                "-points is given 0 times",
		"solve -field far -points a":        "give one problem file",
		"solve -field far -points a -scale": "needs an argument",
		"solve -field far -points a none":   "none: ",
		"solve -field far -quantity velocityX -points a b": "only potential and pressure",
		"spectrum a":                                   "give either -from",
		"spectrum -from 2 -to 1 a":                     "ascends",
		"spectrum -to 1 -count 1 a":                    "-count 1",
		"spectrum -to 1 -o a.pvd a":                    "needs -points",
		"compare -field far -points a -limit 0 b c":    "not a positive number",
		"compare -field far -points a -widths 1,2 b c": "-widths has 2",
	} {
		refuse(t, run(strings.Fields(args)...), phrase)
	}
}

func TestEveryExampleSolves(t *testing.T) {
	assert.Len(t, examples, len(must(exampleFiles.ReadDir("examples"))))
	points := save(t, "points.txt", "1 2 3")
	for _, e := range examples {
		o := runWith(invocation{ctx: t.Context(), stdin: strings.NewReader(succeed(t, "example", e[0]))}, "solve", "-", "-field", "far", "-points", points)
		require.Empty(t, o.stderr, e[0])
		_, values := parseOutput(o.stdout)
		assert.Positive(t, mat.Max(values), e[0])
	}
}

func TestCheckCommand(t *testing.T) {
	assert.Regexp(t, `^tolerance 1e-10\ndisagreement \S+e-1\d\ntruncation \S+\ndegrees \d+\n$`, succeed(t, "check", "-points", save(t, "p.txt", "0 0 2"), soft))
	o := run("check", save(t, "few.json", strings.Replace(load(soft), `"steps"`, `"degrees": 2, "steps"`, 1)))
	assert.Equal(t, statusOverLimit, o.status)
	assert.Contains(t, o.stderr, "can be trusted to about")
}

// An interrupter presses Ctrl-C when some progress shows.
type interrupter struct {
	task   string
	cancel context.CancelFunc
}

func (i interrupter) Write(p []byte) (int, error) {
	if bytes.Contains(p, []byte(i.task)) {
		i.cancel()
	}
	return len(p), nil
}

func TestInterruptionLeavesTheOldOutput(t *testing.T) {
	for _, task := range []string{"solving", "evaluating", "writing"} {
		for _, name := range []string{"out.npy", "out.pvd"} {
			out := save(t, name, "old")
			ctx, cancel := context.WithCancel(t.Context())
			in := invocation{ctx: ctx, stderr: interrupter{task, cancel}, terminal: true}
			assert.Equal(t, statusInterrupted, in.run([]string{"solve", "-field", "total", "-points", ball, "-o", out, soft}))
			assert.Equal(t, "old", load(out))
			assert.Len(t, must(os.ReadDir(filepath.Dir(out))), 1)
		}
	}
}
