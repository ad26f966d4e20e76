# (D) Self-trade prevention, which the incoming order asks for.
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
series C XYZ110618C00035000
series D XYZ110618C00040000
series E XYZ110618C00045000
series F XYZ110618C00050000
series G XYZ110618C00055000
series H XYZ110618C00060000
maker M1 XYZ remote
open XYZ

# It is off unless asked for, and a resting order's wish does not count.
order a1 A sell 5@1.00 by=Us cancel-both
order a2 A buy 5@1.00 by=Us
> trade A 5@1.00 buy=a2 sell=a1

# Newest: better prices trade, and it stops before anything trades at a price with its own order.
order b1 B sell 2@1.00 by=Them
order b2 B sell 2@1.05 by=Them customer
order b3 B sell 2@1.05 by=Us
order b4 B buy 9@1.05 by=Us cancel-newest
> trade B 2@1.00 sell=b1
> cancelled b4 7 reason=self-trade

# Oldest: its own go, hidden size and all, and the others share the price.
order c1 C sell 9@1.00 by=Us display=3
order c2 C sell 2@1.00 by=Them
order c3 C sell 2@1.10 by=Us
order c4 C buy 5@1.00 by=Us cancel-oldest
> cancelled c1 9 reason=self-trade
> trade C 2@1.00 sell=c2
> bbo C 3@1.00 2@1.10

# Both.
order d1 D sell 2@1.00 by=Us
order d2 D sell 2@1.00 by=Them
order d3 D buy 5@1.00 by=Us cancel-both
> no trade
> cancelled d1 2 reason=self-trade
> cancelled d3 5 reason=self-trade

# A price that it never reaches is not looked at.
order e1 E sell 5@1.00 by=Them
order e2 E sell 5@1.05 by=Us
order e3 E buy 5@1.05 by=Us cancel-both
> trade E 5@1.00 sell=e1
> no cancelled

# A maker's order meets its own quote, from whichever session. Only that side goes.
quote M1 F 5@0.90 5@1.00 session=2
order f1 F buy 1@1.00 by=M1 cancel-oldest
> no trade
> cancelled M1 5 side=sell reason=self-trade
show F
> depth F bids=1@1.00,5@0.90 asks=-

# An all-or-none does not count on its own firm's contracts, and cancels nothing unless it fills.
order g1 G sell 5@1.00 by=Us
order g2 G sell 5@1.00 by=Them
order g3 G buy 10@1.00 by=Us aon ioc cancel-oldest
> no trade
> cancelled g3 10 reason=ioc
order g4 G buy 5@1.00 by=Us aon ioc cancel-oldest
> cancelled g1 5 reason=self-trade
> trade G 5@1.00 sell=g2

# Its own hidden order counts only if it could have traded.
order h1 H sell 10@1.00 by=Us aon
order h2 H buy 9@1.00 by=Us ioc cancel-oldest
> cancelled h2 9 reason=ioc
order h3 H buy 10@1.00 by=Us cancel-newest
> no trade
> cancelled h3 10 reason=self-trade
