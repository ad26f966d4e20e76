package strikes

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

// A Change is what a corporate action does to one series.
type Change struct {
	// Old and New have the same id and class.
	Old, New ot.Listing
	// Contracts is how many new contracts replace each old one.
	Contracts ot.Size
	// Deliverable is that of one new contract.
	Deliverable Deliverable
}

// An Adjustment is what a corporate action does to a market.
type Adjustment struct {
	// Changes has each series that is adjusted, in the order given.
	Changes []Change
	// Commands delist them all, which cancels their orders, and only then list the
	// new ones: a new symbol may be another series' old one.
	Commands []msg.Command
	// Deliverables is what to pass to the next Relist.
	Deliverables map[ot.Symbol]Deliverable
}

// Relist adjusts every series that delivers an action's stock, as the OCC does, and
// gives the commands that do so at time t. Pass all of an engine's listings, so that
// a new root is not one in use.
//
// Listings do not say what they deliver. So deliverables has that of each root that
// was adjusted before, and any other delivers its multiplier in shares.
//
// It is our decision that the deliverable changes, in place of the strike, in two cases: if
// a dividend would leave no strike, and if the contract no longer delivers just its
// multiplier in shares. A whole split still divides one that delivers only that stock.
func Relist(t ot.Time, a CorporateAction, listings iter.Seq[ot.Listing], deliverables map[ot.Symbol]Deliverable) (Adjustment, error) {
	if err := a.validate(); err != nil {
		return Adjustment{}, fmt.Errorf("strikes: %w", err)
	}
	if listings == nil {
		return Adjustment{}, errors.New("strikes: listings: nil")
	}
	all := slices.Collect(listings)
	r := newRelisting(all, deliverables)
	for _, l := range all {
		if err := r.add(a, withDefaults(l)); err != nil {
			return Adjustment{}, fmt.Errorf("strikes: series %s: %w", l.Series, err)
		}
	}
	for _, change := range r.Changes {
		r.Commands = append(r.Commands, msg.Delist(t, change.Old.ID))
	}
	for _, change := range r.Changes {
		r.Commands = append(r.Commands, msg.ListSeries(t, change.New))
	}
	return r.Adjustment, nil
}

type relisting struct {
	Adjustment
	usedRoots map[ot.Symbol]bool
	newRoots  map[rootTerms]ot.Symbol
	origins   map[ot.Series]ot.Series // by symbol afterwards
}

// rootTerms is what the series of one new root had in common.
type rootTerms struct {
	root, underlying ot.Symbol
	multiplier       int
}

func newRelisting(listings []ot.Listing, deliverables map[ot.Symbol]Deliverable) *relisting {
	r := &relisting{usedRoots: map[ot.Symbol]bool{}, newRoots: map[rootTerms]ot.Symbol{}, origins: map[ot.Series]ot.Series{}}
	r.Deliverables = map[ot.Symbol]Deliverable{}
	for _, l := range listings {
		r.usedRoots[l.Series.Root] = true
	}
	maps.Copy(r.Deliverables, deliverables)
	maps.DeleteFunc(r.Deliverables, func(root ot.Symbol, _ Deliverable) bool { return !r.usedRoots[root] })
	return r
}

func (r *relisting) add(a CorporateAction, l ot.Listing) error {
	d, adjustedBefore := r.Deliverables[l.Series.Root]
	if !adjustedBefore {
		d.Shares = []Shares{{l.Underlying, l.Multiplier}}
	}
	if d.index(a.stock) < 0 {
		return r.claim(l.Series, l.Series)
	}
	switch err := d.validate(); {
	case err != nil:
		return err
	case !l.Series.Valid() || l.ID == 0 || l.ID > ot.MaxSeriesID:
		return errors.New("its symbol or id is not valid")
	case !adjustedBefore && looksAdjusted(&l):
		return errors.New("its root ends in a digit, so deliverables must say what it delivers")
	}

	change := a.adjust(l, d)
	if !change.Deliverable.equal(d) {
		if err := r.rename(&change); err != nil {
			return err
		}
	}
	if !change.New.Series.Valid() {
		return fmt.Errorf("its strike would be %s", change.New.Series.Strike)
	}
	if change.New != change.Old {
		r.Changes = append(r.Changes, change)
	} else if change.Contracts != 1 {
		return errors.New("its strike is too low to divide")
	}
	return r.claim(change.New.Series, l.Series)
}

// claim refuses two series whose strikes round to one.
func (r *relisting) claim(symbol, origin ot.Series) error {
	if other, taken := r.origins[symbol]; taken {
		return fmt.Errorf("it and %s would both be %s", other, symbol)
	}
	r.origins[symbol] = origin
	return nil
}

// adjustedDigits end adjusted roots. A 7 marks a mini option.
const adjustedDigits = "12345689"

func looksAdjusted(l *ot.Listing) bool {
	root := l.Series.Root.String()
	return l.Series.Root != l.Underlying && strings.Contains(adjustedDigits, root[len(root)-1:])
}

// rename gives a contract with a new deliverable a root with the first free digit.
func (r *relisting) rename(change *Change) error {
	if err := change.Deliverable.validate(); err != nil {
		return fmt.Errorf("new %w", err)
	}
	terms := rootTerms{change.Old.Series.Root, change.Old.Underlying, change.Old.Multiplier}
	root, ok := r.newRoots[terms]
	if !ok {
		if root, ok = r.freeRoot(terms.root); !ok {
			return errors.New("every digit that its root could take is in use")
		}
		r.newRoots[terms], r.usedRoots[root], r.Deliverables[root] = root, true, change.Deliverable
	}
	change.New.Series.Root = root
	return nil
}

func (r *relisting) freeRoot(old ot.Symbol) (ot.Symbol, bool) {
	const longestStem = 5 // an OSI root has six characters
	stem := strings.TrimRight(old.String(), "0123456789")
	stem = stem[:min(len(stem), longestStem)]
	for _, digit := range adjustedDigits {
		if root := ot.MustParseSymbol(stem + string(digit)); !r.usedRoots[root] {
			return root, true
		}
	}
	return ot.Symbol{}, false
}
