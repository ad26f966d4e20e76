package scenario

// SteeredPlan returns the plan that a fuzzer's input stands for: a seed, and then a number
// for each move. A move's choices come from its own number alone, so a small change to the
// input is a small change to the session, and the fuzzer can build on one that reached
// something new.
func SteeredPlan(input []uint16, allowed Features) Plan {
	p := NewPlan(uint64(input[0]), allowed)
	p.Steering = input[1:]
	return p
}

// SteeringSample returns the nth input of some length for a fuzzer to start from.
func SteeringSample(n, length int) []uint16 {
	d, input := newDice(uint64(n), 4), make([]uint16, length)
	for i := range input {
		input[i] = uint16(d.Uint32())
	}
	return input
}

// nextMove reports whether the session goes on, and sets the dice if the move is steered.
func (g *generator) nextMove(end int) bool {
	steering := g.plan.Steering
	if steering == nil {
		return len(g.commands) < end
	}
	if len(steering) == 0 {
		return false
	}
	g.dice, g.plan.Steering = newDice(g.plan.Seed<<16|uint64(steering[0]), 3), steering[1:]
	return true
}
