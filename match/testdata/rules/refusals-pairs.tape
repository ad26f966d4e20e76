# Each bad pairing has its own reason, and so has each bad response.
class XYZ
series A XYZ110618C00025000
series B XYZ110618C00030000
maker M1 XYZ remote
cube a1 A buy 10@2.10 contra=k1 stop=2.08
> rejected a1 reason=not-open
open XYZ
bulk M1 A 100@2.00 100@2.10; M1 B 100@0.80 100@0.90

cube a1 A buy 10@2.10 contra=- stop=2.08
> rejected a1 reason=no-order-id
cube a1 A buy 10@2.10 contra=a1 stop=2.08
> rejected a1 reason=duplicate-order
cube a1 A buy 10@2.10 +1:A -1:B contra=k1 stop=2.08
> rejected a1 reason=series-and-legs
cube a1 A buy 10@2.105 contra=k1 stop=2.08
> rejected a1 reason=off-increment
cube a1 A buy 10@2.10 contra=k1 stop=2.085
> rejected a1 reason=bad-contra-price
cube a1 A buy 10@2.10 contra=k1 guarantee=auto-match contra-price=2.08
> rejected a1 reason=bad-contra-price
cube a1 A buy 10@2.10 contra=k1 stop=2.08 contra-capacity=customer
> rejected a1 reason=contra-is-customer
# A net price of zero is a price, so the guarantee cannot go without saying.
cube a1 buy 10@1.25 +1:A -1:B contra=k1 guarantee=-
> rejected a1 reason=bad-guarantee
cube a1 A buy 500@2.10 contra=k1 match aon
> rejected a1 reason=bad-guarantee
cube a1 A buy 10@2.10 contra=k1 stop=2.08 surrender=40
> rejected a1 reason=bad-surrender
cube a1 A buy 499@2.10 contra=k1 stop=2.08 aon
> rejected a1 reason=cross-too-small
cube a1 A buy 10@1.99 contra=k1 match
> rejected a1 reason=out-of-range
cube a1 A buy 10@2.08 contra=k1 match=2.09
> rejected a1 reason=out-of-range
# The derived bid is 2 x 2.00 - 3 x 0.90 = 1.30, and no leg prices give a penny more.
cube a1 buy 10@1.50 +2:A -3:B contra=k1 stop=1.31
> rejected a1 reason=no-leg-prices
away ISE A 10@2.15 10@2.30
cube a1 A buy 10@2.20 contra=k1 match
> rejected a1 reason=nbbo-crossed
away ISE A - -
cube a1 A buy 10@2.10 contra=k1 stop=2.08 behaviour=1
> rejected a1 reason=unknown-command

order q1 A sell 10@2.05 response
> rejected q1 reason=no-auction
cube a1 A buy 10@2.10 contra=k1 stop=2.08
cube a2 A buy 10@2.10 contra=k2 stop=2.08 auction=a1
> rejected a2 reason=duplicate-auction
# An announcement has no legs, so a name is the class's, and not one series' or spread's.
complex x2 buy 1@1.20 +1:A -1:B coa auction=a1
> rejected x2 reason=duplicate-auction
order q1 B sell 10@0.85 response auction=a1
> rejected q1 reason=no-auction
order q1 A buy 10@2.05 response auction=a1
> rejected q1 reason=no-auction
order q1 A sell 10@2.05 response auction=a2
> rejected q1 reason=no-auction
order q1 A sell 10@2.05 auction=a1
> rejected q1 reason=bad-time-in-force
# Its display size and stop price are valid, but no such order may be a response.
order q1 A sell 10@2.05 response display=5
> rejected q1 reason=bad-time-in-force
order q1 A sell 10@2.05 response stop=2.00
> rejected q1 reason=bad-time-in-force
order q1 A sell 10@2.05 response behaviour=1
> rejected q1 reason=bad-time-in-force
order q1 A sell 10@market response
> rejected q1 reason=bad-order-type
order q1 A sell 10@2.05 response aon
> rejected q1 reason=bad-instructions
complex x1 buy 10@1.20 +1:A -1:B coa pnp+
> rejected x1 reason=bad-instructions
complex x1 buy 10@1.20 +1:A -1:B coa behaviour=1
> rejected x1 reason=bad-time-in-force
order q1 A sell 10@2.07 response
replace q1 10@2.06
> rejected q1 reason=in-auction
cancel k1
> rejected k1 reason=in-auction
replace a1 5@2.10
> rejected a1 reason=in-auction
at +100ms

qcc a3 A buy 1000@2.11 contra=k3
> rejected a3 reason=through-nbbo
away ISE A 10@2.05 10@2.30
qcc a3 A sell 1000@2.04 contra=k3
> rejected a3 reason=through-nbbo
customer-cross a3 A buy 10@2.07 contra=k3
> rejected a3 reason=off-increment
customer-cross a3 A buy 10@2.05 contra=k3 contra-capacity=professional
> rejected a3 reason=needs-customer
block F2
customer-cross a3 A buy 10@2.05 contra=k3 contra-by=F2
> rejected a3 reason=blocked
# A cross may print at a Market Maker's price.
customer-cross a3 A sell 10@2.10 contra=k3
> trade A 10@2.10 buy=k3 sell=a3 step=cross incoming=sell
> no bbo
