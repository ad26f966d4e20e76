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
// # Fine print
//
// Answers with the same Turn each get an equal share, rounded down and up to their size.
// What remains is shared again among those with size left. Once there are fewer contracts
// than such answers, they go one each in the order listed. A collective turn rounds as
// pro rata does in the book, with the order listed in place of time. Either way an answer
// has one fill for the step, and a turn's fills are in the order listed.
//
// A member's split-price claim is the sum of its fills with the order, at the last price
// at which the order traded with anyone; that is our decision. Claims are met one at a
// time, by the Turn of the answer at this price and then in the order listed.
//
// An order yields only if it has something left. The crowd's offers then sell to the bids
// in the book as many as they can, shared among the crowd by Turn. Each seller takes the
// next contracts due to the book: the Customers', and then the others'.
//
// A facilitating firm's guarantee is limited by what Contra has left.
//
// docs/floor.md has every step, and marks what is our reading of the rules.
package outcry
