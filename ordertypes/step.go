package ordertypes

import (
	"strconv"
	"strings"

	"github.com/curbmatch/curb/internal/enum"
)

// A TradeID names a trade, or the package that links the trades of its legs.
type TradeID uint64

// shardShift leaves the top 16 bits of a trade's or a route's id for its engine.
const shardShift = 48

// Shard returns the Config.Shard of the engine that made the trade.
func (id TradeID) Shard() uint16 { return uint16(id >> shardShift) }

// A Step is the part of the rulebook that gave a trade its size.
type Step uint8

// The steps. New ones are added at the end, below StepCustom.
const (
	StepCustomer        Step = iota + 1 // Customer priority (964NY)
	StepDirected                        // a Directed Order Market Maker's entitlement (964.1NY)
	StepSmallOrder                      // the Specialist Pool's small-order rotation (964NY)
	StepPool                            // the Specialist Pool's entitlement (964.2NY)
	StepProRata                         // size pro rata (964NY)
	StepTime                            // time priority
	StepWorking                         // the Working Order Process (964NY)
	StepTracking                        // a Tracking Order (900.3NY(d))
	StepAuction                         // a trading auction (952NY)
	StepComplex                         // a leg of a trade between complex orders (963.1NY)
	StepFloorSpecialist                 // the Specialist's entitlement in open outcry (963NY)
	StepCrowd                           // the crowd's priority, parity or collective answer (963NY)
	StepSplitPrice                      // split-price priority (963NY)
	StepFacilitation                    // a facilitating firm's guarantee (934.1NY)
	StepCross                           // the contra order of a cross, on the floor (934NY) or electronic
	StepTop                             // the top order, which made a new best price
	StepLead                            // a lead maker's percentage
	StepSplit                           // the part that goes by time before pro rata
	StepLeveling                        // one contract to an order that pro rata passed over
	StepContra                          // the contra order of a CUBE (971.1NY)

	// StepCustom is the first of the steps that are left for a caller's own
	// strategies. StepCustom+n prints as "custom-n".
	StepCustom Step = 128
)

const (
	stepNames = "- customer directed small-order pool pro-rata time working tracking auction complex " +
		"floor-specialist crowd split-price facilitation cross top lead split leveling contra"
	customPrefix = "custom-"
)

func (s Step) String() string {
	if s >= StepCustom {
		return customPrefix + strconv.Itoa(int(s-StepCustom))
	}
	return enum.Name(stepNames, s)
}

// MarshalText implements [encoding.TextMarshaler].
func (s Step) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *Step) UnmarshalText(text []byte) error {
	if number, ok := strings.CutPrefix(strings.ToLower(string(text)), customPrefix); ok {
		if n, err := strconv.ParseUint(number, 10, 7); err == nil {
			*s = StepCustom + Step(n)
			return nil
		}
	}
	return enum.Unmarshal("step", stepNames, text, s)
}
