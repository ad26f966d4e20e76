# (U) Minimum price variations, on either side of $3.00 (960NY).
class STD
class PNY tick=penny
class ALL tick=all-penny
series S STD110618C00025000
series P PNY110618C00025000
series A ALL110618C00025000
maker M1 STD remote

order s1 S buy 1@2.95
> accepted s1 1@2.95
order s2 S buy 1@2.99
> rejected s2 reason=off-increment
order s3 S buy 1@3.00
> accepted s3 1@3.00
order s4 S buy 1@3.05
> rejected s4 reason=off-increment
order s5 S buy 1@3.10
> accepted s5 1@3.10
# Each side of a quote goes by its own price.
quote M1 S 1@2.95 1@3.05
> rejected M1 reason=off-increment
quote M1 S 1@2.95 1@3.10
> quoted M1 S 1@2.95 1@3.10

order p1 P buy 1@2.99
> accepted p1 1@2.99
order p2 P buy 1@3.01
> rejected p2 reason=off-increment
order p3 P buy 1@3.05
> accepted p3 1@3.05

order a1 A buy 1@3.01
> accepted a1 1@3.01
order a2 A buy 1@0.005
> rejected a2 reason=off-increment
