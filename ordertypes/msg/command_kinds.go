package msg

import (
	"slices"
	"strconv"

	"github.com/curbmatch/curb/internal/coder"
	"github.com/curbmatch/curb/internal/enum"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A CommandKind says which function built a Command.
type CommandKind uint8

// The kinds of command. New ones are added at the end.
const (
	CmdTick CommandKind = iota + 1
	CmdStartDay
	CmdClose
	CmdListClass
	CmdListSeries
	CmdDelist
	CmdAppoint
	CmdEndAppointment
	CmdOpen
	CmdHalt
	CmdSubmit
	CmdSubmitComplex
	CmdCancel
	CmdReplace
	CmdMassCancel
	CmdQuote
	CmdBulkQuote
	CmdTakedown
	CmdSetThreshold
	CmdEnable
	CmdDisconnect
	CmdAwayQuote
	CmdAwayTrade
	CmdLastSale
	CmdAnswerRoute
	CmdRequestQuote
	CmdFloorTrade
	CmdBust
	CmdAdjust
	CmdSetLimit
	CmdRemoveLimit
	CmdBlock
	CmdUnblock
	CmdCancelOnDisconnect
	CmdMassCancelSession
	CmdSetPriceChecks
	CmdHaltSeries
	CmdOpenSeries
	CmdCloseClass
	CmdRemoveClass
	CmdSetIncrements
	CmdCUBE
	CmdQCC
	CmdCustomerCross
)

// commandKinds gives each kind's name and its arguments, in their stored order.
// JSON and the binary form both work from it.
var commandKinds = [...]struct {
	name      string
	arguments []argument
}{
	0:                 {"-", nil},
	CmdTick:           {"tick", nil},
	CmdStartDay:       {"start-day", []argument{dateArg}},
	CmdClose:          {"close", nil},
	CmdListClass:      {"list-class", []argument{classArg}},
	CmdListSeries:     {"list-series", []argument{listingArg}},
	CmdDelist:         {"delist", []argument{seriesArg}},
	CmdAppoint:        {"appoint", []argument{firmArg, underlyingArg, roleArg}},
	CmdEndAppointment: {"end-appointment", []argument{firmArg, underlyingArg}},
	CmdOpen:           {"open", []argument{underlyingArg}},
	CmdHalt:           {"halt", []argument{underlyingArg}},
	CmdSubmit:         {"submit", []argument{orderArg}},
	CmdSubmitComplex:  {"submit-complex", []argument{complexOrderArg}},
	CmdCancel:         {"cancel", []argument{firmArg, orderIDArg}},
	CmdReplace:        {"replace", []argument{replacementArg}},
	CmdMassCancel:     {"mass-cancel", []argument{firmArg, underlyingArg, seriesArg}},
	CmdQuote:          {"quote", []argument{quoteArg}},
	CmdBulkQuote:      {"bulk-quote", []argument{quotesArg}},
	CmdTakedown:       {"takedown", []argument{firmArg, underlyingArg, seriesArg}},
	CmdSetThreshold:   {"set-threshold", []argument{firmArg, underlyingArg, thresholdArg}},
	CmdEnable:         {"enable", []argument{firmArg, underlyingArg}},
	CmdDisconnect:     {"disconnect", []argument{firmArg, sessionArg}},
	CmdAwayQuote:      {"away-quote", []argument{awayQuoteArg}},
	CmdAwayTrade:      {"away-trade", []argument{seriesArg, priceArg}},
	CmdLastSale:       {"last-sale", []argument{underlyingArg, priceArg}},
	CmdAnswerRoute:    {"answer-route", []argument{routeAnswerArg}},
	CmdRequestQuote:   {"request-quote", []argument{seriesArg}},
	CmdFloorTrade:     {"floor-trade", []argument{floorTradeArg}},
	CmdBust:           {"bust", []argument{tradeArg}},
	CmdAdjust:         {"adjust", []argument{tradeArg, priceArg}},

	CmdSetLimit:           {"set-limit", []argument{limitArg}},
	CmdRemoveLimit:        {"remove-limit", []argument{limitKeyArg}},
	CmdBlock:              {"block", []argument{firmArg, underlyingArg}},
	CmdUnblock:            {"unblock", []argument{firmArg, underlyingArg}},
	CmdCancelOnDisconnect: {"cancel-on-disconnect", []argument{firmArg, sessionArg, onArg}},
	CmdMassCancelSession:  {"mass-cancel-session", []argument{firmArg, underlyingArg, seriesArg, sessionArg}},
	CmdSetPriceChecks:     {"set-price-checks", []argument{underlyingArg, priceChecksArg}},

	CmdHaltSeries:    {"halt-series", []argument{seriesArg}},
	CmdOpenSeries:    {"open-series", []argument{seriesArg}},
	CmdCloseClass:    {"close-class", []argument{underlyingArg}},
	CmdRemoveClass:   {"remove-class", []argument{underlyingArg}},
	CmdSetIncrements: {"set-increments", []argument{underlyingArg, incrementsArg}},

	CmdCUBE:          {"cube", []argument{cubeArg}},
	CmdQCC:           {"qcc", []argument{pairArg}},
	CmdCustomerCross: {"customer-cross", []argument{pairArg}},
}

// An argument is one value that a command is built with, after its time.
type argument uint8

const (
	firmArg argument = iota
	sessionArg
	orderIDArg
	seriesArg
	underlyingArg
	priceArg
	roleArg
	tradeArg
	thresholdArg
	dateArg
	orderArg
	complexOrderArg
	replacementArg
	quoteArg
	quotesArg
	awayQuoteArg
	routeAnswerArg
	classArg
	listingArg
	floorTradeArg
	limitArg
	limitKeyArg
	onArg
	priceChecksArg
	incrementsArg
	cubeArg
	pairArg
)

// codeArgument writes or reads one of c's arguments. This is a switch, and not a
// column of functions in commandKinds, so that k and c can stay on the stack.
func (c *Command) codeArgument(k *coder.Coder, a argument) {
	switch a {
	case firmArg:
		coder.Number(k, "firm", &c.order.Firm)
	case sessionArg:
		coder.Number(k, "session", &c.order.Session)
	case orderIDArg:
		coder.ID(k, "id", &c.order.ID)
	case seriesArg:
		coder.Number(k, "series", &c.order.Series)
	case underlyingArg:
		coder.Symbol(k, "underlying", &c.symbol)
	case priceArg:
		coder.Price(k, "price", &c.order.Price)
	case roleArg:
		coder.Enum(k, "role", &c.role)
	case tradeArg:
		coder.ID(k, "trade", (*ot.TradeID)(&c.order.Tag))
	case thresholdArg:
		coder.Number(k, "trades", &c.order.Size)
	case dateArg:
		date := c.Date()
		coder.Enum(k, "date", &date)
		c.order.Size = ot.Size(date)
	case orderArg:
		orderFields(k, &c.order)
	case complexOrderArg:
		v := c.ComplexOrder()
		complexOrderFields(k, &v)
		rebuild(k, c, SubmitComplex, v)
	case replacementArg:
		v := c.Replacement()
		replacementFields(k, &v)
		rebuild(k, c, Replace, v)
	case quoteArg:
		v := c.Quote()
		quoteFields(k, &v)
		rebuild(k, c, Quote, v)
	case quotesArg:
		v := c.Quotes()
		bulkFields(k, &v)
		rebuild(k, c, BulkQuote, v)
	case awayQuoteArg:
		v := c.AwayQuote()
		awayQuoteFields(k, &v)
		rebuild(k, c, AwayQuote, v)
	case routeAnswerArg:
		v := c.RouteAnswer()
		routeAnswerFields(k, &v)
		rebuild(k, c, AnswerRoute, v)
	case classArg:
		v := c.Class()
		classFields(k, &v)
		rebuild(k, c, ListClass, v)
	case incrementsArg:
		t := c.Increments()
		incrementsField(k, &t)
		c.setIncrements(t)
	case listingArg:
		v := c.Listing()
		listingFields(k, &v)
		rebuild(k, c, ListSeries, v)
	case floorTradeArg:
		v := c.FloorTrade()
		floorTradeFields(k, &v)
		rebuild(k, c, FloorTrade, v)
	case cubeArg:
		v := c.CUBE()
		cubeFields(k, &v)
		rebuild(k, c, CUBE, v)
	case pairArg:
		v := c.Pair()
		if pairFields(k, &v); k.Reading() {
			*c = pairCommand(c.Time, c.kind, v)
		}
	case limitArg:
		v := c.RiskLimit()
		limitFields(k, &v)
		rebuild(k, c, SetLimit, v)
	case limitKeyArg:
		v := c.RiskLimit()
		limitKeyFields(k, &v)
		rebuild(k, c, RemoveLimit, v)
	case onArg:
		coder.Bool(k, "on", &c.flag)
	case priceChecksArg:
		coder.Enum(k, "priceChecks", (*ot.PriceChecks)(&c.order.Instructions))
	}
}

// rebuild makes c the command of a struct that has just been read.
func rebuild[T any](k *coder.Coder, c *Command, build func(ot.Time, T) Command, v T) {
	if k.Reading() {
		*c = build(c.Time, v)
	}
}

func (k CommandKind) known() bool { return int(k) < len(commandKinds) }

func (k CommandKind) takes(a argument) bool { return slices.Contains(commandKinds[k].arguments, a) }

func (k CommandKind) String() string {
	if !k.known() {
		return strconv.Itoa(int(k))
	}
	return commandKinds[k].name
}

// MarshalText implements [encoding.TextMarshaler].
func (k CommandKind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (k *CommandKind) UnmarshalText(text []byte) error {
	return enum.UnmarshalFunc("command", len(commandKinds), CommandKind.String, text, k)
}
