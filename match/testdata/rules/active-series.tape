# The quote mitigation notice of February 25, 2009, point by point (970.1NY).
day 2011-02-15
class XYZ
# Active: traded in the last 14 calendar days, solely listed, or trading 10 days or less.
series A XYZ110618C00025000 days=99 last-trade=2011-02-01
> no inactive
series B XYZ110618C00030000 days=99 sole
> no inactive
series C XYZ110618C00035000 days=10
> no inactive
# Inactive: anything else.
series D XYZ110618C00040000 days=99 last-trade=2011-01-31
> inactive D
series E XYZ110618C00045000 days=11
> inactive E
series F XYZ110618P00025000 days=99
series G XYZ110618P00030000 days=99
series H XYZ110618P00035000 days=99
series I XYZ110618P00040000 days=99
series J XYZ110618P00045000 days=99
maker M1 XYZ remote
maker M2 XYZ remote
open XYZ

# Quotes are collected in every series, and published only in the active ones.
bulk M1 A 10@1.00 10@1.10; M1 B 10@1.00 10@1.10; M1 C 10@1.00 10@1.10; M1 D 10@1.00 10@1.10;
     M1 E 10@1.00 10@1.10; M1 F 10@1.00 10@1.10; M1 G 10@1.00 10@1.10; M1 H 10@1.00 10@1.10;
     M1 I 10@1.00 10@1.10; M1 J 10@1.00 10@1.10
> no rejected
> bbo A 10@1.00 10@1.10
> bbo B 10@1.00 10@1.10
> bbo C 10@1.00 10@1.10

# A series is active at once when it trades on any exchange,
print D 1.05
> active D
> bbo D 10@1.00 10@1.10
quote M2 J 4@1.10 -
> trade J 4@1.10 buy=M2 sell=M1
> active J
> bbo J 10@1.00 6@1.10
# when an order arrives,
order e1 E buy 1@0.50 gtc
> active E
> bbo E 10@1.00 10@1.10
order f1 F buy 1@0.50
> active F
# or when a Customer asks for a quote.
rfq G
> active G
> bbo G 10@1.00 10@1.10
# It stays so for the day.
cancel f1
> no inactive
quote M1 F 20@1.00 10@1.10
> bbo F 20@1.00 10@1.10

# An order in an inactive series still gets the best price, here or away.
order h1 H buy 2@market
> trade H 2@1.10 sell=M1
away CBOE I - 10@1.05
> no active
order i1 I buy 2@market
> no trade
> route r1 CBOE I buy 2@1.05
answer r1 2

# Next day, those with no trade and no order are inactive. A's trade and C's listing are too old.
day 2011-02-16
> inactive A
> inactive C
> inactive F
> inactive G
cancel e1
# The trades of February 15 count until March 1.
day 2011-03-01
> inactive E
day 2011-03-02
> inactive D
> inactive H
> inactive I
> inactive J
