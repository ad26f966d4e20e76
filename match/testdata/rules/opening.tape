# What takes part in an opening auction, and what happens after it (952NY).
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
series C XYZ110618C00035000
series D XYZ110618C00040000
series E XYZ110618C00045000
maker M1 XYZ remote

# Fills go to market orders, then limit orders by price and time. A Customer has no priority.
quote M1 A 10@1.00 10@1.20
order a1 A buy 2@1.10
order a2 A buy 2@1.10 customer opening-only
order a3 A buy 2@1.15
order a4 A buy 2@market
order a5 A sell 7@1.00

# (D) A Reserve order takes part with its whole size. A stop waits, and the auction's trade elects it.
quote M1 B 10@1.00 10@1.20
order b1 B sell 20@1.10 display=2
order b2 B buy 9@1.10
order b3 B buy 1@market stop=1.10

# With nothing to trade here, what is marketable away routes.
away CBOE C 10@1.00 10@1.10
order c1 C buy 4@market
order c2 C buy 9@1.10

# (D) A tie between two prices takes the lower: the midpoint is 1.075.
quote M1 D 10@1.00 10@1.15
order d1 D buy 5@1.10
order d2 D sell 5@1.05

# The offer at 3.00 is beyond 125% of the best quote offer. The sweep takes it, by time.
quote M1 E 1@1.00 1@1.20
order e1 E sell 3@3.00
order e2 E sell 3@3.00 customer
order e3 E buy 5@market

open XYZ
> trade A 2@1.10 buy=a4 step=auction
> trade A 2@1.10 buy=a3 step=auction
> trade A 2@1.10 buy=a1 step=auction
> trade A 1@1.10 buy=a2 step=auction
> cancelled a2 1 reason=opening-only
> trade B 9@1.10 buy=b2 sell=b1 step=auction
> trade B 1@1.10 buy=b3 sell=b1
> route r1 CBOE C buy 4@1.10 order=c1
> route r2 CBOE C buy 6@1.10 order=c2
> trade D 5@1.05 buy=d1 sell=d2 step=auction
> trade E 1@1.20 buy=e3 sell=M1 step=auction
> trade E 3@3.00 buy=e3 sell=e1 step=time
> trade E 1@3.00 buy=e3 sell=e2 step=time
> bbo A 10@1.00 10@1.20
> bbo B 10@1.00 1@1.10
> bbo C 3@1.10 -
> bbo D 10@1.00 10@1.15
> bbo E 1@1.00 2@3.00
