package main

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// A mesh is vertices and cells, both in their file's order.
type mesh struct {
	vertices []r3.Vec
	cells    []cell
	nodes    []int32 // those of all cells, end to end
}

// A cell has its corners first among its nodes. Any others are those of a higher order.
type cell struct {
	first                     int32
	count, corners, dimension uint8
}

func (m *mesh) addVertex(v r3.Vec) error {
	if !finite(v.X) || !finite(v.Y) || !finite(v.Z) {
		return fmt.Errorf("the vertex %v is not finite", v)
	} else if len(m.vertices) == maxRows {
		return tooMany("vertices")
	}
	m.vertices = append(m.vertices, v)
	return nil
}

func (m *mesh) addCell(dimension, corners int, nodes []int32) error {
	if len(nodes) > math.MaxUint8 {
		return errors.New("a face has more than 255 corners; split it")
	} else if len(m.cells) == 2*maxRows {
		return tooMany("cells")
	}
	m.cells = append(m.cells, cell{int32(len(m.nodes)), uint8(len(nodes)), uint8(corners), uint8(dimension)})
	m.nodes = append(m.nodes, nodes...)
	return nil
}

func (m *mesh) nodesOf(c cell) []int32 { return m.nodes[c.first:][:c.count] }

// keepCells keeps those of the highest dimension up to a limit.
func (m *mesh) keepCells(limit uint8) {
	highest := uint8(0)
	for _, c := range m.cells {
		if c.dimension <= limit {
			highest = max(highest, c.dimension)
		}
	}
	m.cells = slices.DeleteFunc(m.cells, func(c cell) bool { return c.dimension != highest })
}

// centroid returns the mean of a cell's corners.
func (m *mesh) centroid(c cell) (sum r3.Vec) {
	for _, i := range m.nodesOf(c)[:c.corners] {
		sum = r3.Add(sum, m.vertices[i])
	}
	return r3.Vec{X: sum.X / float64(c.corners), Y: sum.Y / float64(c.corners), Z: sum.Z / float64(c.corners)}
}

// tetrahedra cut up a solid with so many corners, in Gmsh's order.
var tetrahedra = map[uint8][][4]int{
	4: {{0, 1, 2, 3}},
	5: {{0, 1, 2, 4}, {0, 2, 3, 4}},
	6: {{0, 1, 2, 3}, {1, 2, 3, 4}, {2, 3, 4, 5}},
	8: {{0, 1, 2, 6}, {0, 2, 3, 6}, {0, 3, 7, 6}, {0, 7, 4, 6}, {0, 4, 5, 6}, {0, 5, 1, 6}},
}

// measure returns the length, area or volume between a cell's corners.
func (m *mesh) measure(c cell) (size float64) {
	nodes := m.nodesOf(c)
	edge := func(from, to int) r3.Vec { return r3.Sub(m.vertices[nodes[to]], m.vertices[nodes[from]]) }
	switch c.dimension {
	case 1:
		return r3.Norm(edge(0, 1))
	case 2:
		var normal r3.Vec
		for i := 2; i < int(c.corners); i++ {
			normal = r3.Add(normal, r3.Cross(edge(0, i-1), edge(0, i)))
		}
		return r3.Norm(normal) / 2
	}
	for _, t := range tetrahedra[c.corners] {
		size += math.Abs(r3.Dot(edge(t[0], t[1]), r3.Cross(edge(t[0], t[2]), edge(t[0], t[3])))) / 6
	}
	return size
}

// parseVertex takes the first three of some words.
func parseVertex(words []string) (r3.Vec, error) {
	if len(words) < 3 {
		return r3.Vec{}, fmt.Errorf("a vertex has %d coordinates; give it 3", len(words))
	}
	var x [3]float64
	for i := range x {
		var ok bool
		if x[i], ok = parseNumber(words[i]); !ok {
			return r3.Vec{}, fmt.Errorf("the coordinate %q is not a number", clip(words[i]))
		}
	}
	return r3.Vec{X: x[0], Y: x[1], Z: x[2]}, nil
}
