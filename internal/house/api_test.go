package house

import (
	"flag"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var recordAPI = flag.Bool("record-api", false, "add what is new to the record of the API")

// The record is text, rather than a tool's export data, so that a change to it
// can be read in review.
const apiRecord = "testdata/api.txt"

func TestTheAPIKeepsToItsRecord(t *testing.T) {
	text, err := os.ReadFile(apiRecord)
	require.NoError(t, err)
	recorded := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' })
	var now []string
	for _, pkg := range publicPackages(t) {
		now = append(now, promises(pkg)...)
	}
	require.Empty(t, missing(recorded, now), "released programs rely on these")
	if *recordAPI {
		slices.Sort(now)
		require.NoError(t, os.WriteFile(apiRecord, []byte(strings.Join(now, "\n")+"\n"), 0o600))
		return
	}
	require.Empty(t, missing(now, recorded), "if these are meant to last, run this test with -record-api")
}

func TestOnlyIncompatibleChangesBreakAPromise(t *testing.T) {
	const released = `type Kind uint8; const (A Kind = iota; B); const MaxLegs = 8
		type Order struct{ ID int; size int }; func (Order) Size() int
		type Part interface{ Name() string }; func New(id int) *Order`
	api := func(source string) []string {
		positions := token.NewFileSet()
		f, err := parser.ParseFile(positions, "", "package p; "+source, 0)
		require.NoError(t, err)
		pkg, err := (&types.Config{IgnoreFuncBodies: true}).Check("p", positions, []*ast.File{f}, nil)
		require.NoError(t, err)
		return promises(pkg)
	}
	for _, change := range []struct {
		from, to string
		breaks   bool
	}{
		{"B)", "B; C)", false}, {"= 8", "= 16", false}, {"size int", "Tag int", false}, {"id int", "n int", false},
		{"; B", "; C; B", true}, {"uint8", "uint16", true}, {"ID int", "ID uint", true}, {"ID int", "id int", true},
		{"size int", "size []int", true}, {"(Order)", "(*Order)", true}, {"string }", "string; Len() int }", true},
		{"id int", "id, n int", true}, {"New", "Make", true},
	} {
		broken := missing(api(released), api(strings.Replace(released, change.from, change.to, 1)))
		assert.Equal(t, change.breaks, len(broken) > 0, "%s to %s: %s", change.from, change.to, broken)
	}
}

func missing(lines, from []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(from, line) })
}

func goList(t *testing.T, args ...string) string {
	list := exec.Command("go", append([]string{"list"}, args...)...)
	list.Dir, list.Env = "../..", append(os.Environ(), "GOWORK=auto")
	out, err := list.Output()
	require.NoError(t, err)
	return string(out)
}

// publicPackages returns all that a user can import, from every module.
func publicPackages(t *testing.T) (packages []*types.Package) {
	public := strings.Fields(goList(t, "-f", `{{if ne .Name "main"}}{{.ImportPath}}{{end}}`, "work"))
	public = slices.DeleteFunc(public, func(name string) bool { return strings.Contains(name, "/internal") })
	out := goList(t, append([]string{"-deps", "-export", "-f", "{{.ImportPath}} {{.Export}}"}, public...)...)
	exports := map[string]string{}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(name string) (io.ReadCloser, error) { return os.Open(exports[name]) })
	for line := range strings.Lines(out) {
		name, export, _ := strings.Cut(strings.TrimSpace(line), " ")
		exports[name] = export
		if slices.Contains(public, name) {
			pkg, err := compiled.Import(name)
			require.NoError(t, err)
			packages = append(packages, pkg)
		}
	}
	return packages
}

// promises lists what a program may rely on, so that a compatible change only adds lines.
func promises(pkg *types.Package) (lines []string) {
	add := func(format string, args ...any) {
		lines = append(lines, strings.TrimPrefix(pkg.Path(), module+"/")+": "+fmt.Sprintf(format, args...))
	}
	for _, name := range slices.DeleteFunc(pkg.Scope().Names(), func(name string) bool { return !token.IsExported(name) }) {
		switch o := pkg.Scope().Lookup(name).(type) {
		case *types.Const:
			// Limits and versions may rise. Other values are stored.
			if strings.HasPrefix(name, "Max") || strings.HasSuffix(name, "Version") {
				add("const %s %s", name, spell(o.Type()))
			} else {
				add("const %s %s = %s", name, spell(o.Type()), o.Val())
			}
		case *types.TypeName:
			typePromises(o, add)
		case *types.Var:
			add("var %s %s", name, spell(o.Type()))
		default:
			add("%s %s", name, spell(o.Type()))
		}
	}
	return lines
}

func typePromises(o *types.TypeName, add func(string, ...any)) {
	if s, ok := o.Type().Underlying().(*types.Struct); ok {
		add("type %s struct", o.Name())
		if types.Comparable(s) {
			add("type %s is comparable", o.Name())
		}
		for field := range s.Fields() {
			if field.Exported() {
				add("field %s.%s %s", o.Name(), field.Name(), spell(field.Type()))
			}
		}
	} else {
		add("type %s %s", o.Name(), spell(o.Type().Underlying()))
	}
	onValue := types.NewMethodSet(o.Type())
	for m := range types.NewMethodSet(types.NewPointer(o.Type())).Methods() {
		if name := m.Obj().Name(); !m.Obj().Exported() {
			continue
		} else if onValue.Lookup(o.Pkg(), name) != nil {
			add("method %s.%s %s", o.Name(), name, spell(m.Type()))
		} else {
			add("method *%s.%s %s", o.Name(), name, spell(m.Type()))
		}
	}
}

// spell writes a type without the names of parameters, which nothing relies on.
func spell(t types.Type) string {
	var parts []string
	switch t := t.(type) {
	case *types.Signature:
		if t.Variadic() {
			return "variadic func" + spell(t.Params()) + " " + spell(t.Results())
		}
		return "func" + spell(t.Params()) + " " + spell(t.Results())
	case *types.Tuple:
		for v := range t.Variables() {
			parts = append(parts, spell(v.Type()))
		}
		return "(" + strings.Join(parts, ", ") + ")"
	case *types.Interface:
		for m := range t.Methods() {
			parts = append(parts, m.Name()+" "+spell(m.Type()))
		}
		return "interface{" + strings.Join(parts, "; ") + "}"
	default:
		return types.TypeString(t, (*types.Package).Name)
	}
}
