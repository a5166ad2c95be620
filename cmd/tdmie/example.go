package main

import (
	"embed"
	"flag"
	"fmt"
	"strings"
)

//go:embed examples/*.json
var exampleFiles embed.FS

// examples are the names of those files, with what each is.
var examples = [][2]string{
	{"soft", "a sound-soft unit sphere, in units where the speed is 1"},
	{"rigid", "a rigid head in air, and a pressure pulse from a point"},
	{"penetrable", "the fluid sphere of Li, Dault and Shanker"},
	{"shell", "an empty steel shell in water"},
	{"tissue", "a lossy fluid sphere in water"},
	{"cluster", "a rigid and a soft sphere"},
	{"oscillating", "a rigid sphere that moves to and fro"},
	{"piston", "a loudspeaker in a spherical cabinet"},
}

func exampleList() (list string) {
	for _, e := range examples {
		list += fmt.Sprintf("  %-12s %s\n", e[0], e[1])
	}
	return list
}

var exampleCommand = command{
	name: "example", summary: "prints a problem to start from",
	help: "tdmie example NAME\n\nPrints one of these problems:\n\n" + exampleList() + "\nExample:\n\n  tdmie example shell > problem.json",
	declare: func(in *invocation, _ *flag.FlagSet) func([]string) error {
		return func(args []string) error {
			if len(args) == 0 {
				return in.print(exampleList())
			}
			name := strings.Join(args, " ")
			if text, err := exampleFiles.ReadFile("examples/" + name + ".json"); err == nil {
				return in.print(string(text))
			}
			var names []string
			for _, e := range examples {
				names = append(names, e[0])
			}
			return fmt.Errorf("unknown example %q; %s", name, suggest(name, names))
		}
	},
}
