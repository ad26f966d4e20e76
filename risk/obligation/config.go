package obligation

import (
	"cmp"
	"fmt"
	"time"

	ot "github.com/curbmatch/curb/ordertypes"
)

// Config holds a Monitor's settings. Its zero value is the Amex rulebook.
type Config struct {
	// PermitClasses is the most classes for one, two and three permits; zeros
	// are 100, 250 and 750. Four permits cover every class.
	PermitClasses [MaxPermits - 1]int
	// PoolPercent is the quoting time due from a Specialist or e-Specialist;
	// zero is 90.
	PoolPercent int
	// MakerPercent is that due from any other Market Maker; zero is 60.
	MakerPercent int
	Widths       Widths
	// VolumePercent is the volume due inside the appointment; zero is 75.
	VolumePercent int
	// SmallOrderSize is the largest small order, as in the allocation; zero is 5.
	SmallOrderSize ot.Size
	// SmallOrderPercent is the share of volume at which the exchange lowers
	// that size; zero is 40.
	SmallOrderPercent int
	// StepUpWindow is how soon a directed trade must follow a better price, and
	// a worse price that trade, to be reported; zero is one second.
	StepUpWindow time.Duration

	// Quarters is how many quarters are kept, the present one included; zero is 8.
	Quarters int
	// MaxStepUps is how many step-ups are kept between resets. Later ones are
	// only counted. Zero is 10,000.
	MaxStepUps int
	// TradeHistory is how many of the latest trade ids can be taken back out of
	// the volume by a bust. Make it the engine's; zero is 262,144.
	TradeHistory int
}

const maxHistory = 1 << 26

// Validate names the first setting that is out of range, if there is one.
func (c Config) Validate() error {
	const many = 1 << 30
	for _, s := range []struct {
		name        string
		value, most int64
	}{
		{"PermitClasses[0]", int64(c.PermitClasses[0]), many},
		{"PermitClasses[1]", int64(c.PermitClasses[1]), many},
		{"PermitClasses[2]", int64(c.PermitClasses[2]), many},
		{"PoolPercent", int64(c.PoolPercent), 100},
		{"MakerPercent", int64(c.MakerPercent), 100},
		{"VolumePercent", int64(c.VolumePercent), 100},
		{"SmallOrderSize", int64(c.SmallOrderSize), int64(ot.MaxSize)},
		{"SmallOrderPercent", int64(c.SmallOrderPercent), 100},
		{"StepUpWindow, in nanoseconds,", int64(c.StepUpWindow), int64(24 * time.Hour)},
		{"Quarters", int64(c.Quarters), many},
		{"MaxStepUps", int64(c.MaxStepUps), many},
		{"TradeHistory", int64(c.TradeHistory), maxHistory},
	} {
		if s.value < 0 || s.value > s.most {
			return fmt.Errorf("obligation: %s %d: want 1 to %d, or zero for the default", s.name, s.value, s.most)
		}
	}
	return c.Widths.validate()
}

func (c Config) resolved() Config {
	for i, classes := range [...]int{100, 250, 750} {
		c.PermitClasses[i] = cmp.Or(c.PermitClasses[i], classes)
	}
	c.PoolPercent = cmp.Or(c.PoolPercent, 90)
	c.MakerPercent = cmp.Or(c.MakerPercent, 60)
	c.VolumePercent = cmp.Or(c.VolumePercent, 75)
	c.SmallOrderSize = cmp.Or(c.SmallOrderSize, 5)
	c.SmallOrderPercent = cmp.Or(c.SmallOrderPercent, 40)
	c.StepUpWindow = cmp.Or(c.StepUpWindow, time.Second)
	c.Quarters = cmp.Or(c.Quarters, 8)
	c.MaxStepUps = cmp.Or(c.MaxStepUps, 10_000)
	c.TradeHistory = cmp.Or(c.TradeHistory, 1<<18)
	return c
}
