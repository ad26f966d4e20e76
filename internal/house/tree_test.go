package house

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"iter"
	"path"
	"slices"
	"strconv"
	"strings"
)

const module = "github.com/curbmatch/curb"

// A tree is a checkout. It holds every Go file, whatever its module or build tags.
type tree struct {
	fs.FS
	positions *token.FileSet
	files     []*file
	modules   []string // the folders with a go.mod, other than the root
}

type file struct {
	*ast.File
	folder string
	text   []byte
	test   bool
}

func load(fsys fs.FS) (*tree, error) {
	t := &tree{FS: fsys, positions: token.NewFileSet()}
	return t, fs.WalkDir(fsys, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case strings.HasSuffix(name, "/go.mod"):
			t.modules = append(t.modules, path.Dir(name))
		case path.Ext(name) == ".go":
			f := &file{folder: path.Dir(name), test: strings.HasSuffix(name, "_test.go")}
			if f.text, err = fs.ReadFile(fsys, name); err == nil {
				f.File, err = parser.ParseFile(t.positions, name, f.text, parser.SkipObjectResolution)
			}
			t.files = append(t.files, f)
		}
		return err
	})
}

// sources returns the files, other than tests, in the folders that keep accepts.
func (t *tree) sources(keep func(folder string) bool) []*file {
	return slices.DeleteFunc(slices.Clone(t.files), func(f *file) bool { return f.test || !keep(f.folder) })
}

// under reports whether a path is one of the roots, or within one.
func under(name string, roots ...string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return name == root || strings.HasPrefix(name, root+"/") })
}

func pathOf(spec *ast.ImportSpec) string {
	name, _ := strconv.Unquote(spec.Path.Value)
	return name
}

// ours returns the folder of an import from this checkout.
func ours(spec *ast.ImportSpec) (folder string, ok bool) {
	return strings.CutPrefix(pathOf(spec), module+"/")
}

// packageOf returns the path of the import that an expression names, if it names one.
func (f *file) packageOf(x ast.Expr) string {
	if id, ok := x.(*ast.Ident); ok {
		for _, spec := range f.Imports {
			if spec.Name == nil && path.Base(pathOf(spec)) == id.Name || spec.Name != nil && spec.Name.Name == id.Name {
				return pathOf(spec)
			}
		}
	}
	return ""
}

// globals yields a file's declarations of constants, or of variables.
func (f *file) globals(keyword token.Token) iter.Seq[*ast.ValueSpec] {
	var specs []*ast.ValueSpec
	for _, decl := range f.Decls {
		if decl, ok := decl.(*ast.GenDecl); ok && decl.Tok == keyword {
			for _, spec := range decl.Specs {
				specs = append(specs, spec.(*ast.ValueSpec))
			}
		}
	}
	return slices.Values(specs)
}

// An inspection collects the breaches of one rule.
type inspection struct {
	*tree
	breaches []string
}

func (in *inspection) breach(format string, args ...any) {
	in.breaches = append(in.breaches, fmt.Sprintf(format, args...))
}

func (in *inspection) breachAt(n ast.Node, format string, args ...any) {
	at := in.positions.Position(n.Pos())
	in.breach("%s:%d: %s", at.Filename, at.Line, fmt.Sprintf(format, args...))
}

// lines returns the words of each line of a go.mod or go.work, with the blocks
// spelled out: each line of a "require (" block starts with "require".
func (in *inspection) lines(name string) (lines [][]string) {
	text, err := fs.ReadFile(in, name)
	if err != nil {
		in.breach("%v", err)
	}
	var block []string
	for line := range strings.Lines(string(text)) {
		switch words := strings.Fields(line); {
		case len(words) == 0 || strings.HasPrefix(words[0], "//"):
		case words[0] == ")":
			block = nil
		case words[len(words)-1] == "(":
			block = words[:1]
		default:
			lines = append(lines, slices.Concat(block, words))
		}
	}
	return lines
}
