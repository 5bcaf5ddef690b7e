"""How much wind and solar could be built within 5% of the least cost?

Give it PyPSA's model-energy.nc, and for a quick run a number of snapshots.
"""

import sys

import pypsa

import nondom

n = pypsa.Network(sys.argv[1])
n.set_snapshots(n.snapshots[: int(sys.argv[2]) if len(sys.argv) > 2 else None])
n.snapshot_weightings[["objective", "generators"]] = 8760 / len(n.snapshots)
built = n.optimize.create_model(include_objective_constant=False)["Generator-p_nom"]

space = nondom.alternatives(n, {"cost": n}, slack="5%", over={"wind": built.loc["wind"], "solar": built.loc["solar"]})
print(space)
space.plot(units={"wind": ("GW", 1e3), "solar": ("GW", 1e3)}).figure.savefig("alternatives.png", dpi=110)

# The cheapest plan that has no more wind than a tenth of the way into its range.
least, most = space.ranges["wind"]
plan = space.pick({"wind": (None, least + 0.1 * (most - least))})
plan.load()
print(n.statistics.optimal_capacity())
