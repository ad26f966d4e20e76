// Package container tells by a file's first bytes what it is packed in, and says
// how to open what a program cannot.
package container

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/curbmatch/curb/examples/internal/dbn"
)

// A Kind is a format, by its usual name.
type Kind string

// The kinds. Plain is anything else, such as text.
const (
	Plain    Kind = ""
	Gzip     Kind = "gzip"
	Zip      Kind = "zip"
	Tar      Kind = "tar"
	Zstd     Kind = "zstd"
	DBN      Kind = "DBN"
	Parquet  Kind = "Parquet"
	Bzip2    Kind = "bzip2"
	XZ       Kind = "xz"
	SevenZip Kind = "7z"
	RAR      Kind = "RAR"
	Workbook Kind = "Excel"
	Arrow    Kind = "Arrow (Feather)"
	HDF5     Kind = "HDF5"
	SQLite   Kind = "SQLite"
)

// Enough is how many bytes Of wants, if the file has them.
const Enough = 512

var signatures = []struct {
	start string
	kind  Kind
}{
	{"\x1f\x8b", Gzip}, {"PK\x03\x04", Zip}, {"PK\x05\x06", Zip}, {"\x28\xb5\x2f\xfd", Zstd},
	{"PAR1\x15", Parquet}, {"\xfd7zXZ\x00", XZ}, {"7z\xbc\xaf", SevenZip}, {"Rar!\x1a", RAR},
	{"\xd0\xcf\x11\xe0", Workbook}, {"ARROW1\x00", Arrow}, {"\x89HDF", HDF5}, {"SQLite format 3\x00", SQLite},
}

// Of returns the kind of a file that starts with these bytes.
func Of(start []byte) Kind {
	has := func(at int, text string) bool { return bytes.HasPrefix(start[min(at, len(start)):], []byte(text)) }
	for _, s := range signatures {
		if has(0, s.start) {
			return s.kind
		}
	}
	const tarMagicAt = 257
	switch {
	case dbn.Is(start):
		return DBN
	case has(1, "\x2a\x4d\x18") && start[0]&0xf0 == 0x50: // a frame to skip, as parallel compressors write first
		return Zstd
	case has(0, "BZh") && has(4, "1AY&SY"):
		return Bzip2
	case has(tarMagicAt, "ustar") && bytes.IndexByte(start[:tarMagicAt], 0) >= 0:
		return Tar
	}
	return Plain
}

// Refuse returns the error for a file of this kind, which gives the remedy. The
// path is "" for a file that has none, such as one in an archive.
func (k Kind) Refuse(path string) error {
	switch k {
	case Zstd, DBN, Parquet:
		return fmt.Errorf("a %s file: convert it to CSV with: go run ./examples/convert -out converted.csv %s", k, shellWord(path))
	case Workbook:
		return errors.New("a spreadsheet workbook: save it as CSV")
	case Arrow, HDF5, SQLite:
		return fmt.Errorf("the format is %s: export it as CSV", k)
	}
	return fmt.Errorf("packed as %s: unpack it", k)
}

// shellWord makes a path safe to paste.
func shellWord(path string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./-"
	switch {
	case path == "":
		return "FILE"
	case strings.Trim(path, plain) == "":
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
