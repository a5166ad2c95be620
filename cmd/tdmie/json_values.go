package main

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// A valueReader takes the values of nodes, and keeps its first error. A nil node is a key that was left
// out, and has the zero value.
type valueReader struct{ err error }

func (r *valueReader) fail(n *node, cause string) {
	if r.err == nil {
		r.err = n.fail(cause)
	}
}

func (n *node) fail(cause string) error {
	if n.parent != nil {
		cause = n.path() + ": " + cause
	}
	return line{number: n.line}.fail(cause)
}

// object returns the members of one, by key. Keys that end in "?" may be left out.
func (r *valueReader) object(n *node, keys ...string) map[string]*node {
	members, names := map[string]*node{}, make([]string, len(keys))
	for i, key := range keys {
		names[i] = strings.TrimSuffix(key, "?")
	}
	if n == nil {
		return members
	}
	if !n.isObject() {
		r.fail(n, fmt.Sprintf("%v is not an object; give one in braces, with the keys %s", n, strings.Join(names, ", ")))
		return members
	}
	for _, c := range n.children {
		if r.err != nil {
			break
		} else if !slices.Contains(names, c.key) {
			r.fail(c, fmt.Sprintf("unknown key %q; %s", clip(c.key), suggest(c.key, names)))
		} else if first := members[c.key]; first != nil {
			r.fail(c, fmt.Sprintf("the key is also on line %d; keep one", first.line))
		}
		members[c.key] = c
	}
	for _, key := range keys {
		if !strings.HasSuffix(key, "?") && members[key] == nil {
			r.fail(n, fmt.Sprintf("the key %q is missing; add it", key))
		}
	}
	return members
}

// variant returns the key and the value of an object that has exactly one of some keys.
func (r *valueReader) variant(n *node, keys ...string) (string, *node) {
	r.object(n, strings.Fields(strings.Join(keys, "? ")+"?")...)
	if n != nil && len(n.children) != 1 {
		r.fail(n, fmt.Sprintf("has %d keys; give exactly one of %s", len(n.children), strings.Join(keys, ", ")))
	}
	if n == nil || r.err != nil {
		return "", nil
	}
	return n.children[0].key, n.children[0]
}

func (r *valueReader) list(n *node) []*node {
	if n == nil {
		return nil
	}
	if !n.isList() || len(n.children) == 0 {
		r.fail(n, fmt.Sprintf("%v is not a list with something in it; give one in square brackets", n))
		return nil
	}
	return n.children
}

func (r *valueReader) number(n *node) float64 {
	if n == nil {
		return 0
	}
	text, _ := n.token.(json.Number)
	v, err := text.Float64()
	if err != nil {
		r.fail(n, fmt.Sprintf("%v is not a finite number; write one like 1500 or 1e-3, without quotes or units", n))
	}
	return v
}

func (r *valueReader) integer(n *node) int {
	v := r.number(n)
	if v != math.Trunc(v) || math.Abs(v) > math.MaxInt32 {
		r.fail(n, fmt.Sprintf("%v is not a whole number below 2e9; round it", n))
		return 0
	}
	return int(v)
}

func (r *valueReader) vector(n *node) r3.Vec {
	if n == nil {
		return r3.Vec{}
	}
	if !n.isList() || len(n.children) != 3 {
		r.fail(n, fmt.Sprintf("%v is not a list of three numbers; write it like [0, 0, 1]", n))
		return r3.Vec{}
	}
	return r3.Vec{X: r.number(n.children[0]), Y: r.number(n.children[1]), Z: r.number(n.children[2])}
}

// word returns the place of a string among some choices.
func (r *valueReader) word(n *node, choices ...string) int {
	if n == nil {
		return 0
	}
	text, _ := n.token.(string)
	i := slices.Index(choices, text)
	if i < 0 {
		r.fail(n, fmt.Sprintf("%v is unknown; %s", n, suggest(text, choices)))
	}
	return max(i, 0)
}
