// Package house holds the project's house rules, as tests that read its source:
// the library is pure, imports point one way, examples use only the public API,
// the reference engine owes nothing to the real one, and the released API stays.
package house
