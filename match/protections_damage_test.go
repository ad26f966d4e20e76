package match_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/curbmatch/curb/match"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func TestASnapshotWithDamagedProtectionsIsRefusedOrSound(t *testing.T) {
	engine := engineAfter(t, match.Config{}, `limit Us - percent=500 window=1s orders
		limit M1 XYZ contracts=1 window=1s action=block
		cancel-on-disconnect Us session=1
		block Them
		quote M1 A - 2@1.00
		order b1 A buy 5@market by=Us
		> rested b1 3@1.20
		complex x1 buy 1@0.10 +1:A -1:B by=Us
		order s1 B sell 1@1.00
		order b2 B buy 5@market by=Us`)
	series, _ := engine.Lookup(ot.MustParseSeries("XYZ110618C00025000"))
	requireRefusedOrSound(t, engine,
		msg.Submit(engine.Now(), ot.Order{ID: 99, Firm: 99, Series: series, Side: ot.Sell, Capacity: ot.Customer, Type: ot.Market, Size: 1}),
		msg.Tick(engine.Now().Add(time.Second)))
}

// requireRefusedOrSound puts several numbers in each place of an engine's snapshot in turn.
func requireRefusedOrSound(t *testing.T, engine *match.Engine, later ...msg.Command) {
	header, content := split(snapshotOf(t, engine))
	opened := 0
	for i := range content {
		for _, n := range []uint64{0, 1, uint64(content[i]) + 1, 1 << 62} {
			ok, err := refusedOrSound(sealed(header, withNumber(content, i, n)), later)
			require.NoError(t, err, "byte %d made %d", i, n)
			if ok {
				opened++
			}
		}
	}
	require.Positive(t, opened)
}
