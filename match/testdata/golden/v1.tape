# The session behind v1.snapshot, v1.journal and v1.events.jsonl. Its first half
# leaves every kind of state in the engine, and its second half depends on each.
# These files are frozen: add others for a later version.

day 2011-01-18
class XYZ
class ABC tick=penny alloc=price-time
class HLT alloc=pro-rata
class PRE alloc=amex-greater-of max-makers=1
series Queues XYZ110618C00025000
series Hidden XYZ110618C00030000
series Routed XYZ110618C00035000
series Late XYZ110618C00040000
series Long XYZ110618P00045000
series Short XYZ110618P00040000
series Quiet XYZ110618C00050000 days=30
series Aging XYZ110618C00055000 days=10
series Expiring XYZ110118C00025000
series Adjusted XYZ1110618C00025000 class=XYZ multiplier=150 sole
series Risky ABC110618C00010000
series Halted HLT110618C00010000
series Early PRE110618C00010000
maker Spec XYZ specialist
maker Espec XYZ e-specialist
maker Remote XYZ remote
maker Near ABC remote
maker Pulled ABC remote
maker Dropped ABC remote
maker Only PRE floor
open XYZ
open ABC
open HLT

# A route that has timed out, and can still be answered.
away ISE Late - 4@1.00
order late Late buy 4@1.00
> route r1 ISE Late buy 4@1.00
at 09:30
> route-returned r1 ISE Late buy 4@1.00 reason=timed-out

# The rotation has passed the Specialist. The Customers' ids are not in time order.
quote Spec Queues 20@2.00 20@2.10 tag=7
quote Espec Queues 20@2.00 20@2.10 session=3
order small1 Queues sell 3@2.00
> trade Queues 3@2.00 buy=Spec step=small-order id=t1
bust t1
order o902 Queues sell 5@2.10 customer
order o901 Queues sell 5@2.10 customer tag=11

# Working Orders, a Reserve order part-way through its display, and a stop.
order reserve Hidden sell 12@1.10 display=5
order nibble Hidden buy 2@1.10
> trade Hidden 2@1.10 sell=reserve id=t2
order whole Hidden sell 6@1.10 aon
stock XYZ 25.10
order contingent Hidden sell 4@1.20 stock>=25.00
order dormant Hidden sell 4@1.05 stock<=24.00
order stop Hidden buy 1@market stop=1.20
order far Hidden sell 1@1.50

# Routes in flight: one partly filled, one recalled and one holding its order back.
away CBOE Routed - 10@2.10 now
order partial Routed buy 15@2.10 customer
> route r2 CBOE Routed buy 10@2.10
answer r2 2 more
away PHLX Routed - 3@2.20
order recalled Routed buy 3@2.20
> route r3 PHLX Routed buy 3@2.20
cancel recalled
away BOX Routed - 2@2.30
order inside Routed buy 6@2.30 inside
> route r4 BOX Routed buy 2@2.30
away BATS Adjusted - 9@0.50
order tracker Adjusted sell 5@0.50 tracking

# The derived market is 1.90 to 2.20. The second order is the first's mirror, doubled.
quote Remote Long 10@3.00 10@3.20
quote Remote Short 10@1.00 10@1.10
complex spread buy 4@2.00 +1:Long -1:Short
complex mirror sell 2@-4.00 -2:Long +2:Short
complex plus buy 5@2.50 +1:Long -1:Short pnp+
> rested plus 5@2.15

# One maker is pulled, one is a trade short of it, and one has lost a session.
threshold Pulled 5
threshold Near 5 ABC
quote Pulled Risky - 100@1.01
quote Near Risky - 100@1.02
order k1 Risky buy 1@1.02
order k2 Risky buy 1@1.02
order k3 Risky buy 1@1.02
order k4 Risky buy 1@1.02
order k5 Risky buy 1@1.02
> pulled Pulled ABC reason=risk
order k6 Risky buy 1@1.02
order k7 Risky buy 1@1.02
order k8 Risky buy 1@1.02
order k9 Risky buy 1@1.02
> trade Risky 1@1.02 sell=Near id=t11
disconnect Dropped session=2
order client Risky buy 5@0.90 agency by=Broker

# A withheld quote, orders for tomorrow, a halt and a class that has yet to open.
quote Remote Quiet 10@0.10 10@0.20
> no bbo
order gtc Queues buy 2@1.50 gtc
order expiring Expiring buy 2@0.05 gtc
halt HLT
order hb Halted buy 10@1.00
order hs Halted sell 6@1.00
order opening Early buy 8@0.70 opening-only
order atmarket Early sell 3@market

# SNAPSHOT

order small2 Queues sell 3@2.00
> trade Queues 3@2.00 buy=Espec buy-session=3 step=small-order id=t12
order seven Queues buy 7@2.10
> trade Queues 5@2.10 sell=o902 step=customer
> trade Queues 2@2.10 sell=o901 sell-tag=11 step=customer
bust t1
> rejected t1 reason=already-busted
adjust t2 1.05
> adjusted t2 Hidden 2@1.05 buy=nibble sell=reserve

order sweep Hidden buy 20@1.20
> trade Hidden 3@1.10 sell=reserve step=pro-rata
> trade Hidden 7@1.10 sell=reserve sell-filled=12 step=working
> trade Hidden 6@1.10 sell=whole step=working
> trade Hidden 4@1.20 sell=contingent step=working
> elected stop
> trade Hidden 1@1.50 buy=stop sell=far
order bid Hidden buy 4@1.05
> no trade
stock XYZ 23.90
> trade Hidden 4@1.05 buy=bid sell=dormant

answer r1 3
> route-filled r1 ISE Late buy 3@1.00 open=1
answer r3 1
> route-filled r3 PHLX Routed buy 1@2.20
> cancelled recalled 2 reason=requested
answer r4 2
> rested inside 4@2.30
order tracked Adjusted buy 4@0.50
> trade Adjusted 4@0.50 sell=tracker step=tracking
> cancelled tracker 1 reason=tracking
order onward Adjusted buy 1@0.50
> route r5 BATS Adjusted buy 1@0.50
answer r5 1

complex contra sell 11@2.00 +1:Long -1:Short
> package-filled plus 5@2.15
> package-filled spread 4@2.00
> package-filled mirror 1@-4.00 open=1
> package-filled contra 5@2.15
> package-filled contra 4@2.00
> package-filled contra 2@2.00

order k10 Risky buy 1@1.02
> pulled Near ABC reason=risk
quote Pulled Risky - 100@1.01
> rejected Pulled reason=blocked
quote Dropped Risky - 10@1.05 session=2
> rejected Dropped reason=blocked
quote Dropped Risky - 10@1.05 session=1
> no rejected
order early Risky sell 5@0.90 principal by=Broker
> rejected early reason=not-exposed
at 09:30:03
> route-returned r2 CBOE Routed buy 8@2.10 reason=timed-out
order exposed Risky sell 5@0.90 principal by=Broker
> trade Risky 5@0.90 buy=client sell=exposed

quote Remote Quiet 10@0.10 10@0.25
> no bbo
rfq Quiet
> bbo Quiet 10@0.10 10@0.25
maker Second PRE remote
> rejected Second reason=too-many-makers
open HLT
> trade Halted 6@1.00 buy=hb sell=hs step=auction
open PRE
> trade Early 3@0.70 buy=opening sell=atmarket step=auction
> cancelled opening 5 reason=opening-only

day 2011-01-19
> removed Expiring reason=expired
> inactive Quiet
> inactive Aging
open XYZ
> bbo Queues 2@1.50 -
