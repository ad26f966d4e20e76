package journal

import (
	"cmp"
	"fmt"

	"github.com/curbmatch/curb/internal/wire"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// AppendCommand appends c as a record that stands alone, with its own version
// and checksum. On an error, which wraps ErrTooLarge, it returns dst.
func AppendCommand(dst []byte, c msg.Command) ([]byte, error) {
	k := coder{w: wire.NewWriter(dst)}
	k.w.Header("", version)
	k.command(c, 0)
	data := k.w.Seal()
	if err := cmp.Or(k.err, checkSize(len(data)-len(dst))); err != nil {
		return dst, fmt.Errorf("journal: %s command: %w", c.Kind(), err)
	}
	return data, nil
}

// DecodeCommand reads exactly one record of AppendCommand's. The command
// shares no memory with data.
func DecodeCommand(data []byte) (c msg.Command, err error) {
	var r wire.Reader
	if err = checkSize(len(data)); err == nil {
		r, _, err = wire.Open(data, "", version)
	}
	if err == nil {
		c, err = decode(r, 0)
	}
	if err != nil {
		return msg.Command{}, fmt.Errorf("journal: command: %w", err)
	}
	return c, nil
}

func decode(r wire.Reader, last ot.Time) (msg.Command, error) {
	k := coder{r: r, reading: true}
	c := k.command(msg.Command{}, last)
	return c, cmp.Or(k.err, k.r.Close())
}

// command writes c, or reads a command if c is zero. Time is counted from that
// of the last command; the subtraction may wrap, and the addition undoes that.
func (k *coder) command(c msg.Command, last ot.Time) msg.Command {
	kind := unsigned(k, c.Kind())
	switch t := last + signed(k, c.Time-last); kind {
	case msg.CmdListClass:
		return msg.ListClass(t, k.class(c.Class()))
	case msg.CmdListSeries:
		return msg.ListSeries(t, k.listing(c.Listing()))
	case msg.CmdSubmit:
		return msg.Submit(t, k.order(c.Order()))
	case msg.CmdSubmitComplex:
		return msg.SubmitComplex(t, k.complexOrder(c.ComplexOrder()))
	case msg.CmdReplace:
		return msg.Replace(t, k.replacement(c.Replacement()))
	case msg.CmdMassCancel:
		return msg.MassCancel(t, k.scope(c.Scope()))
	case msg.CmdTakedown:
		return msg.Takedown(t, k.scope(c.Scope()))
	case msg.CmdQuote:
		return msg.Quote(t, k.quote(c.Quote()))
	case msg.CmdBulkQuote:
		return msg.BulkQuote(t, k.quotes(c.Quotes()))
	case msg.CmdAwayQuote:
		return msg.AwayQuote(t, k.awayQuote(c.AwayQuote()))
	case msg.CmdAnswerRoute:
		return msg.AnswerRoute(t, k.routeAnswer(c.RouteAnswer()))
	case msg.CmdFloorTrade:
		return msg.FloorTrade(t, k.floorTrade(c.FloorTrade()))
	default:
		return k.plainCommand(&c, kind, t)
	}
}

// plainCommand codes the kinds that take no struct. Go evaluates the calls
// among a function's arguments from left to right, which is their order on the wire.
func (k *coder) plainCommand(c *msg.Command, kind msg.CommandKind, t ot.Time) msg.Command {
	switch kind {
	case 0:
		return msg.Command{Time: t}
	case msg.CmdTick:
		return msg.Tick(t)
	case msg.CmdStartDay:
		return msg.StartDay(t, signed(k, c.Date()))
	case msg.CmdClose:
		return msg.Close(t)
	case msg.CmdDelist:
		return msg.Delist(t, unsigned(k, c.Series()))
	case msg.CmdAppoint:
		return msg.Appoint(t, unsigned(k, c.Firm()), k.symbol(c.Underlying()), unsigned(k, c.Role()))
	case msg.CmdEndAppointment:
		return msg.EndAppointment(t, unsigned(k, c.Firm()), k.symbol(c.Underlying()))
	case msg.CmdOpen:
		return msg.Open(t, k.symbol(c.Underlying()))
	case msg.CmdHalt:
		return msg.Halt(t, k.symbol(c.Underlying()))
	case msg.CmdCancel:
		return msg.Cancel(t, unsigned(k, c.Firm()), unsigned(k, c.OrderID()))
	case msg.CmdSetThreshold:
		return msg.SetThreshold(t, unsigned(k, c.Firm()), k.symbol(c.Underlying()), signed(k, c.Threshold()))
	case msg.CmdEnable:
		return msg.Enable(t, unsigned(k, c.Firm()), k.symbol(c.Underlying()))
	case msg.CmdDisconnect:
		return msg.Disconnect(t, unsigned(k, c.Firm()), unsigned(k, c.Session()))
	case msg.CmdAwayTrade:
		return msg.AwayTrade(t, unsigned(k, c.Series()), signed(k, c.Price()))
	case msg.CmdLastSale:
		return msg.LastSale(t, k.symbol(c.Underlying()), signed(k, c.Price()))
	case msg.CmdRequestQuote:
		return msg.RequestQuote(t, unsigned(k, c.Series()))
	case msg.CmdBust:
		return msg.Bust(t, unsigned(k, c.TradeID()))
	case msg.CmdAdjust:
		return msg.Adjust(t, unsigned(k, c.TradeID()), signed(k, c.Price()))
	default:
		k.err = fmt.Errorf("%w: no command is of kind %d in this format", ErrCorrupt, kind)
		return msg.Command{}
	}
}
