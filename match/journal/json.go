package journal

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/curbmatch/curb/internal/wire"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A line is an object whose last field is the checksum of the text before it,
// and of that text in every earlier line.
const (
	jsonMagic     = "curb-journal"
	commandPrefix = `{"command":`
	sealPrefix    = `,"checksum":"`
	sealFormat    = sealPrefix + `%08x"}`
	sealSize      = len(sealPrefix + `00000000"}`)
	byteOrderMark = "\ufeff"
)

type jsonHeader struct {
	Format    string `json:"format"`
	Version   uint64 `json:"version"`
	Behaviour int    `json:"behaviour"`
	Rules     string `json:"rules"`
}

type jsonFormat struct {
	sum     uint32
	unended bool // the last line that was read had no newline
}

func (f *jsonFormat) appendHeader(dst []byte, h Header) ([]byte, error) {
	object, err := json.Marshal(jsonHeader{jsonMagic, version, h.Behaviour, h.Rules})
	if err != nil {
		return nil, err
	}
	return f.appendLine(dst, bytes.TrimSuffix(object, []byte("}")))
}

func (f *jsonFormat) appendCommand(dst []byte, c msg.Command) ([]byte, error) {
	if err := checkItems(max(len(c.Quotes()), len(c.ComplexOrder().Legs), len(c.FloorTrade().Crowd))); err != nil {
		return nil, err
	}
	object, err := c.MarshalJSON()
	if err != nil {
		return nil, err
	}
	return f.appendLine(dst, append([]byte(commandPrefix), object...))
}

func (f *jsonFormat) appendLine(dst, body []byte) ([]byte, error) {
	if err := checkSize(len(body) + sealSize + len("\r\n")); err != nil {
		return nil, err
	}
	if f.unended {
		dst, f.unended = append(dst, '\n'), false
	}
	f.sum = wire.Checksum(f.sum, body)
	return fmt.Appendf(append(dst, body...), sealFormat+"\n", f.sum), nil
}

func (f *jsonFormat) readHeader(s *source) (Header, error) {
	line, ended, err := nextLine(s)
	if err != nil {
		return Header{}, err
	}
	if line[0] != '{' {
		return Header{}, fmt.Errorf("%w: not a journal: it starts with %.20q", ErrCorrupt, line)
	}
	// The version comes before the checksum, which a later one may compute in another way.
	var h jsonHeader
	err = json.Unmarshal(line, &h)
	if h.Format == jsonMagic && h.Version > version {
		return Header{}, fmt.Errorf("%w: format version %d, and this one reads up to %d", ErrVersion, h.Version, version)
	}
	if (err != nil && ended) || (err == nil && (h.Format != jsonMagic || h.Version == 0)) {
		return Header{}, fmt.Errorf("%w: not a journal's header: %.60q", ErrCorrupt, line)
	}
	if _, sealErr := f.unseal(line, ended); sealErr != nil {
		return Header{}, sealErr
	}
	if err != nil {
		return Header{}, fmt.Errorf("%w: %w", ErrCorrupt, err)
	}
	return Header{h.Behaviour, h.Rules}, nil
}

func (f *jsonFormat) readCommand(s *source) (c msg.Command, err error) {
	line, ended, err := nextLine(s)
	if err != nil {
		return c, err
	}
	body, err := f.unseal(line, ended)
	if err != nil {
		return c, err
	}
	object, ok := bytes.CutPrefix(body, []byte(commandPrefix))
	if !ok {
		return c, fmt.Errorf("%w: the line does not start with %s", ErrCorrupt, commandPrefix)
	}
	if err := c.UnmarshalJSON(object); err != nil {
		return c, fmt.Errorf("%w: %w", ErrCorrupt, err)
	}
	return c, nil
}

// nextLine passes over what an editor may add: blank lines, carriage returns
// and a byte order mark. It says whether a newline ended the line.
func nextLine(s *source) (line []byte, ended bool, err error) {
	for len(line) == 0 {
		if line, err = s.line(); err != nil {
			return nil, false, err
		}
		ended = bytes.HasSuffix(line, []byte("\n"))
		line = bytes.Trim(bytes.TrimPrefix(line, []byte(byteOrderMark)), " \t\r\n")
	}
	return line, ended, nil
}

// unseal checks a line and returns the text before its checksum.
func (f *jsonFormat) unseal(line []byte, ended bool) ([]byte, error) {
	at := bytes.Index(line, []byte(sealPrefix))
	if at < 0 || len(line)-at < sealSize {
		if !ended && line[0] == '{' && !json.Valid(line) {
			return nil, ErrTorn
		}
		return nil, fmt.Errorf("%w: the line does not end with a checksum", ErrCorrupt)
	}
	f.sum, f.unended = wire.Checksum(f.sum, line[:at]), !ended
	if string(line[at:]) != fmt.Sprintf(sealFormat, f.sum) {
		return nil, errChecksum()
	}
	return line[:at], nil
}
