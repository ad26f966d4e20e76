package manual_test

import (
	"io/fs"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

var repository = sync.OnceValues(readSource)

func TestEveryPageIsTrue(t *testing.T) {
	s, err := repository()
	require.NoError(t, err)
	names, err := fs.Glob(os.DirFS(root), "docs/*.md")
	require.NoError(t, err)
	require.NotEmpty(t, names)
	for _, name := range append(names, "README.md") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p, err := readPage(name)
			require.NoError(t, err)
			if err := s.check(t, p); err != nil {
				t.Errorf("\n%v", err) // as it is: testify would quote its line breaks
			}
		})
	}
}

func TestEachKindOfUntruthIsFound(t *testing.T) {
	s, err := repository()
	require.NoError(t, err)
	const hello = "'''go\npackage main\nfunc main() { println(1) }\n'''\n"
	for want, text := range map[string]string{
		"does not end":          "'''text\n",
		"unknown language":      "'''\n'''",
		"expects nothing":       "'''tape\nclass XYZ\n'''",
		"line 3":                "\n'''tape\nopen XYZ\n> no rejected\n'''",
		"no Go file":            "'''go\nengine, err := match.Make()\n'''",
		"has this fragment":     "'''go\nimport (\n// ...\npackage match\n'''",
		"no text block":         hello,
		"the page says":         hello + "'''text\n2\n'''",
		"says:\n...\n2":         hello + "'''text\n...\n2\n'''",
		"not allowed":           "'''go\npackage main\nimport _ \"github.com/curbmatch/curb/internal/wire\"\n'''\n'''text\n'''",
		"no such file":          "[a](nowhere.md)",
		"tapes.md#nowhere":      "[a](tapes.md#nowhere)",
		"#b: no such heading":   "# A\n[a](#a) [b](#b)",
		"ordertypes.Prize":      "'ot.Prize'",
		"match.Engine.Nothing":  "'match.Engine.Nothing(now)'",
		"Config.Nothing":        "'Config.Nothing'",
		"no test TestNothing":   "'TestNothing'",
		"no tape nothing.tape":  "'nothing.tape'",
		"no file match/nothing": "'match/nothing'",
	} {
		p, err := parsePage("docs/rule-map.md", strings.ReplaceAll(text, "'", "`"))
		if err == nil {
			err = s.check(t, p)
		}
		require.ErrorContains(t, err, want)
	}
}
