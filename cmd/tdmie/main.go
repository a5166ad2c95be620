// Tdmie computes how an acoustic pulse scatters from spheres, for solvers that are not written in Go.
// It reads a problem in JSON and the points of a mesh, and writes CSV, NumPy or VTK files.
//
//	tdmie example rigid > problem.json
//	tdmie solve -field surface -points mesh.msh -o exact.npy problem.json
//
// "tdmie -h" lists the commands, and docs/command.md describes the files.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"
)

// The exit statuses.
const (
	statusPassed      = 0
	statusOverLimit   = 1
	statusError       = 2
	statusInterrupted = 130
)

// errOverLimit marks a comparison or a check that was made, and failed.
var errOverLimit = errors.New("failed")

// An invocation is one run of the program.
type invocation struct {
	ctx            context.Context
	stdin          io.Reader
	stdout, stderr io.Writer
	terminal       bool     // whether stderr is one
	inputs         []string // the files read so far, which no output may replace
}

// A command declares its flags, and returns what runs it on the other arguments.
type command struct {
	name, summary, help string
	declare             func(in *invocation, flags *flag.FlagSet) func(args []string) error
}

var commands = []command{solveCommand, compareCommand, spectrumCommand, checkCommand, exampleCommand}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	info, err := os.Stderr.Stat()
	in := &invocation{ctx: ctx, stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, terminal: err == nil && info.Mode()&os.ModeCharDevice != 0}
	os.Exit(in.run(os.Args[1:]))
}

// run returns the exit status.
func (in *invocation) run(args []string) int {
	err := in.dispatch(args)
	in.clearProgress()
	switch {
	case err == nil:
		return statusPassed
	case in.ctx.Err() != nil:
		in.say("interrupted")
		return statusInterrupted
	}
	if in.say(err.Error()); errors.Is(err, errOverLimit) {
		return statusOverLimit
	}
	return statusError
}

func (in *invocation) dispatch(args []string) error {
	if len(args) == 0 {
		return errors.New("no command\n\n" + overview())
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		if len(args) == 1 {
			return in.print(overview() + "\n")
		}
		args = []string{args[1], "-h"}
	}
	var names []string
	for _, c := range commands {
		if names = append(names, c.name); c.name == args[0] {
			return in.execute(c, args[1:])
		}
	}
	return fmt.Errorf("unknown command %q; %s", args[0], suggest(args[0], names))
}

// execute takes flags before, between and after the other arguments.
func (in *invocation) execute(c command, args []string) error {
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	run, rest := c.declare(in, flags), []string{}
	for {
		switch err := flags.Parse(args); {
		case errors.Is(err, flag.ErrHelp):
			err = in.print(c.help + "\n")
			flags.SetOutput(in.stdout)
			flags.PrintDefaults()
			return err
		case err != nil:
			return fmt.Errorf("%w; see tdmie %s -h", err, c.name)
		case flags.NArg() == 0:
			return run(rest)
		}
		rest, args = append(rest, flags.Arg(0)), flags.Args()[1:]
	}
}

func overview() string {
	text := "tdmie computes how an acoustic pulse scatters from spheres.\n\nCommands:\n\n"
	for _, c := range commands {
		text += fmt.Sprintf("  %-9s %s\n", c.name, c.summary)
	}
	return text + `
Examples:

  tdmie example rigid > problem.json
  tdmie solve -field surface -points mesh.msh -o exact.npy problem.json
  tdmie compare -field surface -points mesh.msh -limit 0.01 problem.json mine.csv

"tdmie COMMAND -h" lists a command's flags. The exit status is 1 if a comparison or a
check fails, and 2 after an error.`
}
