"""The three figures of an energy paper. Give it PyPSA's model-energy.nc, and for a quick run a number of snapshots."""

import sys

import matplotlib.pyplot as plt
import pypsa

import nondom

n = pypsa.Network(sys.argv[1])
n.set_snapshots(n.snapshots[: int(sys.argv[2]) if len(sys.argv) > 2 else None])
n.snapshot_weightings[["objective", "generators"]] = 8760 / len(n.snapshots)
n.add("Carrier", "gas", co2_emissions=0.198)
gas = {"bus": "electricity", "carrier": "gas", "efficiency": 0.41, "p_nom_extendable": True}
n.add("Generator", "gas turbine", capital_cost=47_700, marginal_cost=64.7, **gas)
n.add("GlobalConstraint", "co2", carrier_attribute="co2_emissions", sense="<=", constant=0)
m = n.optimize.create_model(include_objective_constant=False)

capacities = [m["Generator-p_nom"], m["StorageUnit-p_nom"], m["Link-p_nom"]]
front = nondom.solve(n, {"cost": n, "co2": "co2"}, track={"capacity": capacities}, solutions="none")

units = {"cost": ("bn €", 1e9), "co2": ("Mt", 1e6), "rate": ("€/t", 1), "capacity": ("GW", 1e3)}
figure, (left, middle, right) = plt.subplots(1, 3, figsize=(13, 3.8), layout="constrained")
front.plot(left, x="co2", y="cost", units=units)
front.plot_rates("cost", "co2", ax=middle, units=units)
front.plot(right, x="co2", y="capacity", units=units)
figure.savefig("energy.png", dpi=110)
