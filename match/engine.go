package match

import (
	"fmt"

	"github.com/curbmatch/curb/match/internal/execution"
	"github.com/curbmatch/curb/match/internal/multileg"
	"github.com/curbmatch/curb/match/internal/opening"
	"github.com/curbmatch/curb/match/internal/timed"
	"github.com/curbmatch/curb/ordertypes/msg"
	"github.com/curbmatch/curb/risk"
)

// An Engine is one exchange's market in any number of classes. Make one with
// [New] or [Restore]. Only one goroutine may use it at a time, even to query.
type Engine struct {
	kernel execution.Kernel

	// The mechanisms that need room of their own. The others are plain functions.
	opening  opening.Auctions
	multileg multileg.Trading
	timed    timed.Auctions

	config  Config
	limiter risk.Limiter // the caller's own; the kernel has it behind a guard
	// batchSeqs holds Seq before the last ApplyAll, and after each of its commands.
	batchSeqs []uint64
}

// New returns an engine with nothing listed. Its error names the setting that
// is wrong.
func New(c Config) (*Engine, error) {
	c = c.resolved()
	if err := c.validate(); err != nil {
		return nil, fmt.Errorf("config: %w", err)
	}
	limiter, err := c.newLimiter()
	if err != nil {
		return nil, fmt.Errorf("config: Limiter: %w", err)
	}
	prices, err := risk.NewPriceChecker(c.PriceChecks)
	if err != nil {
		return nil, fmt.Errorf("config: PriceChecks: %w", err)
	}
	e := &Engine{config: c, limiter: limiter}
	settings := c.settings()
	settings.Filter = guardedFilter{c.Filter, &e.kernel.Market}
	settings.Prices, settings.Callers = prices, guardedRules(limiter, &e.kernel.Market)
	e.kernel.Init(settings, guardedLimiter{limiter, &e.kernel.Market}, uint64(max(c.TradeHistory, 0)))
	e.opening, e.multileg = opening.New(&e.kernel, c.Solver), multileg.New(&e.kernel)
	e.timed = timed.New(&e.kernel, &e.multileg)
	e.kernel.Auctioneer = &e.timed
	return e, nil
}

// Apply carries out one command and appends its events to events. Pass the
// last result as events[:0] and it allocates nothing once warm.
//
// The clock moves to the command's time first, and whatever falls due happens.
// A command that is then refused gives a [msg.Rejected] event and changes no order.
func (e *Engine) Apply(events []msg.Event, c msg.Command) []msg.Event {
	return e.apply(events, &c)
}

// Omit leaves these kinds of event out from now on, in place of any that were left
// out before, and spends nothing on building them. Nothing else changes: the other
// events keep their numbers, so those have gaps, and snapshots are the same.
//
// An engine that is new, restored or cloned omits nothing. Readers such as
// session.Log need every event.
func (e *Engine) Omit(kinds ...msg.EventKind) { e.kernel.Omit(kinds) }
