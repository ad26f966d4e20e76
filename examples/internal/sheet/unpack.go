package sheet

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// A File is unpacked text, with line feeds and no byte-order mark.
type File struct {
	// Name is "archive.zip:member.csv" for a Member of an archive.
	Name, Text string
	Member     bool
}

// The limits on one input.
const (
	maxFileBytes    = 256 << 20 // as stored, and for each file once unpacked
	maxArchiveBytes = 2 << 30   // everything in it, unpacked
	maxMembers      = 10_000
	maxNesting      = 3
)

// Unpack gives each the text of an input, or of every file in it. It tells gzip
// and zip by their content. An error of its own begins with the file's name.
func Unpack(name string, in io.Reader, each func(File) error) error {
	u := unpacker{each: each, bytesLeft: maxArchiveBytes, membersLeft: maxMembers}
	return u.read(name, in, 0)
}

type unpacker struct {
	each        func(File) error
	bytesLeft   int64
	membersLeft int
	inArchive   bool
}

func (u *unpacker) read(name string, in io.Reader, depth int) error {
	data, err := u.load(in, depth)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		unzipped, err := gzip.NewReader(bytes.NewReader(data))
		if err != nil {
			return fmt.Errorf("%s: damaged gzip file: %w", name, err)
		}
		return u.read(name, unzipped, depth+1)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")), bytes.HasPrefix(data, []byte("PK\x05\x06")):
		return u.readZip(name, data, depth)
	}
	return u.each(File{Name: name, Text: decode(data), Member: u.inArchive})
}

func (u *unpacker) load(in io.Reader, depth int) ([]byte, error) {
	if depth > maxNesting {
		return nil, fmt.Errorf("packed more than %d times over", maxNesting)
	}
	data, err := io.ReadAll(io.LimitReader(in, maxFileBytes+1))
	u.bytesLeft -= int64(len(data))
	switch {
	case err != nil:
		return nil, fmt.Errorf("cannot be read to its end: %w", err)
	case len(data) > maxFileBytes:
		return nil, fmt.Errorf("over the limit of %d MiB: split it", maxFileBytes>>20)
	case u.bytesLeft < 0:
		return nil, fmt.Errorf("the archive unpacks to over the limit of %d GiB: split it", maxArchiveBytes>>30)
	}
	return data, nil
}

func (u *unpacker) readZip(name string, data []byte, depth int) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("%s: damaged zip file: %w", name, err)
	}
	if u.membersLeft -= len(archive.File); u.membersLeft < 0 {
		return fmt.Errorf("%s: over the limit of %d members", name, maxMembers)
	}
	u.inArchive = true
	for _, member := range archive.File {
		switch {
		case member.Name == "[Content_Types].xml" || member.Name == "mimetype":
			return fmt.Errorf("%s: a spreadsheet workbook: save it as CSV", name)
		case member.FileInfo().IsDir() || strings.HasPrefix(path.Base(member.Name), "."):
			continue
		}
		if err := u.readMember(name+":"+Printable(member.Name), member, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func (u *unpacker) readMember(name string, member *zip.File, depth int) error {
	in, err := member.Open()
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return errors.Join(u.read(name, in, depth), in.Close())
}
