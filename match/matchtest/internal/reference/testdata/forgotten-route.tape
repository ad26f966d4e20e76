# Once its unanswered route is older than the last trading day, an order routes again.
class XYZ
series A XYZ110618C00025000
open XYZ
away BOX A 5@1.00 -
order s1 A sell 5@1.00 gtc
day 2011-01-04
day 2011-01-05
open XYZ
away CBOE A 7@1.05 -
replace s1 7@1.00
> route r2 CBOE A sell 7@1.05
