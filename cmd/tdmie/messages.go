package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

func (in *invocation) print(text string) error {
	_, err := io.WriteString(in.stdout, text)
	return err
}

// say writes a line to standard error. If that fails, there is nowhere to say so.
func (in *invocation) say(message string) { _, _ = fmt.Fprintln(in.stderr, "tdmie:", message) }

func (in *invocation) warn(message string) {
	in.clearProgress()
	in.say("warning: " + message)
}

const progressWidth = 20

// progress returns what shows the fraction of a task that is done, on a terminal.
func (in *invocation) progress(task string) func(done float64) {
	shown := -1
	return func(done float64) {
		if percent := int(100 * done); in.terminal && percent != shown {
			shown = percent
			_, _ = fmt.Fprintf(in.stderr, "%-*s\r", progressWidth, fmt.Sprintf("%s %d%%", task, percent))
		}
	}
}

func (in *invocation) clearProgress() {
	if in.terminal {
		_, _ = fmt.Fprintf(in.stderr, "%*s\r", progressWidth, "")
	}
}

// suggest names the choice that is nearest to a wrong word, and the others.
func suggest(word string, choices []string) string {
	word = strings.ToLower(clip(word))
	nearest := slices.MinFunc(choices, func(a, b string) int {
		return editDistance(word, strings.ToLower(a)) - editDistance(word, strings.ToLower(b))
	})
	return fmt.Sprintf("did you mean %q? The choices are %s", nearest, strings.Join(choices, ", "))
}

// editDistance counts insertions and deletions, so that a short choice is not near to everything.
func editDistance(a, b string) int {
	common := make([]int, len(b)+1) // the longest common subsequences
	for i := range len(a) {
		before := slices.Clone(common)
		for j := range len(b) {
			if common[j+1] = max(before[j+1], common[j]); a[i] == b[j] {
				common[j+1] = before[j] + 1
			}
		}
	}
	return len(a) + len(b) - 2*common[len(b)]
}

// clip shortens what a message quotes from a file.
func clip(text string) string {
	if len(text) > 40 {
		return strings.ToValidUTF8(text[:40], "") + "…"
	}
	return text
}
