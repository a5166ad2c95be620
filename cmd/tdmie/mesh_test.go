package main

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

func placed(text, extension string, centroids, onSurface bool) (s *pointSet, err error) {
	s = &pointSet{centroids: centroids}
	if s.mesh, s.weights, err = parseMesh(strings.NewReader(text), extension); err != nil {
		return nil, err
	}
	return s, s.place(onSurface)
}

// The expected values are from meshio and NumPy.
func TestEveryFormatOfOneMesh(t *testing.T) {
	const area, volume = 10.258905370647366, 2.8497329786821424
	first := r3.Vec{X: 0.3291532326451673, Y: 0.18849526382215678, Z: 0.7719230961245329}
	centroids := must(placed(load(ball), ".msh", true, true)).points
	assert.InDelta(t, 0, r3.Norm(r3.Sub(first, centroids[0])), 1e-15)
	for _, path := range must(filepath.Glob("testdata/meshes/*.*s[th]*")) {
		forms, extension := encodings(load(path)), filepath.Ext(path)
		if strings.Contains(path, "binary") {
			forms = map[string]string{"plain": load(path)}
		} else {
			assert.Len(t, must(placed(load(path), "", true, true)).points, 30, "%s by its content", path)
		}
		for name, text := range forms {
			s, err := placed(text, extension, true, true)
			require.NoError(t, err, "%s, %s", path, name)
			require.Len(t, s.points, 30)
			for i, x := range s.points {
				assert.InDelta(t, 0, r3.Norm(r3.Sub(x, centroids[i])), 1e-7, "%s, %s", path, name)
			}
			assert.InDelta(t, area, floats.Sum(must(placed(text, extension, false, true)).weights), 1e-6, path)
			assert.InDelta(t, math.Sqrt(area/30), s.width, 1e-7)
		}
		if strings.Contains(path, "ball41") || strings.Contains(path, "ball22") {
			s := must(placed(load(path), extension, false, false))
			assert.Len(t, s.points, 18)
			assert.InDelta(t, volume, floats.Sum(s.weights), 1e-14, path)
		} else if extension == ".stl" {
			assert.Len(t, must(placed(load(path), extension, false, false)).points, 17)
		}
	}
}

const objFile = "# a square and a triangle\nv 0 0 0\nv 2 0 0 1\nv 2 2 0\nv 0 2,0 \\\n 0\nvn 0 0 1\nf 1/1/1 2//1 3 4\nv 0 0 3\nf -1 1 2 # upright\n"

func TestOBJ(t *testing.T) {
	for name, text := range encodings(objFile) {
		s := must(placed(text, ".obj", true, true))
		assert.Equal(t, []r3.Vec{{X: 1, Y: 1}, {X: 2.0 / 3, Z: 1}}, s.points, name)
		assert.Equal(t, []float64{4, 3}, s.weights, name)
		assert.Equal(t, []float64{2, 2, 1, 1, 1}, must(placed(text, ".dat", false, true)).weights, name)
	}
}

func TestVolumesOfSolids(t *testing.T) {
	m := &mesh{vertices: []r3.Vec{{}, {X: 1}, {X: 1, Y: 2}, {Y: 2}, {Z: 3}, {X: 1, Z: 3}, {X: 1, Y: 2, Z: 3}, {Y: 2, Z: 3}}}
	for volume, nodes := range map[float64][]int32{1: {0, 1, 3, 4}, 2: {0, 1, 2, 3, 4}, 3: {0, 1, 3, 4, 5, 7}, 6: {0, 1, 2, 3, 4, 5, 6, 7}} {
		require.NoError(t, m.addCell(3, len(nodes), nodes))
		assert.InDelta(t, volume, m.measure(m.cells[len(m.cells)-1]), 1e-15)
	}
}

func TestDamagedMeshes(t *testing.T) {
	const head = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n"
	stl, binary := load("testdata/meshes/ball-text.stl"), load("testdata/meshes/ball-binary.stl")
	for _, c := range [][3]string{
		{".msh", head + "9999999999999\n1 0 0 0\n$EndNodes\n", `line 7: "$EndNodes" is not a whole number`},
		{".msh", head + "1\n1 0 0 0\n2 0 0 0\n$EndNodes\n", `line 7: "2" stands where $EndNodes should`},
		{".msh", head + "2\n1 0 0 0\n1 0 0 0\n$EndNodes\n", "two nodes have the tag 1"},
		{".msh", head + "1\n1 0 0 0\n$EndNodes\n$Elements\n1\n1 2 0 1 1 5\n$EndElements\n", "line 10: an element has the node 5"},
		{".msh", "$MeshFormat\n4 0 8\n$EndMeshFormat\n", "-format msh41"},
		{".msh", load("testdata/meshes/ball41-binary.msh")[:2000], "ends before"},
		{".msh", "1 2 3\n", "has no vertices"},
		{".stl", binary[:80] + "\xff\xff\xff\x7f" + binary[84:], "announces 2147483647 facets but has room for 30"},
		{".stl", stl[:strings.LastIndex(stl, "facet normal")], "cut short"},
		{".stl", strings.Replace(stl, "vertex", "vertx", 1), "line 7: a facet has 2 vertices"},
		{".obj", "v 1 2 3\nf 1 2 3\n", `line 2: the corner "2"`},
		{".obj", "v 1 2\n", "line 1: a vertex has 2 coordinates"},
		{".obj", "v 1 2 inf\n", "not finite"},
		{".csv", "1,2,3\n", "no centroids"},
	} {
		_, err := placed(c[1], c[0], true, true)
		assert.ErrorContains(t, err, c[2])
	}
}

func fuzzMesh(f *testing.F, extension string) {
	for _, path := range must(filepath.Glob("testdata/meshes/*" + extension)) {
		f.Add(load(path), true)
	}
	f.Add(objFile, false)
	f.Fuzz(func(t *testing.T, text string, centroids bool) {
		if s, err := placed(text, extension, centroids, false); err == nil {
			assert.NotEmpty(t, s.points)
			assert.Contains(t, vtkGeometry(s), "</Cells>")
		}
	})
}

func FuzzGmsh(f *testing.F) { fuzzMesh(f, ".msh") }
func FuzzSTL(f *testing.F)  { fuzzMesh(f, ".stl") }
func FuzzOBJ(f *testing.F)  { fuzzMesh(f, ".obj") }
