"""A PyPSA network, through its linopy model."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from nondom._arrays import Rows
from nondom._sources import linopy_model
from nondom._sources.common import Plan, Reading
from nondom.errors import InputError

_GLOBAL = "GlobalConstraint-"

is_constraint = linopy_model.is_constraint


def read(network: Any, objectives: Mapping[str, Any] | None) -> Reading:
    model = getattr(network, "model", None)
    if model is None:
        raise InputError("the PyPSA network has no model yet; call n.optimize.create_model() first")
    if objectives is not None:
        objectives = {name: model if given is network else given for name, given in objectives.items()}
    reading = linopy_model.read(model, objectives)
    _note_constants(network, reading.arrays.rows)

    def write(plan: Plan) -> None:
        if network.model is not model or reading.write is None:
            raise InputError("the network has a new model since it was solved, so the plan does not fit it")
        reading.write(plan)
        _forget_prices(network)
        with _without_earlier_series(network):
            network.optimize.assign_solution()
            if plan.duals is not None:
                network.optimize.assign_duals(assign_all_duals=True)
            network.optimize.post_processing()

    return reading._replace(write=write, prefixes=[_GLOBAL], fixed_costs=lambda: _fixed_costs(network))


def _fixed_costs(network: Any) -> float:
    """The capital costs of what is installed, as far as the objective lacks them. `optimize_mga` adds them too."""
    if getattr(network, "has_scenarios", False):
        return 0.0
    costs = network.statistics.installed_capex(groupby=False, nice_names=False)
    if costs.ndim > 1:
        costs = (costs * network.investment_period_weightings.objective).sum(axis="columns")
    if "objective_constant" in network.model.variables:
        return float(costs.sum())

    def is_extendable(component: str, name: str) -> bool:
        return bool(network.components[component].static.loc[name].filter(like="_nom_extendable").any())

    return float(sum(cost for asset, cost in costs.items() if not is_extendable(*asset)))


def _note_constants(network: Any, rows: Rows) -> None:
    """linopy moves a constant, such as the emissions of a store that starts full, to the side of its constraint."""
    limits = {f"{_GLOBAL}{name}": limit for name, limit in network.global_constraints["constant"].items()}
    for row, name in enumerate(rows.names if limits else ()):
        if name in limits:
            lower, upper = np.asarray(rows.lower)[row], np.asarray(rows.upper)[row]
            rows.constants[row] = float(limits[name] - (upper if math.isfinite(upper) else lower) / rows.scales[row])


def _forget_prices(network: Any) -> None:
    """The duals of an earlier solve belong to another plan. Snapshots outside the model keep theirs."""
    snapshots = network.model.parameters.snapshots.to_index()
    for name in network.all_components:
        series = network.components[name].dynamic
        for attribute, frame in list(series.items()):
            if attribute == "marginal_price" or attribute.startswith("mu_"):
                frame.loc[frame.index.isin(snapshots)] = math.nan
                series[attribute] = frame.dropna(axis="columns", how="all")
    network.global_constraints["mu"] = math.nan


@contextmanager
def _without_earlier_series(network: Any) -> Iterator[None]:
    """PyPSA merges a result into an earlier one column by column, which only a model of some snapshots needs.

    A series that the plan does not write comes back afterwards.
    """
    earlier = []
    if len(network.model.parameters.snapshots) == len(network.snapshots):
        for name in network.all_components:
            component = network.components[name]
            outputs = component.defaults.index[component.defaults.status == "Output"]
            series = component.dynamic
            earlier += [(series, key, frame) for key, frame in series.items() if key in outputs and not frame.empty]
    for series, key, frame in earlier:
        series[key] = frame.iloc[:, :0]
    try:
        yield
    finally:
        for series, key, frame in earlier:
            if series[key].empty:
                series[key] = frame
