# 933NY: a "G" order yields to all orders in the book at its price, hidden ones included.
class XYZ
series A XYZ110618C00025000
maker M1 XYZ floor
open XYZ
order c1 A buy 20@2.00 customer display=5

# After the 5 on display, it would go ahead of the other 15.
floor g1 A buy 20@2.00 g ioc; crowd M1 sell 20@2.00
> rejected g1 reason=must-yield
floor a1 A sell 20@2.00 cross=regular-way requested; contra g2 A buy 20@2.00 g ioc
> rejected a1 reason=must-yield

# The crowd has only enough for the display, so the "G" order trades nothing.
floor g3 A buy 20@2.00 g ioc; crowd M1 sell 5@2.00
> trade A 5@2.00 buy=c1 sell=M1
> cancelled g3 20

# At a better price nobody is ahead of it.
floor g4 A buy 20@2.05 g ioc; crowd M1 sell 20@2.05
> trade A 20@2.05 buy=g4 sell=M1

cancel c1
order h1 A buy 50@2.00 aon
floor g5 A buy 20@2.00 g ioc; crowd M1 sell 20@2.00
> rejected g5 reason=must-yield
