package tdmie_test

import (
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// layers lists the families of files from the bottom up, as docs/code.md describes them. A file
// may use its own layer and those below.
var layers = [][]string{
	{"doc", "arith", "filter", "worker", "errors", "limits", "budget"},
	{"apswf", "quadrature", "greens", "harmonics", "bessel"},
	{"units", "signal", "pulse", "incident", "body", "problem"},
	{"mot", "mie"},
	{"field"},
	{"sphere", "history", "phasor", "stream", "oracle"},
}

// The two methods check each other, so neither may use the other's numerics. A file belongs to a
// method if a word of its name does.
var methodWords = [2][]string{{"mot", "greens"}, {"mie", "bessel"}}

func wordsOf(file string) []string { return strings.Split(strings.TrimSuffix(file, ".go"), "_") }

func layerOf(file string) int {
	return slices.IndexFunc(layers, func(families []string) bool { return slices.Contains(families, wordsOf(file)[0]) })
}

func methodOf(file string) int {
	return slices.IndexFunc(methodWords[:], func(words []string) bool {
		return slices.ContainsFunc(wordsOf(file), func(word string) bool { return slices.Contains(words, word) })
	})
}

// references returns, for each file, the other files that it uses and one name from each.
func references(t *testing.T) map[string]map[string]string {
	t.Helper()
	set, uses := token.NewFileSet(), map[string]map[string]string{}
	var files []*ast.File
	for _, name := range must(build.ImportDir(".", 0)).GoFiles {
		files, uses[name] = append(files, must(parser.ParseFile(set, name, nil, 0))), map[string]string{}
	}
	info := types.Info{Uses: map[*ast.Ident]types.Object{}}
	pkg, err := (&types.Config{Importer: importer.ForCompiler(set, "source", nil)}).Check("tdmie", set, files, &info)
	require.NoError(t, err)
	for name, object := range info.Uses {
		if from, to := set.Position(name.Pos()).Filename, set.Position(object.Pos()).Filename; object.Pkg() == pkg && from != to {
			uses[from][to] = object.Name()
		}
	}
	return uses
}

func TestLayers(t *testing.T) {
	t.Parallel()
	uses := references(t)
	for from, used := range uses {
		assert.GreaterOrEqual(t, layerOf(from), 0, "%s belongs to no family", from)
		for to, name := range used {
			assert.LessOrEqual(t, layerOf(to), layerOf(from), "%s looks up at %s in %s", from, name, to)
			assert.False(t, methodOf(from)+methodOf(to) == 1 && methodOf(from)*methodOf(to) == 0, "%s uses %s from %s, of the other method", from, name, to)
		}
	}

	delete(uses["arith.go"], "arith_amd64.go") // a routine and its assembly twin
	delete(uses["arith.go"], "arith_other.go")
	var visit func(path []string)
	done := map[string]bool{}
	visit = func(path []string) {
		file := path[len(path)-1]
		for _, next := range slices.Sorted(maps.Keys(uses[file])) {
			if at := slices.Index(path, next); at >= 0 {
				t.Errorf("cycle: %v, closed by %s", path[at:], uses[file][next])
			} else if !done[next] {
				visit(append(path, next))
			}
		}
		done[file] = true
	}
	for _, file := range slices.Sorted(maps.Keys(uses)) {
		visit([]string{file})
	}
}
