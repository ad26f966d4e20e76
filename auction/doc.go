// Package auction finds the price and the fills of a Trading Auction, which
// opens a series or reopens it after a halt (Rules 952NY and 953NY).
//
// Put the series' market orders, limit orders and quote sides in a [Book].
// [Amex.Solve] gives the price, and [AppendFills] says who trades with whom
// there. Both are pure and sort only the interest that can trade, so their cost
// follows the number of orders, not the width of the price range.
//
// What follows is the whole specification. D marks a decision of ours where the
// exchange's text is silent.
//
// # Terms
//
// A valid price is on the class's increment, above zero and no higher than
// [ordertypes.MaxPrice]. A buy can trade at a price if it is a market order or
// its limit is that price or higher; a sell mirrors it. The volume at a price
// is the lesser of the two sides' total sizes that can trade there, orders and
// quotes alike. The best quote bid and offer are the highest buy and the lowest
// sell that are marked Quote, even if they cross. An away side with a price or
// a size of zero is absent; beyond that, away sizes play no part. Whatever
// [Book.Validate] would refuse is left out, and invalid increments mean no trade.
//
// # The price
//
// 1. The reference is the midpoint of the away bid and offer if both are there,
// even locked or crossed. Failing that, it is the midpoint of the best quote bid
// and offer if both are there. An away side is never paired with a quote side.
// The midpoint is exact: it is not rounded to an increment or to anything else.
//
// 2. The candidates are the valid prices within a band, both ends included. D:
// the exchange names the band only for step 4; we apply it throughout.
//
//   - The low end is 75% of the best quote bid. D: with no quote bid it is the
//     away bid itself, not 75% of it. With neither it is the lowest limit price
//     in the book, of any order or quote on either side.
//   - The high end is 125% of the best quote offer, or else the away offer
//     itself, or else the highest limit price in the book.
//   - D: each away price that is there then widens the band to hold it: the low
//     end falls to the away bid or offer if either is lower, and the high end
//     rises to either if it is higher. An end that had nothing to go by takes
//     the away price.
//   - The ends are exact, so in effect they round inwards to valid prices. An
//     away price that is off our increments is not a candidate.
//   - With no candidate there is no trade. That is so for a book of market
//     orders alone with no away price, and for quotes so far crossed that the
//     low end is above the high end: the ends are not swapped.
//
// 3. Keep the candidates with the most volume; they are always adjacent. If that
// volume is zero, as in any one-sided book, there is no trade. Otherwise take
// the one nearest the reference. D: a tie takes the lower. D: with no reference,
// use the midpoint of the lowest and the highest that were kept.
//
// 4. Fill that volume in the order given below. If a limit order whose limit is
// strictly better than the price is left unfilled, even in part, take the best
// such limit and move to the kept candidate nearest it that does not pass it.
// Unfilled market orders and quotes move nothing. One side always fills
// completely, before the move and after it, so the two sides never pull against
// each other and there is at most one move.
//
// # The result
//
// The imbalance is the size that can trade at the final price and does not,
// quotes included; its side is zero if there is none. DecidedBy is [ByLimit] or
// [ByBand] if step 4 changed the price, and otherwise [ByVolume] if only one
// candidate was kept, and otherwise [ByReference] or [ByMiddle]. With no trade
// the whole Result is zero.
//
// # The fills
//
// Each side lines up what can trade at the price: market orders by time, limit
// orders by price and then time, and only then quotes by price and then time.
// The two heads trade as much as they can, and whichever is used up gives way to
// the next, until one line ends. Who owns the interest plays no part.
package auction
