package manual_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
)

// A source is the repository, as a page may cite it.
type source struct {
	files []string // each Go file, squeezed
	// declared holds "Name" and "Type.Member", with and without their package.
	declared map[string]bool
	packages map[string]bool
	tests    map[string]bool
	tapes    map[string]bool // by base name
}

func readSource() (*source, error) {
	s := &source{declared: map[string]bool{}, packages: map[string]bool{}, tests: map[string]bool{}, tapes: map[string]bool{}}
	return s, fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (name == "internal/manual" || name != "." && entry.Name()[0] == '.'):
			return fs.SkipDir
		case path.Ext(name) == ".tape":
			s.tapes[entry.Name()] = true
		case path.Ext(name) == ".go" && !strings.Contains(name, "testdata/"):
			return s.readGo(name)
		}
		return nil
	})
}

func (s *source) readGo(name string) error {
	text, err := os.ReadFile(path.Join(root, name))
	if err != nil {
		return err
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	s.files = append(s.files, squeeze(string(text)))
	pkg := file.Name.Name
	for _, declared := range declarations(file) {
		if strings.HasSuffix(name, "_test.go") {
			s.tests[declared] = true
		} else if pkg != "main" {
			s.packages[pkg], s.declared[pkg+"."+declared], s.declared[declared] = true, true, true
		}
	}
	return nil
}

// declarations returns a file's names, with fields and methods as "Type.Member".
func declarations(file *ast.File) (names []string) {
	ast.Inspect(file, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FuncDecl:
			names = append(names, receiverOf(n)+n.Name.Name)
		case *ast.ValueSpec:
			for _, name := range n.Names {
				names = append(names, name.Name)
			}
		case *ast.TypeSpec:
			names = append(names, n.Name.Name)
			for _, member := range membersOf(n.Type) {
				for _, name := range member.Names {
					names = append(names, n.Name.Name+"."+name.Name)
				}
			}
		default:
			return true
		}
		return false
	})
	return names
}

func receiverOf(f *ast.FuncDecl) (prefix string) {
	if f.Recv != nil {
		ast.Inspect(f.Recv.List[0].Type, func(node ast.Node) bool {
			if name, ok := node.(*ast.Ident); ok && prefix == "" {
				prefix = name.Name + "."
			}
			return true
		})
	}
	return prefix
}

func membersOf(typ ast.Expr) []*ast.Field {
	switch t := typ.(type) {
	case *ast.StructType:
		return t.Fields.List
	case *ast.InterfaceType:
		return t.Methods.List
	default:
		return nil
	}
}

// squeeze drops blank lines and makes the spacing of the rest plain. Each line
// that is left has a newline on both sides.
func squeeze(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) > 0 {
			b.WriteString("\n" + strings.Join(words, " ") + "\n")
		}
	}
	return b.String()
}

// holds reports whether some one file has a fragment.
func (s *source) holds(fragment string) bool {
	runs := strings.Split(squeeze(fragment), "\n// ...\n")
	return slices.ContainsFunc(s.files, func(rest string) (found bool) {
		for _, run := range runs {
			if _, rest, found = strings.Cut(rest, run); !found {
				break
			}
		}
		return found
	})
}
