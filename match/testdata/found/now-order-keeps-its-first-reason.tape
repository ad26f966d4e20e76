# What comes back to a NOW order is cancelled as NOW, even after its owner's cancel.
class XYZ
series A XYZ110618C00025000
open XYZ
away ISE A - 10@2.10 now
order o1 A buy 10@2.10 now
cancel o1
> route-recalled r1 ISE A buy 10@2.10
answer r1 4
> cancelled o1 6 reason=now
