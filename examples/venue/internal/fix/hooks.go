package fix

import (
	"runtime"
	"sync"
	"time"

	"github.com/quickfixgo/quickfix"
)

// Hooks makes QuickFIX's message stores and logs. The stores are in memory, and
// the logs record nothing, since logons hold passwords.
//
// Together they also stop a busy wait. While a session's socket is taking one
// message, QuickFIX spins until it can hand over the next, which on few cores
// takes the processor from the very goroutine that it waits for. The one thing
// that it calls on each turn is the store's CreationTime.
type Hooks struct {
	// OnIncoming, if set, sees each message before QuickFIX does.
	OnIncoming func(message []byte)
	sessions   sync.Map
}

// Stores returns the factory of message stores.
func (h *Hooks) Stores() quickfix.MessageStoreFactory { return stores{h} }

// Logs returns the factory of logs.
func (h *Hooks) Logs() quickfix.LogFactory { return logs{h} }

type (
	stores struct{ *Hooks }
	logs   struct{ *Hooks }
)

func (s stores) Create(id quickfix.SessionID) (quickfix.MessageStore, error) {
	store, err := quickfix.NewMemoryStoreFactory().Create(id)
	return pacedStore{store, s.pacer(id)}, err
}

func (logs) Create() (quickfix.Log, error) { return new(pacer), nil }

func (l logs) CreateSessionLog(id quickfix.SessionID) (quickfix.Log, error) { return l.pacer(id), nil }

func (h *Hooks) pacer(id quickfix.SessionID) *pacer {
	p, _ := h.sessions.LoadOrStore(id, &pacer{onIncoming: h.OnIncoming})
	return p.(*pacer)
}

// A pacer is one session's log. Only the session's goroutine changes it.
type pacer struct {
	onIncoming func([]byte)
	// turns counts those of the session's loop since a message last moved.
	turns int
	last  time.Time
}

func (p *pacer) OnIncoming(message []byte) {
	if p.turns = 0; p.onIncoming != nil {
		p.onIncoming(message)
	}
}

func (p *pacer) OnOutgoing([]byte)     { p.turns = 0 }
func (*pacer) OnEvent(string)          {}
func (*pacer) OnEventf(string, ...any) {}

type pacedStore struct {
	quickfix.MessageStore
	*pacer
}

func (s pacedStore) CreationTime() time.Time {
	const yields, nap = 16, 50 * time.Microsecond
	// An idle session's loop turns once a second, which is no spin.
	if time.Since(s.last) > time.Second/2 {
		s.turns = 0
	}
	switch s.last, s.turns = time.Now(), s.turns+1; {
	case s.turns > yields:
		time.Sleep(nap)
	case s.turns > 1:
		runtime.Gosched()
	}
	return s.MessageStore.CreationTime()
}
