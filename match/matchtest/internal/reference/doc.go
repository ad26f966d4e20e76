// Package reference is a naive matching engine, to be compared with the real
// one. It takes the same commands and gives the same events.
//
// It is written from the rules and from docs/events.md, and shares no code with
// the engine but the vocabulary, so that a fault in one is unlikely to be a
// fault in both. Keep it so, and keep it obvious:
//
//   - A series is one unsorted slice of orders. Whatever needs a best price or a
//     queue scans it and sorts.
//   - An auction tries every price, and so does a leg of a complex trade.
//   - To learn what an order would do, it copies the series, does it, and puts
//     the copy back.
//
// That suits markets with a few dozen orders and prices of a few dollars.
// Comments are written for a buy; a sell mirrors it.
package reference
