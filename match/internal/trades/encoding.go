package trades

import (
	"github.com/curbmatch/curb/internal/wire"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// maxNumber leaves a trade id room for its shard.
const maxNumber = 1 << 47

// Write writes the trades that are remembered.
func (h *History) Write(w *wire.Writer) {
	wire.PutUint(w, h.first)
	w.Count(int(h.next - h.first))
	for n := h.first; n < h.next; n++ {
		rec := h.at(n)
		if wire.PutInt(w, rec.size); rec.size == 0 {
			continue
		}
		wire.PutInt(w, rec.price)
		wire.PutUint(w, rec.series)
		wire.PutUint(w, rec.pkg)
		wire.PutUint(w, rec.incoming)
		wire.PutUint(w, rec.step)
		rec.buy.write(w)
		rec.sell.write(w)
		w.Bool(rec.busted)
	}
}

func (p *party) write(w *wire.Writer) {
	wire.PutUint(w, p.order)
	wire.PutUint(w, p.tag)
	wire.PutUint(w, p.firm)
	wire.PutUint(w, p.session)
	wire.PutUint(w, p.capacity)
	wire.PutUint(w, p.kind)
	wire.PutUint(w, p.factor)
}

// Read reads what Write wrote, of which it keeps the last keep numbers.
func Read(r *wire.Reader, keep uint64) History {
	h := NewHistory(keep, wire.Uint[uint64](r))
	if h.first == 0 || h.first > maxNumber {
		r.Failf("the first trade's number is %d", h.first)
	}
	for count := r.Count(1<<30, 1); count > 0 && r.Err() == nil; count-- {
		t := msg.Trade{Size: wire.Int[ot.Size](r)}
		if t.Size == 0 {
			h.Add(&t)
			continue
		}
		t.Price, t.Series, t.Package = wire.Int[ot.Price](r), wire.Uint[ot.SeriesID](r), wire.Uint[ot.TradeID](r)
		t.Incoming, t.Step = wire.Uint[ot.Side](r), wire.Uint[ot.Step](r)
		t.Buy, t.Sell = readParty(r), readParty(r)
		if t.Size < 0 || t.Size > ot.MaxSize*ot.MaxReducedRatio || t.Price <= 0 || t.Price > ot.MaxPrice || t.Incoming > ot.Sell {
			r.Failf("trade %d: its size, price or side is out of range", h.next)
		}
		if h.Add(&t); r.Bool() {
			h.Bust(h.next - 1)
		}
	}
	return h
}

func readParty(r *wire.Reader) msg.Party {
	return msg.Party{
		Order: wire.Uint[ot.OrderID](r), Tag: wire.Uint[ot.Tag](r), Firm: wire.Uint[ot.FirmID](r), Session: wire.Uint[ot.SessionID](r),
		Capacity: wire.Uint[ot.Capacity](r), Kind: wire.Uint[msg.PartyKind](r), Factor: wire.Uint[uint8](r),
	}
}
