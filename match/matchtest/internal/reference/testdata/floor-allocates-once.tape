# The strategy runs once for a price, though the contra order and then the crowd
# both sell to the book there: 15 shared among 2 and 13, not 11 and then 4.
class XYZ tick=all-penny alloc=pro-rata
series A XYZ110618P00022000
maker S1 XYZ specialist
maker M1 XYZ floor
open XYZ
quote S1 A 2@2.99 -
quote M1 A 13@2.99 -
floor a1 A buy 11@2.99 by=Broker customer ioc g cross=facilitation requested;
  contra f1 A sell 11@2.99 by=Other;
  crowd C1 sell 60@2.99
> trade A 2@2.99 buy=S1 sell=f1 step=pro-rata
> trade A 9@2.99 buy=M1 sell=f1 step=pro-rata
> trade A 4@2.99 buy=M1 sell=C1 step=pro-rata
> trade A 11@2.99 buy=a1 sell=C1 step=crowd
