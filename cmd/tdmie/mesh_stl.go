package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// A binary STL file is a title, a count, and for each facet a normal, three corners and two spare bytes.
const (
	stlTitle  = 80
	stlHeader = stlTitle + 4
	stlFacet  = 50
)

// An stlBuilder makes one vertex of the corners that are equal, in the order in which they first appear.
type stlBuilder struct {
	mesh
	numbers map[r3.Vec]int32
	corners []int32
}

func (b *stlBuilder) addCorner(v r3.Vec) error {
	i, seen := b.numbers[v]
	if !seen {
		i = int32(len(b.vertices))
		if err := b.addVertex(v); err != nil {
			return err
		}
		b.numbers[v] = i
	}
	b.corners = append(b.corners, i)
	return nil
}

func (b *stlBuilder) endFacet() error {
	if len(b.corners) != 3 {
		return fmt.Errorf("a facet has %d vertices; give it 3", len(b.corners))
	}
	corners := b.corners
	b.corners = corners[:0]
	return b.addCell(2, 3, corners)
}

// parseSTL goes by the size, since the title of a binary file may also start with "solid".
func parseSTL(data []byte) (*mesh, error) {
	b := &stlBuilder{numbers: map[r3.Vec]int32{}}
	if len(data) >= stlHeader {
		facets := int64(binary.LittleEndian.Uint32(data[stlTitle:]))
		if spare := int64(len(data)-stlHeader) - stlFacet*facets; spare >= 0 && spare < stlFacet {
			return &b.mesh, b.readBinary(data[stlHeader:])
		}
		if head, _ := decoded(bytes.NewReader(data)).Peek(stlHeader + stlFacet); bytes.IndexByte(head, 0) >= 0 {
			return nil, fmt.Errorf("announces %d facets but has room for %d; write or copy it again", facets, (len(data)-stlHeader)/stlFacet)
		}
	}
	return &b.mesh, b.readText(data)
}

func (b *stlBuilder) readBinary(data []byte) error {
	for i := range len(data) / stlFacet {
		var err error
		for corner := 1; corner <= 3 && err == nil; corner++ {
			at := func(k int) float64 { return decodeNumber(data[i*stlFacet+12*corner+4*k:][:4], 'f', false) }
			err = b.addCorner(r3.Vec{X: at(0), Y: at(1), Z: at(2)})
		}
		if err == nil {
			err = b.endFacet()
		}
		if err != nil {
			return fmt.Errorf("facet %d: %w", i+1, err)
		}
	}
	return nil
}

func (b *stlBuilder) readText(data []byte) error {
	ended := false
	err := eachLine(decoded(bytes.NewReader(data)), func(text string) error {
		words := strings.Fields(trim(text))
		switch strings.ToLower(words[0]) {
		case "vertex":
			v, err := parseVertex(words[1:])
			if ended = false; err != nil {
				return err
			}
			return b.addCorner(v)
		case "endloop":
			return b.endFacet()
		case "endsolid", "end":
			ended = true
		}
		return nil
	})
	if err == nil && (!ended || len(b.corners) > 0) {
		return errors.New("has no endsolid after its last facet, so it may be cut short; write or copy it again")
	}
	return err
}
