# The risk mitigation notice of February 24, 2009: a maker with a threshold of 5
# moves 100 quotes into the contra side. The first five trade to their full size,
# however many contras that takes, and then all its quotes are pulled (928NY).
class XYZ
series A1 XYZ110618C00025000
series A2 XYZ110618C00030000
series A3 XYZ110618C00035000
series A4 XYZ110618C00040000
series A5 XYZ110618C00045000
series A6 XYZ110618C00050000
series A7 XYZ110618C00055000
series A8 XYZ110618C00060000
series A9 XYZ110618C00065000
series A10 XYZ110618C00070000
series A11 XYZ110618C00075000
series A12 XYZ110618C00080000
series A13 XYZ110618C00085000
series A14 XYZ110618C00090000
series A15 XYZ110618C00095000
series A16 XYZ110618C00100000
series A17 XYZ110618C00105000
series A18 XYZ110618C00110000
series A19 XYZ110618C00115000
series A20 XYZ110618C00120000
series A21 XYZ110618C00125000
series A22 XYZ110618C00130000
series A23 XYZ110618C00135000
series A24 XYZ110618C00140000
series A25 XYZ110618C00145000
series A26 XYZ110618C00150000
series A27 XYZ110618C00155000
series A28 XYZ110618C00160000
series A29 XYZ110618C00165000
series A30 XYZ110618C00170000
series A31 XYZ110618C00175000
series A32 XYZ110618C00180000
series A33 XYZ110618C00185000
series A34 XYZ110618C00190000
series A35 XYZ110618C00195000
series A36 XYZ110618C00200000
series A37 XYZ110618C00205000
series A38 XYZ110618C00210000
series A39 XYZ110618C00215000
series A40 XYZ110618C00220000
series A41 XYZ110618C00225000
series A42 XYZ110618C00230000
series A43 XYZ110618C00235000
series A44 XYZ110618C00240000
series A45 XYZ110618C00245000
series A46 XYZ110618C00250000
series A47 XYZ110618C00255000
series A48 XYZ110618C00260000
series A49 XYZ110618C00265000
series A50 XYZ110618C00270000
series A51 XYZ110618C00275000
series A52 XYZ110618C00280000
series A53 XYZ110618C00285000
series A54 XYZ110618C00290000
series A55 XYZ110618C00295000
series A56 XYZ110618C00300000
series A57 XYZ110618C00305000
series A58 XYZ110618C00310000
series A59 XYZ110618C00315000
series A60 XYZ110618C00320000
series A61 XYZ110618C00325000
series A62 XYZ110618C00330000
series A63 XYZ110618C00335000
series A64 XYZ110618C00340000
series A65 XYZ110618C00345000
series A66 XYZ110618C00350000
series A67 XYZ110618C00355000
series A68 XYZ110618C00360000
series A69 XYZ110618C00365000
series A70 XYZ110618C00370000
series A71 XYZ110618C00375000
series A72 XYZ110618C00380000
series A73 XYZ110618C00385000
series A74 XYZ110618C00390000
series A75 XYZ110618C00395000
series A76 XYZ110618C00400000
series A77 XYZ110618C00405000
series A78 XYZ110618C00410000
series A79 XYZ110618C00415000
series A80 XYZ110618C00420000
series A81 XYZ110618C00425000
series A82 XYZ110618C00430000
series A83 XYZ110618C00435000
series A84 XYZ110618C00440000
series A85 XYZ110618C00445000
series A86 XYZ110618C00450000
series A87 XYZ110618C00455000
series A88 XYZ110618C00460000
series A89 XYZ110618C00465000
series A90 XYZ110618C00470000
series A91 XYZ110618C00475000
series A92 XYZ110618C00480000
series A93 XYZ110618C00485000
series A94 XYZ110618C00490000
series A95 XYZ110618C00495000
series A96 XYZ110618C00500000
series A97 XYZ110618C00505000
series A98 XYZ110618C00510000
series A99 XYZ110618C00515000
series A100 XYZ110618C00520000
series B XYZ110618P00025000
maker M1 XYZ remote
maker M2 XYZ remote
maker M3 XYZ remote
open XYZ
threshold M1 5
quote M1 B 10@1.00 20@1.10
bulk M2 A1 200@5.10 -; M2 A2 200@5.10 -; M2 A3 200@5.10 -; M2 A4 200@5.10 -; M2 A5 200@5.10 -;
     M2 A6 200@5.10 -; M2 A7 200@5.10 -; M2 A8 200@5.10 -; M2 A9 200@5.10 -; M2 A10 200@5.10 -;
     M2 A11 200@5.10 -; M2 A12 200@5.10 -; M2 A13 200@5.10 -; M2 A14 200@5.10 -; M2 A15 200@5.10 -;
     M2 A16 200@5.10 -; M2 A17 200@5.10 -; M2 A18 200@5.10 -; M2 A19 200@5.10 -; M2 A20 200@5.10 -;
     M2 A21 200@5.10 -; M2 A22 200@5.10 -; M2 A23 200@5.10 -; M2 A24 200@5.10 -; M2 A25 200@5.10 -;
     M2 A26 200@5.10 -; M2 A27 200@5.10 -; M2 A28 200@5.10 -; M2 A29 200@5.10 -; M2 A30 200@5.10 -;
     M2 A31 200@5.10 -; M2 A32 200@5.10 -; M2 A33 200@5.10 -; M2 A34 200@5.10 -; M2 A35 200@5.10 -;
     M2 A36 200@5.10 -; M2 A37 200@5.10 -; M2 A38 200@5.10 -; M2 A39 200@5.10 -; M2 A40 200@5.10 -;
     M2 A41 200@5.10 -; M2 A42 200@5.10 -; M2 A43 200@5.10 -; M2 A44 200@5.10 -; M2 A45 200@5.10 -;
     M2 A46 200@5.10 -; M2 A47 200@5.10 -; M2 A48 200@5.10 -; M2 A49 200@5.10 -; M2 A50 200@5.10 -;
     M2 A51 200@5.10 -; M2 A52 200@5.10 -; M2 A53 200@5.10 -; M2 A54 200@5.10 -; M2 A55 200@5.10 -;
     M2 A56 200@5.10 -; M2 A57 200@5.10 -; M2 A58 200@5.10 -; M2 A59 200@5.10 -; M2 A60 200@5.10 -;
     M2 A61 200@5.10 -; M2 A62 200@5.10 -; M2 A63 200@5.10 -; M2 A64 200@5.10 -; M2 A65 200@5.10 -;
     M2 A66 200@5.10 -; M2 A67 200@5.10 -; M2 A68 200@5.10 -; M2 A69 200@5.10 -; M2 A70 200@5.10 -;
     M2 A71 200@5.10 -; M2 A72 200@5.10 -; M2 A73 200@5.10 -; M2 A74 200@5.10 -; M2 A75 200@5.10 -;
     M2 A76 200@5.10 -; M2 A77 200@5.10 -; M2 A78 200@5.10 -; M2 A79 200@5.10 -; M2 A80 200@5.10 -;
     M2 A81 200@5.10 -; M2 A82 200@5.10 -; M2 A83 200@5.10 -; M2 A84 200@5.10 -; M2 A85 200@5.10 -;
     M2 A86 200@5.10 -; M2 A87 200@5.10 -; M2 A88 200@5.10 -; M2 A89 200@5.10 -; M2 A90 200@5.10 -;
     M2 A91 200@5.10 -; M2 A92 200@5.10 -; M2 A93 200@5.10 -; M2 A94 200@5.10 -; M2 A95 200@5.10 -;
     M2 A96 200@5.10 -; M2 A97 200@5.10 -; M2 A98 200@5.10 -; M2 A99 200@5.10 -; M2 A100 200@5.10 -
bulk M3 A1 100@5.10 -; M3 A2 100@5.10 -; M3 A3 100@5.10 -; M3 A4 100@5.10 -; M3 A5 100@5.10 -;
     M3 A6 100@5.10 -; M3 A7 100@5.10 -; M3 A8 100@5.10 -; M3 A9 100@5.10 -; M3 A10 100@5.10 -;
     M3 A11 100@5.10 -; M3 A12 100@5.10 -; M3 A13 100@5.10 -; M3 A14 100@5.10 -; M3 A15 100@5.10 -;
     M3 A16 100@5.10 -; M3 A17 100@5.10 -; M3 A18 100@5.10 -; M3 A19 100@5.10 -; M3 A20 100@5.10 -;
     M3 A21 100@5.10 -; M3 A22 100@5.10 -; M3 A23 100@5.10 -; M3 A24 100@5.10 -; M3 A25 100@5.10 -;
     M3 A26 100@5.10 -; M3 A27 100@5.10 -; M3 A28 100@5.10 -; M3 A29 100@5.10 -; M3 A30 100@5.10 -;
     M3 A31 100@5.10 -; M3 A32 100@5.10 -; M3 A33 100@5.10 -; M3 A34 100@5.10 -; M3 A35 100@5.10 -;
     M3 A36 100@5.10 -; M3 A37 100@5.10 -; M3 A38 100@5.10 -; M3 A39 100@5.10 -; M3 A40 100@5.10 -;
     M3 A41 100@5.10 -; M3 A42 100@5.10 -; M3 A43 100@5.10 -; M3 A44 100@5.10 -; M3 A45 100@5.10 -;
     M3 A46 100@5.10 -; M3 A47 100@5.10 -; M3 A48 100@5.10 -; M3 A49 100@5.10 -; M3 A50 100@5.10 -;
     M3 A51 100@5.10 -; M3 A52 100@5.10 -; M3 A53 100@5.10 -; M3 A54 100@5.10 -; M3 A55 100@5.10 -;
     M3 A56 100@5.10 -; M3 A57 100@5.10 -; M3 A58 100@5.10 -; M3 A59 100@5.10 -; M3 A60 100@5.10 -;
     M3 A61 100@5.10 -; M3 A62 100@5.10 -; M3 A63 100@5.10 -; M3 A64 100@5.10 -; M3 A65 100@5.10 -;
     M3 A66 100@5.10 -; M3 A67 100@5.10 -; M3 A68 100@5.10 -; M3 A69 100@5.10 -; M3 A70 100@5.10 -;
     M3 A71 100@5.10 -; M3 A72 100@5.10 -; M3 A73 100@5.10 -; M3 A74 100@5.10 -; M3 A75 100@5.10 -;
     M3 A76 100@5.10 -; M3 A77 100@5.10 -; M3 A78 100@5.10 -; M3 A79 100@5.10 -; M3 A80 100@5.10 -;
     M3 A81 100@5.10 -; M3 A82 100@5.10 -; M3 A83 100@5.10 -; M3 A84 100@5.10 -; M3 A85 100@5.10 -;
     M3 A86 100@5.10 -; M3 A87 100@5.10 -; M3 A88 100@5.10 -; M3 A89 100@5.10 -; M3 A90 100@5.10 -;
     M3 A91 100@5.10 -; M3 A92 100@5.10 -; M3 A93 100@5.10 -; M3 A94 100@5.10 -; M3 A95 100@5.10 -;
     M3 A96 100@5.10 -; M3 A97 100@5.10 -; M3 A98 100@5.10 -; M3 A99 100@5.10 -; M3 A100 100@5.10 -

bulk M1 A1 - 300@5.10; M1 A2 - 300@5.10; M1 A3 - 300@5.10; M1 A4 - 300@5.10; M1 A5 - 300@5.10;
     M1 A6 - 300@5.10; M1 A7 - 300@5.10; M1 A8 - 300@5.10; M1 A9 - 300@5.10; M1 A10 - 300@5.10;
     M1 A11 - 300@5.10; M1 A12 - 300@5.10; M1 A13 - 300@5.10; M1 A14 - 300@5.10; M1 A15 - 300@5.10;
     M1 A16 - 300@5.10; M1 A17 - 300@5.10; M1 A18 - 300@5.10; M1 A19 - 300@5.10; M1 A20 - 300@5.10;
     M1 A21 - 300@5.10; M1 A22 - 300@5.10; M1 A23 - 300@5.10; M1 A24 - 300@5.10; M1 A25 - 300@5.10;
     M1 A26 - 300@5.10; M1 A27 - 300@5.10; M1 A28 - 300@5.10; M1 A29 - 300@5.10; M1 A30 - 300@5.10;
     M1 A31 - 300@5.10; M1 A32 - 300@5.10; M1 A33 - 300@5.10; M1 A34 - 300@5.10; M1 A35 - 300@5.10;
     M1 A36 - 300@5.10; M1 A37 - 300@5.10; M1 A38 - 300@5.10; M1 A39 - 300@5.10; M1 A40 - 300@5.10;
     M1 A41 - 300@5.10; M1 A42 - 300@5.10; M1 A43 - 300@5.10; M1 A44 - 300@5.10; M1 A45 - 300@5.10;
     M1 A46 - 300@5.10; M1 A47 - 300@5.10; M1 A48 - 300@5.10; M1 A49 - 300@5.10; M1 A50 - 300@5.10;
     M1 A51 - 300@5.10; M1 A52 - 300@5.10; M1 A53 - 300@5.10; M1 A54 - 300@5.10; M1 A55 - 300@5.10;
     M1 A56 - 300@5.10; M1 A57 - 300@5.10; M1 A58 - 300@5.10; M1 A59 - 300@5.10; M1 A60 - 300@5.10;
     M1 A61 - 300@5.10; M1 A62 - 300@5.10; M1 A63 - 300@5.10; M1 A64 - 300@5.10; M1 A65 - 300@5.10;
     M1 A66 - 300@5.10; M1 A67 - 300@5.10; M1 A68 - 300@5.10; M1 A69 - 300@5.10; M1 A70 - 300@5.10;
     M1 A71 - 300@5.10; M1 A72 - 300@5.10; M1 A73 - 300@5.10; M1 A74 - 300@5.10; M1 A75 - 300@5.10;
     M1 A76 - 300@5.10; M1 A77 - 300@5.10; M1 A78 - 300@5.10; M1 A79 - 300@5.10; M1 A80 - 300@5.10;
     M1 A81 - 300@5.10; M1 A82 - 300@5.10; M1 A83 - 300@5.10; M1 A84 - 300@5.10; M1 A85 - 300@5.10;
     M1 A86 - 300@5.10; M1 A87 - 300@5.10; M1 A88 - 300@5.10; M1 A89 - 300@5.10; M1 A90 - 300@5.10;
     M1 A91 - 300@5.10; M1 A92 - 300@5.10; M1 A93 - 300@5.10; M1 A94 - 300@5.10; M1 A95 - 300@5.10;
     M1 A96 - 300@5.10; M1 A97 - 300@5.10; M1 A98 - 300@5.10; M1 A99 - 300@5.10; M1 A100 - 300@5.10
> trade A1 200@5.10 buy=M2 sell=M1
> trade A1 100@5.10 buy=M3 sell=M1
> trade A2 200@5.10 buy=M2 sell=M1
> trade A2 100@5.10 buy=M3 sell=M1
> trade A3 200@5.10 buy=M2 sell=M1
> trade A3 100@5.10 buy=M3 sell=M1
> trade A4 200@5.10 buy=M2 sell=M1
> trade A4 100@5.10 buy=M3 sell=M1
> trade A5 200@5.10 buy=M2 sell=M1
> trade A5 100@5.10 buy=M3 sell=M1
> pulled M1 XYZ reason=risk
> cancelled M1 10 series=B side=buy reason=risk
> cancelled M1 20 series=B side=sell reason=risk
> rejected M1 reason=blocked series=A6
> rejected M1 reason=blocked series=A7
> rejected M1 reason=blocked series=A8
> rejected M1 reason=blocked series=A9
> rejected M1 reason=blocked series=A10
> rejected M1 reason=blocked series=A11
> rejected M1 reason=blocked series=A12
> rejected M1 reason=blocked series=A13
> rejected M1 reason=blocked series=A14
> rejected M1 reason=blocked series=A15
> rejected M1 reason=blocked series=A16
> rejected M1 reason=blocked series=A17
> rejected M1 reason=blocked series=A18
> rejected M1 reason=blocked series=A19
> rejected M1 reason=blocked series=A20
> rejected M1 reason=blocked series=A21
> rejected M1 reason=blocked series=A22
> rejected M1 reason=blocked series=A23
> rejected M1 reason=blocked series=A24
> rejected M1 reason=blocked series=A25
> rejected M1 reason=blocked series=A26
> rejected M1 reason=blocked series=A27
> rejected M1 reason=blocked series=A28
> rejected M1 reason=blocked series=A29
> rejected M1 reason=blocked series=A30
> rejected M1 reason=blocked series=A31
> rejected M1 reason=blocked series=A32
> rejected M1 reason=blocked series=A33
> rejected M1 reason=blocked series=A34
> rejected M1 reason=blocked series=A35
> rejected M1 reason=blocked series=A36
> rejected M1 reason=blocked series=A37
> rejected M1 reason=blocked series=A38
> rejected M1 reason=blocked series=A39
> rejected M1 reason=blocked series=A40
> rejected M1 reason=blocked series=A41
> rejected M1 reason=blocked series=A42
> rejected M1 reason=blocked series=A43
> rejected M1 reason=blocked series=A44
> rejected M1 reason=blocked series=A45
> rejected M1 reason=blocked series=A46
> rejected M1 reason=blocked series=A47
> rejected M1 reason=blocked series=A48
> rejected M1 reason=blocked series=A49
> rejected M1 reason=blocked series=A50
> rejected M1 reason=blocked series=A51
> rejected M1 reason=blocked series=A52
> rejected M1 reason=blocked series=A53
> rejected M1 reason=blocked series=A54
> rejected M1 reason=blocked series=A55
> rejected M1 reason=blocked series=A56
> rejected M1 reason=blocked series=A57
> rejected M1 reason=blocked series=A58
> rejected M1 reason=blocked series=A59
> rejected M1 reason=blocked series=A60
> rejected M1 reason=blocked series=A61
> rejected M1 reason=blocked series=A62
> rejected M1 reason=blocked series=A63
> rejected M1 reason=blocked series=A64
> rejected M1 reason=blocked series=A65
> rejected M1 reason=blocked series=A66
> rejected M1 reason=blocked series=A67
> rejected M1 reason=blocked series=A68
> rejected M1 reason=blocked series=A69
> rejected M1 reason=blocked series=A70
> rejected M1 reason=blocked series=A71
> rejected M1 reason=blocked series=A72
> rejected M1 reason=blocked series=A73
> rejected M1 reason=blocked series=A74
> rejected M1 reason=blocked series=A75
> rejected M1 reason=blocked series=A76
> rejected M1 reason=blocked series=A77
> rejected M1 reason=blocked series=A78
> rejected M1 reason=blocked series=A79
> rejected M1 reason=blocked series=A80
> rejected M1 reason=blocked series=A81
> rejected M1 reason=blocked series=A82
> rejected M1 reason=blocked series=A83
> rejected M1 reason=blocked series=A84
> rejected M1 reason=blocked series=A85
> rejected M1 reason=blocked series=A86
> rejected M1 reason=blocked series=A87
> rejected M1 reason=blocked series=A88
> rejected M1 reason=blocked series=A89
> rejected M1 reason=blocked series=A90
> rejected M1 reason=blocked series=A91
> rejected M1 reason=blocked series=A92
> rejected M1 reason=blocked series=A93
> rejected M1 reason=blocked series=A94
> rejected M1 reason=blocked series=A95
> rejected M1 reason=blocked series=A96
> rejected M1 reason=blocked series=A97
> rejected M1 reason=blocked series=A98
> rejected M1 reason=blocked series=A99
> rejected M1 reason=blocked series=A100
show A6
> depth A6 bids=300@5.10 asks=-
