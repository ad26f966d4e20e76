# A NOW order is done with before risk acts, so what comes back is cancelled for being NOW.
class XYZ
series A XYZ110618C00025000
open XYZ
limit F1 - trades=1 window=1s orders
away ISE A 10@2.00 - now
order b1 A buy 1@2.00 by=F2
order s1 A sell 11@2.00 by=F1 now
> trade A 1@2.00 sell=s1
answer r1 0
> cancelled s1 10 reason=now
