// Package strikes says which strike prices may be listed and which should be
// delisted, under Rule 903 Commentaries .06 and .13, and how corporate actions
// adjust them.
//
// # Listing
//
// Describe the class today with a [Class], and one of its expirations with an
// [Expiration]. Then ask either question:
//
//   - [Config.Addable]: what may be listed, given what already is?
//   - [Config.Check]: may this strike be listed?
//
// Both answer with a [Ruling], whose [Clause] is the part of the rule that
// allows or forbids the strike. One function decides for both, so they always
// agree. The zero [Config] is the Amex rulebook.
//
// Every class has the standard intervals. A class on an individual stock may
// also be in any of three programs:
//
//   - [Dollar]: $1 strikes from $1 to $50 around the stock's price, and only
//     "$2 wings" while nine months or more remain.
//   - [DollarLEAPS]: $1 strikes up to $5 while nine months or more remain.
//   - [HalfDollar]: $0.50 strikes up to $5.50.
//
// # Rosters
//
// A [Roster] keeps each program's classes. It applies the entry tests and the
// limits on their number, and gives the [Programs] that a Class needs. A close
// of $50 or more takes no class off a roster; it freezes its $1 strikes until
// a close under $50 (see [Prices.Frozen]).
//
// # Delisting
//
// Once a month, [Config.Review] each expiration of each class in the $1 program, and
// [Reconcile] what it would delist with the other exchanges' lists.
//
// # Corporate actions
//
// [Relist] adjusts a class for a [Split], [SpecialDividend], [SpinOff] or [Merger],
// and gives the commands that delist its old series and list the new ones.
//
// # Prices
//
// Prices are [ot.Price] values; [ot.PriceFromDecimal] converts a
// decimal.Decimal exactly. No function keeps or changes a slice it is given.
// docs/strikes.md and docs/corporate-actions.md tell the rules' words from Curb's
// reading of them.
package strikes
