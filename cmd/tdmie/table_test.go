package main

import (
	"encoding/binary"
	"fmt"
	"os"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"
)

// encodings returns a text as various programs save it.
func encodings(text string) map[string]string {
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	return map[string]string{
		"plain": text, "BOM": "\uFEFF" + text, "CRLF": crlf, "CR": strings.ReplaceAll(text, "\n", "\r"), "DOS": crlf + "\x1a",
		"UTF-16LE":       string(must(binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune("\uFEFF"+crlf))))),
		"UTF-16BE, bare": string(must(binary.Append(nil, binary.BigEndian, utf16.Encode([]rune(text))))),
		"UTF-32LE":       string(must(binary.Append(nil, binary.LittleEndian, []rune("\uFEFF"+text)))),
	}
}

func npyFile(kind, fortran, shape string, data []byte) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }\n", kind, fortran, shape)
	return npyMagic + "\x01\x00" + string([]byte{byte(len(header)), 0}) + header + string(data)
}

var pointTables = []string{
	"0.5,-2,0.001\n3,4.25,-1\n",
	"x,y,z\n0.5,-2,0.001\n3,4.25,-1",
	"  0.5   -2  1.0D-3\n\n\n 3  4.25d0  -1.0+000  # the last\n",
	"Run 3, of May 🙂\n\nx (m);y (m);z (m)\n0,5;-2;0,001\n;;\n3;4,25;−1\n",
	"sep=;\nX;Y;Z;\nm;m;m;\n0,5;-2;1E-03;\n3;4,25;-1;\n",
	"# x in metres\n0.5 -2 0.001\n3 4.25 -1\n",
	"0,5 -2 0,001\n3 4,25 -1\n",
	"0,5\t-2\t0,001\n3\t4,25\t-1\n",
	`"0,5","-2","0,001"` + "\n" + `"3","4,25","-1"` + "\n",
	"# made by a script\n# z y x\n0.001 -2 0.5\n% between\n-1 4.25 3\n",
	"z [m]  y [m]  x [m]\n0.001 -2 0.5\n-1 4.25 3\n",
	"id, name, z_m, y_m, x_m\n1, left, 0.001, -2, 0.5\n2, right, -1, 4.25, 3\n",
	",0,1,2\n0,0.5,-2,0.001\n1,3,4.25,-1\n",
	",,0.5,-2,0.001\n,,3,4.25,-1\n",
	"\"Points:0\",\"Points:1\",\"Points:2\",\"p\"\n0.5,-2,0.001,7\n3,4.25,-1,7\n",
}

func TestPointsAsPeopleSaveThem(t *testing.T) {
	want := []r3.Vec{{X: 0.5, Y: -2, Z: 0.001}, {X: 3, Y: 4.25, Z: -1}}
	files := []string{
		npyFile(">f8", "False", "(2, 3)", must(binary.Append(nil, binary.BigEndian, want))),
		npyFile("<f8", "True", "(2, 3)", appendFloats(nil, []float64{0.5, 3, -2, 4.25, 0.001, -1})),
		"Gr\xf6\xdfe\n" + pointTables[0],
	}
	for _, table := range pointTables {
		for _, text := range encodings(table) {
			files = append(files, text)
		}
	}
	for _, text := range files {
		m, _, err := parseMesh(strings.NewReader(text), ".txt")
		require.NoError(t, err, "%q", text)
		assert.Equal(t, want, m.vertices, "%q", text)
	}
}

func TestAmbiguousAndDamagedTables(t *testing.T) {
	for text, phrase := range map[string]string{
		"":                                    "no rows of numbers",
		"x,y,z\n1,2,3\n#DIV/0!,5,6\n7,8,9\n":  `line 3: "#DIV/0!" in column 1`,
		"x,y,z\n":                             "no rows of numbers",
		"1,2\n4,5,6\n7,8,9\n":                 `line 1: "1,2" is not like the rows below`,
		"l,2,3\n4,5,6\n7,8,9\n":               "line 1: ",
		"1,2,3\n4,5,6\n7,8\n":                 "line 3: \"7,8\" has 2 columns",
		"1,2,3\n4,5,6\n7,8,9,1\n":             "line 3: ",
		"1,2,3\n4,,6\n7,8,9\n":                `line 2: "" in column 2`,
		"1,2,3\n4,5,6 mm\n7,8,9\n":            `line 2: "6 mm" in column 3`,
		"1,2,3\n4,5,0x6p0\n7,8,9\n":           "line 2: ",
		"1 2 3\n4 NaN 6\n":                    "line 2: NaN is not a finite number",
		"1.234;2;3\n4,5;6;7\n":                `line 2: "4,5" has another decimal mark than "1.234" on line 1`,
		"1 2 3 4\n5 6 7 8\n":                  "line 2: the rows have 4 numbers, and no header names",
		"0,5,1,5,2,5\n":                       "6 numbers",
		"x,y,z,x\n1,2,3,4\n":                  "more than one column",
		"x,y,z,area\n1,2,3,-4\n":              "negative",
		"PK\x03\x04\x00\x00\x00\x00":          "binary data",
		npyFile("<c16", "False", "(1,)", nil): "save an array of float64",
		npyFile("<f8", "False", "(9999999, 3)", make([]byte, 24)):    "ends before",
		npyFile("<f8", "False", "(99999999999999999999999, 3)", nil): "more than the limit",
	} {
		_, _, err := parseMesh(strings.NewReader(text), ".csv")
		assert.ErrorContains(t, err, phrase, "%q", text)
	}
}

func TestLists(t *testing.T) {
	in := &invocation{ctx: t.Context()}
	for _, text := range []string{"0.5\n2\n", "0.5, 2", "t\n0,5\n2,0\n", "0,5\n2\n", "step;Time [s]\n1;0,5\n2;2\n", npyFile("<f4", "False", "(2,)", must(binary.Append(nil, binary.LittleEndian, []float32{0.5, 2})))} {
		list, err := in.readList(save(t, "times", text), timeNames...)
		require.NoError(t, err, "%q", text)
		assert.Equal(t, []float64{0.5, 2}, list, "%q", text)
	}
	_, err := in.readList(save(t, "times", "# times\n0,5\n1,5\n"), timeNames...)
	assert.ErrorContains(t, err, `line 2: "0,5" could be two columns`)
	for _, first := range []string{"#N/A", "n/a", "０．５", "time\nabout 0.5"} {
		_, err = in.readList(save(t, "times", first+"\n1.5\n2.5\n"), timeNames...)
		assert.ErrorContains(t, err, "is not like the rows below")
	}
}

func TestSizeLimit(t *testing.T) {
	path := save(t, "huge.json", "")
	require.NoError(t, os.Truncate(path, maxProblemBytes+1))
	refuse(t, run("check", path), "limit of 16 MiB")
	refuse(t, runWith(invocation{ctx: t.Context(), stdin: strings.NewReader(load(path))}, "check", "-"), "standard input: is larger")
	require.NoError(t, os.WriteFile(path, []byte(load(soft)+strings.Repeat(" ", maxProblemBytes-len(load(soft)))), 0o600))
	succeed(t, "spectrum", "-from", "1", path)
}

func fuzzTable(t *testing.T, text string) {
	if table, err := openTable(strings.NewReader(text)); err == nil {
		columns, _ := table.columns()
		for _, column := range columns {
			assert.Len(t, column, len(columns[0]))
		}
	}
}

func FuzzCSV(f *testing.F) {
	for _, text := range pointTables {
		f.Add(text)
	}
	f.Add(encodings(pointTables[3])["UTF-16LE"])
	f.Fuzz(fuzzTable)
}

func FuzzNPY(f *testing.F) {
	f.Add(npyFile("<i2", "True", "(2, 3)", make([]byte, 12))[len(npyMagic):])
	f.Fuzz(func(t *testing.T, text string) { fuzzTable(t, npyMagic+text) })
}
