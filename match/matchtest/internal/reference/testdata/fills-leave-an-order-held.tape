# An order that waits for the auction goes on waiting when its last route fills,
# whether that is in time or late.
class XYZ
series A XYZ110618C00025000
open XYZ
away BOX A - 3@5.60
away CBOE A - 2@5.70
away ISE A - 2@5.80
order b1 A buy 7@market
halt XYZ
answer r1 0
> held b1 3@market
answer r2 2
at +3s
> route-returned r3 ISE A buy 2@5.80 reason=timed-out
answer r3 1
> route-filled r3 ISE A buy 1@5.80 open=4
> no held
> no cancelled

open XYZ
away BOX A - 3@5.60
away CBOE A - 2@5.70
order b2 A buy 5@market
halt XYZ
answer r4 0
answer r5 2
> route-filled r5 CBOE A buy 2@5.70 open=3
> no held
> no cancelled
