package fix

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
)

const (
	soh          = "\x01"
	start        = "8=FIX.4.4" + soh + "9="
	trailerSize  = len("10=000" + soh)
	lengthDigits = 9
)

// Malformed says why bytes are no message that the venue will read.
type Malformed string

func (m Malformed) Error() string { return string(m) }

// IsType reports whether a whole message is of a type, without reading the rest.
func IsType(frame []byte, msgType string) bool {
	_, rest, _ := bytes.Cut(frame, []byte(soh+"35="))
	value, _, _ := bytes.Cut(rest, []byte(soh))
	return string(value) == msgType
}

// ReadFrame reads one FIX 4.4 message into buffer's memory. It refuses a body of
// over limit bytes without reading it, which QuickFIX's own reader cannot do,
// and checks the checksum, which that does not.
func ReadFrame(in *bufio.Reader, buffer []byte, limit int) ([]byte, error) {
	frame, length := buffer[:0], 0
	for {
		b, err := in.ReadByte()
		if err != nil {
			return nil, err
		}
		frame = append(frame, b)
		digits := len(frame) - len(start)
		if digits <= 0 {
			if b != start[len(frame)-1] {
				return nil, Malformed("a message must begin with 8=FIX.4.4 and BodyLength (9)")
			}
			continue
		}
		if b == soh[0] && length > 0 {
			break
		}
		if b < '0' || b > '9' || digits > lengthDigits {
			return nil, Malformed("BodyLength (9) is not a length")
		}
		if length = 10*length + int(b-'0'); length > limit {
			return nil, Malformed(fmt.Sprintf("BodyLength (9) is over the limit of %d bytes", limit))
		}
	}
	head := len(frame)
	frame = append(frame, make([]byte, length+trailerSize)...)
	if _, err := io.ReadFull(in, frame[head:]); err != nil {
		return nil, err
	}
	end := head + length
	if string(frame[end-1:end+3]) != soh+"10=" {
		return nil, Malformed("BodyLength (9) does not end at CheckSum (10)")
	}
	var sum byte
	for _, b := range frame[:end] {
		sum += b
	}
	want := [...]byte{'0' + sum/100, '0' + sum/10%10, '0' + sum%10, soh[0]}
	if string(frame[end+3:]) != string(want[:]) {
		return nil, Malformed(fmt.Sprintf("CheckSum (10) is wrong: want %03d", sum))
	}
	return frame, nil
}
