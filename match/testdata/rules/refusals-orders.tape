# Each fault in an order has its own reason, and changes nothing.
class XYZ
class ABC
series A XYZ110618C00025000
series B XYZ110618C00030000
series Q ABC110618C00025000
series R ABC110618C00030000
open XYZ
order live A buy 10@1.00

unknown
> rejected - reason=unknown-command
at 08:59:59
> rejected - reason=time-backwards
order o1 A buy 1@1.00 at=08:00
> rejected o1 reason=time-backwards
at 4611686018427387905ns
> rejected - reason=time-too-large

# The fields of an order.
order o1 A buy 1@1.00 by=-
> rejected o1 reason=no-firm
order - A buy 1@1.00
> rejected - reason=no-order-id
order o1 A - 1@1.00
> rejected o1 reason=bad-side
order o1 A buy 1@1.00 capacity=-
> rejected o1 reason=bad-capacity
order o1 A buy 1@1.00 type=2
> rejected o1 reason=bad-order-type
order o1 A buy 1@1.00 tif=5
> rejected o1 reason=bad-time-in-force
order o1 A buy 1@1.00 instructions=1073741824
> rejected o1 reason=bad-instructions
order o1 Z buy 1@1.00
> rejected o1 reason=unknown-series
order o1 A buy 0@1.00
> rejected o1 reason=zero-size
order o1 A buy -1@1.00
> rejected o1 reason=negative-size
order o1 A buy 10000001@1.00
> rejected o1 reason=size-too-large
order o1 A buy 1@0
> rejected o1 reason=zero-price
order o1 A buy 1@-1.00
> rejected o1 reason=negative-price
order o1 A buy 1@100000.10
> rejected o1 reason=price-too-large
order o1 A buy 1@1.01
> rejected o1 reason=off-increment
order o1 A buy 1@3.05
> rejected o1 reason=off-increment
order o1 A buy 1@1.00 type=market
> rejected o1 reason=market-with-price
order o1 A buy 9@1.00 aon display=3
> rejected o1 reason=conflict conflict=aon+reserve
order o1 A buy 5@1.00 display=6
> rejected o1 reason=bad-display
order o1 A buy 5@1.00 display=-1
> rejected o1 reason=bad-display
order o1 A buy 1@1.00 stop=1.01
> rejected o1 reason=bad-stop
order o1 A buy 1@1.00 stop=-1.00
> rejected o1 reason=bad-stop
order o1 A buy 1@1.00 stock>=0
> rejected o1 reason=bad-stock-price
order o1 A buy 1@1.00 stock=25.00
> rejected o1 reason=bad-stock-price
# Of several faults, the first in the order of precedence is given.
order o1 Z buy 0@1.01
> rejected o1 reason=unknown-series
order o1 A buy 0@1.01
> rejected o1 reason=zero-size
# The limits themselves are allowed.
order most B sell 10000000@100000.00
> no rejected

# The state of the market.
order live B sell 1@2.00
> rejected live reason=duplicate-order
order o1 Q buy 1@1.00 ioc
> rejected o1 reason=not-open
order o1 Q buy 1@1.00 now
> rejected o1 reason=not-open
order o1 Q buy 1@1.00 iso
> rejected o1 reason=not-open
order o1 Q buy 1@1.00 post-only
> rejected o1 reason=not-open
order o1 A buy 1@1.00 opening-only
> rejected o1 reason=already-open
order o1 A sell 1@1.00 post-only
> rejected o1 reason=would-trade

# Cancels and replaces. A refused order never lived, and one firm cannot reach another's.
cancel o1
> rejected o1 reason=unknown-order
cancel Other:live
> rejected Other:live reason=unknown-order
replace nobody 1@1.00
> rejected nobody reason=unknown-order
replace live 0@1.00
> rejected live reason=zero-size
replace live 5@1.01
> rejected live reason=off-increment
replace live 5@1.00 type=2
> rejected live reason=bad-order-type
order o2 A sell 4@1.00
replace live 4@1.00 total
> rejected live reason=size-too-small
replace live 9999997@1.00
> rejected live reason=size-too-large
mass-cancel -
> rejected - reason=no-scope
mass-cancel - NOPE
> rejected - reason=unknown-class
mass-cancel - series=Z
> rejected - reason=unknown-series
mass-cancel - class=ABC series=A
> rejected - reason=mixed-underlyings

# Complex orders.
complex x1 buy 1@1.00 +1:A
> rejected x1 reason=bad-leg-count
complex x1 buy 1@1.00 +1:A -1:A
> rejected x1 reason=repeated-leg
complex x1 buy 1@1.00 +1:A -1:Q
> rejected x1 reason=mixed-underlyings
complex x1 buy 1@1.00 +1:A -1:Z
> rejected x1 reason=unknown-series
complex x1 buy 1@1.00 +1:A +0:B
> rejected x1 reason=bad-ratio
complex x1 buy 1@1.00 +2:A -7:B
> rejected x1 reason=bad-ratio
complex x1 buy 1@1.00 +1:A -1:B gtc behaviour=1
> rejected x1 reason=bad-time-in-force
complex x1 buy 1@1.005 +1:A -1:B
> rejected x1 reason=off-increment
complex x1 buy 1@1.01 +2:A -2:B
> rejected x1 reason=off-increment
complex x1 buy 1@-100000.01 +1:A -1:B
> rejected x1 reason=price-too-large
complex x1 buy 5000001@1.00 +2:A -2:B
> rejected x1 reason=size-too-large
complex x1 buy 1@market +1:Q -1:R
> rejected x1 reason=not-open
complex live buy 1@1.00 +1:A -1:B
> rejected live reason=duplicate-order

show A
> depth A bids=6@1.00 asks=-
close
order o1 A buy 1@1.00 gtc
> rejected o1 reason=market-closed
