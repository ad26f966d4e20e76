# A recording with every field, as "replay -full" prints it.
class XYZ
> phase XYZ pre-open seq=2
series A XYZ110618C00025000
> listed A class=XYZ seq=3
maker S1 XYZ specialist
> appointed S1 XYZ specialist seq=4
maker M1 XYZ remote
> appointed M1 XYZ remote seq=5
open XYZ
> phase XYZ open seq=6
quote S1 A 100@2.00 100@2.10
> quoted S1 A 100@2.00 100@2.10 capacity=market-maker seq=7
> rested S1 100@2.00 series=A side=buy open=100 displayed=100 capacity=market-maker seq=8
> rested S1 100@2.10 series=A side=sell open=100 displayed=100 capacity=market-maker seq=9
> bbo A 100@2.00 100@2.10 seq=10
quote M1 A 140@2.00 140@2.10
> quoted M1 A 140@2.00 140@2.10 capacity=market-maker seq=11
> rested M1 140@2.00 series=A side=buy open=140 displayed=140 capacity=market-maker seq=12
> rested M1 140@2.10 series=A side=sell open=140 displayed=140 capacity=market-maker seq=13
> bbo A 240@2.00 240@2.10 seq=14
order c1 A sell 10@2.10 customer
> accepted c1 10@2.10 series=A side=sell open=10 capacity=customer seq=15
> rested c1 10@2.10 series=A side=sell open=10 displayed=10 capacity=customer seq=16
> bbo A 240@2.00 250@2.10 seq=17
order b1 A buy 110@2.10
> accepted b1 110@2.10 series=A side=buy open=110 capacity=broker-dealer seq=18
> trade A 10@2.10 buy=b1 sell=c1 step=customer id=t1 incoming=buy buy-open=100 buy-filled=10 buy-capacity=broker-dealer sell-filled=10 sell-capacity=customer seq=19
> trade A 40@2.10 buy=b1 sell=S1 step=pool id=t2 incoming=buy buy-open=60 buy-filled=50 buy-capacity=broker-dealer sell-open=60 sell-filled=40 sell-displayed=60 sell-capacity=market-maker seq=20
> trade A 18@2.10 buy=b1 sell=S1 step=pro-rata id=t3 incoming=buy buy-open=42 buy-filled=68 buy-capacity=broker-dealer sell-open=42 sell-filled=58 sell-displayed=42 sell-capacity=market-maker seq=21
> trade A 42@2.10 buy=b1 sell=M1 step=pro-rata id=t4 incoming=buy buy-filled=110 buy-capacity=broker-dealer sell-open=98 sell-filled=42 sell-displayed=98 sell-capacity=market-maker seq=22
> bbo A 240@2.00 140@2.10 seq=23
