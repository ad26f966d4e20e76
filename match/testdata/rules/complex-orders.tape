# Complex orders (963.1NY). +1:A -1:B is 0.80 bid, 1.20 offered.
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
series C XYZ110618C00035000
series D XYZ110618C00040000
maker S1 XYZ specialist
maker M1 XYZ remote
open XYZ
bulk M1 A 50@2.00 50@2.20; M1 B 50@1.00 50@1.20

# The derived size is whole packages. A mirror image has the opposite prices.
derived +1:A -3:B
> derived 16@-1.60 16@-0.80
derived -1:A +1:B
> derived 50@-1.20 50@-0.80
# (D) An empty side in any leg leaves no derived price.
derived +1:A -1:C
> derived - -

# The complex book ranks by price, then Customer, then time.
complex a1 buy 2@1.00 +1:A -1:B
complex a2 buy 2@1.00 -1:B +1:A customer
complex a3 sell 2@-1.01 -1:A +1:B
show +1:A -1:B
> complex-depth bids=2@1.01,4@1.00 asks=-
complex a4 sell 3@1.00 +1:A -1:B
> package 2@-1.01 buy=a4 sell=a3
> package 1@1.00 buy=a2 sell=a4
> package-filled a3 2@-1.01 side=sell
> package-filled a4 2@1.01 side=sell
> package-filled a2 1@1.00
> package-filled a4 1@1.00
# (D) Each leg prints as near the middle of its market as the net price allows.
complex a5 sell 1@market +1:A -1:B
> trade A 1@2.10 buy=a2 sell=a5 step=complex
> trade B 1@1.10 buy=a5 sell=a2 step=complex
cancel a1

# A common factor names the same strategy. Each side is told in its own terms.
complex b1 buy 2@2.00 +2:A -2:B
complex b2 sell 3@1.00 +1:A -1:B
> package 3/2@2.00 buy=b1 sell=b2
> package-filled b1 3/2@2.00 open=1/2
> package-filled b2 3@1.00
show b1
> posted b1 1/2@2.00
cancel b1
> cancelled b1 1/2

# Legging is in ratio, a round at a time, with Customer priority and no entitlement.
quote S1 C - 10@1.00
order c1 C sell 2@1.00 customer
order c2 C sell 30@1.05
order c3 D buy 40@0.50
complex c4 buy 8@1.00 +2:C -3:D
> trade C 2@1.00 sell=c1 step=customer
> trade C 10@1.00 sell=S1 step=pro-rata
> trade D 18@0.50 buy=c3
> trade C 4@1.05 sell=c2
> trade D 6@0.50 buy=c3
> package-filled c4 6@0.50
> package-filled c4 2@0.60
# It is all legs or none: D has 16 left, which makes five packages.
complex c5 buy 6@market +2:C -3:D
> trade C 10@1.05
> trade D 15@0.50
> cancelled c5 1 reason=no-liquidity

# A resting order legs in when the legs reach it, here for even money.
complex d1 buy 4@0 +1:A -2:B
> no trade
quote M1 B 50@1.10 50@1.20
> trade A 4@2.20 buy=d1 sell=M1
> trade B 8@1.10 buy=M1 sell=d1
> package-filled d1 4@0.00
bulk M1 A 50@2.00 50@2.20; M1 B 50@1.00 50@1.20

# No leg trades through an away price, and nothing routes.
away CBOE A - 10@2.15
complex e1 buy 1@1.20 +1:A -1:B
> no trade
> no route
# At one price the legs go before the complex book.
complex e2 sell 1@0.80 +1:A -1:B ioc
> package 1@1.20 buy=e1 sell=e2
away CBOE A - -
away CBOE B - 10@1.15
complex e3 sell 1@1.20 +1:A -1:B
complex e4 buy 1@1.20 +1:A -1:B
> no package
> package-filled e4 1@1.20
away CBOE B - -

# A replace can trade.
complex f1 buy 1@0.90 +1:A -1:B
replace e3 1@0.90
> package 1@0.90 buy=f1 sell=e3

# With Customers at the BBO in every leg, a trade must be a penny inside the derived price.
order g1 A buy 1@2.05 customer
order g2 B sell 1@1.15 customer
away CBOE A 10@2.10 -
complex g3 buy 1@0.90 +1:A -1:B
complex g4 sell 1@0.90 +1:A -1:B ioc
> no package
> no trade
replace g3 1@0.91
complex g5 sell 1@0.90 +1:A -1:B ioc
> package 1@0.91 buy=g3 sell=g5
mass-cancel default
away CBOE A - -

# Nothing trades in a halt. The reopening trades what crossed, at the earlier price.
halt XYZ
complex h1 buy 1@1.05 +1:A -1:B
complex h2 sell 1@0.95 +1:A -1:B
> no package
open XYZ
> package 1@1.05 buy=h1 sell=h2

# A package counts once towards risk, and completes before the pull (928NY).
at 10:00
threshold M1 5
complex i1 buy 1@1.20 +1:A -1:B
complex i2 buy 1@1.20 +1:A -1:B
complex i3 buy 1@1.20 +1:A -1:B
complex i4 buy 1@1.20 +1:A -1:B
> no pulled
complex i5 buy 1@1.20 +1:A -1:B
> trade A 1@2.20 sell=M1
> trade B 1@1.00 buy=M1
> pulled M1 XYZ reason=risk
complex i6 buy 1@1.20 +1:A -1:B
> no trade
close
status i6
> status i6 -
