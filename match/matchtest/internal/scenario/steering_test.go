package scenario_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/curbmatch/curb/match/matchtest/internal/engines"
	"github.com/curbmatch/curb/match/matchtest/internal/scenario"
	"github.com/curbmatch/curb/match/tape"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func steered(input []uint16) []msg.Command {
	plan := scenario.SteeredPlan(input, scenario.Amex|scenario.IOC)
	curb := engines.Curb(plan.Settings)
	return scenario.Play(plan, func(c msg.Command) ([]msg.Event, bool) { return curb.Apply(nil, c), true }).Commands
}

func TestAnInputsLaterNumbersLeaveItsEarlierMovesAlone(t *testing.T) {
	input := scenario.SteeringSample(1, 100)
	whole, half := steered(input), steered(input[:len(input)/2])
	assert.Greater(t, len(half), 30)
	assert.Greater(t, len(whole), len(half)+30)
	assert.Equal(t, tape.Format(half), tape.Format(whole[:len(half)]))

	changed := slices.Clone(input)
	changed[len(input)/2+1]++
	assert.Equal(t, tape.Format(half), tape.Format(steered(changed)[:len(half)]))
	assert.NotEqual(t, tape.Format(whole), tape.Format(steered(changed)))
}
