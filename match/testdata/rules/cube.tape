# 971.1NY: the range, the forms of guarantee, and who counts as a response.
class XYZ
series A XYZ110618C00025000
maker M1 XYZ remote
maker M2 XYZ remote
open XYZ
quote M1 A 100@2.00 100@2.10

# The announcement shows the top of the range, and not the stop. A response shows nowhere.
cube a1 A buy 100@2.50 contra=k1 stop=2.08 surrender=15 customer
> accepted a1 100@2.50
> held a1
> accepted k1 100@2.08
> held k1
> auction-started a1 A buy 100@2.10 kind=cube ends=+100ms
order q1 A sell 100@2.08 response
> held q1 100@2.08
> no bbo
order q2 A sell 100@2.08 response
show A
> depth A bids=100@2.00 asks=100@2.10
# The contra surrendered to 15; 85 are shared evenly, and the earlier has the odd one.
at +100ms
> auction-ended a1 A buy 100@2.10
> trade A 15@2.08 sell=k1 step=contra
> trade A 43@2.08 sell=q1
> trade A 42@2.08 sell=q2
> cancelled k1 85 reason=auction-ended
> cancelled q1 57 reason=auction-ended
> cancelled q2 58 reason=auction-ended

# A sell. Its stop is beyond the range, so it moves to our offer, as does the response.
cube a2 A sell 10@2.00 contra=k2 stop=2.30
> accepted a2 10@2.00
> accepted k2 10@2.10
order q3 A buy 3@2.40 response
at +100ms
> trade A 7@2.10 buy=k2 sell=a2 step=contra
> trade A 3@2.10 buy=q3 sell=a2 step=pro-rata

# 40% of 2 rounds down to nothing, so the contra has its one contract.
cube a3 A buy 2@2.10 contra=k3 stop=2.05
order q4 A sell 2@2.05 response
order q5 A sell 2@2.05 response
at +100ms
> trade A 1@2.05 sell=k3
> trade A 1@2.05 sell=q4

# The book counts by what it displays: the Reserve's 10 and not its 40, and no all-or-none.
cube a4 A buy 100@2.10 contra=k4 stop=2.07
order r1 A sell 50@2.05 display=10 customer
order h1 A sell 5@2.05 aon
quote M2 A - 20@2.05
at +100ms
> trade A 10@2.05 sell=r1 step=customer
> trade A 20@2.05 sell=M2 step=pro-rata
> trade A 70@2.07 sell=k4 step=contra
> rested r1 40@2.05
cancel r1
cancel h1

# With a match limit the contra matches nothing at 2.03. It matches 10 at 2.05, and has
# those 10 and then 30 more at the top, in two trades.
cube a5 A buy 100@2.09 contra=k5 match=2.05
order q6 A sell 20@2.03 response
order q7 A sell 10@2.05 response
order q8 A sell 30@2.09 response
at +100ms
> trade A 20@2.03 sell=q6
> trade A 10@2.05 sell=q7
> trade A 10@2.05 sell=k5
> trade A 30@2.09 sell=k5
> trade A 30@2.09 sell=q8

# At the top the match and all that is left are one trade.
cube a6 A buy 100@2.09 contra=k6 match
order q9 A sell 10@2.09 response
at +100ms
> trade A 10@2.09 sell=q9
> trade A 90@2.09 sell=k6

# All-or-none: better prices take all of it.
cube a7 A buy 500@2.10 contra=k7 stop=2.08 aon
> auction-started a7 A buy 500@2.10 kind=aon-cube
order q10 A sell 400@2.06 response
order q11 A sell 400@2.07 response
at +100ms
> trade A 400@2.06 sell=q10
> trade A 100@2.07 sell=q11
> cancelled k7 500 reason=auction-ended
> cancelled q11 300

# A Customer at the stop shuts the contra out. There is enough, so the responses fill it.
cube a8 A buy 500@2.10 contra=k8 stop=2.08 aon
order q12 A sell 499@2.08 response
order q13 A sell 1@2.08 response customer
at +100ms
> trade A 1@2.08 sell=q13 step=customer
> trade A 499@2.08 sell=q12

# With too little, both are cancelled.
cube a9 A buy 500@2.10 contra=k9 stop=2.08 aon
order q14 A sell 1@2.08 response customer
at +100ms
> no trade
> cancelled a9 500 reason=customer-first
> cancelled k9 500 reason=customer-first
> cancelled q14 1 reason=auction-ended

# Two at once. A response answers the one that it names, or else the earlier.
cube a10 A buy 10@2.10 contra=k10 stop=2.08
at +50ms
cube a11 A buy 10@2.10 contra=k11 stop=2.08
order q15 A sell 10@2.06 response auction=a11
order q16 A sell 10@2.07 response
order q17 A sell 10@2.05 response
cancel q17
> cancelled q17 10 reason=requested
at +50ms
> trade A 10@2.07 buy=a10 sell=q16
at +50ms
> trade A 10@2.06 buy=a11 sell=q15

# A mass cancel reaches the response and passes over the pair.
cube a12 A buy 10@2.10 contra=k12 stop=2.08
order q18 A sell 10@2.06 response
mass-cancel default
> cancelled q18 10 reason=mass-cancel
> mass-cancelled default 1
at +100ms
> trade A 10@2.08 buy=a12 sell=k12
