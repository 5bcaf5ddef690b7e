Minimize multi-objectives
 first: Priority=2 Weight=1 AbsTol=0 RelTol=0
  x
 second: Priority=1 Weight=1 AbsTol=0 RelTol=0
  y
Subject To
 odd: 2 x + 2 y = 3
Binaries
 x y
End
