# What becomes of routed contracts (964NY, 990NY to 993NY).
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
series C XYZ110618C00035000
series D XYZ110618C00040000
series E XYZ110618C00045000
series F XYZ110618C00050000
series G XYZ110618C00055000
series H XYZ110618C00060000
series I XYZ110618C00065000
series J XYZ110618C00070000
open XYZ

# Fills come in parts, at the route's price or better. The last answer returns the rest.
away CBOE A - 10@2.10
order a1 A buy 10@2.10
> route r1 CBOE A buy 10@2.10 order=a1
> no rested
answer r1 3 more
> route-filled r1 CBOE A buy 3@2.10 open=7 filled=3
> no route-returned
answer r1 2@2.07 more
> route-filled r1 CBOE A buy 2@2.07 open=5 filled=5
answer r1 1
> route-filled r1 CBOE A buy 1@2.10 open=4
> route-returned r1 CBOE A buy 4@2.10 reason=declined
> rested a1 4@2.10

# Declined contracts arrive afresh: they trade with what came meanwhile, or route to a new quote.
away CBOE B - 10@2.10
order b1 B buy 10@2.15
order b2 B sell 4@2.10
> no trade
away ISE B - 5@2.15
answer r2 0
> no route-filled
> trade B 4@2.10 buy=b1 sell=b2
> route r3 ISE B buy 5@2.15
> rested b1 1@2.15
answer r3 5

# A route times out after three seconds. A late fill comes out of what is here.
at 10:00
away CBOE C - 10@2.10
order c1 C buy 10@2.10
at 10:00:02.999
> no route-returned
at 10:00:05
> route-returned r4 CBOE C buy 10@2.10 reason=timed-out at=10:00:03
> rested c1 10@2.10 at=10:00:03
order c2 C buy 10@2.10 customer
answer r4 4
> route-filled r4 CBOE C buy 4@2.10 overfill=0 open=6
> no route-returned
> bbo C 16@2.10 -

# A late fill of contracts that have traded here since is an overfill.
away CBOE D - 10@2.10
order d1 D buy 10@2.10
at +3s
order d2 D sell 7@2.10
> trade D 7@2.10 buy=d1
answer r5 10
> route-filled r5 CBOE D buy 10@2.10 overfill=7 open=0 filled=17
> bbo D - -

# So is one of an order that was cancelled since. Until then its id stays in use.
away CBOE E - 10@2.10
order e1 E buy 10@2.10
at +3s
cancel e1
> cancelled e1 10
> no route-recalled
order e1 E buy 1@1.00
> rejected e1 reason=duplicate-order
answer r6 2
> route-filled r6 CBOE E buy 2@2.10 overfill=2
order e1 E buy 1@1.00
> no rejected

# A cancel takes what is here, recalls the route, and takes what comes back. Fills stand.
away CBOE F - 10@2.10
order f1 F buy 15@2.10
cancel f1
> cancelled f1 5 reason=requested open=10
> route-recalled r7 CBOE F buy 10@2.10
cancel f1
> rejected f1 reason=cancel-pending
replace f1 20@2.10
> rejected f1 reason=cancel-pending
answer r7 4
> route-filled r7 CBOE F buy 4@2.10
> cancelled f1 6 reason=requested open=0
> no rested

# A replace leaves routed contracts alone. They come back at the new price.
away CBOE G - 10@2.10
order g1 G buy 15@2.10
replace g1 9@2.10
> rejected g1 reason=size-too-small
replace g1 12@2.10
> replaced g1 2@2.10 open=12
> no rested
> no route-recalled
replace g1 10@2.00
> bbo G - -
status g1
> status g1 away open=10 away=10
answer r8 3
> rested g1 7@2.00

# The best price goes first. At one price: our book, then the largest, then by name.
away PHLX H 5@2.00 -
away ISE H 8@2.00 -
away CBOE H 5@2.00 -
away BOX H 9@1.95 -
order h1 H buy 2@2.00
nbbo H
> nbbo H 20@2.00 -
order h2 H sell 24@market
> trade H 2@2.00 buy=h1 sell=h2
> route r9 ISE H sell 8@2.00
> route r10 CBOE H sell 5@2.00
> route r11 PHLX H sell 5@2.00
> route r12 BOX H sell 4@1.95
nbbo H
> nbbo H 5@1.95 -
# What comes back to a market order goes on to the next price, and the rest is cancelled.
answer r9 0
> route r13 BOX H sell 5@1.95
> cancelled h2 3 reason=no-liquidity

# What comes back joins the part that rested, and both go to the back of the queue.
away CBOE I - 10@2.10
order i1 I buy 15@2.10 customer
order i2 I buy 5@2.10 customer
answer r14 9
> rested i1 6@2.10
order i3 I sell 6@2.10
> trade I 5@2.10 buy=i2
> trade I 1@2.10 buy=i1

# An away quote that moves through a resting order leaves it there. A quote never routes.
order j1 J buy 5@2.10
away CBOE J - 10@2.05
> no route
> no cancelled
maker M1 XYZ remote
quote M1 J 7@2.05 7@2.50
> no route
> cancelled M1 7 side=buy reason=locks-away
show J
> depth J bids=5@2.10 asks=7@2.50
