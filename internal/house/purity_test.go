package house

import (
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

const reference = "match/matchtest/internal/reference"

// isLibrary leaves out the programs and what only tests use. The testing kit
// has to draw from seeds and watch the clock for an engine that hangs, but its
// reference engine does not.
func isLibrary(folder string) bool {
	return under(folder, reference) || !under(folder, "examples", "match/matchtest", "internal/bench", "internal/house", "internal/manual", "internal/msgtest", "internal/release", "internal/stalls")
}

// pureImports has no source of time, chance, concurrency or outside state, but
// for the names in impureNames. The io and driver packages are only interfaces.
const pureImports = `bufio bytes cmp container/heap container/list database/sql/driver encoding encoding/binary encoding/json errors fmt hash/crc32 hash/crc64 io iter maps
	math math/big math/bits reflect slices sort strconv strings text/tabwriter time unicode unicode/utf8
	github.com/google/btree github.com/shopspring/decimal`

var impureNames = regexp.MustCompile(
	`^(time\.(Now|Since|Until|Sleep|After|AfterFunc|Tick|NewTimer|NewTicker|Local|LoadLocation)|fmt\.(Print|Scan).*|io\.Pipe|iter\.Pull2?)$`)

func (in *inspection) eachLibraryNode(visit func(*file, ast.Node)) {
	for _, f := range in.sources(isLibrary) {
		for n := range ast.Preorder(f.File) {
			visit(f, n)
		}
	}
}

func libraryIsPure(in *inspection) {
	in.eachLibraryNode(func(f *file, n ast.Node) {
		switch n := n.(type) {
		case *ast.ImportSpec:
			if folder, ok := ours(n); ok && !isLibrary(folder) || !ok && !slices.Contains(strings.Fields(pureImports), pathOf(n)) {
				in.breachAt(n, "imports %s, which is not known to be pure", pathOf(n))
			} else if n.Name != nil && n.Name.Name == "." {
				in.breachAt(n, "a dot import hides what it uses")
			}
		case *ast.SelectorExpr:
			if name := f.packageOf(n.X) + "." + n.Sel.Name; impureNames.MatchString(name) {
				in.breachAt(n, "uses %s", name)
			}
		case *ast.CallExpr:
			if id, ok := n.Fun.(*ast.Ident); ok && (id.Name == "print" || id.Name == "println") {
				in.breachAt(n, "uses %s", id.Name)
			}
		case *ast.GoStmt, *ast.ChanType, *ast.SelectStmt:
			in.breachAt(n, "uses a goroutine or a channel")
		}
	})
}

var (
	floatName    = regexp.MustCompile(`^(float(32|64)|complex(64|128)|Seconds|Minutes|Hours)$|Float`)
	integerLimit = regexp.MustCompile(`^(Max|Min)(Int|Uint)\d*$`)
)

func libraryHasNoFloats(in *inspection) {
	in.eachLibraryNode(func(f *file, n ast.Node) {
		switch n := n.(type) {
		case *ast.Ident:
			if floatName.MatchString(n.Name) {
				in.breachAt(n, "%s is or gives a float", n.Name)
			}
		case *ast.BasicLit:
			if n.Kind == token.FLOAT || n.Kind == token.IMAG {
				in.breachAt(n, "%s is a float", n.Value)
			}
		case *ast.SelectorExpr:
			if f.packageOf(n.X) == "math" && !integerLimit.MatchString(n.Sel.Name) {
				in.breachAt(n, "math.%s is or gives a float", n.Sel.Name)
			}
		}
	})
}

// libraryHasNoMutableGlobals allows errors and unexported arrays, which Go cannot
// make constants, so long as nothing could write to them.
func libraryHasNoMutableGlobals(in *inspection) {
	globals := map[[2]string]bool{}
	for _, f := range in.sources(isLibrary) {
		for spec := range f.globals(token.VAR) {
			for i, name := range spec.Names {
				globals[[2]string{f.folder, name.Name}] = name.Name != "_"
				if name.Name != "_" && !couldBeConstant(spec, i) {
					in.breachAt(name, "%s is a mutable global", name.Name)
				}
			}
		}
	}
	in.eachLibraryNode(func(f *file, n ast.Node) {
		for _, x := range writtenBy(n) {
			if folder, name := f.rootOf(x); globals[[2]string{folder, name}] {
				in.breachAt(n, "may write to the global %s", name)
			}
		}
	})
}

var errorName = regexp.MustCompile(`^[eE]rr[A-Z]`)

func couldBeConstant(spec *ast.ValueSpec, i int) bool {
	if i >= len(spec.Values) {
		return false
	}
	if value, ok := spec.Values[i].(*ast.CompositeLit); ok {
		array, ok := value.Type.(*ast.ArrayType)
		return ok && array.Len != nil && !spec.Names[i].IsExported()
	}
	return errorName.MatchString(spec.Names[i].Name)
}

// writtenBy returns what a node assigns to, or lets others assign to.
func writtenBy(n ast.Node) []ast.Expr {
	switch n := n.(type) {
	case *ast.AssignStmt:
		if n.Tok != token.DEFINE {
			return n.Lhs
		}
	case *ast.IncDecStmt:
		return []ast.Expr{n.X}
	case *ast.SliceExpr:
		return []ast.Expr{n.X}
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			return []ast.Expr{n.X}
		}
	}
	return nil
}

// rootOf returns the variable that x is a part of, and the folder that would declare it.
func (f *file) rootOf(x ast.Expr) (folder, name string) {
	switch x := ast.Unparen(x).(type) {
	case *ast.Ident:
		return f.folder, x.Name
	case *ast.IndexExpr:
		return f.rootOf(x.X)
	case *ast.SelectorExpr:
		if folder, ok := strings.CutPrefix(f.packageOf(x.X), module+"/"); ok {
			return folder, x.Sel.Name
		}
		return f.rootOf(x.X)
	default:
		return "", ""
	}
}
