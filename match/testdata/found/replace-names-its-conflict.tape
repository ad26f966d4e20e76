# A replace that is refused for conflicting terms names them, as a new order's refusal does.
class XYZ
series A XYZ110618C00025000
open XYZ
order o1 A buy 5@1.00 pnp
replace o1 5@market
> rejected o1 reason=conflict conflict=pnp+market
