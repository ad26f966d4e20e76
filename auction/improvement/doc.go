// Package improvement is the arithmetic of price-improvement auctions and electronic
// crosses (971.1NY, 971.2NY, 980NY(e)). It has no clock and no state, so an engine of
// your own can use it.
//
// When a CUBE arrives, check its terms with [Config.Check], take its range from
// [Market.Range], and ask [Range.Guaranteed] for its guaranteed price. When it ends,
// [Config.Allocate] says who trades how many. A Complex Order Auction needs only
// [Share], at each price in turn, and a cross only [Market.CheckCross].
//
// An error about an order or a market is a [msg.Reason]. The manual's page on price
// improvement has the rules, and marks those that are unconfirmed.
package improvement
