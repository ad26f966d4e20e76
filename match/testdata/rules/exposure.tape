# 935NY: a firm exposes an agency order before trading with it as principal. (U) For 3 seconds.
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
series C XYZ110618C00035000
series D XYZ110618C00040000
series E XYZ110618C00045000
open XYZ

at 10:00
order a1 A buy 10@1.00 by=Us customer agency
order a2 A sell 1@1.00 by=Us principal at=10:00:02.999999999
> rejected a2 reason=not-exposed
# Another firm need not wait, nor a principal order that does not meet it.
order a3 A sell 1@1.00 by=Them principal
> trade A 1@1.00 buy=a1 sell=a3
order a4 A sell 1@1.05 by=Us principal
> rested a4 1@1.05
replace a4 1@1.00
> rejected a4 reason=not-exposed
at 10:00:03
replace a4 1@1.00
> trade A 1@1.00 buy=a1 sell=a4

# A smaller size keeps its exposure. A new place in the book starts it again.
replace a1 5@1.00
order a5 A sell 1@1.00 by=Us principal
> trade A 1@1.00 buy=a1
replace a1 4@1.05
order a6 A sell 1@1.05 by=Us principal
> rejected a6 reason=not-exposed

# Only a fill counts: here an earlier Customer takes it all.
order b1 B buy 5@1.00 by=Them customer
order b2 B buy 5@1.00 by=Us customer agency
order b3 B sell 6@1.00 by=Us principal
> rejected b3 reason=not-exposed
> no trade
order b4 B sell 5@1.00 by=Us principal
> trade B 5@1.00 buy=b1

# A Reserve order's refresh does not start it again.
order c1 C buy 10@1.00 by=Us customer agency display=2
at +3s
order c2 C sell 2@1.00 by=Them
order c3 C sell 2@1.00 by=Us principal
> trade C 2@1.00 buy=c1 sell=c3

# An agency order may take its firm's resting principal order.
order d1 D sell 5@1.00 by=Us principal
order d2 D buy 5@1.00 by=Us customer agency
> trade D 5@1.00 buy=d2 sell=d1

# A principal stop that is elected too soon is cancelled.
order e1 E sell 5@1.00 by=Us principal stop=1.00
order e2 E buy 5@1.00 by=Us customer agency
print E 1.00
> no trade
> cancelled e1 5 reason=not-exposed
