# An order that the opening sweep moves to its collar takes a new time there.
class XYZ alloc=price-time
series A XYZ110618P00024000
protect XYZ collar
order s1 A sell 8@0.65
away CBOE A 7@1.55 -
order s2 A sell 1@1.35
open XYZ
> rested s1 1@1.35
order b1 A buy 1@1.35
> trade A 1@1.35 sell=s2
