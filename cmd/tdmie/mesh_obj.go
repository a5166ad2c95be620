package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// parseOBJ reads the vertices and faces of a Wavefront file.
func parseOBJ(text io.Reader) (*mesh, error) {
	m := &mesh{}
	var words []string
	err := eachLine(text, func(text string) error {
		text, _, _ = strings.Cut(text, "#")
		text, continued := strings.CutSuffix(trim(text), `\`)
		if words = append(words, strings.Fields(text)...); continued || len(words) == 0 {
			return nil
		}
		keyword, rest := words[0], words[1:]
		switch words = words[:0]; keyword {
		case "v":
			v, err := parseVertex(rest)
			if err != nil {
				return err
			}
			return m.addVertex(v)
		case "f":
			return m.addOBJFace(rest)
		}
		return nil
	})
	if err == nil && len(words) > 0 {
		err = errors.New(`the last line ends in \ but nothing follows; write or copy the file again`)
	}
	return m, err
}

// addOBJFace takes corners such as 7, 7/2/5 or −1, which counts back from the latest vertex.
func (m *mesh) addOBJFace(corners []string) error {
	if len(corners) < 3 {
		return fmt.Errorf("a face has %d corners; give it 3 or more", len(corners))
	}
	nodes := make([]int32, len(corners))
	for k, corner := range corners {
		number, _, _ := strings.Cut(corner, "/")
		i, err := strconv.Atoi(number)
		if i < 0 {
			i += len(m.vertices) + 1
		}
		if err != nil || i < 1 || i > len(m.vertices) {
			return fmt.Errorf("the corner %q is none of the %d vertices above it, which count from 1", clip(corner), len(m.vertices))
		}
		nodes[k] = int32(i - 1)
	}
	return m.addCell(2, len(nodes), nodes)
}
