\ Model depots
\ A wholesaler serves three towns from up to three depots, and may lease electric vans. The figures are made up.
\ Goods are in thousands of pallets, cost in thousands of euros, and CO2 in tonnes, all for a year.

Minimize
 cost:
   200 open_road + 260 open_rail + 300 open_port + 70 lease_vans
   + 20 road_north + 24 road_centre + 30 road_south
   + 27 rail_north + 28 rail_centre + 38 rail_south
   + 44 port_north + 33 port_centre + 29 port_south
   + 4 by_van

Subject To
 co2:
   30 road_north + 34 road_centre + 42 road_south
   + 14 rail_north + 18 rail_centre + 27 rail_south
   + 25 port_north + 15 port_centre + 10 port_south
   - 6 by_van <= 1800

 north:  road_north + rail_north + port_north = 15
 centre: road_centre + rail_centre + port_centre = 20
 south:  road_south + rail_south + port_south = 15

\ A depot ships only if it is open.
 road: road_north + road_centre + road_south - 50 open_road <= 0
 rail: rail_north + rail_centre + rail_south - 50 open_rail <= 0
 port: port_north + port_centre + port_south - 35 open_port <= 0

\ The vans take up to 20 thousand pallets over the last mile.
 vans: by_van - 20 lease_vans <= 0

Binaries
 open_road open_rail open_port lease_vans
End
