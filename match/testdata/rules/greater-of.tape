# (U) The greater-of variant: the larger of 40% and the plain pro rata share, and then no more.
class XYZ alloc=amex-greater-of
series A XYZ110618C00025000
series B XYZ110618C00030000
series C XYZ110618C00035000
series D XYZ110618C00040000
series E XYZ110618C00045000
series F XYZ110618C00050000
maker S1 XYZ specialist
maker M1 XYZ remote
maker M2 XYZ remote
open XYZ

# 40% of 100 beats a share of 25.
bulk S1 A - 100@1.00; M1 A - 300@1.00
order a1 A buy 100@1.00
> trade A 40@1.00 sell=S1 step=pool
> trade A 60@1.00 sell=M1 step=pro-rata

# A share of 75 beats 40%. Customers still go first.
bulk S1 B - 300@1.00; M1 B - 100@1.00
order b1 B sell 10@1.00 customer
order b2 B buy 110@1.00
> trade B 10@1.00 sell=b1 step=customer
> trade B 75@1.00 sell=S1 step=pool
> trade B 25@1.00 sell=M1 step=pro-rata

# There is no minimum size: a small quote gets all that it has.
bulk S1 C - 10@1.00; M1 C - 300@1.00
order c1 C buy 100@1.00
> trade C 10@1.00 sell=S1 step=pool
> trade C 90@1.00 sell=M1 step=pro-rata

# The directed maker has it in the pool's place.
bulk S1 D - 200@1.00; M1 D - 100@1.00; M2 D - 100@1.00
order d1 D buy 100@1.00 directed=M1
> trade D 40@1.00 sell=M1 step=directed
> trade D 40@1.00 sell=S1 step=pro-rata
> trade D 20@1.00 sell=M2 step=pro-rata

# Both figures round down: 40% of 9 is 3, and the share of 4.5 is 4.
bulk S1 E - 50@1.00; M1 E - 50@1.00
order e1 E buy 9@1.00
> trade E 4@1.00 sell=S1 step=pool
> trade E 5@1.00 sell=M1 step=pro-rata

# Small orders go to the pool as before.
bulk S1 F - 50@1.00; M1 F - 500@1.00
order f1 F buy 5@1.00
> trade F 5@1.00 sell=S1 step=small-order
