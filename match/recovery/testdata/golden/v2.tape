# The session behind the folder v2 and v2.events.jsonl. Its first half leaves each kind of
# state that version 2 of the snapshot added, and its second half depends on each.
# These files are frozen: add others for a later version.
behaviour 2
day 2011-06-16
class XYZ
class COL protect=collar
class GLX alloc=globex-a
series A XYZ110716C00025000
series B XYZ110716C00030000
series Halted XYZ110716C00035000
series Limited XYZ110716C00040000
series Last XYZ110618C00025000 last-day=2011-06-16
series Collared COL110716C00025000
series Top GLX110716C00025000
maker M1 XYZ remote
open XYZ
open COL
open GLX
bulk M1 A 100@2.00 100@2.10; M1 B 100@0.80 100@0.90
halt Halted
complex gtc buy 2@0.50 +1:A -1:B gtc by=Spreads
order top Top sell 10@1.00 customer
order next Top sell 40@1.00 professional

limit Us XYZ contracts=10 window=1s orders
limit Small - order-size=5
block Them
cancel-on-disconnect Gone session=1
order gone Limited buy 1@0.10 by=Gone session=1
order us Limited sell 20@1.00 by=Us
order six Limited buy 6@1.00 customer

order offer Collared sell 5@1.10
order far Collared sell 5@9.00
order collared Collared buy 20@market
> rested collared 15@1.30

cube a1 A buy 100@2.10 contra=k1 stop=2.08 surrender=20 customer
order q1 A sell 100@2.08 response auction=a1
cube a2 sell 10@1.00 +1:A -1:B contra=k2 match=1.20
complex q2 sell 2@-1.15 -1:A +1:B response
complex x1 buy 5@2.40 +2:A -2:B coa ioc
complex q3 sell 4@1.19 +1:A -1:B response auction=x1

# SNAPSHOT

order b1 Top buy 12@1.00
> trade Top 10@1.00 sell=top step=top
> trade Top 2@1.00 sell=next
order b2 Halted buy 1@1.00 ioc
> rejected b2 reason=not-open
order b3 A buy 6@1.00 by=Small
> rejected b3 reason=order-size-limit
order b4 A buy 1@1.00 by=Them
> rejected b4 reason=blocked
disconnect Gone session=1
> cancelled gone 1 reason=disconnect
# With the 6 from before, 4 more reach the limit.
order four Limited buy 4@1.00
> cancelled us 10 reason=risk

# The first contra surrendered to 20. The second matches 2, and has the last 6 at the end of the range.
at +100ms
> package 2@-1.15 buy=a2 sell=q2
> package 2@1.15 buy=k2 sell=a2
> package 6@1.11 buy=k2 sell=a2
> cancelled k1 80
> cancelled q1 20
> cancelled k2 2
# The collar's rest and the Complex Order Auction end together. 4 packages are 2 of the order's own.
at +400ms
> package 4@1.19 buy=x1 sell=q3
> cancelled collared 15 reason=collar
> cancelled x1 3 reason=ioc

close
> removed Last reason=expired
day 2011-06-17
open XYZ
show gtc
> posted gtc 2@0.50
