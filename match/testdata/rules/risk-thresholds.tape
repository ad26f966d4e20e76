# The risk mitigation notice of February 24, 2009: thresholds (928NY).
# Each of ABC's offers meets a large bid, and so counts as one trade.
class SPY
class IBM
class XYZ
series S SPY110618C00125000
series I IBM110618C00150000
series X XYZ110618C00025000
maker ABC SPY remote
maker ABC IBM remote
maker ABC XYZ remote
open SPY
open IBM
open XYZ
order s S buy 1000@1.00
order i I buy 1000@1.00
order x X buy 1000@1.00

# The default is 50 a second.
bulk ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00;
     ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00;
     ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00;
     ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00;
     ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00;
     ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00;
     ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00;
     ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00;
     ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00;
     ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00
> no pulled
quote ABC X - 1@1.00
> trade X 1@1.00
> pulled ABC XYZ reason=risk
enable ABC XYZ

# The notice's settings: 50 globally, 100 in SPY and 10 in IBM.
threshold ABC 50
> threshold-set ABC 50 class=-
threshold ABC 100 SPY
> threshold-set ABC 100 class=SPY
threshold ABC 10 IBM
bulk ABC I - 1@1.00; ABC I - 1@1.00; ABC I - 1@1.00; ABC I - 1@1.00; ABC I - 1@1.00;
     ABC I - 1@1.00; ABC I - 1@1.00; ABC I - 1@1.00; ABC I - 1@1.00
> no pulled
quote ABC I - 1@1.00
> pulled ABC IBM reason=risk
bulk ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00;
     ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00; ABC S - 1@1.00
> no pulled
> no rejected
quote ABC S - 1@1.00
> pulled ABC SPY reason=risk

# It must ask to come back in each underlying in which the alarm went off.
enable ABC IBM
> enabled ABC IBM
quote ABC I - 1@2.00
> no rejected
quote ABC S - 1@2.00
> rejected ABC reason=blocked

# A threshold can change during the day. The global one gives way to an underlying's.
threshold ABC 5
bulk ABC I - 1@1.00; ABC I - 1@1.00; ABC I - 1@1.00; ABC I - 1@1.00; ABC I - 1@1.00
> no pulled
bulk ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00; ABC X - 1@1.00
> pulled ABC XYZ reason=risk
