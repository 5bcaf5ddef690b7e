\ Model knapsack-p3-n16-2
Maximize multi-objectives
 z1: Priority=0 Weight=1 AbsTol=0 RelTol=0
   39 take[0] + 55 take[1] + 85 take[2] + 44 take[3] + 91 take[4] + 24 take[5] + 71 take[6]
   + 89 take[7] + 67 take[8] + 45 take[9] + 55 take[10] + 91 take[11] + 76 take[12] + 71 take[13]
   + 36 take[14] + 94 take[15]
 z2: Priority=0 Weight=1 AbsTol=0 RelTol=0
   83 take[0] + 89 take[1] + 38 take[2] + 22 take[3] + 58 take[4] + 77 take[5] + 12 take[6]
   + 75 take[7] + 64 take[8] + 80 take[9] + 97 take[10] + 39 take[11] + 69 take[12] + 73 take[13]
   + 62 take[14] + 18 take[15]
 z3: Priority=0 Weight=1 AbsTol=0 RelTol=0
   12 take[0] + 71 take[1] + 48 take[2] + 70 take[3] + 75 take[4] + 85 take[5] + 84 take[6]
   + 97 take[7] + 12 take[8] + 51 take[9] + 86 take[10] + 23 take[11] + 89 take[12] + 22 take[13]
   + 81 take[14] + 84 take[15]
Subject To
 capacity: 33 take[0] + 47 take[1] + 47 take[2] + 13 take[3] + 59 take[4] + 11 take[5] + 51 take[6]
   + 66 take[7] + 22 take[8] + 23 take[9] + 77 take[10] + 38 take[11] + 92 take[12] + 26 take[13]
   + 39 take[14] + 30 take[15] <= 337
Binaries
 take[0] take[1] take[2] take[3] take[4] take[5] take[6] take[7] take[8] take[9] take[10] take[11]
   take[12] take[13] take[14] take[15]
End
