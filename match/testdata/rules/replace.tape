# (D) What a replace keeps, and what it loses.
class XYZ alloc=price-time
series A XYZ110618C00025000
series B XYZ110618C00030000
series C XYZ110618C00035000
series D XYZ110618C00040000
open XYZ

# The size is the new open size or, as in FIX, the new total.
order a1 A buy 10@1.00
order a2 A buy 10@1.00
order a3 A sell 4@1.00
replace a1 9@1.00 total
> replaced a1 5@1.00 filled=4
status a1
> status a1 displayed open=5 ahead=0
replace a1 4@1.00 total
> rejected a1 reason=size-too-small
replace a1 9@1.00
> replaced a1 9@1.00 filled=4
status a1
> status a1 displayed open=9 ahead=10

# A new price is a new arrival, even with less size and even if it comes back.
order b1 B buy 10@1.00
order b2 B buy 10@1.00
replace b1 5@0.95
replace b1 5@1.00
order b3 B sell 1@1.00
> trade B 1@1.00 buy=b2

# It can make a market order of a limit order.
order c1 C sell 3@1.50
order c2 C buy 5@1.00
replace c2 5@market
> trade C 3@1.50 buy=c2
> cancelled c2 2 reason=no-liquidity

# An order that is held for its route stays held, and goes on at its new price.
away CBOE D - 5@1.00
order d1 D sell 20@1.10
order d2 D buy 15@1.05 inside
> route r1 CBOE D buy 5@1.00
replace d2 15@1.10
> no trade
> held d2
answer r1 5
> trade D 10@1.10 buy=d2 sell=d1

# An id is free again once its order is done.
order d2 D buy 1@1.00
> accepted d2 1@1.00
