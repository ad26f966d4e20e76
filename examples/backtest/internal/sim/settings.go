package sim

import (
	"time"

	"github.com/shopspring/decimal"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Settings holds what the data does not say. The runs of one comparison share them.
type Settings struct {
	Seed uint64

	// Flow is the share of orders that come to this exchange, and of the
	// national size that it shows.
	Flow Share
	// Directed is the share of those orders that name a Market Maker.
	Directed Share
	Rivals   int
	// RivalSize is each rival's size; zero divides this exchange's part of the
	// national size among them.
	RivalSize ot.Size
	// Customers is the share of new prices at which a Customer's order rests,
	// and CustomerSize its size.
	Customers    Share
	CustomerSize ot.Size
	// Race is the longest that a fast trader takes to hit a quote that the
	// market has moved through. Each time is drawn from zero to this.
	Race time.Duration
	// Sudden is the longest feed.Tick.Span of a move that counts as a jump. In a
	// slower one our quote is taken to have got out of the way.
	Sudden time.Duration

	DataDelay, QuoteDelay time.Duration
	// Threshold is our risk limit, in trades a second (928NY).
	Threshold  int
	Multiplier int
	// Fee is paid for each contract of a resting quote, and TakeFee for each of
	// a quote that trades on arrival. A rebate is negative.
	Fee, TakeFee ot.Price
}

// A Share is a proportion in hundredths of a percent.
type Share int

// Whole is 100%.
const Whole Share = 10_000

// String prints s as "12.5%".
func (s Share) String() string { return decimal.New(int64(s), -2).String() + "%" }

// A Role is how the strategy is appointed.
type Role uint8

// The roles. Directed is a Remote Market Maker whom the directed orders name.
const (
	Remote Role = iota
	Directed
	ESpecialist
	Specialist
)

func (r Role) String() string {
	return [...]string{"Remote", "Directed", "e-Specialist", "Specialist"}[r]
}

func (r Role) appointment() ot.Role {
	return [...]ot.Role{ot.RemoteMaker, ot.RemoteMaker, ot.ESpecialist, ot.Specialist}[r]
}

// A Case is one of the things compared.
type Case struct {
	// Allocation is as in ot.Class.
	Allocation string
	Role       Role
}
