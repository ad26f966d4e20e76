package scenario

import (
	"slices"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Enlarged returns the session with the sizes of its commands multiplied, from one
// command on. No size goes beyond the largest.
func (s Session) Enlarged(from int, factor ot.Size) Session {
	s.Commands = slices.Clone(s.Commands)
	for i := from; i < len(s.Commands); i++ {
		s.Commands[i] = enlarged(s.Commands[i], factor).WithBehaviour(s.Commands[i].Behaviour())
	}
	return s
}

func enlarged(c msg.Command, factor ot.Size) msg.Command {
	grow := func(sizes ...*ot.Size) {
		for _, size := range sizes {
			if *size > 0 && *size <= ot.MaxSize {
				*size = min(*size*factor, ot.MaxSize)
			}
		}
	}
	switch t := c.Time; c.Kind() {
	case msg.CmdSubmit:
		o := c.Order()
		grow(&o.Size, &o.Display)
		return msg.Submit(t, o)
	case msg.CmdSubmitComplex:
		o := c.ComplexOrder()
		grow(&o.Size)
		return msg.SubmitComplex(t, o)
	case msg.CmdCUBE:
		cube := c.CUBE()
		grow(&cube.Size)
		return msg.CUBE(t, cube)
	case msg.CmdReplace:
		r := c.Replacement()
		grow(&r.Size)
		return msg.Replace(t, r)
	case msg.CmdQuote:
		q := c.Quote()
		grow(&q.Bid.Size, &q.Ask.Size)
		return msg.Quote(t, q)
	case msg.CmdBulkQuote:
		quotes := slices.Clone(c.Quotes())
		for i := range quotes {
			grow(&quotes[i].Bid.Size, &quotes[i].Ask.Size)
		}
		return msg.BulkQuote(t, quotes)
	case msg.CmdAwayQuote:
		q := c.AwayQuote()
		grow(&q.Bid.Size, &q.Ask.Size)
		return msg.AwayQuote(t, q)
	case msg.CmdAnswerRoute:
		a := c.RouteAnswer()
		grow(&a.Filled)
		return msg.AnswerRoute(t, a)
	case msg.CmdFloorTrade:
		f := c.FloorTrade()
		grow(&f.Order.Size, &f.Contra.Size)
		f.Crowd = slices.Clone(f.Crowd)
		for i := range f.Crowd {
			grow(&f.Crowd[i].Size)
		}
		return msg.FloorTrade(t, f)
	default:
		return c
	}
}
