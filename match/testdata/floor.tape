# 963NY, 933NY to 935NY: the floor. Each scene has a series of its own.
class XYZ
class PT alloc=price-time
series A XYZ110618C00010000
series B XYZ110618C00011000
series C XYZ110618C00012000
series D XYZ110618C00013000
series E XYZ110618C00014000
series F XYZ110618C00015000
series G XYZ110618C00016000
series H XYZ110618C00017000
series I XYZ110618C00018000
series J XYZ110618C00019000
series Q XYZ110618C00020000 days=99
series R XYZ110618C00021000
series P PT110618C00010000
maker Spec XYZ specialist
maker ESpec XYZ e-specialist
maker M1 XYZ floor
maker M2 XYZ floor
maker M3 XYZ floor
maker Remote XYZ remote
floor early A buy 1@2.10; crowd M1 sell 1@2.10
> rejected early reason=not-open
open XYZ
open PT

# Customers; 40% of the other 100 to the Specialist; then parity, where 60 is 20
# each, but M2 wants only 10, and the other two share what it leaves.
quote Remote A 10@2.00 50@2.10
order ac A sell 10@2.10 customer
floor a1 A buy 110@2.10;
  crowd M1 sell 99@2.10 turn=1; crowd M2 sell 10@2.10 turn=1; crowd M3 sell 99@2.10 turn=1; crowd Spec sell 99@2.10 turn=2
> accepted a1 110@2.10
> trade A 10@2.10 buy=a1 sell=ac step=customer
> trade A 40@2.10 buy=a1 sell=Spec step=floor-specialist sell-kind=crowd sell-open=59 sell-filled=40
> trade A 25@2.10 buy=a1 sell=M1 step=crowd
> trade A 10@2.10 buy=a1 sell=M2 step=crowd
> trade A 25@2.10 buy=a1 sell=M3 step=crowd buy-open=0
> no cancelled
> bbo A 10@2.00 50@2.10

# A collective answer is by size: 10 among 10, 20 and 40 is 1.43, 2.86 and 5.71.
floor a2 A buy 10@2.10;
  crowd M1 sell 10@2.10 turn=1 collective; crowd M2 sell 20@2.10 turn=1 collective; crowd M3 sell 40@2.10 turn=1 collective
> trade A 1@2.10 sell=M1
> trade A 3@2.10 sell=M2
> trade A 6@2.10 sell=M3

# The book's better price goes first. At the crowd's price the book goes last,
# pro rata: a quote earns no entitlement on the floor.
order b0 B sell 5@2.05
quote Spec B - 30@2.10
quote Remote B - 90@2.10
floor b1 B buy 55@2.10; crowd M1 sell 10@2.10
> trade B 5@2.05 sell=b0 step=pro-rata
> trade B 10@2.10 sell=M1 step=crowd
> trade B 10@2.10 sell=Spec step=pro-rata sell-kind=quote
> trade B 30@2.10 sell=Remote step=pro-rata

# Customers go first even where the class's strategy knows none.
order p1 P sell 5@2.10
order p2 P sell 5@2.10
order p3 P sell 5@2.10 customer
floor p4 P buy 12@2.10
> trade P 5@2.10 sell=p3 step=customer
> trade P 5@2.10 sell=p1 step=time
> trade P 2@2.10 sell=p2 step=time

# Only displayed size takes part. The Reserve order refreshes afterwards, and
# the floor order never rests.
order c1 C buy 50@2.00 display=10
order c2 C buy 5@2.05 aon
floor c3 C sell 30@1.95; crowd M1 buy 5@1.95
> trade C 10@2.00 buy=c1 sell=c3
> trade C 5@1.95 buy=M1 sell=c3 step=crowd
> rested c1 40@2.00 displayed=10
> cancelled c3 15 reason=ioc

# Split price: M1's 50 at 2.10 put it ahead of the Customer at 2.15, in an order
# of 100 or more. In a smaller one it is ahead of M2 only.
order d1 D sell 10@2.15 customer
floor d2 D buy 104@2.15; crowd M1 sell 50@2.10; crowd M2 sell 99@2.15; crowd M1 sell 99@2.15
> trade D 50@2.10 sell=M1 step=crowd
> trade D 50@2.15 sell=M1 step=split-price
> trade D 4@2.15 sell=d1 step=customer
floor d3 D buy 99@2.15; crowd M1 sell 50@2.10; crowd M2 sell 99@2.15; crowd M1 sell 99@2.15
> trade D 50@2.10 sell=M1 step=crowd
> trade D 6@2.15 sell=d1 step=customer
> trade D 43@2.15 sell=M1 step=split-price

# A "G" order yields to the whole bid: 8 to the Customer, then 4 and 12. The
# crowd's first 10 and next 14 go there, and the order has the last 6.
order e1 E buy 8@2.00 customer
order e2 E buy 4@2.00
quote Remote E 12@2.00 -
floor e3 E buy 20@2.00 g ioc; crowd M1 sell 10@2.00; crowd M2 sell 20@2.00
> trade E 8@2.00 buy=e1 sell=M1 step=customer incoming=sell
> trade E 2@2.00 buy=e2 sell=M1 step=pro-rata
> trade E 2@2.00 buy=e2 sell=M2 step=pro-rata
> trade E 12@2.00 buy=Remote sell=M2 step=pro-rata
> trade E 6@2.00 buy=e3 sell=M2 step=crowd incoming=buy
> cancelled e3 14 reason=ioc
> bbo E - -

# A Customer in the book breaks up a cross; anyone else on that side does not.
order f1 F buy 4@2.10 customer
order f2 F buy 50@2.10
floor f3 F buy 10@2.10 customer cross=customer-to-customer requested; contra f4 F sell 10@2.10 customer
> accepted f3 10@2.10
> accepted f4 10@2.10
> trade F 4@2.10 buy=f1 sell=f4 step=customer incoming=sell
> trade F 6@2.10 buy=f3 sell=f4 step=cross incoming=buy
> cancelled f3 4 reason=ioc

# Facilitation: 40% of the 100 that the Customer leaves, so none for the Specialist.
order g1 G sell 10@2.10 customer
order g2 G sell 15@2.10
floor g3 G buy 110@2.10 customer agency by=Broker cross=facilitation requested;
  contra g4 G sell 110@2.10 principal by=Broker; crowd Spec sell 30@2.10
> trade G 10@2.10 sell=g1 step=customer
> trade G 40@2.10 sell=g4 step=facilitation
> trade G 30@2.10 sell=Spec step=crowd
> trade G 15@2.10 sell=g2 step=pro-rata
> trade G 15@2.10 sell=g4 step=cross
> cancelled g4 55 reason=ioc

# Regular way and solicitation have no guarantee.
floor g5 G buy 100@2.10 cross=regular-way requested; contra g6 G sell 100@2.10; crowd M1 sell 99@2.10
> trade G 99@2.10 sell=M1
> trade G 1@2.10 sell=g6 step=cross
floor g7 G sell 100@2.10 cross=solicitation requested; contra g8 G buy 100@2.10; crowd M1 buy 100@2.10
> trade G 100@2.10 buy=M1 sell=g7
> cancelled g8 100 reason=ioc

# At risk: inside the crowd's market, and the crowd may take either side.
floor h1 H buy 50@2.10 customer cross=at-risk requested; contra h2 H sell 50@2.10;
  crowd M1 buy 99@2.05; crowd M1 sell 99@2.15; crowd M2 sell 10@2.10; crowd M3 buy 15@2.10
> trade H 10@2.10 buy=h1 sell=M2 step=crowd
> trade H 15@2.10 buy=M3 sell=h2 step=crowd
> trade H 35@2.10 buy=h1 sell=h2 step=cross
> cancelled h1 5 reason=ioc

# A print elects a stop, and wakes an inactive series.
order h3 H sell 3@2.30
order h4 H buy 3@market stop=2.20
floor h5 H buy 1@2.20; crowd M1 sell 1@2.20
> elected h4
> trade H 1@2.20 buy=h5 sell=M1
> trade H 3@2.30 buy=h4 sell=h3
floor q1 Q buy 1@2.10
> active Q
> cancelled q1 1 reason=ioc

# 935NY: a firm cannot meet its own agency order in the book for three seconds.
order i1 I sell 5@2.10 customer agency by=Broker
at +2.999s
floor i2 I buy 5@2.10 principal by=Broker
> rejected i2 reason=not-exposed
floor i3 I sell 5@2.10 cross=regular-way requested; contra i4 I buy 5@2.10 principal by=Broker
> rejected i3 reason=not-exposed
floor i5 I buy 1@2.10 principal by=Other
> trade I 1@2.10 sell=i1
at +1ms
floor i2 I buy 4@2.10 principal by=Broker
> trade I 4@2.10 sell=i1

# 928NY: a quote counts once for a floor trade, though both its sides trade here,
# and an answer not at all. So the fifth pulls it.
at 10:00
threshold M1 5
quote M1 J 1@2.00 50@2.10
floor j1 J buy 1@2.10 g ioc; crowd M2 sell 1@2.00
> trade J 1@2.00 buy=M1 sell=M2
> trade J 1@2.10 buy=j1 sell=M1
floor j2 J buy 1@2.10; crowd M1 sell 1@2.05
floor j3 J buy 1@2.10
floor j4 J buy 1@2.10
floor j5 J buy 1@2.10
> no pulled
floor j6 J buy 1@2.10
> trade J 1@2.10 sell=M1
> pulled M1 XYZ reason=risk

# Nothing prints through the NBBO, on either side, and a refusal trades nothing.
order r1 R sell 5@2.05
order r2 R buy 5@1.95
away CBOE R 10@1.90 10@2.10
floor x R buy 6@2.15; crowd M2 sell 9@2.15
> rejected x reason=through-nbbo
> no trade
floor x R buy 1@2.00; crowd M2 sell 9@1.90
> rejected x reason=through-nbbo
floor x R buy 1@2.10 cross=regular-way requested; contra y R sell 1@2.10
> rejected x reason=through-nbbo
floor r3 R buy 6@2.15; crowd M2 sell 9@2.10
> trade R 5@2.05 sell=r1
> trade R 1@2.10 sell=M2
> no route

# The other refusals. Where a line has two faults, the first in precedence is named.
floor x Nowhere buy 1@market gtc
> rejected x reason=bad-order-type
floor x Nowhere buy 1@2.00 gtc aon
> rejected x reason=bad-time-in-force
floor x Nowhere buy 1@2.00 aon
> rejected x reason=bad-instructions
floor x Nowhere buy 0@2.00
> rejected x reason=unknown-series
floor x R buy 1@2.01 g
> rejected x reason=off-increment
floor x R buy 1@2.00 g display=1
> rejected x reason=conflict conflict=g+day
floor x R buy 1@2.00 cross=regular-way; contra y R sell 1@2.00 agency principal
> rejected x reason=conflict conflict=agency+principal
floor x R buy 1@2.00 display=1 stop=2.00
> rejected x reason=bad-display
floor x R buy 1@2.00 stop=2.00 cross=regular-way
> rejected x reason=bad-stop
floor x R buy 1@2.00; contra y R sell 1@2.00
> rejected x reason=bad-cross
floor x R buy 1@2.00 cross=regular-way; contra y R sell 0@2.05
> rejected x reason=bad-cross
floor x R buy 1@2.00 cross=regular-way; contra y R sell 0@2.00; crowd M2 sell 0@2.00
> rejected x reason=zero-size
floor r2 R buy 1@2.00; crowd M2 sell 1@2.01
> rejected r2 reason=bad-crowd
floor x R buy 1@2.00; crowd Remote sell 1@2.00
> rejected x reason=bad-crowd
floor x R buy 1@2.00; crowd ESpec sell 1@2.00
> rejected x reason=bad-crowd
floor x R buy 1@2.00; crowd M2 sell 1@2.00; crowd M2 sell 1@2.00
> rejected x reason=bad-crowd
floor r2 R buy 1@2.00
> rejected r2 reason=duplicate-order
floor x R buy 1@2.00 cross=regular-way; contra r2 R sell 1@2.00
> rejected x reason=duplicate-order
floor x R buy 1@2.00 cross=regular-way; contra x R sell 1@2.00
> rejected x reason=duplicate-order
floor x R buy 1@2.00 cross=customer-to-customer; contra y R sell 1@2.00
> rejected x reason=no-market-requested
floor x R buy 1@2.00 customer cross=customer-to-customer requested; contra y R sell 1@2.00
> rejected x reason=needs-customer
floor x R buy 49@2.00 customer cross=at-risk requested; contra y R sell 49@2.00
> rejected x reason=cross-too-small
floor x R buy 50@2.50 customer cross=at-risk requested; contra y R sell 50@2.50; crowd M2 buy 1@2.45; crowd M2 sell 1@2.50
> rejected x reason=not-inside-crowd
close
floor x R buy 1@2.00
> rejected x reason=market-closed
