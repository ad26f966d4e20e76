# The pro-rata and price-time strategies know no Customer and no entitlement.
class PRO alloc=pro-rata
class FIF alloc=price-time
series P PRO110618C00025000
series Q PRO110618C00030000
series F FIF110618C00025000
maker S1 PRO specialist
maker S1 FIF specialist
open PRO
open FIF

order p1 P sell 60@1.00
quote S1 P - 20@1.00
order p2 P sell 20@1.00 customer
order p3 P buy 5@1.00 directed=S1
> trade P 3@1.00 sell=p1 step=pro-rata
> trade P 1@1.00 sell=S1 step=pro-rata
> trade P 1@1.00 sell=p2 step=pro-rata

# (U) Between equal fractions, 0.5 and 1.5, the odd contract goes to the larger size.
order q1 Q sell 10@1.00
order q2 Q sell 30@1.00
order q3 Q buy 2@1.00
> trade Q 2@1.00 sell=q2
# Between equal sizes, to the earlier.
replace q2 10@1.00
order q4 Q buy 1@1.00
> trade Q 1@1.00 sell=q1

order f1 F sell 3@1.00
quote S1 F - 20@1.00
order f2 F sell 20@1.00 customer
order f3 F buy 5@1.00 directed=S1
> trade F 3@1.00 sell=f1 step=time
> trade F 2@1.00 sell=S1 step=time
