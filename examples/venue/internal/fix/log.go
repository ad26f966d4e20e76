package fix

import (
	"runtime"

	"github.com/quickfixgo/quickfix"
)

// QuietLog is a QuickFIX log that records nothing, since logons hold passwords.
type QuietLog struct{}

// Create implements quickfix.LogFactory.
func (l QuietLog) Create() (quickfix.Log, error) { return l, nil }

// CreateSessionLog implements quickfix.LogFactory.
func (l QuietLog) CreateSessionLog(quickfix.SessionID) (quickfix.Log, error) { return l, nil }

// OnOutgoing gives way to the goroutine that writes the message. QuickFIX spins
// until that one is ready for the next, which on few cores it cannot become.
func (QuietLog) OnOutgoing([]byte) { runtime.Gosched() }

// OnIncoming implements quickfix.Log.
func (QuietLog) OnIncoming([]byte) {}

// OnEvent implements quickfix.Log.
func (QuietLog) OnEvent(string) {}

// OnEventf implements quickfix.Log.
func (QuietLog) OnEventf(string, ...any) {}
