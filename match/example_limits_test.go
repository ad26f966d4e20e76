package match_test

import (
	"fmt"
	"strings"

	"github.com/curbmatch/curb/match"
	"github.com/curbmatch/curb/match/tape"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

// deltaLimit pulls a maker whose quotes have traded a net delta of 5,000 shares. It embeds
// an interface, so it cannot be put in a snapshot without storing its own state.
type deltaLimit struct {
	risk.Limiter
	deltas map[ot.Price]int64 // shares a contract, by strike; a real one would ask a model
	net    map[msg.Scope]int64
}

var _ risk.FillCounter = deltaLimit{}

func (deltaLimit) Name() string { return "delta(5000)" }

func (d deltaLimit) CountFill(f risk.Fill) (reached bool) {
	if !f.Quote {
		return false
	}
	shares, maker := int64(f.Size)*d.deltas[f.Listing.Series.Strike], msg.Scope{Firm: f.Firm, Underlying: f.Listing.Underlying}
	if f.Side == ot.Sell {
		shares = -shares
	}
	d.net[maker] += shares
	return max(d.net[maker], -d.net[maker]) >= 5000
}

func (d deltaLimit) Clear(firm ot.FirmID, underlying ot.Symbol) {
	d.Limiter.Clear(firm, underlying)
	delete(d.net, msg.Scope{Firm: firm, Underlying: underlying})
}

func (deltaLimit) ClearOrders(ot.FirmID, ot.Symbol) {}

// The spread's first leg alone is 6,000 shares, but its second offsets that to 3,000.
func Example_deltaLimit() {
	showOnly("trade pulled", func() risk.Limiter {
		return deltaLimit{risk.NewCounter(risk.Config{}), map[ot.Price]int64{25 * ot.Dollar: 60, 30 * ot.Dollar: 30}, map[msg.Scope]int64{}}
	}, `maker M1 XYZ remote
		bulk M1 A 200@2.00 200@2.10; M1 B 200@0.80 200@0.90
		complex x1 buy 100@1.30 +1:A -1:B
		order b1 B buy 70@0.90`)
	// Output:
	// > trade A 100@2.10 buy=x1 sell=M1 step=pro-rata id=t2 package=t1
	// > trade B 100@0.80 buy=M1 sell=x1 step=pro-rata id=t3 package=t1
	// > trade B 70@0.90 buy=b1 sell=M1 step=pro-rata id=t4
	// > pulled M1 XYZ reason=risk
}

const reasonNoCredit = msg.ReasonCustom + 1

// creditLimit lets a firm's orders spend $10,000 on premium, less what they take in. It
// refuses an order that would go beyond that, and breaches if resting ones together do.
type creditLimit struct {
	risk.Limiter
	spent map[ot.FirmID]ot.Price
}

var (
	_ risk.Checker     = creditLimit{}
	_ risk.FillCounter = creditLimit{}
)

const credit = 10_000 * ot.Dollar

func (creditLimit) Name() string { return "credit(10000)" }

func premium(side ot.Side, price ot.Price, size ot.Size, l ot.Listing) ot.Price {
	return side.Rank(price) * ot.Price(size) * ot.Price(l.Multiplier)
}

func (c creditLimit) Check(a *risk.Arrival) msg.Reason {
	price, known := a.ReferencePrice()
	if a.Cause != risk.CauseQuote && (!known || c.spent[a.Order.Firm]+premium(a.Order.Side, price, a.Order.Size, a.Legs[0].Listing) > credit) {
		return reasonNoCredit
	}
	return 0
}

func (c creditLimit) CountFill(f risk.Fill) (reached bool) {
	if !f.Quote {
		c.spent[f.Firm] += premium(f.Side, f.Price, f.Size, f.Listing)
	}
	return !f.Quote && c.spent[f.Firm] > credit
}

func (creditLimit) ClearOrders(ot.FirmID, ot.Symbol) {}

// The stop costs $6,000, which the firm has when it is entered and not when it is elected.
func Example_creditLimit() {
	showOnly("rejected cancelled", func() risk.Limiter {
		return creditLimit{risk.NewCounter(risk.Config{}), map[ot.FirmID]ot.Price{}}
	}, `order s1 A sell 100@2.00
		order b1 A buy 51@2.00 by=Us
		order b2 A buy 30@market stop=2.00 by=Us
		order b3 A buy 30@2.00 by=Us`)
	// Output:
	// > rejected b1 reason=custom-1
	// > cancelled b2 30 reason=custom-1
}

// showOnly plays commands in an open class of two calls, and prints some kinds of event.
func showOnly(kinds string, limiter func() risk.Limiter, commands string) {
	const listed = "class XYZ\nseries A XYZ110618C00025000\nseries B XYZ110618C00030000\nopen XYZ\n"
	var out strings.Builder
	engine, err := match.New(match.Config{Limiter: limiter})
	if err == nil {
		err = tape.NewPlayer(engine, tape.Options{}).Play(&out, strings.NewReader(listed+commands))
	}
	if err != nil {
		fmt.Println(err)
	}
	for line := range strings.Lines(out.String()) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == ">" && strings.Contains(kinds, words[1]) {
			fmt.Print(line)
		}
	}
}
