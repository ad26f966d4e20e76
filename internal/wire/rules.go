package wire

import (
	"fmt"
	"slices"
	"strings"
)

// RulesDiffer names the lines in which stored rules differ from a Config's.
func RulesDiffer(stored, given string) string {
	return fmt.Sprintf("it has %.200q, and the Config gives %.200q", linesOnlyIn(stored, given), linesOnlyIn(given, stored))
}

func linesOnlyIn(a, b string) string {
	others := strings.Split(b, "\n")
	lines := slices.DeleteFunc(strings.Split(a, "\n"), func(line string) bool { return slices.Contains(others, line) })
	return strings.Join(lines, "; ")
}
