Minimize multi-objectives
 first: Priority=2 Weight=1 AbsTol=0 RelTol=0
  x
 second: Priority=1 Weight=1 AbsTol=0 RelTol=0
  - y
Subject To
 cover: x + y >= 1
Binaries
 x
End
