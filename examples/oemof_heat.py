"""Cost against CO2 of district heat in oemof.solph, whose models are Pyomo's. The figures are made up."""

from typing import Any

import pandas as pd
from oemof import solph

import nondom

DEMAND = [30, 28, 35, 52, 60, 48, 40, 55]
GRID_PRICE = [150, 140, 190, 260, 280, 220, 200, 270]
GRID_CO2 = [0.45, 0.42, 0.35, 0.25, 0.2, 0.3, 0.4, 0.5]


def build_model() -> solph.Model:
    hours = pd.date_range("2030-01-15", periods=len(DEMAND), freq="h")
    system = solph.EnergySystem(timeindex=hours, infer_last_interval=True)
    heat, power = solph.Bus(label="heat"), solph.Bus(label="power")
    gas = solph.Flow(nominal_capacity=60, variable_costs=45, custom_properties={"emission_factor": 0.22})
    grid = solph.Flow(variable_costs=GRID_PRICE, custom_properties={"emission_factor": GRID_CO2})
    # The wood boiler is off, or runs at half its load or more.
    wood = solph.Flow(
        nominal_capacity=30,
        minimum=0.5,
        variable_costs=60,
        nonconvex=solph.NonConvex(startup_costs=300),
        custom_properties={"emission_factor": 0.03},
    )
    system.add(
        heat,
        power,
        solph.components.Source(label="gas boiler", outputs={heat: gas}),
        solph.components.Source(label="wood boiler", outputs={heat: wood}),
        solph.components.Source(label="grid", outputs={power: grid}),
        solph.components.Converter(
            label="heat pump",
            inputs={power: solph.Flow()},
            outputs={heat: solph.Flow(nominal_capacity=25)},
            conversion_factors={heat: 3},
        ),
        solph.components.Sink(label="town", inputs={heat: solph.Flow(nominal_capacity=1, fix=DEMAND)}),
    )
    return solph.Model(system)


def emitting_flows(model: solph.Model) -> dict[Any, Any]:
    return {ends: flow for ends, flow in model.flows.items() if "emission_factor" in flow.custom_properties}


model = build_model()
co2 = sum(
    model.flow[source, target, hour] * solph.sequence(flow.custom_properties["emission_factor"])[hour]
    for (source, target), flow in emitting_flows(model).items()
    for hour in model.TIMESTEPS
)

front = nondom.solve(model, objectives={"cost": model.objective, "co2": co2})
print(front)

choice = front.pick()  # the knee
choice.load()
flows = solph.Results(model)["flow"]
print(choice)
print(flows.sum())
