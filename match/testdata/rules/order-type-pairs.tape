# Order types in pairs: on one order, and meeting each other (900.3NY, 964NY).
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
series K XYZ110618C00075000
series L XYZ110618C00080000
series M XYZ110618C00085000
series N XYZ110618C00090000
series O XYZ110618C00095000
series P XYZ110618C00100000
open XYZ

# Some pairs have no meaning.
order z A buy 5@1.00 aon pnp
> rejected z reason=conflict conflict=aon+pnp
order z A buy 5@1.00 tracking ioc
> rejected z reason=conflict conflict=tracking+ioc
order z A buy 5@1.00 inside now
> rejected z reason=conflict conflict=inside+now
order z A buy 5@1.00 post-only ioc
> rejected z reason=conflict conflict=post-only+ioc
order z A buy 5@1.00 display=1 ioc
> rejected z reason=conflict conflict=ioc+reserve
order z A buy 5@market gtc
> rejected z reason=conflict conflict=market+gtc
order z A buy 5@market pnp
> rejected z reason=conflict conflict=pnp+market
order z A buy 5@1.00 agency principal
> rejected z reason=conflict conflict=agency+principal

# Stop and all-or-none: elected, it waits for its whole size.
order a1 A sell 4@1.10
order a2 A buy 5@1.10 stop=1.00 aon
print A 1.00
> elected a2
> no trade
order a3 A sell 1@1.05
> trade A 1@1.05 buy=a2 sell=a3
> trade A 4@1.10 buy=a2 sell=a1

# Stop and Reserve; stop and IOC.
order b1 B buy 20@1.00 stop=1.10 display=5
order b2 B buy 3@1.00 stop=1.10 ioc
> no cancelled
print B 1.10
> cancelled b2 3 reason=ioc
> bbo B 5@1.00 -

# Stop and PNP; stop and Inside Limit. Our own routed fill elects nothing.
away CBOE C - 2@1.10
away ISE C - 9@1.15
order c1 C buy 3@1.15 stop=1.05 pnp
order c2 C buy 5@1.15 stop=1.05 inside
order c3 C buy 1@market stop=1.10
print C 1.05
> cancelled c1 3 reason=locks-away
> route r1 CBOE C buy 2@1.10 order=c2
answer r1 2
> no elected
> route r2 ISE C buy 3@1.15 order=c2
answer r2 3

# All-or-none and a stock condition: both must hold.
stock XYZ 24.00
order d1 D buy 5@1.00 aon stock>=25.00
order d2 D sell 5@1.00
> no trade
replace d2 4@1.00
stock XYZ 25.00
> no trade
order d3 D sell 1@1.00
> trade D 4@1.00 buy=d1 sell=d2
> trade D 1@1.00 buy=d1 sell=d3

# Fill-or-kill counts on a Reserve order's hidden size.
order e1 E sell 10@1.00 display=2
order e2 E buy 11@1.00 aon ioc
> no trade
> cancelled e2 11 reason=ioc
order e3 E buy 10@1.00 aon ioc
> trade E 2@1.00 step=pro-rata
> trade E 8@1.00 step=working

# Two all-or-none orders trade only if both are filled.
order f1 F sell 10@1.00 aon
order f2 F buy 7@1.00 aon
> no trade
order f3 F buy 3@1.00
> trade F 3@1.00 buy=f3 sell=f1
> trade F 7@1.00 buy=f2 sell=f1

# Displayed interest goes before a better hidden price. Among the hidden: price, Customer, time.
order g1 G sell 2@1.05 aon
order g2 G sell 2@1.05 aon customer
order g3 G sell 2@1.00 aon
order g4 G sell 2@1.10
order g5 G buy 6@1.10
> trade G 2@1.10 sell=g4 step=pro-rata
> trade G 2@1.00 sell=g3 step=working
> trade G 2@1.05 sell=g2 step=working

# (D) A hidden offer through the national best bid trades at that bid.
away CBOE H 10@1.00 -
order h1 H sell 5@0.90 aon
order h2 H buy 5@1.10
> trade H 5@1.00 buy=h2 sell=h1

# (D) It does not trade at our bid ahead of a Customer there.
order i1 I buy 2@1.00 customer
order i2 I sell 5@1.00 aon
order i3 I buy 5@1.00 ioc
> no trade

# A Tracking order meets only what may route: not PNP or IOC, and NOW only towards a Recipient.
away CBOE J 10@1.00 -
order j1 J buy 10@1.00 tracking
order j2 J sell 5@1.00 pnp
> no trade
order j3 J sell 5@1.00 ioc
> no trade
order j4 J sell 5@1.00 now
> no trade
away CBOE J 10@1.00 - now
order j5 J sell 5@1.00 now
> trade J 5@1.00 buy=j1 sell=j5 step=tracking
> cancelled j1 5 reason=tracking

# Displayed interest goes before it, and it is what is then left that must fit.
away CBOE K 10@1.00 -
order k1 K buy 4@1.00 tracking
order k2 K buy 6@1.00
order k3 K sell 10@market
> trade K 6@1.00 buy=k2
> trade K 4@1.00 buy=k1 step=tracking
> no route

# Reserve and PNP: all of it is cancelled, not just its display.
away CBOE L - 10@1.00
order l1 L buy 20@1.00 display=5 pnp
> cancelled l1 20 reason=locks-away

# A post-only sweep may lock an away quote, but may not trade here.
order l2 L buy 5@1.00 iso post-only
> rested l2 5@1.00
order l3 L sell 5@1.00 iso post-only
> rejected l3 reason=would-trade

# (D) A sweep is one only on its first arrival.
away CBOE M - 10@1.10
order m1 M buy 5@1.00 iso
replace m1 5@1.10
> no route
> cancelled m1 5 reason=locks-away

# Two Reserve orders: both displays, then the reserves in order of entry.
order n1 N sell 10@1.00 display=2
order n2 N sell 10@1.00 display=2
order n3 N buy 30@1.00 display=3
> trade N 2@1.00 sell=n1 step=pro-rata
> trade N 2@1.00 sell=n2 step=pro-rata
> trade N 8@1.00 sell=n1 step=working
> trade N 8@1.00 sell=n2 step=working
> bbo N 3@1.00 -

# A hidden order's trade elects a stop, but its price does not.
order o1 O sell 1@1.50
order o2 O buy 1@market stop=1.20
order o3 O buy 5@1.20 aon
> no elected
order o4 O sell 5@1.20
> trade O 5@1.20 buy=o3 sell=o4
> trade O 1@1.50 buy=o2 sell=o1

# (D) A stop that is replaced stays a stop.
order p1 P sell 5@1.00
order p2 P buy 1@0.90 stop=1.20
replace p2 2@1.00
> no trade
status p2
> status p2 stopped open=2
