package house

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"path"
	"slices"
	"strings"
)

// layers lists the folders from the top down. Each stands for all that it holds,
// unless that has an entry of its own. Those on one line do not import each other.
const layers = `examples internal/bench internal/house internal/manual internal/stalls
	internal/release
	match/matchtest
	match/tape match/recovery
	match/journal match/awaysim match/follow match/shard match/backtest
	match
	match/internal/continuous match/internal/routing match/internal/opening match/internal/multileg match/internal/floor ` +
	`match/internal/makers match/internal/protect match/internal/listing match/internal/timed match/internal/snapshot
	match/internal/execution
	match/internal/admit
	match/internal/plan
	match/internal/market
	match/internal
	match/session alloc/booklevel auction/improvement
	book alloc auction risk quotefilter strikes
	internal/msgtest
	ordertypes/msg
	internal/coder
	internal/wire
	ordertypes
	internal/enum internal/behaviour`

func layerOf(folder string) (entry string, depth int) {
	for i, line := range strings.Split(layers, "\n") {
		for _, e := range strings.Fields(line) {
			if under(folder, e) && len(e) > len(entry) {
				entry, depth = e, i
			}
		}
	}
	return entry, depth
}

func importsPointDown(in *inspection) {
	for _, f := range in.sources(func(string) bool { return true }) {
		from, top := layerOf(f.folder)
		if from == "" {
			in.breachAt(f.Name, "%s is in none of the layers", f.folder)
		}
		for _, spec := range f.Imports {
			if folder, ok := ours(spec); ok {
				if to, bottom := layerOf(folder); to != from && bottom <= top {
					in.breachAt(spec, "%s imports %s, which is not below it", f.folder, folder)
				}
			}
		}
	}
}

// The compiler would let an example reach the root's internal packages, even
// from a module of its own, since their paths have the same start.
func examplesUseThePublicAPI(in *inspection) {
	for _, f := range in.files {
		if !under(f.folder, "examples") {
			continue
		}
		example, _, _ := strings.Cut(strings.TrimPrefix(f.folder, "examples/"), "/")
		for _, spec := range f.Imports {
			folder, ok := ours(spec)
			private := ok && slices.Contains(strings.Split(folder, "/"), "internal") && !under(folder, "examples/internal", "examples/"+example)
			if private || pathOf(spec) == "unsafe" {
				in.breachAt(spec, "imports %s, which goes behind the public API", pathOf(spec))
			}
		}
	}
}

func libraryRequiresFourModules(in *inspection) {
	direct := strings.Fields("github.com/google/btree github.com/shopspring/decimal github.com/stretchr/testify pgregory.net/rapid")
	testifys := strings.Fields("github.com/davecgh/go-spew github.com/pmezard/go-difflib gopkg.in/yaml.v3")
	for _, words := range in.lines("go.mod") {
		switch words[0] {
		case "module", "go", "retract":
		case "require":
			if !slices.Contains(direct, words[1]) && (!slices.Contains(testifys, words[1]) || !slices.Contains(words, "indirect")) {
				in.breach("go.mod requires %s", words[1])
			}
		default:
			in.breach("go.mod has a %s directive", words[0])
		}
	}
}

func everyModuleIsInTheWorkspace(in *inspection) {
	for _, folder := range in.modules {
		if !under(folder, "examples") {
			in.breach("%s is a module, and not an example", folder)
		} else if !slices.ContainsFunc(in.lines("go.work"), func(words []string) bool { return words[0] == "use" && path.Clean(words[1]) == folder }) {
			in.breach("go.work does not use %s, so its tests never run", folder)
		}
	}
}

func onlyTheKnownFoldersAreAtTheTop(in *inspection) {
	known := strings.Fields("alloc auction book docs examples internal match ordertypes quotefilter risk strikes")
	entries, err := fs.ReadDir(in, ".")
	if err != nil {
		in.breach("%v", err)
	}
	for _, entry := range entries {
		if entry.IsDir() && entry.Name()[0] != '.' && !slices.Contains(known, entry.Name()) {
			in.breach("%s is not one of the top-level folders", entry.Name())
		}
	}
}

func everyLimitIsInTheManual(in *inspection) {
	page, err := fs.ReadFile(in, "docs/formats.md")
	if err != nil {
		in.breach("%v", err)
	}
	for _, f := range in.sources(func(folder string) bool { return isLibrary(folder) && !strings.Contains(folder, "internal") }) {
		for spec := range f.globals(token.CONST) {
			for _, id := range spec.Names {
				if name := f.Name.Name + "." + id.Name; strings.HasPrefix(id.Name, "Max") && !strings.Contains(string(page), "`"+name+"`") {
					in.breachAt(id, "docs/formats.md does not state %s", name)
				}
			}
		}
	}
}

// referenceSharesNoCode allows the two engines only their vocabulary in common:
// a fault in anything that they shared would be agreed on.
func referenceSharesNoCode(in *inspection) {
	passages := map[string]*file{}
	for _, f := range in.sources(func(folder string) bool { return isLibrary(folder) && !under(folder, reference, "ordertypes") }) {
		for _, passage := range f.passages() {
			passages[passage] = f
		}
	}
	for _, f := range in.sources(func(folder string) bool { return under(folder, reference) }) {
		for _, spec := range f.Imports {
			if folder, ok := ours(spec); ok && !under(folder, reference, "ordertypes") {
				in.breachAt(spec, "the reference engine imports %s", folder)
			}
		}
		for _, passage := range f.passages() {
			// A switch over the kinds of command is the vocabulary's own list.
			if other := passages[passage]; other != nil && strings.Count(passage, "msg . Cmd") < 2 {
				in.breachAt(f.Name, "the reference engine has a passage of %s: %s", in.positions.Position(other.Pos()).Filename, passage)
				break
			}
		}
	}
}

// passageTokens is some eight lines: more than two authors write alike by chance.
const passageTokens = 70

// passages returns each run of tokens after the imports.
func (f *file) passages() (all []string) {
	code := f.text
	if n := len(f.Imports); n > 0 {
		code = code[f.Imports[n-1].End()-f.FileStart:]
	}
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), code, nil, 0)
	var text strings.Builder
	var starts []int
	for _, tok, literal := s.Scan(); tok != token.EOF; _, tok, literal = s.Scan() {
		if !tok.IsLiteral() {
			literal = tok.String()
		}
		starts = append(starts, text.Len())
		text.WriteString(literal + " ")
		if n := len(starts); n >= passageTokens {
			all = append(all, text.String()[starts[n-passageTokens]:])
		}
	}
	return all
}
