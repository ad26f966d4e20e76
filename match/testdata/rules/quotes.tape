# Quotes, and the BBO that they make (925.1NY, 928NY, 970NY).
class XYZ alloc=price-time
class ABC
series A XYZ110618C00025000
series B XYZ110618C00030000
series C XYZ110618C00035000
series D XYZ110618C00040000
series Q ABC110618C00025000
maker M1 XYZ remote
maker M2 XYZ remote
open XYZ
open ABC

# A maker quotes only where it is appointed, and sends orders anywhere.
quote M1 Q 1@1.00 1@1.10
> rejected M1 reason=not-appointed
order q1 Q buy 1@1.00 by=M1
> bbo Q 1@1.00 -

# Nobody quotes for an absent maker: the BBO is the orders', and then empty.
order a1 A buy 3@0.90
quote M1 A 10@1.00 10@1.10
> bbo A 10@1.00 10@1.10
quote M1 A - -
> bbo A 3@0.90 -
cancel a1
> bbo A - -

# (D) A side keeps its time with the same price and no more size: the bid does, the offer not.
bulk M1 B 10@1.00 10@1.10; M2 B 10@1.00 10@1.10
quote M1 B 9@1.00 11@1.10
order b1 B sell 1@1.00
> trade B 1@1.00 buy=M1
order b2 B buy 1@1.10
> trade B 1@1.10 sell=M2
# More than it has open is more, even if it is what it last sent.
quote M1 B 9@1.00 11@1.10
order b3 B sell 1@1.00
> trade B 1@1.00 buy=M2

# (D) Both sides are replaced at once, so a new bid never meets the old offer.
quote M1 C 10@1.00 10@1.10
quote M1 C 10@1.10 10@1.20
> no trade
> bbo C 10@1.10 10@1.20
quote M1 C 10@1.20 10@1.20
> rejected M1 reason=crossed-quote
> no bbo

# (D) A marketable side trades here, never routes, and does not lock another exchange.
order d1 D sell 4@1.10
away CBOE D - 10@1.10
quote M1 D 10@1.10 10@1.20
> trade D 4@1.10 buy=M1 sell=d1 incoming=buy
> no route
> cancelled M1 6 reason=locks-away
> bbo D - 10@1.20
