package tdmie_test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// features lists what a program can rely on in a package, one line for each.
func features(pkg *types.Package) (lines []string) {
	add := func(words ...string) { lines = append(lines, strings.Join(words, " ")) }
	name := func(t types.Type) string { return types.TypeString(t, types.RelativeTo(pkg)) }
	signature := func(f types.Object) string { // without the names of parameters
		list := func(tuple *types.Tuple) string {
			var names []string
			for v := range tuple.Variables() {
				names = append(names, name(v.Type()))
			}
			return "(" + strings.Join(names, ", ") + ")"
		}
		s := f.Type().(*types.Signature)
		return list(s.Params()) + map[bool]string{true: "..."}[s.Variadic()] + " " + list(s.Results())
	}
	var objects []types.Object
	for _, n := range pkg.Scope().Names() {
		if token.IsExported(n) {
			objects = append(objects, pkg.Scope().Lookup(n))
		}
	}
	for _, object := range objects {
		switch o := object.(type) {
		case *types.Const:
			add("const", o.Name(), name(o.Type()), "=", o.Val().String())
		case *types.Var:
			add("var", o.Name(), name(o.Type()))
		case *types.Func:
			add("func", o.Name(), signature(o))
		case *types.TypeName:
			shape, _, _ := strings.Cut(name(o.Type().Underlying()), "{")
			add("type", o.Name(), shape)
			if s, ok := o.Type().Underlying().(*types.Struct); ok {
				if types.Comparable(s) {
					add("type", o.Name(), "is comparable")
				}
				for field := range s.Fields() {
					if field.Exported() {
						add("field", o.Name()+"."+field.Name(), name(field.Type()))
					}
				}
			}
			for _, other := range objects {
				if i, ok := other.Type().Underlying().(*types.Interface); ok && other != object && types.Implements(o.Type(), i) {
					add("type", o.Name(), "implements", other.Name())
				}
			}
			for m := range types.NewMethodSet(types.NewPointer(o.Type())).Methods() {
				if m.Obj().Exported() {
					receiver := m.Obj().Type().(*types.Signature).Recv().Type()
					add("method", fmt.Sprintf("(%s) %s", name(receiver), m.Obj().Name()), signature(m.Obj()))
				}
			}
		}
	}
	return lines
}

// TestAPI holds the exported API to its record. -update adds to the record, and
// never removes from it.
func TestAPI(t *testing.T) {
	t.Parallel()
	const path = "testdata/api.txt"
	current := features(must(importer.ForCompiler(token.NewFileSet(), "source", nil).Import("github.com/tdmie/tdmie")))
	record := strings.FieldsFunc(string(must(os.ReadFile(path))), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range record {
		assert.True(t, slices.Contains(current, line), "incompatible change: %q is gone", line)
	}
	for _, line := range current {
		if !slices.Contains(record, line) {
			assert.True(t, *update, "%q is new; to keep it for good, run go test -run TestAPI -update", line)
			record = append(record, line)
		}
	}
	if *update {
		slices.Sort(record)
		require.NoError(t, os.WriteFile(path, []byte(strings.Join(record, "\n")+"\n"), 0o600))
	}
}
