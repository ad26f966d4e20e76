# PNP+ on the sell side, and (D) what the notice of September 14, 2009 leaves open.
# +1:A -1:B is 1.80 bid, 2.20 offered, and its MPV is a nickel.
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
series C XYZ110618C00035000
series D XYZ110618C00040000
maker M1 XYZ remote
open XYZ
bulk M1 A 50@4.00 50@4.20; M1 B 50@2.00 50@2.20

# An offer steps back as the legs improve, and follows them down to its net price.
complex a1 sell 10@1.70 +1:A -1:B pnp+
> rested a1 10@1.85
quote M1 B 50@2.00 50@2.10
> no trade
> repriced a1 10@1.95
quote M1 B 50@2.00 50@2.30
> repriced a1 10@1.75
quote M1 B 50@2.00 50@2.50
> repriced a1 10@1.70
cancel a1
quote M1 B 50@2.00 50@2.20

# It always remains an MPV away: the legs come within 0.03 of it, and it steps back.
complex b1 buy 10@2.07 +1:A -1:B pnp+
> rested b1 10@2.07
quote M1 B 50@2.10 50@2.20
> repriced b1 10@2.05
quote M1 B 50@2.00 50@2.20
> repriced b1 10@2.07
# A contra PNP+ that is not marketable against it rests.
complex b2 sell 1@2.08 +1:A -1:B pnp+
> no package
> rested b2 1@2.08
# (D) An ordinary order trades with it too.
complex b3 sell 4@2.00 +1:A -1:B
> package 4@2.07 buy=b1 sell=b3
mass-cancel default

# A resting offer, too, must be an MPV from both sides: 2.16 is not, and 2.15 is.
complex c1 sell 1@2.16 +1:A -1:B pnp+
complex c2 buy 1@2.20 +1:A -1:B pnp+
> no package
> rested c2 1@2.15
cancel c2
replace c1 1@2.15
complex c3 buy 1@2.20 +1:A -1:B pnp+
> package 1@2.15 buy=c3 sell=c1

# (D) Repricing keeps their order: the later has the higher limit, and stays behind.
complex d1 buy 1@2.20 +1:A -1:B pnp+
complex d2 buy 1@2.50 +1:A -1:B pnp+
quote M1 B 50@2.10 50@2.20
> repriced d1 1@2.05
> repriced d2 1@2.05
complex d3 sell 1@2.00 +1:A -1:B pnp+
> package 1@2.05 buy=d1 sell=d3
# (D) Two that come to cross trade at the earlier one's price.
complex d4 sell 1@2.10 +1:A -1:B pnp+
> no package
quote M1 B 50@2.00 50@2.20
> package 1@2.15 buy=d2 sell=d4

# (D) A leg's MPV is that of the price used: C is offered in dimes, and bid in nickels.
bulk M1 C 50@2.90 50@3.20; M1 D 50@3.00 50@3.20
complex e1 buy 1@market +1:C -1:D pnp+
> rested e1 1@0.10
cancel e1
complex e2 sell 1@market +1:C -1:D pnp+
> rested e2 1@-0.25
