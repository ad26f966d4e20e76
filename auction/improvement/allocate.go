package improvement

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/curbmatch/curb/alloc"
	ot "github.com/curbmatch/curb/ordertypes"
)

// A Response is interest on the other side from the auctioned order, whether it was sent
// for the auction or is displayed in the book.
type Response struct {
	Price    ot.Price
	Size     ot.Size
	Customer bool
}

// Contra stands in a Fill for the contra order.
const Contra = -1

// A Fill is one trade of the auctioned order.
type Fill struct {
	// Response is an index into the responses, or Contra.
	Response int
	Price    ot.Price
	Size     ot.Size
	Step     ot.Step
}

// Allocate returns a CUBE's trades, in order. r is its range as it stands at the end, and
// the responses are in time order. The trades add up to the CUBE's size, unless it is
// all-or-none and must be cancelled: then there are none.
//
// It reads the CUBE's side, size, guarantee, contra price, surrender and AllOrNone.
func (c Config) Allocate(cube ot.CUBE, r Range, responses []Response) ([]Fill, error) {
	guaranteed, err := r.Guaranteed(cube)
	if err := cmp.Or(c.Validate(), checkSizes(cube.Size, responses), err); err != nil {
		return nil, err
	}
	a := allocation{config: c.WithDefaults(), cube: &cube, balance: cube.Size}
	claims := claimsOf(responses, cube.Size)
	claims = slices.DeleteFunc(claims, func(x claim) bool { return !cube.Side.Reaches(guaranteed, x.Price) })
	for i := range claims {
		claims[i].Price = r.noBetterThanBest(cube.Side, claims[i].Price)
	}
	slices.SortStableFunc(claims, func(x, y claim) int { return cmp.Compare(cube.Side.Rank(x.Price), cube.Side.Rank(y.Price)) })
	if cube.AllOrNone {
		a.allOrNone(claims, guaranteed)
	} else {
		a.withContra(claims, r.ContraLimit(cube), guaranteed)
	}
	return a.fills, nil
}

// Share returns the trades of up to balance contracts at one price: Customers by time, and
// then the others by size pro rata. The responses are in time order, and none counts for
// more than size, which is that of the whole order.
func Share(balance, size ot.Size, responses []Response) ([]Fill, error) {
	if err := checkSizes(size, responses); err != nil {
		return nil, err
	}
	if balance < 0 || balance > size {
		return nil, fmt.Errorf("improvement: balance %d: want 0 to the order's size, %d", balance, size)
	}
	if i := slices.IndexFunc(responses, func(r Response) bool { return r.Price != responses[0].Price }); i >= 0 {
		return nil, fmt.Errorf("improvement: response %d: price %v: want %v, like the first", i, responses[i].Price, responses[0].Price)
	}
	a := allocation{balance: balance}
	a.share(claimsOf(responses, size))
	return a.fills, nil
}

func checkSizes(size ot.Size, responses []Response) error {
	invalid := func(size ot.Size) bool { return size < 1 || size > ot.MaxSize }
	if invalid(size) {
		return fmt.Errorf("improvement: size %d: want 1 to %d", size, ot.MaxSize)
	}
	if i := slices.IndexFunc(responses, func(r Response) bool { return invalid(r.Size) }); i >= 0 {
		return fmt.Errorf("improvement: response %d: size %d: want 1 to %d", i, responses[i].Size, ot.MaxSize)
	}
	return nil
}

// A claim is a response, at the price and for the size that count.
type claim struct {
	Response
	index int
}

func claimsOf(responses []Response, most ot.Size) []claim {
	claims := make([]claim, len(responses))
	for i, r := range responses {
		r.Size = min(r.Size, most)
		claims[i] = claim{r, i}
	}
	return claims
}

// splitBest parts claims that are sorted by price, and not empty, after the first price.
func splitBest(claims []claim) (best, rest []claim) {
	n := 1
	for n < len(claims) && claims[n].Price == claims[0].Price {
		n++
	}
	return claims[:n], claims[n:]
}

func total(claims []claim) (sum ot.Size) {
	for _, c := range claims {
		sum += c.Size
	}
	return sum
}

// An allocation is the trades so far, and what is left of the auctioned order.
type allocation struct {
	config  Config
	cube    *ot.CUBE
	fills   []Fill
	balance ot.Size
	matched ot.Size      // by the contra order
	round   *alloc.Round // made when it is first needed
}

// withContra allocates a CUBE that is not all-or-none. A stop price is a match limit that
// is also the last price, so one walk serves both guarantees.
func (a *allocation) withContra(claims []claim, contraLimit, guaranteed ot.Price) {
	for reached := 0; len(claims) > 0 && a.balance > 0; {
		var level []claim
		level, claims = splitBest(claims)
		reached += len(level)
		switch price, size := level[0].Price, total(level); {
		case !a.cube.Side.Reaches(price, contraLimit):
			a.share(level)
		case price != guaranteed && 2*size < a.balance:
			a.share(level)
			a.giveContra(price, size)
		case 2*size < a.balance && a.cube.Guarantee != ot.GuaranteeStop:
			a.share(level) // and the contra's match joins all that is left for it here
		default:
			a.lastPrice(level, reached)
		}
	}
	a.giveContra(guaranteed, a.balance)
}

// lastPrice gives out the whole balance. reached is the number of responses at or better
// than this price.
func (a *allocation) lastPrice(level []claim, reached int) {
	percent := a.config.Percent
	if reached == 1 {
		percent = a.config.SolePercent
	}
	if a.cube.Surrender > 0 {
		percent = min(percent, a.cube.Surrender)
	}
	others := a.fillCustomers(level)
	due := max(1, a.cube.Size*ot.Size(percent)/100) - a.matched
	a.giveContra(level[0].Price, min(a.balance, max(due, a.balance-total(others))))
	a.shareProRata(others)
}

func (a *allocation) allOrNone(claims []claim, stop ot.Price) {
	better := claims
	for len(better) > 0 && better[len(better)-1].Price == stop {
		better = better[:len(better)-1]
	}
	hasCustomer := slices.ContainsFunc(claims, func(c claim) bool { return c.Customer })
	switch {
	case total(better) < a.balance && !hasCustomer:
		a.giveContra(stop, a.balance)
	case total(claims) >= a.balance:
		for a.balance > 0 {
			var level []claim
			level, claims = splitBest(claims)
			a.share(level)
		}
	}
}

func (a *allocation) share(level []claim) { a.shareProRata(a.fillCustomers(level)) }

// fillCustomers returns the claims that are not Customers'.
func (a *allocation) fillCustomers(level []claim) (others []claim) {
	for _, c := range level {
		if c.Customer {
			a.give(c.index, c.Price, min(c.Size, a.balance), ot.StepCustomer)
		} else {
			others = append(others, c)
		}
	}
	return others
}

func (a *allocation) shareProRata(claims []claim) {
	if a.balance == 0 || len(claims) == 0 {
		return
	}
	level := make(alloc.Interests, len(claims))
	for i, c := range claims {
		level[i].Size = c.Size
	}
	if a.round == nil {
		a.round = new(alloc.Round)
	}
	// The sizes have been checked, and that is all that could make it fail.
	result, _ := a.round.Run(alloc.ProRata{}, level, alloc.Incoming{Size: a.balance, Original: a.balance}, 0)
	for _, f := range result.Fills {
		a.give(claims[f.Ref].index, claims[f.Ref].Price, f.Size, ot.StepProRata)
	}
}

func (a *allocation) giveContra(price ot.Price, size ot.Size) {
	a.matched += size
	a.give(Contra, price, size, ot.StepContra)
}

func (a *allocation) give(to int, price ot.Price, size ot.Size, step ot.Step) {
	if size > 0 {
		a.fills, a.balance = append(a.fills, Fill{Response: to, Price: price, Size: size, Step: step}), a.balance-size
	}
}
