# 971.1NY: what ends a CUBE before its time, and what does not.
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
maker M1 XYZ remote
open XYZ
bulk M1 A 100@2.00 100@2.20; M1 B 100@0.80 100@0.90

# Neither an order that fills nor one that cannot rest lifts our bid.
cube a1 A buy 10@2.20 contra=k1 stop=2.10
order b1 A buy 5@2.20
> trade A 5@2.20 buy=b1 sell=M1
> no auction-ended
order b2 A buy 5@2.15 ioc
> no auction-ended
order b3 A buy 500@2.15 aon
> no auction-ended
cancel b3
# A bid at the stop leaves room. The bottom has risen to it, so the response trades there.
order q1 A sell 4@2.02 response
order b4 A buy 5@2.10
> no auction-ended
# A Customer there lifts the bottom a penny more.
order b5 A buy 5@2.10 customer
> accepted b5
> auction-ended a1
> trade A 6@2.10 sell=k1
> trade A 4@2.10 sell=q1
> rested b5 5@2.10
mass-cancel default

# The bottom falls again with our bid, and away prices are not looked at again.
cube a2 A buy 10@2.20 contra=k2 stop=2.10
order q2 A sell 10@2.02 response
order b6 A buy 5@2.05
cancel b6
away ISE A 10@2.15 10@2.30
> no auction-ended
at +100ms
> trade A 10@2.02 sell=q2
away ISE A - -

# An order that would take the offer and rest comes after the auction has had its part.
cube a3 A buy 10@2.20 contra=k3 stop=2.15
order s1 A sell 10@2.10
order b7 A buy 200@2.20
> trade A 10@2.10 buy=a3 sell=s1
> trade A 95@2.20 buy=b7 sell=M1
> rested b7 105@2.20
cancel b7
quote M1 A 100@2.00 100@2.20

# A quote ends only the auction that it overtakes.
cube a4 A buy 10@2.20 contra=k4 stop=2.12
cube a5 A buy 10@2.20 contra=k5 stop=2.03
quote M1 A 100@2.05 100@2.20
> trade A 10@2.03 buy=a5
> bbo A 100@2.05 100@2.20
# A halt ends the other first.
halt XYZ
> trade A 10@2.12 buy=a4
> phase XYZ halted
open XYZ

cube a6 B sell 10@0.80 contra=k6 stop=0.83
halt A
> no auction-ended
delist B
> trade B 10@0.83 sell=a6
> removed B
open A

cube a7 A buy 10@2.20 contra=k7 stop=2.12
close
> trade A 10@2.12 buy=a7
> phase XYZ closed
