package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// A pointSet is where a field is read.
type pointSet struct {
	path      string
	points    []r3.Vec
	weights   []float64 // nil if all are equal
	unused    []bool    // the vertices of no cell, where those are left out
	mesh      *mesh     // without cells for a list of points
	centroids bool
	width     float64 // the side of a cube, in the cells' dimension, of their mean size; 0 without cells
}

var (
	axisNames = [3][]string{{"x", "points:0"}, {"y", "points:1"}, {"z", "points:2"}} // the latter are ParaView's

	looksLikeGmsh = regexp.MustCompile(`\$MeshFormat\s`)
	looksLikeSTL  = regexp.MustCompile(`(?i)^\s*solid\b[^\r\n]*\s+facet\s`)
	looksLikeOBJ  = regexp.MustCompile(`(^|[\r\n])v[ \t]+[-+.0-9]`)
)

// parseMesh goes by a file's extension, and for an unknown one by its content. A table makes a mesh of no cells,
// and may give its vertices weights.
func parseMesh(source io.Reader, extension string) (m *mesh, weights []float64, err error) {
	r := bufio.NewReader(source)
	head, _ := r.Peek(r.Size())
	head, _ = io.ReadAll(decoded(bytes.NewReader(head)))
	is := func(own string, content *regexp.Regexp) bool {
		return extension == own || !slices.Contains([]string{".msh", ".stl", ".obj", ".npy", ".csv"}, extension) && content.Match(head)
	}
	var data []byte
	switch {
	case is(".msh", looksLikeGmsh):
		if data, err = io.ReadAll(decoded(r)); err == nil {
			m, err = parseGmsh(data)
		}
	case is(".stl", looksLikeSTL):
		if data, err = io.ReadAll(r); err == nil {
			m, err = parseSTL(data)
		}
	case is(".obj", looksLikeOBJ):
		m, err = parseOBJ(decoded(r))
	default:
		return parsePointTable(r)
	}
	if err == nil && len(m.vertices) == 0 {
		err = errors.New("has no vertices; check that its extension fits its format")
	}
	return m, nil, err
}

func parsePointTable(r io.Reader) (m *mesh, weights []float64, err error) {
	t, err := openTable(r)
	if err != nil {
		return nil, nil, err
	}
	var at [4]int
	for k, names := range append(axisNames[:], []string{"weight", "area"}) {
		if at[k], err = t.column(names...); err != nil {
			return nil, nil, err
		}
	}
	columns, err := t.columns()
	if err != nil {
		return nil, nil, err
	}
	if slices.Min(at[:3]) < 0 {
		if len(columns) != 3 || at[0] > 0 || at[1] >= 0 && at[1] != 1 || at[2] >= 0 && at[2] != 2 || at[3] >= 0 {
			return nil, nil, fmt.Errorf("%s: the rows have %d numbers, and no header names all of x, y and z; give a row x, y, z for each point, or add such a header", t.where(), len(columns))
		}
		at = [4]int{0, 1, 2, -1}
	}
	if at[3] >= 0 {
		if weights = columns[at[3]]; slices.Min(weights) < 0 {
			return nil, nil, fmt.Errorf("the weight %g is negative; give each point's area", slices.Min(weights))
		}
	}
	m = &mesh{vertices: make([]r3.Vec, len(columns[0]))}
	for i := range m.vertices {
		m.vertices[i] = r3.Vec{X: columns[at[0]][i], Y: columns[at[1]][i], Z: columns[at[2]][i]}
	}
	return m, weights, nil
}

func (in *invocation) readPoints(path string, f *fieldFlags) (*pointSet, error) {
	s := &pointSet{path: path, centroids: f.at.word == "centroids"}
	err := in.read(path, maxInputBytes, func(r io.Reader) (err error) {
		if s.mesh, s.weights, err = parseMesh(r, strings.ToLower(filepath.Ext(path))); err != nil {
			return err
		}
		for i, v := range s.mesh.vertices {
			s.mesh.vertices[i] = r3.Scale(*f.scale, v)
		}
		return s.place(f.directional())
	})
	if unused := slices.Index(s.unused, true); unused >= 0 {
		in.warn(fmt.Sprintf("%s: vertices that belong to no surface element, such as number %d, get NaN and are not compared", path, unused+1))
	}
	return s, err
}

// place finds the points and their weights. A vertex has an equal share of each of its cells. For a field on
// a surface, solid cells do not count.
func (s *pointSet) place(onSurface bool) error {
	m, hadCells := s.mesh, len(s.mesh.cells) > 0
	m.keepCells(map[bool]uint8{true: 2, false: 3}[onSurface])
	switch s.points = m.vertices; {
	case hadCells && len(m.cells) == 0:
		return errors.New("has only solid elements; add its surface to a physical group, or choose another -field")
	case !hadCells && s.centroids:
		return errors.New("has no cells, and so no centroids; leave out -at")
	case !hadCells:
		return nil
	case s.centroids:
		s.points = make([]r3.Vec, len(m.cells))
	case onSurface:
		s.unused = slices.Repeat([]bool{true}, len(s.points))
	}
	total := 0.0
	s.weights = make([]float64, len(s.points))
	for k, c := range m.cells {
		size := m.measure(c)
		if total += size; s.centroids {
			s.points[k], s.weights[k] = m.centroid(c), size
			continue
		}
		for _, i := range m.nodesOf(c) {
			if s.weights[i] += size / float64(c.count); onSurface {
				s.unused[i] = false
			}
		}
	}
	s.width = math.Pow(total/float64(len(m.cells)), 1/float64(m.cells[0].dimension))
	return nil
}

func (s *pointSet) used(i int) bool { return s.unused == nil || !s.unused[i] }

func (s *pointSet) weight(i int) float64 {
	if s.weights == nil {
		return 1
	}
	return s.weights[i]
}
