# A market PNP+ order takes its only limit from the derived offer. With none it
# is cancelled, and does not pay whatever a resting complex order asks.
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
open XYZ
complex x1 sell 5@9.00 +1:A -1:B
complex p1 buy 5@market +1:A -1:B pnp+
> no package
> cancelled p1 5 reason=no-liquidity

# So is one that becomes a market order by a replace.
complex p2 buy 5@1.00 +1:A -1:B pnp+
replace p2 5@market
> no package
> cancelled p2 5 reason=no-liquidity

# An ordinary market order has no such protection.
complex x2 buy 5@market +1:A -1:B
> package 5@9.00 buy=x2 sell=x1
