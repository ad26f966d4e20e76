# The edges of the price-improvement auctions, with figures worked from docs/improvement.md.
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
maker M1 XYZ remote
open XYZ
bulk M1 A 100@2.00 100@2.20; M1 B 100@0.80 100@0.90

# The bottom rises with a Customer's bid to 2.06, and the response at 2.01 trades there.
cube a1 A buy 100@2.20 contra=k1 stop=2.10
order q1 A sell 10@2.01 response
order b1 A buy 1@2.05 customer
at +100ms
> trade A 10@2.06 sell=q1
> trade A 90@2.10 sell=k1

# It falls no lower than where it began.
cube a2 A buy 100@2.20 contra=k2 stop=2.10
order q2 A sell 10@2.01 response
cancel b1
at +100ms
> trade A 10@2.06 sell=q2
> trade A 90@2.10 sell=k2

# Below a match limit a price is only shared. At the top the match and the rest are one trade.
cube a3 A buy 100@2.10 contra=k3 match=2.05
order q3 A sell 10@2.04 response
order q4 A sell 10@2.05 response
order q5 A sell 10@2.10 response
at +100ms
> trade A 10@2.04 sell=q3
> trade A 10@2.05 sell=q4
> trade A 10@2.05 sell=k3
> trade A 10@2.10 sell=q5
> trade A 60@2.10 sell=k3

# A Reserve order answers with its display alone, and is the one response: half goes to the contra
# order, and then the 45 that are left.
cube a4 A buy 100@2.20 contra=k4 stop=2.10
order s1 A sell 50@2.10 display=5
at +100ms
> trade A 95@2.10 sell=k4
> trade A 5@2.10 sell=s1
> rested s1
cancel s1

# 40% of 2 rounds down to nothing, and the contra order still has one.
cube a5 A buy 2@2.20 contra=k5 stop=2.10
order q6 A sell 2@2.10 response
order q7 A sell 2@2.10 response
at +100ms
> trade A 1@2.10 sell=k5
> trade A 1@2.10 sell=q6

# All-or-none, with a Customer at the stop and too little beside it.
cube a6 A buy 500@2.20 contra=k6 stop=2.10 aon
order q8 A sell 499@2.10 response customer
at +100ms
> no trade
> cancelled a6 500 reason=customer-first
> cancelled k6 500 reason=customer-first
> cancelled q8 499 reason=auction-ended

# An IOC would not rest, and leaves the auction running. A mass cancel reaches only the response.
cube a7 A buy 10@2.20 contra=k7 stop=2.10 by=F1
order q9 A sell 10@2.05 response by=F1
order b2 A buy 1@2.15 ioc
> no auction-ended
mass-cancel F1
> cancelled q9 10

# A command under behaviour 1 cannot start an auction, but ends one as any other does.
behaviour 1
cube a8 A buy 10@2.20 contra=k8 stop=2.10
> rejected a8 reason=unknown-command
order q10 A sell 10@2.05 response
> rejected q10 reason=bad-time-in-force
at +100ms
> trade A 10@2.10 buy=a7 sell=k7
behaviour 2

# The derived market is 1.10 to 1.40. A bid of 2.15 in A would make its bid 1.25, and leave no
# penny under the stop.
cube x1 buy 10@1.30 +1:A -1:B contra=y1 stop=1.25
order b3 A buy 1@2.10
> no package
order b4 A buy 1@2.15
> package 10@1.25 buy=x1 sell=y1
cancel b3
cancel b4

# A PNP+ order that is posted anew above the stop ends nothing, nor does a bid that lifts nothing.
order s2 A sell 1@2.10
complex p1 buy 1@1.40 +1:A -1:B pnp+
cube x4 buy 10@1.30 +1:A -1:B contra=y4 stop=1.27
cancel s2
> repriced p1 1@1.35
> no auction-ended
order b5 A buy 1@1.90
> no auction-ended
at +100ms
> package 10@1.27 buy=x4 sell=y4
cancel p1

# A cancel ends a COA with no trade. In the next, the legs go first at their price.
complex x2 buy 110@1.40 +1:A -1:B coa
complex y2 sell 50@1.40 +1:A -1:B response
cancel x2
> no trade
> cancelled x2 110
> cancelled y2 50 reason=auction-ended
complex x3 buy 110@1.40 +1:A -1:B coa
complex y3 sell 50@1.40 +1:A -1:B response
at +500ms
> package-filled x3 100@1.40
> package-filled y3 10@1.40
> package-filled x3 10@1.40
> cancelled y3 40
