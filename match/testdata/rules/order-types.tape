# Each order type by itself (900.3NY).
class XYZ alloc=price-time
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
open XYZ

# Market: it sweeps, and (D) the rest is cancelled.
order a1 A buy 2@1.00
order a2 A buy 2@0.05
order a3 A sell 5@market
> trade A 2@1.00 buy=a1
> trade A 2@0.05 buy=a2
> cancelled a3 1 reason=no-liquidity

# Reserve: incoming, it trades its whole size. A refreshed display goes to the back.
order b1 B sell 8@1.00
order b2 B buy 20@1.00 display=5
> trade B 8@1.00 buy=b2
> bbo B 5@1.00 -
order b3 B buy 3@1.00
order b4 B sell 5@1.00
> trade B 5@1.00 buy=b2
> rested b2 7@1.00 displayed=5
order b5 B sell 4@1.00
> trade B 3@1.00 buy=b3
> trade B 1@1.00 buy=b2
# A smaller size comes out of the reserve first.
replace b2 5@1.00
> replaced b2 5@1.00 displayed=4
> no bbo

# Reserve: it routes one display at a time, and is not shown meanwhile.
away CBOE C - 8@1.00
order c1 C buy 20@1.00 display=5
> route r1 CBOE C buy 5@1.00
> held c1 15@1.00
> no bbo
answer r1 5
> route r2 CBOE C buy 3@1.00
answer r2 3
> bbo C 5@1.00 -

# All-or-none: it is passed over by what is too small, and never routes.
order d1 D sell 10@1.00 aon
> no bbo
order d2 D buy 9@1.00 ioc
> no trade
order d3 D buy 12@1.05 ioc
> trade D 10@1.00 sell=d1 step=working
> cancelled d3 2 reason=ioc
away CBOE D - 50@1.00
order d4 D buy 10@1.00 aon
> no route
order d5 D buy 10@market aon
> no route
> cancelled d5 10 reason=no-liquidity

# Stop: a trade before its entry does not elect it, and our bid does.
print E 1.50
order e1 E sell 5@1.60
order e2 E buy 2@market stop=1.20
> held e2 2@market
> no elected
order e3 E buy 1@1.15
> no elected
order e4 E buy 1@1.20
> elected e2
> trade E 2@1.60 buy=e2 sell=e1

# Stop Limit: once elected it is a limit order. Customers are elected first.
order f1 F buy 3@1.00
order f2 F sell 3@1.00 stop=1.05
order f3 F sell 2@1.00 stop=1.05 customer
print F 1.05
> trade F 2@1.00 sell=f3
> trade F 1@1.00 sell=f2
> rested f2 2@1.00

# Stock Contingency: nothing holds before the first last sale, and a condition can lapse.
order g1 G sell 10@1.00 stock<=25.00
order g2 G buy 1@1.00 ioc
> no trade
stock XYZ 25.00
order g3 G buy 1@1.00 ioc
> trade G 1@1.00 sell=g1 step=working
stock XYZ 25.01
order g4 G buy 1@1.00
> no trade
stock XYZ 24.00
> trade G 1@1.00 buy=g4 sell=g1

# Tracking: it never takes liquidity, and meets only an order no larger than itself.
away CBOE H 50@1.00 50@1.20
order h1 H sell 5@1.10
order h2 H buy 10@1.10 tracking
> no trade
cancel h1
order h3 H sell 11@1.00
> no trade
> route r3 CBOE H sell 11@1.00
answer r3 11
order h4 H sell 10@1.00
> trade H 10@1.00 buy=h2 sell=h4 step=tracking
> no cancelled

# NOW: it trades here first, and is cancelled if it is not marketable.
away ISE I - 3@1.05 now
order i1 I sell 2@1.00
order i2 I buy 10@1.05 now
> trade I 2@1.00 sell=i1
> route r4 ISE I buy 3@1.05
> cancelled i2 5 reason=now
answer r4 3
order i3 I buy 10@0.90 now
> cancelled i3 10 reason=now
# (D) It does not route through a better price at an exchange that is no Recipient.
away ISE I - 3@1.05 now
away CBOE I - 3@1.00
order i4 I buy 3@1.05 now
> no route
> cancelled i4 3 reason=now

# PNP: it trades here at the NBBO, and the rest would lock it.
away CBOE J - 10@1.00
order j1 J sell 2@1.00
order j2 J buy 5@1.00 pnp
> trade J 2@1.00
> no route
> cancelled j2 3 reason=locks-away

# (D) An intermarket sweep ignores away prices, and may rest through them.
away CBOE K - 10@1.00
order k1 K sell 2@1.10
order k2 K buy 5@1.10 iso
> trade K 2@1.10
> no route
> rested k2 3@1.10

# (D) Post-only: refused if it would route or trade, even with hidden interest or on a replace.
away CBOE L - 10@1.10
order l1 L buy 5@1.10 post-only
> rejected l1 reason=would-trade
order l2 L sell 5@1.05 aon
order l3 L buy 5@1.05 post-only
> rejected l3 reason=would-trade
order l4 L buy 5@1.00 post-only
> rested l4 5@1.00
replace l4 5@1.05
> rejected l4 reason=would-trade

# The "G" exemption needs IOC (933NY).
order g5 L sell 1@1.00 g
> rejected g5 reason=conflict conflict=g+day
order g6 L sell 1@1.00 g ioc
> trade L 1@1.00 buy=l4 sell=g6
