# A mass cancel reaches orders by firm, class or series, and leaves quotes.
class XYZ
class ABC
series A XYZ110618C00025000
series B XYZ110618C00030000
series Q ABC110618C00025000
maker M1 XYZ remote
open XYZ
quote M1 A 9@0.50 -
order a1 A buy 1@1.00 by=M1
order a2 A buy 2@1.00 by=Them
order b1 B buy 3@market stop=2.00 by=M1
order b2 B buy 4@1.00 by=Them aon
order q1 Q buy 5@1.00 by=M1 gtc
order q2 Q buy 6@1.00 by=Them
complex x1 buy 7@0.01 +1:A -1:B by=M1

mass-cancel M1 B
> cancelled b1 3 reason=mass-cancel
> cancelled x1 7 reason=mass-cancel
> mass-cancelled M1 2 series=B
mass-cancel M1
> cancelled a1 1
> cancelled q1 5
mass-cancel - XYZ
> cancelled a2 2
> cancelled b2 4
> mass-cancelled - 2 class=XYZ
mass-cancel M1
> no cancelled
> mass-cancelled M1 0
show A
> depth A bids=9@0.50 asks=-
show Q
> depth Q bids=6@1.00 asks=-
