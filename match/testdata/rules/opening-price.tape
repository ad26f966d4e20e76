# The opening price, step by step, and the indicative price that foretells it (952NY).
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
series C XYZ110618C00035000
series D XYZ110618C00040000
series E XYZ110618C00045000
series F XYZ110618C00050000
series G XYZ110618C00055000
maker M1 XYZ remote

# The most contracts come before the midpoint, 1.20: 10 trade at 1.30, and 4 lower down.
quote M1 A 1@1.00 1@1.40
order a1 A buy 10@1.30
order a2 A sell 4@1.10
order a3 A sell 6@1.30
indicative A
> indicative A 10@1.30 by=volume

# The reference is the away midpoint, 1.30. Without two away sides it is our quotes', 1.20.
quote M1 B 1@1.00 1@1.40
order b1 B buy 5@1.35
order b2 B sell 5@1.05
away CBOE B 10@1.20 10@1.40
indicative B
> indicative B 5@1.30 by=reference
away CBOE B - 10@1.40
indicative B
> indicative B 5@1.20 by=reference

# (D) With no reference, it is the middle of the prices at which most trade.
order c1 C buy 5@1.50
order c2 C sell 5@1.10
indicative C
> indicative C 5@1.30 by=middle

# A better limit left unfilled moves the price to that limit, downwards as well.
quote M1 D 1@1.00 1@1.40
order d1 D sell 8@1.10
order d2 D buy 5@1.35
indicative D
> indicative D 5@1.10 imbalance=3 side=sell by=limit

# But not below 75% of the best quote bid.
quote M1 E 10@2.00 10@2.20
order e1 E sell 30@1.00 opening-only
indicative E
> indicative E 10@1.50 imbalance=20 side=sell by=band

# (D) The band widens to hold the away market, whose midpoint is 3.20.
quote M1 G 1@1.00 1@1.20
away CBOE G 10@3.00 10@3.40
order g1 G buy 6@3.30
order g2 G sell 5@3.10

# (D) Market orders alone, with nothing to price them, do not trade.
order f1 F buy 5@market
order f2 F sell 5@market

open XYZ
> trade A 4@1.30 buy=a1 sell=a2 step=auction
> trade A 6@1.30 buy=a1 sell=a3 step=auction
> trade B 5@1.20 step=auction
> trade C 5@1.30 step=auction
> trade D 5@1.10 step=auction
> trade E 10@1.50 buy=M1 sell=e1 step=auction
> trade G 5@3.20 buy=g1 sell=g2 step=auction
> trade G 1@3.20 buy=g1 sell=M1 step=auction
> cancelled e1 20 reason=opening-only
> cancelled f1 5 reason=no-liquidity
> cancelled f2 5 reason=no-liquidity
