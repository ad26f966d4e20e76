// Package obligation measures Market Makers against their duties, after the
// fact and from an engine's events alone. It stops nothing: it reports.
//
// Give a [Monitor] every event of one engine, from the first. Then ask it for:
//
//   - [Monitor.Appointments]: classes held against the limit for the firm's
//     permits (923NY). [Monitor.CheckAppointment] asks beforehand.
//   - [Monitor.Quoting]: time with a two-sided quote of legal width, against 90%
//     or 60% (925.1NY).
//   - [Monitor.Volume]: each quarter's volume inside the appointment, against
//     75% (923NY).
//   - [Monitor.SmallOrders]: small orders' share of each quarter's volume,
//     against 40% (964NY).
//   - [Monitor.StepUps]: directed makers that stepped up to the NBBO for an
//     order and back after it (964.1NY).
//
// Each report is plain data in a fixed order, and prints as a table. Shares are rounded
// down, so a target that was missed never shows as reached. With several engines, give
// each its own Monitor, and add up a firm's classes and volume across their reports.
//
// An [OrderCounter] measures Customers and not makers: it finds those who place so
// many orders that they are Professionals.
//
// Events do not tell a firm's permits or Trading Zone: [Monitor.Register] does.
//
// Both are parts that an engine's snapshot can carry, and readers for package recovery.
// No journal holds Register or Reset, so take a snapshot after them.
//
// # Periods and memory
//
// The two volume measures go by the calendar quarter of the engine's trading
// date. Quoting time and step-ups run until [Monitor.Reset], so that they can be
// judged by the day or the month.
//
// Memory follows the listed series, their quotes and the appointments. All that
// would grow with time has a limit in [Config].
//
// docs/market-makers.md marks which figures are the exchange's, and which ours.
// Here, as there, D marks a decision of ours.
package obligation
