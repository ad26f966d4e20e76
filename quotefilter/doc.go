// Package quotefilter decides which series' quotes are published: the quote
// mitigation of Rule 970.1NY.
//
// A series is active if it
//
//   - traded on any exchange in the previous 14 calendar days, that is, on the
//     date 14 days ago or later;
//   - is listed only here;
//   - has been trading 10 days or less (D: trading days, today included); or
//   - has an order here.
//
// [Amex] is that predicate. It reads a series' [Facts] and gives the first
// [Ground] that applies. [Off] finds every series active, and a caller can
// write a [Filter] of its own.
//
// A [Tracker] follows one series from day to day. A trade anywhere, an order
// or a Customer's request for quote makes the series active at once. D: it
// goes inactive only at the start of a day.
//
// Only publication stops: an inactive series' quotes are still kept, still
// trade and still count towards their makers' obligations.
//
// D marks a decision of ours where the exchange's text is silent.
package quotefilter
