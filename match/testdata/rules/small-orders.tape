# Orders of five contracts or fewer go to the Specialist Pool by rotation (964NY).
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
series C XYZ110618C00035000
series D XYZ110618C00040000
series E XYZ110618C00045000
maker E1 XYZ e-specialist
maker S1 XYZ specialist
maker E2 XYZ e-specialist
maker M1 XYZ remote
maker M2 XYZ remote
open XYZ
bulk S1 A - 50@1.00; E1 A - 50@1.00; E2 A - 50@1.00; M1 A - 50@1.00
bulk S1 B 50@1.00 -; E1 B 50@1.00 -; E2 B 50@1.00 -

# (D) The class has one rotation, for every series and side, in order of appointment.
order a1 A buy 5@1.00
> trade A 5@1.00 sell=E1 step=small-order
order a2 B sell 1@1.00
> trade B 1@1.00 buy=S1 step=small-order

# Customers go first. An order that they fill does not move the rotation.
order b1 A sell 4@1.00 customer
order b2 A buy 2@1.00
> trade A 2@1.00 sell=b1 step=customer
order b3 A buy 5@1.00
> trade A 2@1.00 sell=b1 step=customer
> trade A 3@1.00 sell=E2 step=small-order

# Nor does asking, or an all-or-none that is cancelled.
what-if c1 A buy 1@1.00
> would-trade 1@1.00 with=E1 step=small-order
order c2 A buy 5@0.95 aon ioc
> no trade
# An order directed to a maker who is not there is a small order like any other.
order c3 A buy 2@1.00 directed=M2
> trade A 2@1.00 sell=E1 step=small-order

# So is an incoming quote.
quote M2 A 3@1.00 -
> trade A 3@1.00 buy=M2 sell=S1 step=small-order

# (D) A maker whose appointment ends loses its turn.
end-maker E2 XYZ
order d1 A buy 1@1.00
> trade A 1@1.00 sell=E1 step=small-order

# It is the order's original size that counts: of 6, the Customer leaves 3.
bulk S1 C - 50@1.00; M1 C - 49@1.00
order e1 C sell 3@1.00 customer
order e2 C buy 6@1.00
> trade C 3@1.00 sell=e1 step=customer
> trade C 1@1.00 sell=S1 step=pool
> trade C 1@1.00 sell=S1 step=pro-rata
> trade C 1@1.00 sell=M1 step=pro-rata

# (D) If no member can take it whole, the pool has its 40%.
bulk S1 D - 2@1.00; M1 D - 50@1.00
order f1 D buy 5@1.00
> trade D 2@1.00 sell=S1 step=pool
> trade D 3@1.00 sell=M1 step=pro-rata

# A directed maker who is there comes in the pool's place.
bulk S1 E - 20@1.00; M1 E - 12@1.00
order g1 E buy 5@1.00 directed=M1
> trade E 2@1.00 sell=M1 step=directed
> trade E 2@1.00 sell=S1 step=pro-rata
> trade E 1@1.00 sell=M1 step=pro-rata
