// Package awaysim plays the other exchanges, so that a backtest or a test needs
// no routing code of its own.
//
// An engine announces each order that it routes (964NY), and waits for its
// caller to say what became of it. A [Simulator] says so from the away quotes
// that the engine was given. Call [Simulator.Apply] in place of the engine's
// Apply, and routes are answered as their time comes.
//
// # How a route is answered
//
// Each route has one answer, its [Venue]'s Delay after it was sent. It meets
// that exchange's quote as it stands then, so a quote that moves meanwhile is
// missed, or gives a better price. It fills up to the quoted size, which is
// gone until the exchange quotes again, and the rest is declined. A route that
// was recalled in the meantime is declined whole.
//
// A Delay beyond the engine's time-out gives late fills. Nothing is random: the
// same commands always have the same answers.
//
// # In a loop of your own
//
// Give every command and its events to [Simulator.Observe]. When your clock
// reaches [Simulator.NextDeadline], apply what [Simulator.Next] returns. To
// journal the answers, it is enough to wrap the [Engine] that Apply is given.
//
// A Simulator serves one engine, and can ride in its snapshot as a part.
package awaysim
