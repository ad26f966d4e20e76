# The NBBO, an order's place, and what-if with the figures behind each share.
class XYZ
series A XYZ110618C00025000
maker S1 XYZ specialist
maker M1 XYZ remote
open XYZ
bulk S1 A 100@2.00 100@2.10; M1 A 140@2.00 140@2.10
order c1 A sell 10@2.10 customer

# A Customer that came later is still ahead of a broker-dealer.
order s1 A buy 5@2.00
order c2 A buy 7@2.00 customer
status s1
> status s1 displayed open=5 ahead=240 customers-ahead=7

# Sizes at the best price add up over all exchanges.
away CBOE A 20@2.05 20@2.10
away ISE A 30@2.05 30@2.15
nbbo A
> nbbo A 50@2.05 270@2.10

what-if b1 A buy 110@2.10
> would-trade 10@2.10 with=c1 step=customer
> would-trade 40@2.10 with=S1 step=pool pot=40
> would-trade 18@2.10 with=S1 step=pro-rata pot=60 claim=60 claims=200
> would-trade 42@2.10 with=M1 step=pro-rata pot=60 claim=140 claims=200
> would-leave 0
what-if b2 A sell 60@2.05
> would-route ISE 30@2.05
> would-route CBOE 20@2.05
> would-leave 10
what-if b3 A buy 1@2.12
> refused reason=off-increment
show A
> depth A bids=252@2.00 asks=250@2.10

# (D) Size that was routed to is out of the NBBO until that exchange quotes again.
order b4 A sell 40@2.05
nbbo A
> nbbo A 10@2.05 270@2.10
status b4
> status b4 away open=40 away=40
away ISE A 30@2.05 30@2.15
nbbo A
> nbbo A 40@2.05 270@2.10
