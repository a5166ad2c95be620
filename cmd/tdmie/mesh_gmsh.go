package main

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"
)

// gmshElements gives the dimension, the corners and the nodes of each type, from Gmsh's manual.
var gmshElements = map[int64][3]int{
	15: {0, 1, 1},
	1:  {1, 2, 2}, 8: {1, 2, 3}, 26: {1, 2, 4}, 27: {1, 2, 5}, 28: {1, 2, 6},
	2: {2, 3, 3}, 9: {2, 3, 6}, 20: {2, 3, 9}, 21: {2, 3, 10}, 22: {2, 3, 12}, 23: {2, 3, 15}, 24: {2, 3, 15}, 25: {2, 3, 21},
	3: {2, 4, 4}, 16: {2, 4, 8}, 10: {2, 4, 9}, 36: {2, 4, 16}, 37: {2, 4, 25}, 38: {2, 4, 36},
	4: {3, 4, 4}, 11: {3, 4, 10}, 29: {3, 4, 20}, 30: {3, 4, 35}, 31: {3, 4, 56},
	7: {3, 5, 5}, 19: {3, 5, 13}, 14: {3, 5, 14},
	6: {3, 6, 6}, 18: {3, 6, 15}, 13: {3, 6, 18},
	5: {3, 8, 8}, 17: {3, 8, 20}, 12: {3, 8, 27}, 92: {3, 8, 64}, 93: {3, 8, 125},
}

// A gmshReader reads versions 2.2 and 4.1, as text or binary. Its loops end at the scanner's first error,
// so a false count costs nothing.
type gmshReader struct {
	gmshScanner
	mesh
	numbers map[int64]int32 // by tag
	element []int32
}

func parseGmsh(data []byte) (*mesh, error) {
	g := &gmshReader{gmshScanner: gmshScanner{data: data, wide: 8}, numbers: map[int64]int32{}}
	var readNodes, readElements func()
	for section := g.nextSection(); section != ""; section = g.nextSection() {
		switch {
		case section == "MeshFormat":
			switch version := g.word(); version {
			case "2", "2.0", "2.1", "2.2":
				readNodes, readElements = g.readNodes2, g.readElements2
			case "4.1":
				readNodes, readElements = g.readNodes4, g.readElements4
			default:
				g.fail(fmt.Errorf("the format is %q; export it with gmsh -format msh41 or msh22", clip(version)))
			}
			g.readEncoding()
		case readNodes != nil && section == "Nodes":
			readNodes()
		case readNodes != nil && section == "Elements":
			readElements()
		default:
			g.skipTo("$End" + section)
		}
		if end := g.word(); end != "$End"+section {
			g.fail(fmt.Errorf("%q stands where $End%s should; check the section's counts", clip(end), clip(section)))
		}
	}
	return &g.mesh, g.err
}

func (g *gmshReader) readVertex(tag int64) {
	if _, seen := g.numbers[tag]; seen {
		g.fail(fmt.Errorf("two nodes have the tag %d", tag))
	}
	g.numbers[tag] = int32(len(g.vertices))
	g.fail(g.addVertex(r3.Vec{X: g.float(), Y: g.float(), Z: g.float()}))
}

// readElement reads the tags of its nodes, which have so many bytes if they are binary.
func (g *gmshReader) readElement(kind int64, size int) {
	shape, known := gmshElements[kind]
	if !known {
		g.fail(fmt.Errorf("the element type %d is not supported; mesh with a lower order", kind))
	}
	for g.element = g.element[:0]; len(g.element) < shape[2]; {
		tag := g.integer(size)
		i, found := g.numbers[tag]
		if g.element = append(g.element, i); !found {
			g.fail(fmt.Errorf("an element has the node %d, which $Nodes does not list", tag))
		}
	}
	if shape[0] > 0 {
		g.fail(g.addCell(shape[0], shape[1], g.element))
	}
}

func (g *gmshReader) readNodes2() {
	for range g.times(g.textCount()) {
		g.readVertex(g.integer(4))
	}
}

func (g *gmshReader) readElements2() {
	for left := g.textCount(); left > 0 && g.err == nil; {
		if g.order == nil {
			_, kind := g.integer(4), g.integer(4)
			g.skipIntegers(g.integer(4))
			g.readElement(kind, 4)
			left--
			continue
		}
		kind, count, tags := g.integer(4), g.integer(4), g.integer(4)
		for range g.times(count) {
			g.skipIntegers(1 + tags)
			g.readElement(kind, 4)
			left--
		}
	}
}

// readBlocks reads a section of version 4.1.
func (g *gmshReader) readBlocks(read func(dimension, kind, count int64)) {
	g.startData()
	blocks, total, _, _ := g.integer(g.wide), g.integer(g.wide), g.integer(g.wide), g.integer(g.wide)
	for range g.times(blocks) {
		dimension, _, kind, count := g.integer(4), g.integer(4), g.integer(4), g.integer(g.wide)
		read(dimension, kind, count)
		total -= count
	}
	if total != 0 {
		g.fail(errors.New("the blocks do not add up to the count at the head of the section"))
	}
}

func (g *gmshReader) readNodes4() {
	g.readBlocks(func(dimension, parametric, count int64) {
		var tags []int64
		for range g.times(count) {
			if tags = append(tags, g.integer(g.wide)); len(tags) > maxRows {
				g.fail(tooMany("vertices"))
			}
		}
		for i := range g.times(int64(len(tags))) {
			g.readVertex(tags[i])
			for range g.times(dimension * parametric) {
				g.float()
			}
		}
	})
}

func (g *gmshReader) readElements4() {
	g.readBlocks(func(_, kind, count int64) {
		for range g.times(count) {
			g.integer(g.wide)
			g.readElement(kind, g.wide)
		}
	})
}
