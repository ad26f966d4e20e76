// Package outcry decides who trades on the floor: in open outcry (963NY), and
// in the five kinds of cross (934NY to 934.3NY).
//
// [Config.Allocate] takes a Floor Broker's [ordertypes.FloorTrade] and the
// [Market] around it, and returns the fills in the order in which they print.
// It changes nothing, so it also answers "what if?".
//
// # Priority
//
// The best price goes first. At one price the order meets:
//
//  1. Customers in the book;
//  2. a facilitating firm's 40%, in its cross;
//  3. members with split-price priority, who traded with the order at the last
//     price, and who go even before Customers if the order and that trade were large;
//  4. the Specialist's 40%, if it answered at this price;
//  5. the crowd in the order of answering: simultaneous answers share equally,
//     and a collective answer by size;
//  6. the rest of the book;
//  7. the contra order, in a cross.
//
// The broker's order also yields to Customers on its own side of the book, and
// with the "G" exemption (933NY) to everything there: the crowd, or the other
// order of a cross, fills them first. Nothing prints through the NBBO.
//
// # The book
//
// The floor sees a price in the book as two sizes, the Customers' and the
// others'. How a fill is shared within either is the book's affair.
//
// docs/floor.md has every step, and marks what is our reading of the rules.
package outcry
