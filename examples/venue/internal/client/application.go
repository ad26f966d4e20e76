package client

import (
	"strconv"

	"github.com/quickfixgo/quickfix"
	"github.com/quickfixgo/tag"

	"github.com/curbmatch/curb/examples/venue/internal/fix"
)

// application takes QuickFIX's callbacks.
type application struct{ *Client }

func (a application) OnLogon(quickfix.SessionID)  { a.change(true) }
func (a application) OnLogout(quickfix.SessionID) { a.change(false) }

func (a application) change(loggedOn bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	close(a.changed)
	a.loggedOn, a.changed = loggedOn, make(chan struct{})
}

func (a application) ToAdmin(m *quickfix.Message, _ quickfix.SessionID) {
	if !m.IsMsgTypeOf(fix.Logon) {
		return
	}
	m.Body.SetString(tag.Password, a.password)
	if !a.config.SkipOld || a.old.Load() != nil {
		m.Body.SetString(fix.TagExecNumber, fix.Number(a.processed.Load()))
	}
}

func (a application) FromAdmin(m *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	if latest, err := m.Body.GetInt(fix.TagExecNumber); err == nil && a.config.SkipOld && a.old.Load() == nil {
		a.processed.Store(uint64(latest))
		a.old.Store(new(uint64(latest)))
	}
	return nil
}

func (a application) FromApp(m *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	fields, err := fix.Split(m.Bytes())
	if err != nil {
		return quickfix.NewBusinessMessageRejectError(err.Error(), 0, nil)
	}
	number, _ := strconv.ParseUint(fields.Get(fix.TagExecNumber), 10, 64)
	if old := a.old.Load(); number != 0 && old != nil && number <= *old {
		return nil
	}
	if a.config.OnMessage != nil && fields.ID() != syncID {
		a.config.OnMessage(fields)
	}
	if number != 0 {
		a.processed.Store(number)
		return nil
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	select {
	case a.asked[fields.ID()] <- fields:
	default: // nobody asked, or the answer has come
	}
	return nil
}

func (application) OnCreate(quickfix.SessionID)                       {}
func (application) ToApp(*quickfix.Message, quickfix.SessionID) error { return nil }

// noteFarewell keeps the text of a Logout. QuickFIX passes on none that answers a
// logon, which is where the venue says why it refuses one.
func (c *Client) noteFarewell(message []byte) {
	if !fix.IsType(message, fix.Logout) {
		return
	}
	if fields, err := fix.Split(message); err == nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.farewell = fields.Get(tag.Text)
	}
}
