"""Cost against CO2 in a PyPSA network of two days. The figures are made up."""

import numpy as np
import pandas as pd
import pypsa

import nondom


def build_network() -> pypsa.Network:
    hours = np.arange(48)
    network = pypsa.Network()
    network.set_snapshots(pd.date_range("2030-06-01", periods=len(hours), freq="h"))
    network.snapshot_weightings[["objective", "generators"]] = 8760 / len(hours)
    network.add("Carrier", ["AC", "gas", "wind", "solar", "battery"], co2_emissions=[0, 0.2, 0, 0, 0])
    network.add("Bus", "town", carrier="AC")
    network.add("Load", "demand", bus="town", p_set=80 + 25 * np.sin((hours - 8) * np.pi / 12))
    new = {"bus": "town", "p_nom_extendable": True}
    network.add("Generator", "gas", carrier="gas", capital_cost=45e3, marginal_cost=50, efficiency=0.5, **new)
    wind = 0.35 + 0.3 * np.sin(hours / 5)
    network.add("Generator", "wind", carrier="wind", capital_cost=170e3, p_max_pu=wind, **new)
    sun = np.maximum(0, 0.7 * np.sin((hours - 6) * np.pi / 12))
    network.add("Generator", "solar", carrier="solar", capital_cost=95e3, p_max_pu=sun, **new)
    storage = {"max_hours": 4, "efficiency_store": 0.9, "cyclic_state_of_charge": True}
    network.add("StorageUnit", "battery", carrier="battery", capital_cost=80e3, **storage, **new)
    return network


network = build_network()
model = network.optimize.create_model(include_objective_constant=False)
generators = network.generators
tonnes_per_mwh = generators.carrier.map(network.carriers.co2_emissions) / generators.efficiency
co2 = (model["Generator-p"] * tonnes_per_mwh * network.snapshot_weightings.generators).sum()

front = nondom.solve(network, objectives={"cost": model.objective, "co2": co2})
print(front)
front.save("front.html")

# The cleanest plan that costs at most a tenth more than the cheapest.
choice = front.pick(where={"cost": (None, 1.1 * front.ideal["cost"])}, best="co2")
choice.load()
print(choice)
print(network.statistics.optimal_capacity())
