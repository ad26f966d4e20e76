# When an entitlement applies, and how large it is (964NY, 964.1NY, 964.2NY).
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
maker S1 XYZ specialist
maker E1 XYZ e-specialist
maker E2 XYZ e-specialist
maker M1 XYZ remote
open XYZ

# A directed maker whose quote is exactly its 40% has it.
bulk S1 A - 60@1.00; M1 A - 20@1.00
order a1 A buy 50@1.00 directed=M1
> trade A 20@1.00 sell=M1 step=directed
> trade A 30@1.00 sell=S1 step=pro-rata

# One that quotes here for less has none, and nor has the pool: 30 is under 32.
bulk S1 B - 70@1.00; M1 B - 30@1.00
order b1 B buy 80@1.00 directed=M1
> trade B 56@1.00 sell=S1 step=pro-rata
> trade B 24@1.00 sell=M1 step=pro-rata

# The pool needs its 40% too: 15 is under 16.
bulk S1 C - 15@1.00; M1 C - 85@1.00
order c1 C buy 40@1.00
> trade C 6@1.00 sell=S1 step=pro-rata
> trade C 34@1.00 sell=M1 step=pro-rata

# Its members' sizes add up for that. The last 24 go to 4 and 80: 1.14 and 22.86.
bulk S1 D - 10@1.00; E1 D - 10@1.00; M1 D - 80@1.00
order d1 D buy 40@1.00
> trade D 10@1.00 sell=S1 step=pool
> trade D 6@1.00 sell=E1 step=pool
> trade D 1@1.00 sell=E1 step=pro-rata
> trade D 23@1.00 sell=M1 step=pro-rata

# A maker's order earns no entitlement of any kind.
order e1 E sell 50@1.00 by=S1
order e2 E sell 50@1.00 by=M1
order e3 E buy 20@1.00 directed=M1
> trade E 10@1.00 sell=e1 step=pro-rata
> trade E 10@1.00 sell=e2 step=pro-rata
order e4 E buy 4@1.00
> trade E 2@1.00 sell=e1 step=pro-rata
> trade E 2@1.00 sell=e2 step=pro-rata

# (D) 40% of 9 is 3.
bulk S1 F - 53@1.00; M1 F - 50@1.00
order f1 F buy 9@1.00
> trade F 3@1.00 sell=S1 step=pool
> trade F 3@1.00 sell=S1 step=pro-rata
> trade F 3@1.00 sell=M1 step=pro-rata

# (D) Under its cap, the Specialist's size counts twice: 20 x 60/150 is 8. The last
# 30 go to 22 and 78: 6.6 and 23.4.
bulk S1 G - 30@1.00; E1 G - 90@1.00
order g1 G buy 50@1.00
> trade G 8@1.00 sell=S1 step=pool
> trade G 12@1.00 sell=E1 step=pool
> trade G 7@1.00 sell=S1 step=pro-rata
> trade G 23@1.00 sell=E1 step=pro-rata

# (D) The cap is 20 of 30, and the 8 that the e-Specialist cannot take go on to pro
# rata. There 53 go to 80 and 80, and the odd one to the earlier.
bulk S1 H - 100@1.00; E1 H - 2@1.00; M1 H - 80@1.00
order h1 H buy 75@1.00
> trade H 20@1.00 sell=S1 step=pool
> trade H 2@1.00 sell=E1 step=pool
> trade H 27@1.00 sell=S1 step=pro-rata
> trade H 26@1.00 sell=M1 step=pro-rata

# Without the Specialist, the e-Specialists share it all by size.
bulk E1 I - 30@1.00; E2 I - 10@1.00; M1 I - 24@1.00
order i1 I buy 40@1.00
> trade I 12@1.00 sell=E1 step=pool
> trade I 4@1.00 sell=E2 step=pool
> trade I 9@1.00 sell=E1 step=pro-rata
> trade I 3@1.00 sell=E2 step=pro-rata
> trade I 12@1.00 sell=M1 step=pro-rata

# (D) There is none at a price that was behind another exchange's on arrival.
bulk S1 J - 50@1.00; M1 J - 50@1.00
away CBOE J - 10@0.95
order j1 J buy 30@1.00
> route r1 CBOE J buy 10@0.95
> trade J 10@1.00 sell=S1 step=pro-rata
> trade J 10@1.00 sell=M1 step=pro-rata
# Level with it, there is. The last 12 go to 32 and 40: 5.33 and 6.67.
away CBOE J - 10@1.00
order j2 J buy 20@1.00
> no route
> trade J 8@1.00 sell=S1 step=pool
> trade J 5@1.00 sell=S1 step=pro-rata
> trade J 7@1.00 sell=M1 step=pro-rata

# Customers go by time, not by size, and before a directed maker.
quote M1 K - 50@1.00
order k1 K sell 5@1.00 customer
order k2 K sell 50@1.00 customer
order k3 K buy 11@1.00 directed=M1
> trade K 5@1.00 sell=k1 step=customer
> trade K 6@1.00 sell=k2 step=customer
