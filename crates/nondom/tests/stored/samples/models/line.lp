\ Model energy-6-1
Minimize multi-objectives
 cost: Priority=0 Weight=1 AbsTol=0 RelTol=0
   135000 wind_capacity + 58000 solar_capacity + 84000 battery_capacity + 46720 coal[0]
   + 89060 gas[0] + 172280 peaker[0] + 46720 coal[1] + 89060 gas[1] + 172280 peaker[1]
   + 46720 coal[2] + 89060 gas[2] + 172280 peaker[2] + 46720 coal[3] + 89060 gas[3]
   + 172280 peaker[3] + 46720 coal[4] + 89060 gas[4] + 172280 peaker[4] + 46720 coal[5]
   + 89060 gas[5] + 172280 peaker[5]
 co2: Priority=0 Weight=1 AbsTol=0 RelTol=0
   1314 coal[0] + 540.2 gas[0] + 817.6 peaker[0] + 1314 coal[1] + 540.2 gas[1] + 817.6 peaker[1]
   + 1314 coal[2] + 540.2 gas[2] + 817.6 peaker[2] + 1314 coal[3] + 540.2 gas[3] + 817.6 peaker[3]
   + 1314 coal[4] + 540.2 gas[4] + 817.6 peaker[4] + 1314 coal[5] + 540.2 gas[5] + 817.6 peaker[5]
Subject To
 wind_limit[0]: - 0.37 wind_capacity + wind[0] <= 0
 charge_limit[0]: - battery_capacity + charge[0] <= 0
 discharge_limit[0]: - battery_capacity + discharge[0] <= 0
 level_limit[0]: - 4 battery_capacity + level[0] <= 0
 storage[0]: level[0] - level[5] - 0.95 charge[0] + 1.0526315789473684 discharge[0] = 0
 demand[0]: wind[0] + solar[0] + coal[0] + gas[0] + peaker[0] - charge[0] + discharge[0] = 85.758
 wind_limit[1]: - 0.438 wind_capacity + wind[1] <= 0
 charge_limit[1]: - battery_capacity + charge[1] <= 0
 discharge_limit[1]: - battery_capacity + discharge[1] <= 0
 level_limit[1]: - 4 battery_capacity + level[1] <= 0
 storage[1]: - level[0] + level[1] - 0.95 charge[1] + 1.0526315789473684 discharge[1] = 0
 demand[1]: wind[1] + solar[1] + coal[1] + gas[1] + peaker[1] - charge[1] + discharge[1] = 89.003
 wind_limit[2]: - 0.501 wind_capacity + wind[2] <= 0
 charge_limit[2]: - battery_capacity + charge[2] <= 0
 discharge_limit[2]: - battery_capacity + discharge[2] <= 0
 level_limit[2]: - 4 battery_capacity + level[2] <= 0
 storage[2]: - level[1] + level[2] - 0.95 charge[2] + 1.0526315789473684 discharge[2] = 0
 demand[2]: wind[2] + solar[2] + coal[2] + gas[2] + peaker[2] - charge[2] + discharge[2] = 87.923
 wind_limit[3]: - 0.41 wind_capacity + wind[3] <= 0
 charge_limit[3]: - battery_capacity + charge[3] <= 0
 discharge_limit[3]: - battery_capacity + discharge[3] <= 0
 level_limit[3]: - 4 battery_capacity + level[3] <= 0
 storage[3]: - level[2] + level[3] - 0.95 charge[3] + 1.0526315789473684 discharge[3] = 0
 demand[3]: wind[3] + solar[3] + coal[3] + gas[3] + peaker[3] - charge[3] + discharge[3] = 85.27
 wind_limit[4]: - 0.283 wind_capacity + wind[4] <= 0
 charge_limit[4]: - battery_capacity + charge[4] <= 0
 discharge_limit[4]: - battery_capacity + discharge[4] <= 0
 level_limit[4]: - 4 battery_capacity + level[4] <= 0
 storage[4]: - level[3] + level[4] - 0.95 charge[4] + 1.0526315789473684 discharge[4] = 0
 demand[4]: wind[4] + solar[4] + coal[4] + gas[4] + peaker[4] - charge[4] + discharge[4] = 84.939
 wind_limit[5]: - 0.261 wind_capacity + wind[5] <= 0
 charge_limit[5]: - battery_capacity + charge[5] <= 0
 discharge_limit[5]: - battery_capacity + discharge[5] <= 0
 level_limit[5]: - 4 battery_capacity + level[5] <= 0
 storage[5]: - level[4] + level[5] - 0.95 charge[5] + 1.0526315789473684 discharge[5] = 0
 demand[5]: wind[5] + solar[5] + coal[5] + gas[5] + peaker[5] - charge[5] + discharge[5] = 87.482
Bounds
 0 <= wind_capacity <= 400
 0 <= solar_capacity <= 400
 0 <= battery_capacity <= 150
 solar[0] = 0
 0 <= coal[0] <= 50
 0 <= gas[0] <= 45
 0 <= peaker[0] <= 40
 solar[1] = 0
 0 <= coal[1] <= 50
 0 <= gas[1] <= 45
 0 <= peaker[1] <= 40
 solar[2] = 0
 0 <= coal[2] <= 50
 0 <= gas[2] <= 45
 0 <= peaker[2] <= 40
 solar[3] = 0
 0 <= coal[3] <= 50
 0 <= gas[3] <= 45
 0 <= peaker[3] <= 40
 solar[4] = 0
 0 <= coal[4] <= 50
 0 <= gas[4] <= 45
 0 <= peaker[4] <= 40
 solar[5] = 0
 0 <= coal[5] <= 50
 0 <= gas[5] <= 45
 0 <= peaker[5] <= 40
End
