package match

import "github.com/curbmatch/curb/ordertypes/msg"

func (e *Engine) floorTrade(*msg.Command) msg.Reason { return msg.ReasonUnknownCommand }
