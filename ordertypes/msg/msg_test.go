package msg_test

import (
	"encoding"
	"flag"
	"fmt"
	"os"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/curbmatch/curb/internal/behaviour"
	"github.com/curbmatch/curb/internal/msgtest"
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func requireArgument[T any](t *rapid.T, build func(ot.Time, T) msg.Command, get func(*msg.Command) T) {
	v := msgtest.Any[T](t)
	c := build(1, v)
	require.Equal(t, v, get(&c))
}

func TestAccessorsReturnTheArguments(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		requireArgument(t, msg.StartDay, (*msg.Command).Date)
		requireArgument(t, msg.ListClass, (*msg.Command).Class)
		requireArgument(t, msg.ListSeries, (*msg.Command).Listing)
		requireArgument(t, msg.Delist, (*msg.Command).Series)
		requireArgument(t, msg.Open, (*msg.Command).Underlying)
		requireArgument(t, msg.Submit, (*msg.Command).Order)
		requireArgument(t, msg.SubmitComplex, (*msg.Command).ComplexOrder)
		requireArgument(t, msg.Replace, (*msg.Command).Replacement)
		requireArgument(t, msg.MassCancel, (*msg.Command).Scope)
		requireArgument(t, msg.Takedown, (*msg.Command).Scope)
		requireArgument(t, msg.Quote, (*msg.Command).Quote)
		requireArgument(t, msg.BulkQuote, (*msg.Command).Quotes)
		requireArgument(t, msg.AwayQuote, (*msg.Command).AwayQuote)
		requireArgument(t, msg.AnswerRoute, (*msg.Command).RouteAnswer)
		requireArgument(t, msg.FloorTrade, (*msg.Command).FloorTrade)
		requireArgument(t, msg.Bust, (*msg.Command).TradeID)
		requireArgument(t, msg.SetLimit, (*msg.Command).RiskLimit)
	})
}

func TestACommandHasTheLatestBehaviourUntilGivenAnother(t *testing.T) {
	c := msg.Cancel(1, 2, 3)
	require.Equal(t, behaviour.Latest, c.Behaviour())
	for given, want := range map[int]int{1: 1, 0: 0, -1: 0, behaviour.Latest + 1: 0, 256 + behaviour.Latest: 0} {
		other := c.WithBehaviour(given)
		require.Equal(t, want, other.Behaviour())
		require.Equal(t, c, other.WithBehaviour(behaviour.Latest))
	}
}

func requireView[T any](t *rapid.T, want T, e msg.Event, get func(*msg.Event) (T, bool)) {
	got, ok := get(&e)
	require.True(t, ok)
	require.Equal(t, want, got)
}

func TestViewsReturnWhatTheEventWasBuiltFrom(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		trade, route := msgtest.Any[msg.Trade](t), msgtest.Any[msg.Route](t)
		notice, rejection, bbo := msgtest.Any[msg.Notice](t), msgtest.Any[msg.Rejection](t), msgtest.Any[ot.BBO](t)
		trade.Sell.Side = ot.Sell
		quoted := msg.Event{Kind: msg.Quoted}
		quoted.SetBBO(bbo)
		requireView(t, trade, msg.TradeEvent(msg.Traded, trade), (*msg.Event).Trade)
		requireView(t, route, msg.RouteEvent(msg.Routed, route), (*msg.Event).Route)
		requireView(t, notice, msg.NoticeEvent(msg.Pulled, notice), (*msg.Event).Notice)
		requireView(t, rejection, msg.RejectedEvent(rejection), (*msg.Event).Rejection)
		auction := msgtest.Any[msg.Auction](t)
		requireView(t, auction, msg.AuctionEvent(msg.AuctionStarted, auction), (*msg.Event).Auction)
		requireView(t, bbo, quoted, (*msg.Event).BBO)
	})
}

func requireNamed[T ~uint8, P interface {
	*T
	encoding.TextUnmarshaler
}](t *testing.T, name func(T) string, released T, releasedName string) {
	t.Helper()
	require.Equal(t, releasedName, name(released), "a released value has moved")
	for v := range msgtest.Count(name) {
		var back T
		require.NotEmpty(t, name(v), v)
		require.NoError(t, P(&back).UnmarshalText([]byte(name(v))))
		require.Equal(t, v, back)
	}
}

func TestEveryKindAndReasonHasItsOwnName(t *testing.T) {
	requireNamed(t, msg.CommandKind.String, 29, "adjust")
	requireNamed(t, msg.EventKind.String, 33, "deactivated")
	requireNamed(t, msg.PartyKind.String, 4, "crowd")
	requireNamed(t, msg.Reason.Name, 92, "timed-out")
}

func TestACallersOwnReasonsHaveNamesThatReadBack(t *testing.T) {
	require.Less(t, msgtest.Count(msg.Reason.Name), msg.ReasonCustom)
	for r, name := range map[msg.Reason]string{msg.ReasonCustom: "custom-0", msg.ReasonCustom + 63: "custom-63"} {
		var back msg.Reason
		require.Equal(t, name, r.Name())
		require.NoError(t, back.UnmarshalText([]byte(name)))
		require.Equal(t, r, back)
	}
	require.Error(t, new(msg.Reason).UnmarshalText([]byte("custom-64")))
}

func TestTheGeneratorHasEveryKindOfCommand(t *testing.T) {
	require.Len(t, msgtest.Builders(), int(msgtest.Count(msg.CommandKind.String)))
}

// Each line of the file is a command as JSON and then in hexadecimal. Lines are
// added and never changed: one for each new kind, and one for each later field.
func TestStoredCommandsKeepTheirJSONAndTheirBytes(t *testing.T) {
	file, err := os.ReadFile("testdata/commands.txt")
	require.NoError(t, err)
	seen := map[msg.CommandKind]bool{}
	for line := range strings.Lines(string(file)) {
		text, digits, _ := strings.Cut(strings.TrimSpace(line), " ")
		var c, back msg.Command
		require.NoError(t, c.UnmarshalJSON([]byte(text)))
		data, err := c.MarshalBinary()
		require.NoError(t, err)
		require.Equal(t, text+" "+digits, fmt.Sprintf("%v %x", c, data))
		require.NoError(t, back.UnmarshalBinary(data))
		require.Equal(t, c, back)
		seen[c.Kind()] = true
	}
	for kind := range msgtest.Count(msg.CommandKind.String) {
		require.True(t, seen[kind], "no line for %v", kind)
	}
}

func TestCommandsAndEventsKeepTheirSize(t *testing.T) {
	if strconv.IntSize != 64 {
		t.Skip("the sizes are for 64 bits")
	}
	require.EqualValues(t, 112, reflect.TypeFor[msg.Command]().Size())
	require.EqualValues(t, 160, reflect.TypeFor[msg.Event]().Size())
}

func TestOnlyARejectionIsAnErrorAndItWrapsTheReason(t *testing.T) {
	c := msg.Bust(0, 4)
	e := msg.RejectedEvent(c.Reject(msg.ReasonUnknownTrade))
	require.ErrorIs(t, e.Err(), msg.ReasonUnknownTrade)
	require.Contains(t, fmt.Sprint(e.Err()), "bust rejected")
	require.NoError(t, (&msg.Event{Kind: msg.Cancelled, Reason: msg.ReasonIOC}).Err())
}

func TestMain(m *testing.M) {
	// A default only: the command line is parsed later.
	if err := flag.Set("rapid.seed", "964"); err != nil {
		panic(err)
	}
	m.Run()
}
