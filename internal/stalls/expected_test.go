package stalls

import "regexp"

// A degree is the power of the crowd's size that the cost of an event may follow.
type degree int

const (
	constant degree = iota
	linear
	quadratic
	cubic
)

// stalled holds cases that once stalled the engine. No excuse applies to them.
var stalled = map[string]degree{
	"plain offers at each price + unfillable all-or-none bids through the offers: one-lot buy out of reach": constant,

	"plain offers at each price + unfillable all-or-none bids through the offers: an away offer moves behind the offers": linear,
	"all-or-none offers at one price + unfillable all-or-none bids through the offers: one-lot buy at the touch":         linear,
	"all-or-none offers at one price + all-or-none bids of an odd size: an away offer moves behind the offers":           quadratic,
	"unfillable all-or-none offers at one price: one-lot buy at the touch":                                               constant,

	"all-or-none bids that wait for a seller: the stock rises":                   constant,
	"crossed all-or-none orders: one-lot buy through the market":                 linear,
	"plain offers at one price: post-only buy through the market":                constant,
	"contingent offers at each price: post-only buy through the market":          constant,
	"crossed all-or-none orders: entering":                                       constant,
	"crossed complex orders: a quote moves in the other leg":                     linear,
	"customer offers at one price: self-trade-preventing buy through the market": constant,
	"plain offers at one price: five-lot buy through the market":                 linear,
	"plain offers at one price: the slowest entry":                               constant,
	"orders that have gone: the slowest entry":                                   constant,
	"plain offers at one price: a mass cancel by an idle firm and class":         constant,
	"series: every series is delisted":                                           constant,
	"orders that have gone: a snapshot":                                          constant,
	"orders that have gone: a mass cancel by an idle firm":                       constant,
	"series: a close":             constant,
	"spreads on one leg: a close": constant,
}

// An excuse lets the cases whose names it matches grow.
type excuse struct {
	// listed is words of its row under "What takes longer in a large market".
	listed string
	degree degree
	// once limits it to a probe's first round.
	once  bool
	cases *regexp.Regexp
}

func among(crowds, probes string) *regexp.Regexp {
	return regexp.MustCompile("(" + crowds + ").*: .*(" + probes + ")")
}

const (
	anyCrowd = ""
	arriving = "(buy|sell) (at the touch|through|against)|a complex sell|a floor trade|a CUBE|a route is sent|is replaced|entering"
	// marketable is the crowds of all-or-none orders that can come within reach of something.
	marketable = "all-or-none"
	// nearby is the probes that change what is within the crowd's reach.
	nearby = arriving + "|at the touch|behind the offers|the stock|another exchange|cancel|takedown|disconnect|opening|slowest"
)

var excuses = []excuse{
	{listed: "A pro rata fill", degree: linear, cases: among("(plain|reserve|firms with) offers at one price", arriving)},
	{listed: "a trade with quotes", degree: linear, cases: among("makers", arriving+"|a quote moves at the touch|takedown|slowest")},
	{listed: "each price that it passes", degree: quadratic, cases: among("makers", "unfillable|entering|opening|snapshot")},
	{listed: "The close, a snapshot", degree: linear, cases: among(anyCrowd, "close|snapshot|every series")},
	{listed: "The close, a snapshot", degree: quadratic, cases: among("classes . sessions|disconnected . classes", "snapshot")},
	{listed: "An opening", degree: linear, cases: among(anyCrowd, "opening")},
	{listed: "A firm's first mass cancel", degree: linear, once: true, cases: among(anyCrowd, "by the crowd's firm and|its own firm")},
	{listed: "Any other mass cancel", degree: linear, cases: among("complex|PNP|spreads|series|routes|CUBEs", "by the crowd's firm and|by class")},
	{listed: "A disconnect", degree: linear, cases: among("series", "disconnect")},
	{listed: "the order's routes", degree: linear, cases: among("routes of one order", "is cancelled")},
	{listed: "An all-or-none order that arrives", degree: linear, cases: among(anyCrowd, "unfillable all-or-none (buy|sell)|is replaced")},
	{listed: "cancels only itself", degree: linear, cases: among(anyCrowd, "its own firm")},
	{listed: "a resting all-or-none order fillable", degree: quadratic, cases: among(marketable, nearby)},
	{listed: "a resting all-or-none order fillable", degree: cubic, cases: among(marketable+".* makers|makers .*"+marketable, nearby)},
	{listed: "A last sale", degree: linear, cases: among("contingent", "the stock")},
	{listed: "whose orders rest crossed", degree: linear, cases: among("crossed complex", "a quote moves|appointment|"+arriving)},
	{listed: "A change in a series' best prices", degree: linear, cases: among("spreads on one leg", "the other leg|takedown|a complex sell")},
}
