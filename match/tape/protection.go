package tape

import (
	"fmt"
	"strings"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func (c *clause) riskLimit(l *ot.RiskLimit) {
	l.Firm, l.Underlying = c.firmArg(l.Firm), c.classArg(l.Underlying)
	c.measureAndAmount(l)
	key(c, "window", &l.Window, duration())
	c.flag("orders", &l.Orders)
	c.flag("skip-ioc", &l.SkipIOC)
	key(c, "action", &l.Action, enum[ot.BreachAction]())
}

// measureAndAmount binds the likes of "contracts=100". A measure that has no name is
// "measure=9 amount=100", so that bad input can be written too.
func (c *clause) measureAndAmount(l *ot.RiskLimit) {
	for measure := ot.MeasureTrades; measure.Valid(); measure++ {
		if !c.reading && measure != l.Measure {
			continue
		}
		// The default differs from the amount, so that even zero is written.
		if amount := l.Amount; keyWithDefault(c, measure.String(), &amount, signed[int](), ^amount, always) {
			l.Measure, l.Amount = measure, amount
			return
		}
	}
	key(c, "measure", &l.Measure, enum[ot.Measure]())
	key(c, "amount", &l.Amount, signed[int]())
}

func (c *clause) riskLimitKey(l *ot.RiskLimit) {
	l.Firm, l.Underlying = c.firmArg(l.Firm), c.classArg(l.Underlying)
	arg(c, "measure", &l.Measure, enum[ot.Measure]())
	c.flag("orders", &l.Orders)
}

func optionalClassOf(c *clause, from *msg.Command) ot.Symbol {
	class := from.Underlying()
	optionalArg(c, "class", &class, symbol())
	return class
}

func priceChecksOf(c *clause, from *msg.Command) ot.PriceChecks {
	return argValue(c, "list of checks", from.PriceChecks(), priceChecks())
}

func scopeOf(c *clause, from *msg.Command) msg.Scope {
	scope := from.Scope()
	c.scope(&scope)
	return scope
}

func bindCancelOnDisconnect(s *commandText, from *msg.Command) msg.Command {
	c, off := s.first, !from.CancelOnDisconnect()
	firm, session := firmOf(c, from), sessionOf(c, from)
	c.flag("off", &off)
	return msg.CancelOnDisconnect(0, firm, session, !off)
}

func duration() form[time.Duration] {
	return form[time.Duration]{
		parse: func(s string) (time.Duration, error) {
			d, err := time.ParseDuration(strings.ToLower(s))
			if err != nil {
				return 0, fmt.Errorf("%.40q: want the likes of 1s, 250ms or 5m", s)
			}
			return d, nil
		},
		print: func(d time.Duration) string { return strings.Replace(d.String(), "µ", "u", 1) },
	}
}

// priceChecks spells a set by its names, and one that has unknown checks by number.
func priceChecks() form[ot.PriceChecks] {
	number := unsigned[ot.PriceChecks]()
	return orNone(form[ot.PriceChecks]{
		parse: func(s string) (checks ot.PriceChecks, err error) {
			if checks, err = number.parse(s); err != nil {
				err = checks.UnmarshalText([]byte(s))
			}
			return checks, err
		},
		print: func(checks ot.PriceChecks) string {
			if checks.Valid() {
				return checks.String()
			}
			return number.print(checks)
		},
	})
}
