Minimize multi-objectives
 cost: Priority=0 Weight=1
  3 x + 2 y + 5 on + peak + 4 batch
 co2: Priority=0 Weight=1
  - 2 x - y - 3 batch
Subject To
 total: x + y + batch <= 12
 small: on = 0 -> x <= 2
Bounds
 x <= 8
 y <= 6
 2 <= batch <= 4
Binaries
 on
Semi-continuous
 batch
SOS
 either: S1:: y:1 batch:2
General Constraints
 highest: peak = MAX ( x , y , 1 )
End
