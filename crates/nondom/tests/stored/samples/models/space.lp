\ Model C8-1
Minimize multi-objectives
 z1: Priority=0 Weight=1 AbsTol=0 RelTol=0
   4 x1 + 4 x2 + 9 x3 - 4 x4 - 147 y1 - 81 y2 + 155 y3 - 47 y4
 z2: Priority=0 Weight=1 AbsTol=0 RelTol=0
   6 x1 - 4 x3 + 4 x4 - 46 y1 + 20 y2 + 110 y3 - 51 y4
 z3: Priority=0 Weight=1 AbsTol=0 RelTol=0
   5 x1 + 7 x2 + 5 x3 + 9 x4 + 44 y1 + 6 y2 - 169 y3 + 20 y4
Subject To
 r1: 10 x1 + 13 x2 + 18 y1 <= 73
 r2: 20 x2 + 7 x3 + 18 x4 + 18 y2 <= 78
 r3: 7 x1 + 7 x2 + x3 + 6 y3 <= 61
 r4: 14 x1 + x3 + 17 y4 <= 74
 r5: 3 x1 + 8 x2 <= 92
 r6: 12 x1 + 9 x4 <= 62
 r7: 15 x1 + 2 x2 + 2 x4 <= 98
 choose: y1 + y2 + y3 + y4 <= 1.3333333333333333
Binaries
 y1 y2 y3 y4
End
