package main

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/quickfixgo/tag"

	"github.com/curbmatch/curb/examples/venue/internal/client"
	"github.com/curbmatch/curb/examples/venue/internal/config"
	"github.com/curbmatch/curb/examples/venue/internal/fix"
	ot "github.com/curbmatch/curb/ordertypes"
)

const call25, call30 = "XYZ351221C00025000", "XYZ351221C00030000"

// demo trades a short session as the sample's three firms. It leaves the book as
// it found it, so it can be run again.
func demo(ctx context.Context, in invocation) error {
	timeout := in.flags.Duration("timeout", 15*time.Second, "how long to wait for each answer")
	raw := in.flags.Bool("fix", false, "print the FIX messages that the venue sends")
	v, err := in.configured(0)
	if err != nil {
		return err
	}
	s := &stage{ctx: ctx, venue: v, out: in.out, timeout: *timeout, raw: *raw, run: strconv.FormatInt(time.Now().UnixMilli(), 36) + "."}
	defer s.close()
	maker, broker, dealer := s.cast("MAKER"), s.cast("BROKER"), s.cast("DEALER")
	order := func(id, capacity, side string, size ot.Size, price string) client.Order {
		return client.Order{ID: s.run + id, Symbol: call25, Capacity: capacity, Side: side, Size: size, Price: ot.MustParsePrice(price)}
	}
	level := func(price string) ot.Level { return ot.Level{Price: ot.MustParsePrice(price), Size: 50} }

	s.scene("The Specialist quotes two calls: 2.00 - 2.10 and 0.80 - 0.90.")
	s.ask(maker, client.Enable(s.run+"enable", "XYZ"))
	s.ask(maker, client.MassQuote(s.run+"quotes",
		client.Quote{Symbol: call25, Bid: level("2.00"), Ask: level("2.10")}, client.Quote{Symbol: call30, Bid: level("0.80"), Ask: level("0.90")}))

	s.scene("A Customer joins the offer later, and still trades first (964NY).")
	s.ask(broker, order("offer", client.Customer, client.Sell, 5, "2.10").Enter())
	s.ask(dealer, order("lift", client.BrokerDealer, client.Buy, 20, "2.10").Enter())

	s.scene("A PNP+ spread (18=M) at the legs' offer of 1.30 is posted behind it, then cancelled.")
	spread := order("spread", client.Customer, client.Buy, 10, "1.30")
	spread.Legs = []client.Leg{{Symbol: call25, Ratio: 1}, {Symbol: call30, Ratio: -1}}
	s.ask(broker, spread.Enter().With(tag.ExecInst, "M"))
	s.ask(broker, spread.Cancel(s.run+"cancel"))

	s.scene("The dealer bids, raises its bid and disconnects. The bid is hit.")
	s.ask(dealer, order("bid", client.BrokerDealer, client.Buy, 3, "1.95").Enter())
	s.ask(dealer, order("raise", client.BrokerDealer, client.Buy, 3, "2.05").Replace(s.run+"bid"))
	dealer.leave()
	s.ask(broker, order("hit", client.Customer, client.Sell, 3, "2.05").Enter())

	s.scene("The dealer logs on again, and gets the execution that it missed (928NY).")
	s.join(dealer)
	s.listen()

	s.scene("The Specialist's connection drops, which pulls its quotes.")
	maker.leave()
	s.join(maker)
	s.listen()
	s.ask(dealer, order("late", client.BrokerDealer, client.Buy, 1, "2.10").Enter().With(tag.TimeInForce, "3"))
	return s.err
}

// A stage runs the demo's steps until one fails.
type stage struct {
	ctx     context.Context
	venue   *config.Venue
	out     io.Writer
	timeout time.Duration
	raw     bool
	// run begins every id, since a session may not use one twice.
	run    string
	actors []*actor
	begun  bool
	err    error
}

type actor struct {
	config client.Config
	client *client.Client
	mu     sync.Mutex
	heard  []fix.Fields
}

func (s *stage) cast(compID string) *actor {
	a := &actor{config: client.Config{Partition: s.venue.Partitions[0], SkipOld: true}}
	a.config.OnMessage = func(m fix.Fields) {
		a.mu.Lock()
		defer a.mu.Unlock()
		a.heard = append(a.heard, m)
	}
	if s.err == nil {
		a.config.Session, s.err = s.venue.Session(compID)
	}
	s.actors = append(s.actors, a)
	s.join(a)
	return a
}

func (s *stage) join(a *actor) {
	if s.err == nil {
		a.client, s.err = client.Start(a.config)
	}
}

func (a *actor) leave() {
	if a.client != nil {
		a.client.Stop()
		a.config.Processed, a.config.SkipOld, a.client = a.client.Processed(), false, nil
	}
}

func (s *stage) close() {
	for _, a := range s.actors {
		a.leave()
	}
}

func (s *stage) scene(text string) {
	if !s.begun {
		s.listen() // passes over what the last run left to tell
	} else if s.err == nil {
		fmt.Fprintln(s.out)
	}
	if s.begun = true; s.err == nil {
		fmt.Fprintln(s.out, text)
	}
}

func (s *stage) ask(a *actor, request fix.Fields) {
	if s.err != nil {
		return
	}
	ctx, cancel := context.WithTimeout(s.ctx, s.timeout)
	defer cancel()
	if _, s.err = a.client.Do(ctx, request); s.err == nil {
		s.hear(a)
		s.listen()
	}
}

func (s *stage) listen() {
	for _, a := range s.actors {
		s.hear(a)
	}
}

// hear prints all that a session has been told so far.
func (s *stage) hear(a *actor) {
	if s.err != nil || a.client == nil {
		return
	}
	ctx, cancel := context.WithTimeout(s.ctx, s.timeout)
	defer cancel()
	s.err = a.client.Sync(ctx)
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, m := range a.heard {
		text := describe(m, s.run)
		if s.raw {
			text = m.String()
		}
		if s.begun {
			fmt.Fprintf(s.out, "  %-6s <- %s\n", a.config.Session.CompID, text)
		}
	}
	a.heard = nil
}

// describe puts one of the venue's messages in words.
func describe(m fix.Fields, run string) string {
	id := strings.TrimPrefix(m.ID(), run)
	side := map[string]string{client.Buy: "buy", client.Sell: "sell"}[m.Get(tag.Side)]
	switch m.Type() + m.Get(tag.ExecType) {
	case fix.Acknowledgement, fix.MassQuoteAck:
		return id + ": accepted"
	case fix.RiskAlert:
		return fmt.Sprintf("quotes in %s were pulled (%s)", m.Get(tag.UnderlyingSymbol), m.Get(fix.TagReason))
	case fix.ExecutionReport + "0":
		return fmt.Sprintf("%s: accepted, %s %s at %s", id, side, m.Get(tag.OrderQty), m.Get(tag.Price))
	case fix.ExecutionReport + "4":
		return fmt.Sprintf("%s: cancelled (%s)", id, m.Get(fix.TagReason))
	case fix.ExecutionReport + "5":
		return fmt.Sprintf("%s: replaced, %s %s at %s", id, side, m.Get(tag.OrderQty), m.Get(tag.Price))
	case fix.ExecutionReport + "D":
		return fmt.Sprintf("%s: posted at %s", id, m.Get(tag.PeggedPrice))
	case fix.ExecutionReport + "F":
		text := fmt.Sprintf("%s: filled %s at %s (%s), %s left", id, m.Get(tag.LastQty), m.Get(tag.LastPx), m.Get(fix.TagStep), m.Get(tag.LeavesQty))
		if m.Get(tag.PossResend) == "Y" {
			text += ", replayed"
		}
		return text
	default:
		return m.String()
	}
}
