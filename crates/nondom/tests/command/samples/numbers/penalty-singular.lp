Minimize
 cost:
   388 open0 + 64 open1 + 130 open2 + 438 open3 + 8 flow0 + 11.5 flow1 + 1.75 flow2 + 19.5 flow3
   + 15.25 flow4 + 18.75 flow5 + 13 flow6 + 4.75 flow7 + 1000000000 short0 + 1000000000 short1
 co2:
   308 open0 + 136 open1 + 264 open2 + 383 open3 + 5 flow0 + 15.5 flow1 + 5 flow2 + 1.25 flow3
   + 18.5 flow4 + 7.75 flow5 + 12 flow6 + 12.5 flow7
Subject To
 demand0: flow0 + flow2 + flow4 + flow6 + short0 = 26
 demand1: flow1 + flow3 + flow5 + flow7 + short1 = 64
 capacity0: - 36 open0 + flow0 + flow1 <= 0
 capacity1: - 56 open1 + flow2 + flow3 <= 0
 capacity2: - 63 open2 + flow4 + flow5 <= 0
 capacity3: - 79 open3 + flow6 + flow7 <= 0
Binaries
 open0 open1 open2 open3
End
