"""Cost against delivery distance in a PuLP model of depots. The figures are made up."""

import math

import pulp

import nondom

#: The place, the yearly cost and the capacity of each site; the place and the demand of each shop.
SITES = {"north": (2, 9, 310, 60), "east": (9, 6, 280, 50), "south": (5, 1, 350, 80), "centre": (5, 5, 520, 120)}
SHOPS = {"a": (1, 8, 20), "b": (4, 9, 15), "c": (9, 8, 25), "d": (8, 2, 20), "e": (3, 1, 15), "f": (5, 6, 20)}

problem = pulp.LpProblem("depots")
is_open = {site: problem.add_variable(f"open_{site}", cat=pulp.LpBinary) for site in SITES}
ships = {(site, shop): problem.add_variable(f"ship_{site}_{shop}", 0) for site in SITES for shop in SHOPS}
for shop, (*_, demand) in SHOPS.items():
    problem += pulp.lpSum(ships[site, shop] for site in SITES) == demand, f"demand_{shop}"
for site, (*_, capacity) in SITES.items():
    problem += pulp.lpSum(ships[site, shop] for shop in SHOPS) <= capacity * is_open[site], f"capacity_{site}"

cost = pulp.lpSum(SITES[site][2] * is_open[site] for site in SITES)
distance = pulp.lpSum(math.dist(SITES[site][:2], SHOPS[shop][:2]) * ships[site, shop] for site, shop in ships)

front = nondom.solve(problem, objectives={"cost": cost, "distance": distance})
print(front.vertices)

choice = front.pick(where={"cost": (None, 1000)}, best="distance")
choice.load()
print("Open", [site for site in SITES if is_open[site].value()], "for", pulp.value(cost))
