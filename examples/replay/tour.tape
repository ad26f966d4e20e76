# A short session. Lines that start with ">" are the engine's events.
# List two calls on XYZ and appoint a Specialist and a Remote Market Maker.
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
maker S1 XYZ specialist
maker M1 XYZ remote

# The class opens by auction, at the midpoint of the quotes (952NY).
quote S1 A 100@2.00 100@2.10
order early A buy 5@market customer
order late A sell 5@2.00
open XYZ
> trade A 5@2.05 buy=early sell=late step=auction

# The Customer is filled first, though last in time. The Specialist Pool takes 40%
# of the other 100, and the last 60 go pro rata to the sizes left, 60 and 140 (964NY).
quote M1 A 140@2.00 140@2.10
order c1 A sell 10@2.10 customer
order b1 A buy 110@2.10
> trade A 10@2.10 sell=c1 step=customer
> trade A 40@2.10 sell=S1 step=pool
> trade A 18@2.10 sell=S1 step=pro-rata
> trade A 42@2.10 sell=M1 step=pro-rata

# Another exchange has a better offer, so an order routes there. It fills 3; the
# other 2 come back and, as the order is small, go to the Specialist alone.
away CBOE A - 5@2.05
order b2 A buy 5@2.10
> route r1 CBOE A buy 5@2.05
answer r1 3
> trade A 2@2.10 sell=S1 step=small-order

# A call spread trades with both legs' books at once (963.1NY).
quote M1 B 50@0.80 50@0.90
complex x1 buy 10@1.30 +1:A -1:B
> package-filled x1 10@1.30

# Bad input is refused with its reason, and changes nothing.
order b3 A buy 1@2.12
> rejected b3 reason=off-increment
show A
> depth A bids=240@2.00 asks=128@2.10

# To play your own: go run ./examples/replay FILE. See docs/tapes.md.
