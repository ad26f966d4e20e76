// Package wire reads and writes the pieces of Curb's binary formats: varints,
// strings, symbols, format headers and checksums.
//
// A [Writer] appends and cannot fail. A [Reader] keeps its first error and
// returns zeros from then on, so a decoder reads straight through and checks
// once, with [Reader.Close]. No count or length is believed beyond the bytes
// that are left, so a decoder's memory is bounded by its input's size.
//
// A value has one spelling: a Reader refuses padded varints and the like, so
// whatever it accepts is written back byte for byte.
//
//	w := wire.NewWriter(dst)
//	w.Header("CURBSNAP", 1)
//	wire.PutUint(&w, firm)
//	dst = w.Seal()
//
//	r, _, err := wire.Open(data, "CURBSNAP", 1)
//	firm := wire.Uint[ot.FirmID](&r)
//	err = r.Close()
package wire
