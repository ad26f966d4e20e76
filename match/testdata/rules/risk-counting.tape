# The risk mitigation notice of February 24, 2009: what counts, and when (928NY).
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
series C XYZ110618C00035000
series D XYZ110618C00040000
series E XYZ110618C00045000
series F XYZ110618C00050000
maker M1 XYZ remote
maker M2 XYZ remote
threshold M1 5

# Thresholds are checked in auctions too: the sixth series opens without the maker.
bulk M1 A 10@1.00 10@1.10; M1 B 10@1.00 10@1.10; M1 C 10@1.00 10@1.10;
     M1 D 10@1.00 10@1.10; M1 E 10@1.00 10@1.10; M1 F 10@1.00 10@1.10
order a1 A buy 1@1.10
order a2 B buy 1@1.10
order a3 C buy 1@1.10
order a4 D buy 1@1.10
order a5 E buy 1@1.10
order a6 F buy 1@1.10
open XYZ
> trade A 1@1.10 sell=M1 step=auction
> trade B 1@1.10 sell=M1 step=auction
> trade C 1@1.10 sell=M1 step=auction
> trade D 1@1.10 sell=M1 step=auction
> trade E 1@1.10 sell=M1 step=auction
> pulled M1 XYZ reason=risk
cancel a6
> cancelled a6 1
enable M1 XYZ

# Initiating: 5.10 x 5.20, 300 x 300, with twenty participants on the bid. Moving
# the offer to 5.10 is one trade.
at 09:31
quote M1 A - 300@5.20
order b1 A buy 15@5.10 by=P1
order b2 A buy 15@5.10 by=P2
order b3 A buy 15@5.10 by=P3
order b4 A buy 15@5.10 by=P4
order b5 A buy 15@5.10 by=P5
order b6 A buy 15@5.10 by=P6
order b7 A buy 15@5.10 by=P7
order b8 A buy 15@5.10 by=P8
order b9 A buy 15@5.10 by=P9
order b10 A buy 15@5.10 by=P10
order b11 A buy 15@5.10 by=P11
order b12 A buy 15@5.10 by=P12
order b13 A buy 15@5.10 by=P13
order b14 A buy 15@5.10 by=P14
order b15 A buy 15@5.10 by=P15
order b16 A buy 15@5.10 by=P16
order b17 A buy 15@5.10 by=P17
order b18 A buy 15@5.10 by=P18
order b19 A buy 15@5.10 by=P19
order b20 A buy 15@5.10 by=P20
> bbo A 300@5.10 300@5.20
quote M1 A - 300@5.10
> trade A 15@5.10 buy=b1 sell=M1
> trade A 15@5.10 buy=b2 sell=M1
> trade A 15@5.10 buy=b3 sell=M1
> trade A 15@5.10 buy=b4 sell=M1
> trade A 15@5.10 buy=b5 sell=M1
> trade A 15@5.10 buy=b6 sell=M1
> trade A 15@5.10 buy=b7 sell=M1
> trade A 15@5.10 buy=b8 sell=M1
> trade A 15@5.10 buy=b9 sell=M1
> trade A 15@5.10 buy=b10 sell=M1
> trade A 15@5.10 buy=b11 sell=M1
> trade A 15@5.10 buy=b12 sell=M1
> trade A 15@5.10 buy=b13 sell=M1
> trade A 15@5.10 buy=b14 sell=M1
> trade A 15@5.10 buy=b15 sell=M1
> trade A 15@5.10 buy=b16 sell=M1
> trade A 15@5.10 buy=b17 sell=M1
> trade A 15@5.10 buy=b18 sell=M1
> trade A 15@5.10 buy=b19 sell=M1
> trade A 15@5.10 buy=b20 sell=M1
risk M1 XYZ
> risk M1 XYZ trades=1 blocked=no

# Resting: 100 up in every series, and 100 ten-lots arrive within a second, over
# two series. The first five trade.
at 09:32
bulk M1 A 100@1.00 100@1.10; M1 B 100@1.00 100@1.10; M1 C 100@1.00 100@1.10;
     M1 D 100@1.00 100@1.10; M1 E 100@1.00 100@1.10; M1 F 100@1.00 100@1.10
bulk M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -;
     M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -;
     M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -;
     M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -;
     M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -;
     M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -;
     M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -;
     M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -;
     M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -;
     M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -;
     M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -;
     M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -;
     M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -;
     M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -;
     M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -;
     M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -;
     M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -;
     M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -;
     M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -;
     M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -; M2 A 10@1.10 -; M2 B 10@1.10 -
> trade A 10@1.10 sell=M1
> trade B 10@1.10 sell=M1
> trade A 10@1.10 sell=M1
> trade B 10@1.10 sell=M1
> trade A 10@1.10 sell=M1
> pulled M1 XYZ reason=risk
show F
> depth F bids=- asks=-
takedown M2
enable M1 XYZ

# The timer does not start with a trade. It clears the count each second, so four
# trades late in one period and five early in the next make 2n-1 = 9.
at 09:33:00.999
quote M1 A - 100@1.10
order c1 A buy 1@1.10
order c2 A buy 1@1.10
order c3 A buy 1@1.10
order c4 A buy 1@1.10
risk M1 XYZ
> risk M1 XYZ trades=4
at 09:33:01
risk M1 XYZ
> risk M1 XYZ trades=0
order c5 A buy 1@1.10
order c6 A buy 1@1.10
order c7 A buy 1@1.10
order c8 A buy 1@1.10
> no pulled
order c9 A buy 1@1.10
> trade A 1@1.10 sell=M1
> pulled M1 XYZ reason=risk
order c10 A buy 1@1.10 ioc
> no trade
enable M1 XYZ

# As few as five do it, if they fall in one period.
at 09:34
quote M1 A - 100@1.10
order d1 A buy 1@1.10
order d2 A buy 1@1.10
order d3 A buy 1@1.10
order d4 A buy 1@1.10
at 09:34:00.999999999
order d5 A buy 1@1.10
> pulled M1 XYZ reason=risk
enable M1 XYZ

# A maker's orders count neither resting nor incoming, and a pull leaves them.
at 09:35
order own B sell 20@1.10 by=M1
order e1 B buy 1@1.10
order e2 B buy 1@1.10
order e3 B buy 1@1.10
order e4 B buy 1@1.10
order e5 B buy 1@1.10
order e6 C sell 5@1.10
order f1 C buy 1@1.10 by=M1
order f2 C buy 1@1.10 by=M1
order f3 C buy 1@1.10 by=M1
order f4 C buy 1@1.10 by=M1
order f5 C buy 1@1.10 by=M1
> trade C 1@1.10 buy=f5 sell=e6
risk M1 XYZ
> risk M1 XYZ trades=0 blocked=no
quote M1 A - 100@1.10
order g1 A buy 1@1.10
order g2 A buy 1@1.10
order g3 A buy 1@1.10
order g4 A buy 1@1.10
order g5 A buy 1@1.10
> pulled M1 XYZ reason=risk
> cancelled M1 95 reason=risk
show B
> depth B bids=- asks=15@1.10
