# What elects a stop, and (D) the order in which a command's consequences follow (900.3NY(d)).
class XYZ alloc=price-time
series A XYZ110618C00025000
series B XYZ110618C00030000
series C XYZ110618C00035000
series D XYZ110618C00040000
series E XYZ110618C00045000
series F XYZ110618C00050000
series G XYZ110618C00055000
open XYZ

# A sell stop is elected by our offer, and not by another exchange's quote. It is never shown.
order a1 A buy 5@0.80
order a2 A sell 2@market stop=1.00
> no bbo
away CBOE A - 10@0.95
> no elected
order a3 A sell 1@1.05
> no elected
order a4 A sell 1@1.00
> elected a2
> trade A 2@0.80 buy=a1 sell=a2

# A Stop Limit has no standing until it is elected, and then it has a new time.
order b1 B buy 5@1.00 stop=1.20
order b2 B sell 1@1.00 ioc
> no trade
order b3 B buy 5@1.00
print B 1.25
> elected b1
order b4 B sell 1@1.00
> trade B 1@1.00 buy=b3

# The electing order finishes first. Then the lowest buy stop goes first, and then the earliest.
order c1 C sell 1@1.10
order c2 C sell 1@1.20
order c3 C sell 1@1.30
order c4 C sell 1@1.40
order c5 C sell 1@1.50
order c6 C buy 1@market stop=1.20
order c7 C buy 1@market stop=1.10
order c8 C buy 1@market stop=1.10
order c9 C buy 2@1.20
> trade C 1@1.10 buy=c9
> trade C 1@1.20 buy=c9
> trade C 1@1.30 buy=c7
> trade C 1@1.40 buy=c8
> trade C 1@1.50 buy=c6

# Buys go before sells, so here the buy rests and sets the price.
order d1 D sell 1@0.90 stop=1.00
order d2 D buy 1@1.10 stop=1.00
print D 1.00
> trade D 1@1.10 buy=d2 sell=d1 incoming=sell

# A stop that another elects waits behind those elected before it, though it is a Customer's.
order e1 E sell 1@1.20
order e2 E sell 1@1.30
order e3 E sell 1@1.40
order e4 E buy 1@market stop=1.20 customer
order e5 E buy 1@market stop=1.00
order e6 E buy 1@market stop=1.00
print E 1.00
> trade E 1@1.20 buy=e5
> trade E 1@1.30 buy=e6
> trade E 1@1.40 buy=e4

# Elected stops go before resting all-or-none orders, and those before complex orders.
# One print elects three sellers of 3, none of which can fill the all-or-none alone.
order f1 G buy 50@0.50
complex f2 buy 9@0.50 +1:F -1:G
order f3 F buy 5@1.00 aon
order f4 F sell 3@1.00 stop=1.10
order f5 F sell 3@1.00 stop=1.10
order f6 F sell 3@1.00 stop=1.10
print F 1.10
> trade F 3@1.00 buy=f3 sell=f4
> trade F 2@1.00 buy=f3 sell=f5
> trade F 1@1.00 buy=f2 sell=f5
> trade F 3@1.00 buy=f2 sell=f6
> trade G 4@0.50 buy=f1 sell=f2
