# 971.2NY and 980NY(e), in a derived market of 1.10 to 1.30.
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
maker M1 XYZ remote
open XYZ
bulk M1 A 100@2.00 100@2.10; M1 B 100@0.80 100@0.90

# The range is a penny inside the legs. A resting order is a response, and so is a mirror image.
cube a1 buy 100@1.50 +1:A -1:B contra=k1 stop=1.25 customer
> auction-started a1 - buy 100@1.29
complex y1 buy 10@-1.00 -1:A +1:B response
complex r1 sell 20@1.25 +1:A -1:B
at +100ms
> package 10@-1.11 buy=y1 sell=a1 step=pro-rata
> package 70@1.25 buy=a1 sell=k1 step=contra
> package 20@1.25 buy=a1 sell=r1 step=pro-rata

# It never legs: an offer in a leg that would bring the derived offer to its stop ends it first.
cube a2 buy 10@1.30 +1:A -1:B contra=k2 stop=1.25
order s1 A sell 5@2.05
> accepted s1
> package 10@1.25 buy=a2 sell=k2
> rested s1
cancel s1

# So does a complex bid above the stop, but not one at it.
cube a3 buy 10@1.30 +1:A -1:B contra=k3 stop=1.20
complex r2 buy 1@1.20 +1:A -1:B
> no auction-ended
complex r3 buy 1@1.21 +1:A -1:B
> package 10@1.20 buy=a3 sell=k3
> rested r3
mass-cancel default

# A common factor: the announcement is in the terms that were entered.
cube a4 sell 5@2.00 +2:A -2:B contra=k4 match
> auction-started a4 - sell 5@2.22
at +100ms
> package 5@2.22 buy=k4 sell=a4

# A COA waits although it could trade. At 1.30 the legs go before even a Customer.
complex x1 buy 130@1.30 +1:A -1:B coa
> held x1
> auction-started x1 - buy 130@1.30 kind=coa ends=+500ms
> no trade
complex y2 sell 10@1.29 +1:A -1:B response
complex y3 sell 5@1.30 +1:A -1:B response customer
complex y4 sell 5@1.31 +1:A -1:B response
# A second order does not wait.
complex x2 buy 1@1.15 +1:A -1:B coa
> rested x2 1@1.15
> no auction-started
at +500ms
> package 10@1.29 buy=x1 sell=y2
> package 5@1.30 buy=x1 sell=y3 step=customer
> package-filled y2 10@1.29
> package-filled x1 10@1.29
> package-filled x1 100@1.30
> package-filled y3 5@1.30
> package-filled x1 5@1.30
> cancelled y4 5 reason=auction-ended
> rested x1 15@1.30
mass-cancel default
bulk M1 A 100@2.00 100@2.10; M1 B 100@0.80 100@0.90

# Its order can be cancelled, which ends it, but not replaced.
complex x3 buy 10@1.25 +1:A -1:B coa
complex y5 sell 10@1.20 +1:A -1:B response
replace x3 10@1.26
> rejected x3 reason=in-auction
cancel x3
> cancelled x3 10 reason=requested
> auction-ended x3
> cancelled y5 10 reason=auction-ended
> no package

# A halt in one leg ends it, and what is left of an IOC is cancelled.
complex x4 buy 10@1.25 +1:A -1:B coa ioc
complex y6 sell 4@1.20 +1:A -1:B response
halt B
> package 4@1.20 buy=x4 sell=y6
> cancelled x4 6 reason=ioc
> halted B
complex x5 buy 10@1.25 +1:A -1:B coa
> rested x5
> no auction-started
