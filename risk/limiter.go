package risk

import (
	"errors"
	"fmt"

	ot "github.com/curbmatch/curb/ordertypes"
)

// ErrThreshold is wrapped by the error for a threshold that is out of range.
var ErrThreshold = errors.New("threshold out of range")

// A Hit is one trade by a Market Maker's quotes, as 928NY counts them.
type Hit struct {
	Time       ot.Time
	Underlying ot.Symbol
	Firm       ot.FirmID
}

// A Limiter decides when a Market Maker has traded too often. It must be
// deterministic, and is used by one goroutine at a time. One that has state
// should also implement [encoding.BinaryMarshaler] and
// [encoding.BinaryUnmarshaler], so that a snapshot can hold it.
type Limiter interface {
	// Name identifies the limiter and its settings in a snapshot.
	Name() string
	// SetThreshold sets the firm's threshold in one underlying, or with the
	// zero Symbol its global one. An error changes nothing.
	SetThreshold(firm ot.FirmID, underlying ot.Symbol, n int) error
	// Threshold returns the one that applies to the firm in an underlying, or
	// zero if nothing limits it.
	Threshold(firm ot.FirmID, underlying ot.Symbol) int
	// Count adds one trade, and reports whether the threshold is reached.
	Count(Hit) (reached bool)
	// Trades returns the count as it stands at now. It changes nothing.
	Trades(now ot.Time, firm ot.FirmID, underlying ot.Symbol) int
	// Clear sets the count to zero. Thresholds stay.
	Clear(firm ot.FirmID, underlying ot.Symbol)
}

// Off is the limiter that counts nothing and stops nobody.
type Off struct{}

// Name is "off".
func (Off) Name() string { return "off" }

// SetThreshold accepts any threshold from 1, and ignores it.
func (Off) SetThreshold(_ ot.FirmID, _ ot.Symbol, n int) error {
	if n < 1 {
		return fmt.Errorf("%w: %d is not 1 or more", ErrThreshold, n)
	}
	return nil
}

// Threshold returns zero.
func (Off) Threshold(ot.FirmID, ot.Symbol) int { return 0 }

// Count returns false.
func (Off) Count(Hit) (reached bool) { return false }

// Trades returns zero.
func (Off) Trades(ot.Time, ot.FirmID, ot.Symbol) int { return 0 }

// Clear does nothing.
func (Off) Clear(ot.FirmID, ot.Symbol) {}
