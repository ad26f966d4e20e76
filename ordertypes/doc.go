// Package ordertypes is Curb's vocabulary: prices, sizes, series, orders,
// quotes and increments.
//
// Its values are small and, apart from those that hold a slice, comparable.
// Those with a spelling come with Parse, MustParse, String and text
// marshalling. Money is a fixed-point [Price], never a float.
//
// The caller chooses every handle: [SeriesID], [FirmID], [SessionID] and
// [OrderID]. So a command can be written, journalled or sent to another engine
// without waiting for an answer.
package ordertypes
