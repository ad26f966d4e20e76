package scenario

import (
	"slices"

	"github.com/curbmatch/curb/internal/behaviour"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// Shrink returns a shorter and plainer session that still fails. It works on
// the commands themselves, not on the choices that made them, so it can drop
// any command and keep the rest as they were.
func Shrink(s Session, fails func(Session) bool) Session {
	k := shrinker{best: s, fails: fails}
	for k.improved = true; k.improved; {
		k.improved = false
		k.dropCommands()
		k.dropSettings()
		k.dropTime()
		k.dropBehaviour()
		for i := range k.best.Commands {
			k.simplify(i)
		}
	}
	return k.best
}

type shrinker struct {
	best     Session
	fails    func(Session) bool
	improved bool
}

func (k *shrinker) try(settings Settings, commands []msg.Command) bool {
	s := Session{Settings: settings, Commands: commands}
	if !k.fails(s) {
		return false
	}
	k.best, k.improved = s, true
	return true
}

// dropCommands always keeps the first, which starts the day as a tape does.
func (k *shrinker) dropCommands() {
	for run := len(k.best.Commands) / 2; run > 0; run /= 2 {
		for at := len(k.best.Commands) - run; at > 0; at -= run {
			k.drop(at, run)
		}
	}
}

func (k *shrinker) drop(at, run int) {
	const maxIDs = 4 // that one command is likely to have used
	rest := slices.Delete(slices.Clone(k.best.Commands), at, at+run)
	if k.try(k.best.Settings, rest) || run > 1 {
		return
	}
	for _, kinds := range [][]msg.CommandKind{{msg.CmdAnswerRoute}, {msg.CmdBust, msg.CmdAdjust}} {
		for range maxIDs {
			if !lowerIDs(rest[at:], kinds) {
				break
			}
			if k.try(k.best.Settings, rest) {
				return
			}
		}
		copy(rest[at:], k.best.Commands[at+run:])
	}
}

// lowerIDs aims commands at the route or trade before, as they must once an
// earlier one is gone. It reports whether there was any such command.
func lowerIDs(commands []msg.Command, kinds []msg.CommandKind) (found bool) {
	for i, c := range commands {
		if !slices.Contains(kinds, c.Kind()) {
			continue
		}
		switch found = true; c.Kind() {
		case msg.CmdAnswerRoute:
			a := c.RouteAnswer()
			a.Route = max(a.Route, 1) - 1
			commands[i] = msg.AnswerRoute(c.Time, a)
		case msg.CmdBust:
			commands[i] = msg.Bust(c.Time, max(c.TradeID(), 1)-1)
		default:
			commands[i] = msg.Adjust(c.Time, max(c.TradeID(), 1)-1, c.Price())
		}
		commands[i] = commands[i].WithBehaviour(c.Behaviour())
	}
	return found
}

func (k *shrinker) dropSettings() {
	for _, reset := range []func(*Settings){
		func(s *Settings) { s.RouteTimeout = 0 }, func(s *Settings) { s.Exposure = 0 },
		func(s *Settings) { s.RiskPhase = 0 }, func(s *Settings) { s.LegRatio = 0 },
		func(s *Settings) { s.TradeHistory = 0 }, func(s *Settings) { s.MaxOrders = 0 },
		func(s *Settings) { s.SmallOrder = 0 }, func(s *Settings) { s.Weight = 0 },
		func(s *Settings) { s.Shard = 0 }, func(s *Settings) { s.RiskOff = false },
		func(s *Settings) { s.FilterOff = false }, func(s *Settings) { s.Improvement = ImprovementFigures{} },
		func(s *Settings) { s.MaxWaiting = 0 },
	} {
		s := k.best.Settings
		if reset(&s); s != k.best.Settings {
			k.try(s, k.best.Commands)
		}
	}
}

// dropBehaviour tries the latest behaviour, which a tape need not state.
func (k *shrinker) dropBehaviour() {
	commands, changed := slices.Clone(k.best.Commands), false
	for i, c := range commands {
		commands[i], changed = c.WithBehaviour(behaviour.Latest), changed || c.Behaviour() != behaviour.Latest
	}
	if changed {
		k.try(k.best.Settings, commands)
	}
}

// dropTime gives each command the time of the one before, where that will do.
func (k *shrinker) dropTime() {
	for i := 1; i < len(k.best.Commands); i++ {
		if c, before := k.best.Commands[i], k.best.Commands[i-1].Time; c.Time > before && c.Kind() != msg.CmdStartDay {
			c.Time = before
			k.swap(i, c)
		}
	}
}

func (k *shrinker) swap(i int, c msg.Command) bool {
	commands := slices.Clone(k.best.Commands)
	commands[i] = c.WithBehaviour(commands[i].Behaviour())
	return k.try(k.best.Settings, commands)
}

func (k *shrinker) simplify(i int) {
	for slices.ContainsFunc(simpler(k.best.Commands[i]), func(c msg.Command) bool { return k.swap(i, c) }) {
		continue
	}
}

// simpler returns the commands that are one step plainer than c.
func simpler(c msg.Command) (all []msg.Command) {
	add := func(c msg.Command) { all = append(all, c) }
	switch t := c.Time; c.Kind() {
	case msg.CmdSubmit:
		for _, o := range simplerOrders(c.Order()) {
			add(msg.Submit(t, o))
		}
	case msg.CmdQuote:
		for _, q := range edited(c.Quote(),
			func(q *ot.Quote) { q.Bid = ot.Level{} }, func(q *ot.Quote) { q.Ask = ot.Level{} },
			func(q *ot.Quote) { q.Tag, q.Session = 0, 0 },
			func(q *ot.Quote) { halve(&q.Bid.Size) }, func(q *ot.Quote) { halve(&q.Ask.Size) }) {
			add(msg.Quote(t, q))
		}
	case msg.CmdAwayQuote:
		for _, q := range edited(c.AwayQuote(),
			func(q *ot.AwayQuote) { q.Bid = ot.Level{} }, func(q *ot.AwayQuote) { q.Ask = ot.Level{} },
			func(q *ot.AwayQuote) { q.NOW = false }) {
			add(msg.AwayQuote(t, q))
		}
	case msg.CmdBulkQuote:
		for i, q := range c.Quotes() {
			add(msg.Quote(t, q))
			add(msg.BulkQuote(t, slices.Delete(slices.Clone(c.Quotes()), i, i+1)))
		}
	case msg.CmdFloorTrade:
		for i := range c.FloorTrade().Crowd {
			f := c.FloorTrade()
			f.Crowd = slices.Delete(slices.Clone(f.Crowd), i, i+1)
			add(msg.FloorTrade(t, f))
		}
	case msg.CmdCUBE:
		for _, cube := range simplerCUBEs(c.CUBE()) {
			add(msg.CUBE(t, cube))
		}
	case msg.CmdQCC, msg.CmdCustomerCross:
		for _, p := range simplerPairs(c.Pair()) {
			add(Cross(c.Kind())(t, p))
		}
	case msg.CmdSubmitComplex:
		if o := c.ComplexOrder(); o.Size > 1 {
			o.Size /= 2
			add(msg.SubmitComplex(t, o))
		}
	case msg.CmdListSeries:
		for _, l := range edited(c.Listing(), func(l *ot.Listing) { l.Sole, l.TradingDays, l.LastTrade = false, 0, 0 }) {
			add(msg.ListSeries(t, l))
		}
	}
	return all
}

func simplerOrders(o ot.Order) []ot.Order {
	edits := []func(*ot.Order){
		func(o *ot.Order) { o.Tag, o.Session = 0, 0 },
		func(o *ot.Order) { o.Display = 0 },
		func(o *ot.Order) { o.Stop = 0 },
		func(o *ot.Order) { o.Directed = 0 },
		func(o *ot.Order) { o.Auction = 0 },
		func(o *ot.Order) { o.TimeInForce = ot.Day },
		func(o *ot.Order) { o.Capacity = ot.BrokerDealer },
		func(o *ot.Order) {
			o.Instructions, o.StockPrice = o.Instructions&^(ot.StockAtOrAbove|ot.StockAtOrBelow), 0
		},
		func(o *ot.Order) { halve(&o.Size) },
		func(o *ot.Order) { trim(&o.Size) },
	}
	for rest := o.Instructions; rest != 0; rest &= rest - 1 {
		edits = append(edits, func(o *ot.Order) { o.Instructions &^= rest & -rest })
	}
	return edited(o, edits...)
}

func halve(size *ot.Size) {
	if *size > 1 {
		*size /= 2
	}
}

// trim takes a little off a size that is too small to halve and still fail.
func trim(size *ot.Size) {
	if *size > 1 {
		*size -= max(*size/8, 1)
	}
}

// edited returns what each edit makes of v, if it changes anything.
func edited[T comparable](v T, edits ...func(*T)) (all []T) {
	for _, edit := range edits {
		w := v
		if edit(&w); w != v {
			all = append(all, w)
		}
	}
	return all
}
