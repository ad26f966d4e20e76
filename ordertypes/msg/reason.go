package msg

import (
	"strconv"
	"strings"

	"github.com/curbmatch/curb/internal/enum"
)

// A Reason says why a command was refused or why contracts were cancelled. As
// an error it names the field and the cause; its Name is stable, for programs
// and tapes. The zero Reason is none.
type Reason uint8

// The reasons. New ones are added at the end.
const (
	// Refusals of any command.

	ReasonUnknownCommand Reason = iota + 1
	ReasonTimeBackwards
	ReasonTimeTooLarge

	// Refusals of a field's value.

	ReasonNoFirm
	ReasonNoOrderID
	ReasonBadSide
	ReasonBadCapacity
	ReasonBadOrderType
	ReasonBadTimeInForce
	ReasonBadInstructions
	ReasonConflict
	ReasonZeroSize
	ReasonNegativeSize
	ReasonSizeTooLarge
	ReasonZeroPrice
	ReasonNegativePrice
	ReasonPriceTooLarge
	ReasonOffIncrement
	ReasonMarketWithPrice
	ReasonBadDisplay
	ReasonBadStop
	ReasonBadStockPrice
	ReasonCrossedQuote
	ReasonTooManyQuotes
	ReasonNoScope
	ReasonBadLegCount
	ReasonRepeatedLeg
	ReasonMixedUnderlyings
	ReasonBadRatio

	// Refusals that depend on the state of the market.

	ReasonUnknownClass
	ReasonUnknownSeries
	ReasonUnknownOrder
	ReasonDuplicateOrder
	ReasonTooManyOrders
	ReasonNotOpen
	ReasonAlreadyOpen
	ReasonMarketClosed
	ReasonCancelPending
	ReasonSizeTooSmall
	ReasonWouldTrade
	ReasonNotExposed
	ReasonNotAppointed
	ReasonBlocked
	ReasonBadThreshold
	ReasonUnknownRoute
	ReasonFillTooLarge
	ReasonFillThroughLimit
	ReasonNoExchange
	ReasonTooManyExchanges
	ReasonUnknownTrade
	ReasonAlreadyBusted

	// Refusals of listings, appointments and days.

	ReasonNoUnderlying
	ReasonDuplicateClass
	ReasonBadIncrements
	ReasonUnknownAllocation
	ReasonBadMaxMakers
	ReasonBadSeriesID
	ReasonBadSeries
	ReasonBadListing
	ReasonDuplicateSeries
	ReasonBadRole
	ReasonAlreadyAppointed
	ReasonSecondSpecialist
	ReasonTooManyMakers
	ReasonBadDate

	// Refusals of floor trades.

	ReasonBadCross
	ReasonBadCrowd
	ReasonNoMarketRequested
	ReasonNeedsCustomer
	ReasonCrossTooSmall
	ReasonNotInsideCrowd
	ReasonThroughNBBO
	ReasonMustYield

	// Why contracts were cancelled or came back, quotes were pulled or a series was removed.

	ReasonRequested
	ReasonMassCancel
	ReasonIOC
	ReasonNOW
	ReasonNoLiquidity
	ReasonLocksAway
	ReasonTracking
	ReasonSelfTrade
	ReasonOpeningOnly
	ReasonClose
	ReasonExpired
	ReasonDelisted
	ReasonBadAllocation
	ReasonRisk
	ReasonTakedown
	ReasonDisconnect
	ReasonAppointmentEnded
	ReasonDeclined
	ReasonTimedOut

	// Reasons of either sort, in the order that they were added.

	ReasonUnknownBehaviour
	ReasonMixedMultipliers
	ReasonLeggingLimit
	ReasonBadMeasure
	ReasonZeroLimit
	ReasonNegativeLimit
	ReasonLimitTooLarge
	ReasonBadWindow
	ReasonBadLimitTerms
	ReasonUnknownLimit
	ReasonBadPriceChecks
	ReasonOrderSizeLimit
	ReasonOrderValueLimit
	ReasonPriceFilter
	ReasonTooWide
	ReasonArbitrage
	ReasonIntrinsic
	ReasonSpreadBounds
	ReasonCollar

	// Refusals of changes to a series or a class.

	ReasonNotHalted
	ReasonNotClosed
	ReasonClassHasSeries

	// Price-improvement auctions and electronic crosses.

	ReasonSeriesAndLegs
	ReasonContraIsCustomer
	ReasonBadGuarantee
	ReasonBadContraPrice
	ReasonBadSurrender
	ReasonDuplicateAuction
	ReasonNBBOCrossed
	ReasonOutOfRange
	ReasonNoLegPrices
	ReasonCustomerFirst
	ReasonNoAuction
	ReasonInAuction
	ReasonAuctionEnded
)

// ReasonCustom is the first of 64 reasons that are left for a caller's own checks. The
// name of ReasonCustom+n is "custom-n".
const ReasonCustom Reason = 192

const customPrefix = "custom-"

// reasons gives each reason's stable name, and its explanation.
var reasons = [...]struct{ name, text string }{
	0:                       {name: "-"},
	ReasonUnknownCommand:    {"unknown-command", "command: not one that this engine knows"},
	ReasonTimeBackwards:     {"time-backwards", "time: earlier than the last command's"},
	ReasonTimeTooLarge:      {"time-too-large", "time: later than MaxTime"},
	ReasonNoFirm:            {"no-firm", "firm: not set"},
	ReasonNoOrderID:         {"no-order-id", "order id: not set"},
	ReasonBadSide:           {"bad-side", "side: not buy or sell"},
	ReasonBadCapacity:       {"bad-capacity", "capacity: not Customer, broker-dealer or Market Maker"},
	ReasonBadOrderType:      {"bad-order-type", "order type: not limit or market, or not one that this order may have"},
	ReasonBadTimeInForce:    {"bad-time-in-force", "time in force: unknown, or not one that this order may have"},
	ReasonBadInstructions:   {"bad-instructions", "instructions: unknown, or not ones that this order may have"},
	ReasonConflict:          {"conflict", "instructions: two of the order's terms have no meaning together"},
	ReasonZeroSize:          {"zero-size", "size: zero"},
	ReasonNegativeSize:      {"negative-size", "size: negative"},
	ReasonSizeTooLarge:      {"size-too-large", "size: more than MaxSize"},
	ReasonZeroPrice:         {"zero-price", "price: zero; a market order says so in its type"},
	ReasonNegativePrice:     {"negative-price", "price: negative"},
	ReasonPriceTooLarge:     {"price-too-large", "price: beyond MaxPrice"},
	ReasonOffIncrement:      {"off-increment", "price: not on its minimum increment (960NY)"},
	ReasonMarketWithPrice:   {"market-with-price", "price: set in a market order"},
	ReasonBadDisplay:        {"bad-display", "display size: negative, or more than the order's size"},
	ReasonBadStop:           {"bad-stop", "stop price: negative, beyond MaxPrice or not on its increment"},
	ReasonBadStockPrice:     {"bad-stock-price", "stock price: missing, negative or beyond MaxPrice, or given without a stock condition"},
	ReasonCrossedQuote:      {"crossed-quote", "quote: its bid is at or above its offer"},
	ReasonTooManyQuotes:     {"too-many-quotes", "bulk quote: more than MaxBulkQuotes"},
	ReasonNoScope:           {"no-scope", "scope: names no firm, underlying or series"},
	ReasonBadLegCount:       {"bad-leg-count", "legs: fewer than two, or more than MaxLegs"},
	ReasonRepeatedLeg:       {"repeated-leg", "legs: one series appears twice"},
	ReasonMixedUnderlyings:  {"mixed-underlyings", "series: not all of one underlying"},
	ReasonBadRatio:          {"bad-ratio", "legs: a ratio is zero or too large, or the ratios are too far apart (963.1NY)"},
	ReasonUnknownClass:      {"unknown-class", "underlying: no such class is listed"},
	ReasonUnknownSeries:     {"unknown-series", "series: not listed, or expired or delisted"},
	ReasonUnknownOrder:      {"unknown-order", "order id: this firm has no such live order"},
	ReasonDuplicateOrder:    {"duplicate-order", "order id: in use by a live order, or one with routes unanswered"},
	ReasonTooManyOrders:     {"too-many-orders", "order: the engine holds as many live orders as it may"},
	ReasonNotOpen:           {"not-open", "class: not open, and this needs it to be"},
	ReasonAlreadyOpen:       {"already-open", "class: already open"},
	ReasonMarketClosed:      {"market-closed", "market: closed until the next day starts"},
	ReasonCancelPending:     {"cancel-pending", "order: already cancelled, but for routes that are unanswered"},
	ReasonSizeTooSmall:      {"size-too-small", "size: leaves nothing open, or less than is routed away"},
	ReasonWouldTrade:        {"would-trade", "post-only: the order would trade or route"},
	ReasonNotExposed:        {"not-exposed", "principal: it would meet its firm's agency order before that has been exposed (935NY)"},
	ReasonNotAppointed:      {"not-appointed", "firm: not appointed in this class (925.1NY)"},
	ReasonBlocked:           {"blocked", "firm: blocked in this underlying, and not yet enabled or unblocked (928NY)"},
	ReasonBadThreshold:      {"bad-threshold", "threshold: outside the range that the risk limiter allows (928NY)"},
	ReasonUnknownRoute:      {"unknown-route", "route: never sent, or already answered"},
	ReasonFillTooLarge:      {"fill-too-large", "filled size: more than the route has left"},
	ReasonFillThroughLimit:  {"fill-through-limit", "fill price: worse than the route's"},
	ReasonNoExchange:        {"no-exchange", "exchange: not set"},
	ReasonTooManyExchanges:  {"too-many-exchanges", "exchange: MaxExchanges already quote this series"},
	ReasonUnknownTrade:      {"unknown-trade", "trade: never made, or older than the history that is kept"},
	ReasonAlreadyBusted:     {"already-busted", "trade: already busted"},
	ReasonNoUnderlying:      {"no-underlying", "underlying: not set"},
	ReasonDuplicateClass:    {"duplicate-class", "underlying: already listed"},
	ReasonBadIncrements:     {"bad-increments", "increments: not all above zero, or the break is not a multiple of both"},
	ReasonUnknownAllocation: {"unknown-allocation", "allocation: no strategy has this name"},
	ReasonBadMaxMakers:      {"bad-max-makers", "most makers: negative"},
	ReasonBadSeriesID:       {"bad-series-id", "series id: zero or beyond MaxSeriesID"},
	ReasonBadSeries:         {"bad-series", "series: not a valid OSI symbol"},
	ReasonBadListing:        {"bad-listing", "listing: its multiplier, trading days or last trade date is out of range"},
	ReasonDuplicateSeries:   {"duplicate-series", "series: its id or its symbol is already listed"},
	ReasonBadRole:           {"bad-role", "role: not Specialist, e-Specialist, Floor or Remote"},
	ReasonAlreadyAppointed:  {"already-appointed", "firm: already appointed in this class"},
	ReasonSecondSpecialist:  {"second-specialist", "role: the class already has its Specialist (923NY)"},
	ReasonTooManyMakers:     {"too-many-makers", "class: it has as many Market Makers as it may (923NY)"},
	ReasonBadDate:           {"bad-date", "date: not valid, or not later than the last trading day"},
	ReasonBadCross:          {"bad-cross", "cross: unknown kind, or its contra order does not mirror the agency order (934NY)"},
	ReasonBadCrowd:          {"bad-crowd", "crowd: too many answers, or one with a bad firm, side, price or size, or a turn only partly collective"},
	ReasonNoMarketRequested: {"no-market-requested", "cross: the broker did not request a market (934NY)"},
	ReasonNeedsCustomer:     {"needs-customer", "cross: this kind is for Customer orders"},
	ReasonCrossTooSmall:     {"cross-too-small", "size: too small for this kind of cross or auction"},
	ReasonNotInsideCrowd:    {"not-inside-crowd", "cross price: not an increment inside the crowd's market (934.2NY)"},
	ReasonThroughNBBO:       {"through-nbbo", "price: the trade would print through the NBBO"},
	ReasonMustYield:         {"must-yield", `instructions: a "G" order would trade ahead of undisplayed size at its price (933NY)`},
	ReasonRequested:         {"requested", "its owner cancelled it"},
	ReasonMassCancel:        {"mass-cancel", "a mass cancel reached it"},
	ReasonIOC:               {"ioc", "what does not trade at once is cancelled"},
	ReasonNOW:               {"now", "a NOW order never rests"},
	ReasonNoLiquidity:       {"no-liquidity", "a market order has nothing more to trade with"},
	ReasonLocksAway:         {"locks-away", "it would lock or cross another exchange's quote, and may not route"},
	ReasonTracking:          {"tracking", "a Tracking order trades only once"},
	ReasonSelfTrade:         {"self-trade", "it would have traded with its own firm"},
	ReasonOpeningOnly:       {"opening-only", "its auction is over"},
	ReasonClose:             {"close", "the trading day ended"},
	ReasonExpired:           {"expired", "series: it has expired"},
	ReasonDelisted:          {"delisted", "series: it was delisted"},
	ReasonBadAllocation:     {"bad-allocation", "allocation: the class's strategy returned impossible fills"},
	ReasonRisk:              {"risk", "the firm reached a risk limit (928NY)"},
	ReasonTakedown:          {"takedown", "the Market Maker took its quotes down"},
	ReasonDisconnect:        {"disconnect", "the session disconnected"},
	ReasonAppointmentEnded:  {"appointment-ended", "the Market Maker's appointment ended"},
	ReasonDeclined:          {"declined", "the other exchange did not fill it"},
	ReasonTimedOut:          {"timed-out", "the other exchange did not answer in time"},
	ReasonUnknownBehaviour:  {"unknown-behaviour", "behaviour: not a version of matching behaviour that this engine knows"},
	ReasonMixedMultipliers:  {"mixed-multipliers", "legs: their multipliers differ, so they have no net price"},
	ReasonLeggingLimit:      {"legging-limit", "it reached the limit on rounds of legging in one command"},
	ReasonBadMeasure:        {"bad-measure", "limit: its measure is not set, or unknown"},
	ReasonZeroLimit:         {"zero-limit", "limit: its amount is zero; RemoveLimit lifts one"},
	ReasonNegativeLimit:     {"negative-limit", "limit: its amount is negative"},
	ReasonLimitTooLarge:     {"limit-too-large", "limit: its amount is more than MaxRiskAmount"},
	ReasonBadWindow:         {"bad-window", "window: missing, negative or beyond MaxRiskWindow, or given for a limit on one order"},
	ReasonBadLimitTerms:     {"bad-limit-terms", "limit: its action is unknown, or it has an action, orders, skip-IOC or class that it cannot use"},
	ReasonUnknownLimit:      {"unknown-limit", "limit: the firm has no such limit"},
	ReasonBadPriceChecks:    {"bad-price-checks", "price checks: unknown"},
	ReasonOrderSizeLimit:    {"order-size-limit", "size: more than the firm's largest order size"},
	ReasonOrderValueLimit:   {"order-value-limit", "price and size: more than the firm's largest order value"},
	ReasonPriceFilter:       {"price-filter", "price: too far through the national best price (967NY)"},
	ReasonTooWide:           {"too-wide", "market order: the national market is too wide, or has no price to take (967NY)"},
	ReasonArbitrage:         {"arbitrage", "price: a bid at or above a put's strike, or a call's underlying (967NY)"},
	ReasonIntrinsic:         {"intrinsic", "price: an offer too far below intrinsic value (967NY)"},
	ReasonSpreadBounds:      {"spread-bounds", "net price: outside what these legs can be worth"},
	ReasonCollar:            {"collar", "it rested at its collar for as long as it may (967NY)"},
	ReasonNotHalted:         {"not-halted", "series: it has no halt of its own"},
	ReasonNotClosed:         {"not-closed", "underlying: the class is not closed"},
	ReasonClassHasSeries:    {"class-has-series", "underlying: the class still has series"},
	ReasonSeriesAndLegs:     {"series-and-legs", "series: set in an order that has legs"},
	ReasonContraIsCustomer:  {"contra-is-customer", "capacity: a CUBE's contra order may not be a Customer's (971.1NY)"},
	ReasonBadGuarantee:      {"bad-guarantee", "guarantee: not set, unknown, or not a stop price in an all-or-none CUBE (971.1NY)"},
	ReasonBadContraPrice:    {"bad-contra-price", "contra price: out of range, not in whole pennies, or given with plain auto-match"},
	ReasonBadSurrender:      {"bad-surrender", "surrender: negative, not below the contra order's percentage, or given with all-or-none"},
	ReasonDuplicateAuction:  {"duplicate-auction", "auction: one of this name is running in the same class"},
	ReasonNBBOCrossed:       {"nbbo-crossed", "series: its national best bid is above its national best offer (971.1NY)"},
	ReasonOutOfRange:        {"out-of-range", "price: the auction's range is empty, or the contra price is beyond it (971.1NY)"},
	ReasonNoLegPrices:       {"no-leg-prices", "net price: no prices of the legs add up to the guaranteed price (971.2NY)"},
	ReasonCustomerFirst:     {"customer-first", "price: a Customer's order would have to trade first"},
	ReasonNoAuction:         {"no-auction", "auction: no such auction is running on the other side"},
	ReasonInAuction:         {"in-auction", "order: it is in a price-improvement auction, which does not allow this"},
	ReasonAuctionEnded:      {"auction-ended", "its price-improvement auction is over"},
}

// Name returns r's stable spelling, such as "off-increment".
func (r Reason) Name() string {
	if r >= ReasonCustom {
		return customPrefix + strconv.Itoa(int(r-ReasonCustom))
	}
	if int(r) >= len(reasons) {
		return strconv.Itoa(int(r))
	}
	return reasons[r].name
}

// Error explains r in words, which may change between versions.
func (r Reason) Error() string {
	if r == 0 || int(r) >= len(reasons) {
		return "reason " + r.Name()
	}
	return reasons[r].text
}

// MarshalText implements [encoding.TextMarshaler] with Name.
func (r Reason) MarshalText() ([]byte, error) { return []byte(r.Name()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (r *Reason) UnmarshalText(text []byte) error {
	if digits, ok := strings.CutPrefix(strings.ToLower(string(text)), customPrefix); ok {
		if n, err := strconv.ParseUint(digits, 10, 6); err == nil {
			*r = ReasonCustom + Reason(n)
			return nil
		}
	}
	return enum.UnmarshalFunc("reason", len(reasons), Reason.Name, text, r)
}
