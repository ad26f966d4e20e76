# The risk mitigation notice of February 24, 2009: takedowns, disconnects and replay (928NY).
class XYZ
class ABC
series A XYZ110618C00025000
series B XYZ110618C00030000
series Q ABC110618C00025000
maker M1 XYZ remote
maker M1 ABC remote
open XYZ
open ABC

# Quotes come down by series, by underlying or globally.
bulk M1 A 1@1.00 -; M1 B 2@1.00 -; M1 Q 3@1.00 -
takedown M1 A
> pulled M1 XYZ reason=takedown series=A
> cancelled M1 1 series=A
takedown M1 XYZ
> pulled M1 XYZ reason=takedown series=-
> cancelled M1 2 series=B
quote M1 A 4@1.00 -
takedown M1
> pulled M1 ABC reason=takedown
> pulled M1 XYZ reason=takedown
> cancelled M1 3 series=Q
> cancelled M1 4 series=A

# A disconnect pulls that session's quotes everywhere. Orders stay, and (D) so do
# the quotes of the firm's other sessions.
bulk M1 A 10@1.00 -; M1 Q 10@1.00 -; M1 B 10@1.00 - session=2
order own A sell 10@1.20 by=M1
order s1 A sell 1@1.00
disconnect M1
> disconnected M1
> pulled M1 ABC reason=disconnect
> pulled M1 XYZ reason=disconnect
> cancelled M1 10 series=Q reason=disconnect
> cancelled M1 9 series=A reason=disconnect
order b1 A buy 2@1.20
> trade A 2@1.20 sell=own
order s2 B sell 3@1.00
> trade B 3@1.00 buy=M1 buy-session=2
bust t1

# A logon names the last execution processed, and gets the later ones. It gets no
# acknowledgements, and nothing of another session's.
logon M1 last=1
> logged-on M1 last=3
> replayed 2 trade own 2@1.20 series=A side=sell id=t2
> replayed 3 busted M1 1@1.00 series=A side=buy id=t1
logon M1 last=0 session=2
> replayed 1 trade M1 3@1.00 series=B id=t3
logon M1 last=3
> no replayed
logon M1 last=4
> refused reason=not-sent

# Each underlying must be enabled before the session quotes there again.
quote M1 A 10@1.00 -
> rejected M1 reason=blocked
quote M1 B 5@1.00 - session=2
> no rejected
enable M1 XYZ
> enabled M1 XYZ
quote M1 A 10@1.00 -
> no rejected
quote M1 Q 10@1.00 -
> rejected M1 reason=blocked

# Ending an appointment pulls that class's quotes (923NY).
end-maker M1 XYZ
> pulled M1 XYZ reason=appointment-ended
> cancelled M1 10 series=A
> cancelled M1 5 series=B
> appointment-ended M1 XYZ remote
quote M1 A 10@1.00 -
> rejected M1 reason=not-appointed
