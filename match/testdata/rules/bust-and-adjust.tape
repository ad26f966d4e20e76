# 975NY: a bust or an adjustment names a trade, tells both sides and touches no order.
class XYZ
series A XYZ110618C00025000
maker M1 XYZ remote
open XYZ
quote M1 A - 10@2.50
order b1 A buy 4@2.50 customer
> trade A 4@2.50 id=t1
order b2 A buy 3@2.50
> trade A 3@2.50 id=t2
order b3 A buy 1@2.50
> trade A 1@2.50 id=t3

bust t1
> busted t1 A 4@2.50 buy=b1 sell=M1 buy-capacity=customer
> no rested
> no bbo
show A
> depth A bids=- asks=2@2.50
bust t1
> rejected t1 reason=already-busted
adjust t1 2.10
> rejected t1 reason=already-busted
bust t4
> rejected t4 reason=unknown-trade

# An adjusted price is any whole penny, and is no trade that could elect a stop.
order s1 A sell 1@market stop=2.20
adjust t2 2.17
> adjusted t2 A 3@2.17 buy=b2 sell=M1
> no elected
adjust t2 2.175
> rejected t2 reason=off-increment
adjust t2 0
> rejected t2 reason=zero-price

# A catastrophic error is ruled on the next morning. After that day the trade is forgotten.
day 2011-01-04
bust t2
> busted t2 A 3@2.17
day 2011-01-05
bust t3
> rejected t3 reason=unknown-trade
