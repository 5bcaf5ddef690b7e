\ Model C16-1
Minimize multi-objectives
 z1: Priority=0 Weight=1 AbsTol=0 RelTol=0
   4 x1 + 4 x2 + 9 x3 - 4 x4 - 8 x5 - 4 x6 + 8 x7 - 2 x8 + 121 y1 - 7 y2 - 76 y3 + 82 y4 - 46 y5
   + 20 y6 + 110 y7 - 51 y8
 z2: Priority=0 Weight=1 AbsTol=0 RelTol=0
   8 x1 + 8 x2 - 3 x3 + 7 x4 - x5 + x6 - 6 x7 - x8 + 130 y1 - 105 y2 + 183 y3 + 12 y4 - 124 y5
   - 50 y6 + 91 y7 - 125 y8
Subject To
 r1: 3 x4 + 8 x5 + 8 x6 + 17 x7 + 19 x8 + 12 y1 <= 57
 r2: 10 x1 + 5 x3 - x4 + 13 x8 + 15 y2 <= 55
 r3: 5 x1 + 9 x5 + 9 x6 + 13 y3 <= 69
 r4: 5 x1 + 19 x2 + 16 x4 + 11 x6 + 20 y4 <= 56
 r5: 2 x3 + 15 x4 + 2 x6 + 19 x7 + 7 y5 <= 55
 r6: 13 x2 + 2 x7 + 15 x8 + y6 <= 82
 r7: 16 x2 - x6 + 5 x7 + 15 x8 + 8 y7 <= 52
 r8: - x2 + 6 x6 + 11 y8 <= 67
 r9: 11 x3 + 9 x5 + 11 x8 <= 83
 r10: - x3 + 8 x7 <= 94
 r11: 14 x2 + 15 x4 <= 56
 r12: 0 x1 <= 90
 r13: 3 x2 + 3 x6 + 13 x7 + 16 x8 <= 91
 r14: 4 x1 - x3 + 19 x5 + x7 <= 75
 r15: 3 x5 + 7 x7 + 3 x8 <= 58
 choose: y1 + y2 + y3 + y4 + y5 + y6 + y7 + y8 <= 2.6666666666666665
Binaries
 y1 y2 y3 y4 y5 y6 y7 y8
End
