# At most 64 exchanges quote one series at a time.
class XYZ
series A XYZ110618C00025000
away X1 A 1@1.00 -
away X2 A 1@1.00 -
away X3 A 1@1.00 -
away X4 A 1@1.00 -
away X5 A 1@1.00 -
away X6 A 1@1.00 -
away X7 A 1@1.00 -
away X8 A 1@1.00 -
away X9 A 1@1.00 -
away X10 A 1@1.00 -
away X11 A 1@1.00 -
away X12 A 1@1.00 -
away X13 A 1@1.00 -
away X14 A 1@1.00 -
away X15 A 1@1.00 -
away X16 A 1@1.00 -
away X17 A 1@1.00 -
away X18 A 1@1.00 -
away X19 A 1@1.00 -
away X20 A 1@1.00 -
away X21 A 1@1.00 -
away X22 A 1@1.00 -
away X23 A 1@1.00 -
away X24 A 1@1.00 -
away X25 A 1@1.00 -
away X26 A 1@1.00 -
away X27 A 1@1.00 -
away X28 A 1@1.00 -
away X29 A 1@1.00 -
away X30 A 1@1.00 -
away X31 A 1@1.00 -
away X32 A 1@1.00 -
away X33 A 1@1.00 -
away X34 A 1@1.00 -
away X35 A 1@1.00 -
away X36 A 1@1.00 -
away X37 A 1@1.00 -
away X38 A 1@1.00 -
away X39 A 1@1.00 -
away X40 A 1@1.00 -
away X41 A 1@1.00 -
away X42 A 1@1.00 -
away X43 A 1@1.00 -
away X44 A 1@1.00 -
away X45 A 1@1.00 -
away X46 A 1@1.00 -
away X47 A 1@1.00 -
away X48 A 1@1.00 -
away X49 A 1@1.00 -
away X50 A 1@1.00 -
away X51 A 1@1.00 -
away X52 A 1@1.00 -
away X53 A 1@1.00 -
away X54 A 1@1.00 -
away X55 A 1@1.00 -
away X56 A 1@1.00 -
away X57 A 1@1.00 -
away X58 A 1@1.00 -
away X59 A 1@1.00 -
away X60 A 1@1.00 -
away X61 A 1@1.00 -
away X62 A 1@1.00 -
away X63 A 1@1.00 -
away X64 A 1@1.00 -
> no rejected
away X65 A 1@1.00 -
> rejected A reason=too-many-exchanges
# One that is there may quote again, and one that withdraws makes room.
away X2 A 2@1.00 -
> no rejected
away X1 A - -
away X65 A 1@1.00 -
> no rejected
nbbo A
> nbbo A 65@1.00 -
