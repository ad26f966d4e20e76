# Leg prices, ratios and long strategies (963.1NY).
class XYZ tick=all-penny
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
maker M1 XYZ remote
open XYZ

# Eight legs, offered at 4 x 1.10 - 4 x 1.00.
bulk M1 A 9@1.00 9@1.10; M1 B 9@1.00 9@1.10; M1 C 9@1.00 9@1.10; M1 D 9@1.00 9@1.10;
     M1 E 9@1.00 9@1.10; M1 F 9@1.00 9@1.10; M1 G 9@1.00 9@1.10; M1 H 2@1.00 9@1.10
complex a1 buy 3@0.40 +1:A -1:B +1:C -1:D +1:E -1:F +1:G -1:H ioc
> trade A 2@1.10 buy=a1
> trade B 2@1.00 sell=a1
> trade C 2@1.10 buy=a1
> trade D 2@1.00 sell=a1
> trade E 2@1.10 buy=a1
> trade F 2@1.00 sell=a1
> trade G 2@1.10 buy=a1
> trade H 2@1.00 sell=a1
> package-filled a1 2@0.40
> cancelled a1 1 reason=ioc

# (U) +2:A -3:B is 0.94 bid, 1.04 offered. 0.96 can only be 2 x 2.01 - 3 x 1.02.
bulk M1 A 9@2.00 9@2.02; M1 B 9@1.00 9@1.02
complex b1 buy 1@0.96 +2:A -3:B
complex b2 sell 1@0.96 +2:A -3:B
> trade A 2@2.01 buy=b1 sell=b2 step=complex
> trade B 3@1.02 buy=b2 sell=b1 step=complex
# No pennies make 1.03, so that order is passed over, and the two rest crossed.
complex b3 buy 1@1.03 +2:A -3:B
complex b4 buy 1@0.96 +2:A -3:B
complex b5 sell 2@0.96 +2:A -3:B
> package 1@0.96 buy=b4 sell=b5
show +2:A -3:B
> complex-depth bids=1@1.03 asks=1@0.96
# They trade when a leg's BBO allows it: 2 x 2.03 - 3 x 1.01.
quote M1 A 9@2.00 9@2.03
> package 1@1.03 buy=b3 sell=b5
> trade A 2@2.03
> trade B 3@1.01

# (D) A leg that shows less than its ratio gives a price with no size, which cannot be legged.
bulk M1 C 9@1.00 9@1.10; M1 D 1@0.40 9@0.50
derived +1:C -2:D
> derived 4@0.00 0@0.30
complex c1 buy 1@0.30 +1:C -2:D ioc
> no trade
> cancelled c1 1

# (U) With no markets, a leg is at least a penny and has no upper bound.
complex d1 buy 1@5.00 +1:I -1:J
complex d2 sell 1@5.00 +1:I -1:J
> trade I 1@5.01
> trade J 1@0.01

# A cancel and a smaller size work as for any order.
complex e1 buy 5@0.05 +1:E -1:F
complex e2 buy 5@0.05 +1:E -1:F
replace e1 2@0.05
complex e3 sell 1@0.05 +1:E -1:F
> package 1@0.05 buy=e1
replace e1 2@0.05
complex e4 sell 1@0.05 +1:E -1:F
> package 1@0.05 buy=e2
cancel e2
> cancelled e2 4 reason=requested
