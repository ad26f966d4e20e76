// Package msg holds what goes into an engine and what comes out: commands,
// events and reasons.
//
// Both are flat tagged structs, so that neither costs an allocation. Build a
// [Command] with the function named for it, such as [Submit] or [Cancel].
// Read an [Event] by its Kind: the exported fields tell the whole of an event
// about one order, and an accessor such as [Event.Trade] gives the rest of the
// others.
//
//	for _, ev := range engine.Apply(events[:0], msg.Submit(now, order)) {
//		switch ev.Kind {
//		case msg.Traded:
//			trade, _ := ev.Trade()
//			fmt.Println(trade.Size, trade.Price, trade.Step)
//		case msg.Rejected:
//			fmt.Println(ev.Err())
//		}
//	}
//
// Later versions may add kinds and reasons, so ignore those that you do not know.
package msg
