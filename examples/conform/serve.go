package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/matchtest"
	"github.com/curbmatch/curb/match/tape"
)

// serve is the other end of the protocol, with Curb as the engine.
func serve(stdin io.Reader, stdout io.Writer) error {
	var s server
	if err := s.reset(); err != nil {
		return err
	}
	lines := bufio.NewScanner(stdin)
	lines.Buffer(nil, tape.MaxLine)
	for lines.Scan() {
		reply, done, err := s.answer(lines.Text())
		switch {
		case err != nil:
			reply = "error " + strings.ReplaceAll(err.Error(), "\n", "; ") + "\n"
		case !done:
			continue // a comment, a blank line, or a command that goes on in the next
		}
		if _, err := io.WriteString(stdout, reply+end+"\n"); err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("reading a line of at most %d bytes: %w", tape.MaxLine, err)
	}
	return nil
}

type server struct{ player *tape.Player }

func (s *server) answer(line string) (reply string, done bool, err error) {
	switch word, rest := firstWord(strings.TrimSpace(strings.TrimPrefix(line, "\ufeff"))); {
	case word+" "+rest == hello:
		return "features " + strings.Join(matchtest.Features(), " ") + "\nstrictness decisions\n", true, nil
	case word == "hello":
		return "", true, fmt.Errorf("protocol %.20q: want %q", rest, hello)
	case word == reset && rest == "":
		return "", true, s.reset()
	default:
		return s.player.Feed(line)
	}
}

func (s *server) reset() error {
	engine, err := match.New(match.Config{})
	if err == nil {
		s.player = tape.NewPlayer(engine, tape.Options{Full: true})
	}
	return err
}
