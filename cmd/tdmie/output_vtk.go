package main

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"html"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// framesOf returns the folder that holds a collection's .vtu files.
func framesOf(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) + ".frames" }

var frameName = regexp.MustCompile(`^\d+\.vtu$`)

// checkFrames refuses to replace a folder that holds anything but frames.
func checkFrames(path string) error {
	entries, err := os.ReadDir(framesOf(path))
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("-o %s: %w; choose another name", path, err)
	}
	for _, e := range entries {
		if !frameName.MatchString(e.Name()) || e.IsDir() {
			return fmt.Errorf("-o %s: the folder %s would be replaced, but holds %s; move that, or choose another name", path, framesOf(path), e.Name())
		}
	}
	return nil
}

// writeVTK writes a ParaView collection, with an unstructured grid for each row. The old frames go only when all
// the new ones are in place.
func writeVTK(path string, s *series) (err error) {
	frames, fresh, old := framesOf(path), temporaryName(path), temporaryName(path)
	if err := os.Mkdir(fresh, 0o777); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(fresh)) }()
	index := bytes.NewBufferString(`<?xml version="1.0"?>` + "\n" + `<VTKFile type="Collection" version="0.1">` + "\n<Collection>\n")
	head := vtkGeometry(s.set)
	err = s.rows(func(j int, row []float64) error {
		name := fmt.Sprintf("%06d.vtu", j)
		fmt.Fprintf(index, `<DataSet timestep="%v" file="%s/%s"/>`+"\n", s.axis[j], html.EscapeString(filepath.Base(frames)), name)
		return create(filepath.Join(fresh, name), func(w io.Writer) error {
			_, err := io.Copy(w, io.MultiReader(strings.NewReader(head), strings.NewReader(vtkValues(s, row))))
			return err
		})
	})
	if err != nil {
		return err
	}
	if err := checkFrames(path); err != nil {
		return err
	}
	if err := os.Rename(frames, old); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	if err = os.Rename(fresh, frames); err == nil {
		index.WriteString("</Collection>\n</VTKFile>\n")
		err = writeAtomically(path, func(w io.Writer) error {
			_, err := index.WriteTo(w)
			return err
		})
	}
	if err != nil {
		_, _ = os.Rename(frames, fresh), os.Rename(old, frames) // as far as they exist
		return err
	}
	return os.RemoveAll(old)
}

// vtkArray returns a DataArray in base64, after the count of its bytes.
func vtkArray(kind, name string, components int, data []byte) string {
	encoded := base64.StdEncoding.EncodeToString(append(binary.LittleEndian.AppendUint64(nil, uint64(len(data))), data...))
	return fmt.Sprintf(`<DataArray type="%s" Name="%s" NumberOfComponents="%d" format="binary">%s</DataArray>`+"\n", kind, name, components, encoded)
}

// vtkTypes are by dimension and corners. Any other face is a polygon.
var vtkTypes = map[[2]uint8]byte{{1, 2}: 3, {2, 3}: 5, {2, 4}: 9, {3, 4}: 10, {3, 5}: 14, {3, 6}: 13, {3, 8}: 12}

const vtkVertex, vtkPolygon, vtkWedge = 1, 7, 13

// vtkGeometry returns a frame up to its values. A cell is drawn between its corners, and a list of points as such.
func vtkGeometry(set *pointSet) string {
	var points, corners, offsets, types []byte
	add := func(kind byte, nodes ...int32) {
		for _, i := range nodes {
			corners = binary.LittleEndian.AppendUint32(corners, uint32(i))
		}
		offsets, types = binary.LittleEndian.AppendUint32(offsets, uint32(len(corners)/4)), append(types, kind)
	}
	m := set.mesh
	for i, v := range m.vertices {
		if points = appendFloats(points, []float64{v.X, v.Y, v.Z}); len(m.cells) == 0 {
			add(vtkVertex, int32(i))
		}
	}
	for _, c := range m.cells {
		switch kind, n := vtkTypes[[2]uint8{c.dimension, c.corners}], m.nodesOf(c)[:c.corners]; kind {
		case 0:
			add(vtkPolygon, n...)
		case vtkWedge: // whose triangles turn the other way in Gmsh
			add(kind, n[0], n[2], n[1], n[3], n[5], n[4])
		default:
			add(kind, n...)
		}
	}
	return `<?xml version="1.0"?>` + "\n" + `<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">` + "\n" +
		fmt.Sprintf(`<UnstructuredGrid><Piece NumberOfPoints="%d" NumberOfCells="%d">`, len(m.vertices), len(types)) +
		"\n<Points>\n" + vtkArray("Float64", "Points", 3, points) + "</Points>\n<Cells>\n" +
		vtkArray("Int32", "connectivity", 1, corners) + vtkArray("Int32", "offsets", 1, offsets) + vtkArray("UInt8", "types", 1, types) + "</Cells>\n"
}

// vtkValues returns the rest of a frame. A phasor has two components.
func vtkValues(s *series, row []float64) string {
	element := map[bool]string{false: "PointData", true: "CellData"}[s.set.centroids]
	return fmt.Sprintf("<%s Scalars=\"%s\">\n%s</%[1]s>\n</Piece></UnstructuredGrid>\n</VTKFile>\n", element, s.name, vtkArray("Float64", s.name, s.parts, appendFloats(nil, row)))
}
