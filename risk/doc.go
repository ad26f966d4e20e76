// Package risk holds the arithmetic of a market's protections. A [Counter] is the Risk
// Limitation Mechanism of Rule 928NY as it stood in 2009, [Limits] are the rolling limits
// that came later, and a [PriceChecker] makes the price checks of Rule 967NY. Each works
// alone.
//
// # The counter
//
// A [Counter] keeps a count for each firm in each underlying. A firm's
// threshold is from 5 to 100, and 50 until it sets one. It may set one for all
// underlyings and others for particular ones, which win. D: a change applies
// from the next trade, and leaves the count as it is.
//
// # The universal timer
//
// One timer clears every count each second. No trade starts it, and it need not
// tick on the clock's whole seconds: see [Config]. A trade at the very instant
// of a tick belongs to the new period. So a maker with a threshold of n is
// stopped after as few as n trades, or, with n-1 just before a tick and n just
// after, as many as 2n-1 within one elapsed second, and never more.
//
// # The caller's part
//
// The counter only counts. Its caller, usually the engine, calls Count once
// for an incoming quote however many it trades with, once for each order or
// quote that reduces a resting quote, and never for a maker's orders. When
// Count reports the threshold, that trade stands; the caller then pulls the
// maker's quotes in that underlying and refuses new ones until the maker asks
// to be enabled. D: enabling calls Clear.
//
// # How limits count
//
// D, all of this list:
//
//   - A fill exactly one window old no longer counts.
//   - A breach restarts that limit's count. Setting the limit again keeps the count,
//     unless the window or SkipIOC changes.
//   - A percentage is rounded up to 0.01. A complex order's size is that of all its legs.
//     An order that was replaced before the limit was set counts its filled plus open size.
//   - A trade that breaches any limits on a firm's quotes, the counter included, is one
//     breach. If it breaches any on the firm's orders, that is another.
//   - The crowd's answers are not counted, nor is a routed fill in a series that has gone.
//     A routed fill that comes after a breach stands.
//   - A window holds 2,049 entries at most. It is exact up to 1,024 different times. Past
//     that, a fill may count for up to 1/1,024 of the window too long.
//
// # Your own rules
//
// [Off] turns the counter off, and a caller can write a [Limiter] of its own. One that
// is also a [FillCounter] sees every fill, and one that is a [Checker] every arrival.
// Embed a [Counter] in it to keep the rule of 2009, and give it a Name of your own. If it
// has state, it also needs its own MarshalBinary and UnmarshalBinary.
//
// D marks a decision of ours where the exchange's text is silent, and U a figure that
// we could not confirm.
package risk
