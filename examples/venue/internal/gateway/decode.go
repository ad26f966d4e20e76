package gateway

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/quickfixgo/tag"

	"github.com/curbmatch/curb/examples/venue/internal/config"
	"github.com/curbmatch/curb/examples/venue/internal/fix"
	"github.com/curbmatch/curb/examples/venue/internal/market"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// maxEntries is the most quotes in a mass quote.
const maxEntries = 1000

// A decoder turns one message into a request. The firm is always the session's:
// no tag can name another.
type decoder struct {
	reader
	from    config.Session
	listed  map[string]ot.SeriesID
	request *market.Request
}

func decode(fields fix.Fields, from config.Session, listed map[string]ot.SeriesID) (*market.Request, *fault) {
	r := &market.Request{Kind: market.Plain, From: from.ID(), Echo: market.Echo{MsgType: strings.Clone(fields.Type())}}
	d := decoder{reader{fields: fields}, from, listed, r}
	idTag := tag.ClOrdID
	switch r.Echo.MsgType {
	case fix.NewOrder:
		r.Kind, r.Command = market.Enter, d.order()
	case fix.NewMultileg:
		r.Kind, r.Command = market.Enter, d.multileg()
	case fix.ReplaceOrder:
		r.Kind, r.Command, r.Original = market.Replace, d.order(), d.name(tag.OrigClOrdID)
	case fix.ReplaceMultileg:
		r.Kind, r.Command, r.Original = market.Replace, d.multileg(), d.name(tag.OrigClOrdID)
	case fix.CancelOrder:
		r.Kind, r.Original = market.Cancel, d.name(tag.OrigClOrdID)
	case fix.OrderStatusRequest:
		r.Kind, r.Echo.Symbol, r.Echo.Side = market.Status, d.keep(tag.Symbol), d.reportedSide()
	case fix.Quote:
		r.Echo.Symbol = d.name(tag.Symbol)
		idTag, r.Command = tag.QuoteID, msg.Quote(0, d.quote(r.Echo.Symbol))
	case fix.MassQuote:
		idTag, r.Command = tag.QuoteID, d.massQuote()
	case fix.QuoteCancel:
		idTag, r.Command = tag.QuoteID, d.takedown()
	case fix.SetThreshold:
		d.need(fix.TagThreshold)
		r.Command = msg.SetThreshold(0, from.Firm, d.underlying(tag.UnderlyingSymbol), int(d.integer(fix.TagThreshold, math.MaxInt32)))
	case fix.Enable:
		r.Command = msg.Enable(0, from.Firm, d.class())
	case fix.Control:
		r.Command = d.control()
	default:
		return nil, &fault{rejectUnsupported, fmt.Sprintf("message type %.10q is not supported", r.Echo.MsgType)}
	}
	r.ID, r.Resend = d.name(idTag), d.text(tag.PossResend) == "Y" || d.text(tag.PossDupFlag) == "Y"
	return r, d.fault
}

// series returns zero for a symbol that is not listed, for the engine to refuse.
func (d *decoder) series(symbol string) ot.SeriesID {
	if id, ok := d.listed[symbol]; ok {
		return id
	}
	if series, err := ot.ParseSeries(symbol); err == nil {
		return d.listed[series.String()]
	}
	return 0
}

func (d *decoder) class() ot.Symbol {
	d.need(tag.UnderlyingSymbol)
	return d.underlying(tag.UnderlyingSymbol)
}

func (d *decoder) quote(symbol string) ot.Quote {
	return ot.Quote{
		Firm: d.from.Firm, Session: d.from.Number, Series: d.series(symbol),
		Bid: ot.Level{Price: d.price(tag.BidPx), Size: d.size(tag.BidSize)},
		Ask: ot.Level{Price: d.price(tag.OfferPx), Size: d.size(tag.OfferSize)},
	}
}

func (d *decoder) massQuote() msg.Command {
	var quotes []ot.Quote
	echo := &d.request.Echo
	d.refuse(tag.DefBidSize, tag.DefOfferSize)
	d.each(tag.NoQuoteSets, tag.QuoteSetID, maxEntries, func() {
		set, underlying := d.name(tag.QuoteSetID), d.keep(tag.UnderlyingSymbol)
		d.each(tag.NoQuoteEntries, tag.QuoteEntryID, maxEntries, func() {
			entry := market.Entry{Set: set, Underlying: underlying, ID: d.name(tag.QuoteEntryID), Symbol: d.name(tag.Symbol)}
			q := d.quote(entry.Symbol)
			q.Tag = ot.Tag(len(quotes))
			quotes, echo.Entries = append(quotes, q), append(echo.Entries, entry)
		})
	})
	if len(quotes) > maxEntries {
		d.fail(tag.NoQuoteEntries, fmt.Sprintf("the sets hold more than %d entries in all", maxEntries))
	}
	return msg.BulkQuote(0, quotes)
}

func (d *decoder) takedown() msg.Command {
	scope := msg.Scope{Firm: d.from.Firm}
	switch d.need(tag.QuoteCancelType) {
	case "1":
		// Zero would widen the scope to everything.
		if scope.Series = d.series(d.need(tag.Symbol)); scope.Series == 0 {
			d.fail(tag.Symbol, "no such series is listed in this partition")
		}
	case "3":
		scope.Underlying = d.class()
	case "4":
	default:
		d.fail(tag.QuoteCancelType, "want 1 (a series), 3 (an underlying) or 4 (all)")
	}
	return msg.Takedown(0, scope)
}

func (d *decoder) control() msg.Command {
	if !d.from.Operator {
		d.failAs(rejectNotAuthorised, tag.MsgType, "this session is not an operator's")
	}
	switch d.need(fix.TagAction) {
	case "open":
		return msg.Open(0, d.class())
	case "halt":
		return msg.Halt(0, d.class())
	case "last-sale":
		d.need(tag.Price)
		return msg.LastSale(0, d.class(), d.price(tag.Price))
	case "close":
		d.refuse(tag.UnderlyingSymbol)
		return msg.Close(0)
	case "start-day":
		day, err := time.Parse("20060102", d.need(tag.TradeDate))
		if err != nil {
			d.fail(tag.TradeDate, "want a date as YYYYMMDD")
		}
		return msg.StartDay(0, ot.DateOf(day.Date()))
	default:
		d.fail(fix.TagAction, "want open, halt, last-sale, close or start-day")
		return msg.Command{}
	}
}
