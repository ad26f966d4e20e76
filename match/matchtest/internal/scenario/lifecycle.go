package scenario

import (
	ot "github.com/curbmatch/curb/ordertypes"
	"github.com/curbmatch/curb/ordertypes/msg"
)

func (g *generator) lifecycleMoves() []move {
	return []move{
		{SeriesHalts, 5, func() { g.send(msg.HaltSeries(g.now, g.anySeries().id)) }},
		{SeriesHalts, 15, func() { g.send(msg.OpenSeries(g.now, g.anySeries().id)) }},
		{ClassChanges, 3, g.closeClass},
		{ClassChanges, 1, g.relistClass},
	}
}

// closeClass often changes the class's increments too, which it can do only while closed.
func (g *generator) closeClass() {
	c := pick(g.dice, g.classes...)
	if g.percent(90) {
		g.send(msg.CloseClass(g.now, c.Underlying))
	}
	if g.percent(60) {
		halfPenny := ot.Increments{Below: ot.Cent / 2, Break: 3 * ot.Dollar, From: ot.Cent}
		quarter := ot.Increments{Below: 25 * ot.Cent, Break: ot.Dollar, From: 25 * ot.Cent}
		table := pick(g.dice, ot.Increments{}, ot.PennyIncrements(), quarter, quarter, halfPenny, ot.Increments{Below: -1})
		if g.send(msg.SetIncrements(g.now, c.Underlying, table)); c.phase == ot.Closed && table.Valid() {
			c.Increments = table
		}
	}
}

func (g *generator) relistClass() {
	c := pick(g.dice, g.classes...)
	if g.percent(80) {
		for _, s := range append([]*series(nil), c.series...) {
			g.send(msg.Delist(g.now, s.id))
		}
	}
	if g.send(msg.RemoveClass(g.now, c.Underlying)); len(c.series) > 0 {
		return
	}
	g.send(msg.ListClass(g.now, c.Class))
	g.listSeries(c)
	g.listSeries(c)
	if g.has(Quotes) {
		g.appointMakers(c)
	}
}
