// Package tape writes commands and events as text, reads them back, and plays
// such text on an engine.
//
// A tape is a market scenario: one command a line, each followed by the events
// that it should cause. docs/tapes.md is the reference for the format.
//
//	class XYZ
//	series A XYZ110618C00025000
//	open XYZ
//	order s1 A sell 10@2.10 customer
//	order b1 A buy 4@2.10
//	> trade A 4@2.10 buy=b1 sell=s1 step=customer
//
// # Playing
//
// A [Player] drives anything that has an Apply method, and checks the ">" lines.
// [Player.Play] takes a whole tape; its output is a tape that passes, strictly
// too. [Player.Feed] takes a line at a time, for a process that speaks tapes.
//
// # Printing
//
// [Format] prints any commands, valid or not, as a tape that reads back with the
// same times, handles and values. A [Codec] does so a line at a time, for events
// too, and reads the lines with which another engine replies.
//
// # Reading
//
// [Parse] reads a tape into steps with no engine: each has its command, and its
// ">" lines both as events and as lines to compare. A tape that was recorded
// with [Options.Full] gives back every field of every event.
//
// A byte order mark, any line ending, blank lines, tabs and letter case make no
// difference. A line may have [MaxLine] bytes. An error names the line and the
// cause. A name that was never declared is no error: it is the engine that
// refuses it. The package does no I/O but on the readers and writers given to it.
package tape
