//go:build unix

package main

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/quickfixgo/tag"
	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/examples/venue/internal/client"
)

const (
	streamFolder = "jetstream/$G/streams/CURB_A"
	firstBlock   = streamFolder + "/msgs/1.blk"
	markFile     = "A.acknowledged"
)

// traded returns a folder with two snapshots, after which order A-3 bought 2 and the
// venue was killed.
func traded(t *testing.T, settings string) string {
	s := newSite(t, settings)
	s.serve("-nosync").await("msg=live").stop()
	venue, broker, dealer := s.serve("-nosync"), s.trader("BROKER"), s.trader("DEALER")
	dealer.send(sell("offer", 5, "2.00").Enter(), "150=0")
	broker.send(buy("first", 1, "2.00").Enter(), "150=0", "150=F")
	venue.stop()
	venue = s.serve("-nosync")
	broker.send(buy("second", 2, "2.00").Enter(), "150=0 37=A-3", "150=F")
	venue.kill()
	broker.Stop()
	dealer.Stop()
	return s.data
}

func copyOf(t *testing.T, folder string) *site {
	s := newSite(t, "lease = '100ms'")
	require.NoError(t, os.CopyFS(s.data, os.DirFS(folder)))
	return s
}

func (s *site) edit(file string, change func([]byte) []byte) {
	path := filepath.Join(s.data, file)
	data, err := os.ReadFile(path)
	require.NoError(s.t, err)
	require.NoError(s.t, os.WriteFile(path, change(data), 0o600))
}

func flipAt(place func([]byte) int) func([]byte) []byte {
	return func(data []byte) []byte { data[place(data)] ^= 1; return data }
}

func (p *process) ended() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

func (s *site) refuses(args ...string) *process {
	s.t.Helper()
	venue := s.serve(args...)
	require.Equal(s.t, 1, venue.wait())
	require.Contains(s.t, venue.log(), "venue salvage")
	require.NotContains(s.t, venue.log(), "msg=live")
	return venue
}

func TestEveryKindOfDamageIsRecoveredOrRefused(t *testing.T) {
	t.Run("whole", func(t *testing.T) { harmEachFile(t, traded(t, "")) })
	if long {
		t.Run("trimmed", func(t *testing.T) { harmEachFile(t, traded(t, "trim = true")) })
	}
}

func harmEachFile(t *testing.T, sound string) {
	harms := map[string]func([]byte) []byte{
		"flipped": flipAt(func(b []byte) int { return len(b) / 2 }),
		"halved":  func(b []byte) []byte { return b[:len(b)/2] },
		"zeroed":  func(b []byte) []byte { return make([]byte, len(b)) },
		"deleted": nil,
	}
	require.NoError(t, fs.WalkDir(os.DirFS(sound), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		for how, harm := range harms {
			if info, _ := entry.Info(); harm != nil && (entry.IsDir() || info.Size() == 0 || how == "zeroed" && !long && path != firstBlock) {
				continue
			}
			t.Run(strings.ReplaceAll(path, "/", " ")+" "+how, func(t *testing.T) {
				s := copyOf(t, sound)
				if harm == nil {
					require.NoError(t, os.RemoveAll(filepath.Join(s.data, path)))
				} else {
					s.edit(path, harm)
				}
				venue := s.serve("-nosync")
				eventually(t, "a start or a refusal", func() bool { return venue.ended() || venue.said("msg=live") })
				if !venue.said("msg=live") {
					require.Equal(t, 1, venue.wait())
					require.Contains(t, venue.log(), "To recover")
					return
				}
				c := s.logonAfter("BROKER", "1", "35=A 9001=2")
				c.expect("150=F 11=second 32=2")
				c.send(buy("third", 5, "2.00").Enter())
				c.expect("150=0 37=A-4")
				c.expect("150=F 32=2") // what is left of the offer
			})
		}
		return nil
	}))
}

func TestARefusalChangesNothingAndSalvageSaysWhatIsLost(t *testing.T) {
	sound := traded(t, "")
	salvage := func(s *site, want string) {
		status, output := s.command("salvage", "-data", s.data, "-partition", "A", "-nosync")
		require.Zero(s.t, status, output)
		require.Contains(s.t, output, want)
		s.serve("-nosync").await("msg=live")
	}
	inSecond := flipAt(func(b []byte) int { return bytes.Index(b, []byte("second")) })
	t.Run("a bit that is put back", func(t *testing.T) {
		s := copyOf(t, sound)
		at := 0
		s.edit(firstBlock, flipAt(func(b []byte) int { at = len(b) / 2; return at }))
		require.Contains(t, s.refuses().log(), "1.blk has a bad record")
		s.edit(firstBlock, flipAt(func([]byte) int { return at }))
		s.serve("-nosync")
		s.trader("BROKER").expect("11=first", "11=second")
	})
	t.Run("a bit that is not", func(t *testing.T) {
		s := copyOf(t, sound)
		s.edit(firstBlock, inSecond)
		s.refuses()
		salvage(s, "are LOST")
		s.trader("BROKER").expect("11=first")
	})
	t.Run("a stream that is gone", func(t *testing.T) {
		s := copyOf(t, sound)
		require.NoError(t, os.RemoveAll(filepath.Join(s.data, streamFolder)))
		require.Contains(t, s.refuses().log(), "was acknowledged")
		salvage(s, "are LOST")
		s.trader("BROKER").send(buy("next", 9, "2.00").Enter(), "11=first", "150=0", "150=F 32=4")
	})
	t.Run("a mark that is gone", func(t *testing.T) {
		s := copyOf(t, sound)
		require.NoError(t, os.Remove(filepath.Join(s.data, markFile)))
		s.refuses()
		salvage(s, "with no mark")
		s.trader("BROKER").expect("11=first", "11=second")
	})
	t.Run("a server that is apart", func(t *testing.T) {
		s := copyOf(t, sound)
		s.edit(firstBlock, func(b []byte) []byte { before, _, _ := bytes.Cut(b, []byte("second")); return before })
		require.Contains(t, s.refuses("-nats", s.nats()).log(), "was acknowledged")
	})
}

// The first release wrote the folder, under rules that have since been corrected. It
// refused to replace "part", for 10 with 6 filled, with 5; started a day in
// mid-session; saved a snapshot; refused "hit" again on the new day; took a cancel of
// A-3 under a stale name; sold 1 more to "part"; and was killed.
func TestTheFirstReleasesFolder(t *testing.T) {
	const folder = "testdata/first-release"
	t.Run("opens", func(t *testing.T) {
		s := copyOf(t, folder)
		audit := func() {
			status, output := s.command("audit", "-data", s.data, "-partition", "A")
			require.Zero(t, status, output)
		}
		audit()
		venue, broker, dealer, operator := s.serve(), s.trader("BROKER"), s.trader("DEALER"), s.trader("OPERATOR")
		fills := broker.expect("150=F 11=part 32=6", "150=F 11=part 32=1 14=7 151=3")
		dealer.send(sell("b", 2, "3.00").Status(), "11=hit", "11=last", "150=I 39=4 37=A-3")
		broker.send(watch("book", "0", "0", call25), "35=W 268=1 269=0 270=2.00 271=3")
		dealer.send(sell("new", 1, "2.00").Enter(), "150=0 37=A-5", "150=F")
		operator.send(client.Control("b", "bust").With(tag.SecondaryExecID, fills[1].Get(tag.SecondaryExecID)), "297=0")
		broker.expect("150=F 14=8", "150=H 11=part 151=2 19="+fills[1].Get(tag.ExecID))
		venue.stop()
		audit()
	})
	for name, place := range map[string]func([]byte) int{
		"in an order": func(b []byte) int { return bytes.Index(b, []byte("last")) },
		"in a length": func([]byte) int { return 2 },
	} {
		t.Run("is refused with a bit flipped "+name, func(t *testing.T) {
			s := copyOf(t, folder)
			s.edit(firstBlock, flipAt(place))
			s.refuses()
		})
	}
}

// The second release wrote the folder. "part" bid for 10, with labels, and bought 6; a maker
// quoted; the venue stopped, with a snapshot; "part" bought 1 more; and it was killed.
func TestTheSecondReleasesFolderOpens(t *testing.T) {
	s := copyOf(t, "testdata/second-release")
	status, output := s.command("audit", "-data", s.data, "-partition", "A")
	require.Zero(t, status, output)
	s.serve()
	broker, dealer := s.trader("BROKER"), s.trader("DEALER")
	broker.expect("150=F 11=part 32=6 1=ACME 77=O", "150=F 11=part 32=1 14=7 151=3")
	dealer.expect("150=F 11=hit 32=6", "150=F 11=last 32=1")
	dealer.send(sell("new", 5, "2.00").Enter(), "150=0 37=A-4", "150=F 32=3")
	broker.expect("150=F 11=part 14=10 39=2 1=ACME 77=O")
}
