# Refusals of listings, appointments, quotes, reports and days.
class XYZ
class ABC max-makers=1
series A XYZ110618C00025000
series B XYZ110618C00030000
series Q ABC110618C00025000
maker S1 XYZ specialist
maker M1 ABC remote
open XYZ

class -
> rejected - reason=no-underlying
class XYZ
> rejected XYZ reason=duplicate-class
class NEW tick=0.07/3.00/0.10
> rejected NEW reason=bad-increments
class NEW alloc=50-50
> rejected NEW reason=unknown-allocation
class NEW max-makers=-1
> rejected NEW reason=bad-max-makers

series - XYZ110618P00025000
> rejected - reason=bad-series-id
series S16777216 XYZ110618P00025000
> rejected S16777216 reason=bad-series-id
series N XYZ:2011-06-18:put:25.0001
> rejected N reason=bad-series
series N NEW110618P00025000
> rejected N reason=unknown-class
series N XYZ110618P00025000 multiplier=-1
> rejected N reason=bad-listing
series N XYZ110618P00025000 days=-1
> rejected N reason=bad-listing
series N XYZ110618P00025000 last-trade=2011-01-04
> rejected N reason=bad-listing
series N XYZ110618C00025000
> rejected N reason=duplicate-series
series A XYZ110618P00025000
> rejected A reason=duplicate-series
series N XYZ101218P00025000
> rejected N reason=expired
delist N
> rejected N reason=unknown-series

maker - XYZ remote
> rejected - reason=no-firm
maker M2 NEW remote
> rejected M2 reason=unknown-class
maker M2 XYZ -
> rejected M2 reason=bad-role
maker S1 XYZ remote
> rejected S1 reason=already-appointed
maker M2 XYZ specialist
> rejected M2 reason=second-specialist
maker M2 ABC remote
> rejected M2 reason=too-many-makers
end-maker M1 XYZ
> rejected M1 reason=not-appointed

quote - A 1@1.00 -
> rejected - reason=no-firm
quote S1 N 1@1.00 -
> rejected S1 reason=unknown-series
quote M1 A 1@1.00 -
> rejected M1 reason=not-appointed
quote Nobody A 1@1.00 -
> rejected Nobody reason=not-appointed
quote S1 A 0@1.00 -
> rejected S1 reason=zero-size
quote S1 A - 1@0
> rejected S1 reason=zero-price
quote S1 A 1@1.00 1@1.11
> rejected S1 reason=off-increment
quote S1 A 1@1.00 1@1.00
> rejected S1 reason=crossed-quote
# Each quote of a bulk stands or falls by itself.
bulk S1 A 1@1.10 1@1.00; S1 B 1@1.00 1@1.10
> rejected S1 reason=crossed-quote series=A
> quoted S1 B 1@1.00 1@1.10
threshold S1 4
> rejected S1 reason=bad-threshold
threshold S1 101 XYZ
> rejected S1 reason=bad-threshold
threshold S1 10 ABC
> rejected S1 reason=not-appointed
takedown Nobody
> rejected Nobody reason=not-appointed
enable S1 NEW
> rejected S1 reason=unknown-class
disconnect -
> rejected - reason=no-firm
disconnect S1
quote S1 A 1@1.00 -
> rejected S1 reason=blocked

away - A 1@1.00 -
> rejected A reason=no-exchange
away CBOE N 1@1.00 -
> rejected N reason=unknown-series
away CBOE A 1@1.10 1@1.00
> rejected A reason=crossed-quote
print A 0
> rejected A reason=zero-price
print N 1.00
> rejected N reason=unknown-series
stock NEW 25.00
> rejected NEW reason=unknown-class
stock XYZ -1
> rejected XYZ reason=negative-price
rfq N
> rejected N reason=unknown-series

away CBOE A - 10@1.10
order o1 A buy 10@1.10
answer r2 1
> rejected r2 reason=unknown-route
answer r1 -1
> rejected r1 reason=negative-size
answer r1 11
> rejected r1 reason=fill-too-large
answer r1 1@1.11
> rejected r1 reason=fill-through-limit
answer r1 10
> route-filled r1 CBOE A buy 10@1.10
answer r1 0
> rejected r1 reason=unknown-route
bust t1
> rejected t1 reason=unknown-trade

open XYZ
> rejected XYZ reason=already-open
open NEW
> rejected NEW reason=unknown-class
halt ABC
> rejected ABC reason=not-open
day 2011-01-03
> rejected - reason=bad-date
day 2010-12-31
> rejected - reason=bad-date
close
close
> rejected - reason=market-closed
open XYZ
> rejected XYZ reason=market-closed
quote M1 Q 1@1.00 -
> rejected M1 reason=market-closed
