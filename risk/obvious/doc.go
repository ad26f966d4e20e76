// Package obvious rules on erroneous trades: the Obvious and Catastrophic
// Errors of Rule 975NY.
//
// An error is measured from the theoretical price: the national best offer just
// before a buy, the bid before a sell, or an official's price where there was
// none. [Config.Classify] says whether a trade is far enough from it to be an
// error, and [Config.Rule] adds what to do and by when notice is due.
//
//   - An obvious error between two Market Makers is adjusted to a little beyond
//     the theoretical price. Any other is busted, unless both sides agree on a
//     price.
//   - A catastrophic error is always adjusted, by a larger amount.
//
// The package only advises: the caller sends the engine the bust or adjustment.
// None of the figures has been confirmed against the exchange's own text of the
// rule, so each is a setting in [Config].
package obvious
