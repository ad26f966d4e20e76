package scenario

import (
	"encoding/binary"
	"math/rand/v2"
)

// A fuzzer's input is a seed, and then two bytes for each move. A move's choices come
// from its own bytes alone, so a small change to the input is a small change to the
// session, and the fuzzer can build on an input that reached something new.
const (
	seedBytes = 2
	moveBytes = 2
	// maxMoves keeps a session short enough to shrink in the time that a fuzzer allows.
	maxMoves = 500
)

// SteeredPlan returns the plan that a fuzzer's input stands for. Any input will do.
func SteeredPlan(input []byte, allowed Features) Plan {
	var seed [seedBytes]byte
	moves := input[copy(seed[:], input):]
	p := NewPlan(uint64(binary.LittleEndian.Uint16(seed[:])), allowed)
	p.Steering = append([]byte{}, moves[:min(len(moves), maxMoves*moveBytes)]...)
	return p
}

// SteeringSample returns the nth input for a fuzzer to start from.
func SteeringSample(n int) []byte {
	const moves = 100
	input := make([]byte, seedBytes+moves*moveBytes)
	_, _ = rand.NewChaCha8([32]byte{byte(n)}).Read(input) // which never fails
	return input
}

// nextMove reports whether the session goes on, and sets the dice if the move is steered.
func (g *generator) nextMove(end int) bool {
	steering := g.plan.Steering
	if steering == nil {
		return len(g.commands) < end
	}
	if len(steering) < moveBytes {
		return false
	}
	g.dice, g.plan.Steering = newDice(g.plan.Seed<<16|uint64(binary.LittleEndian.Uint16(steering)), 3), steering[moveBytes:]
	return true
}
