"""Puts a plan into a Pyomo model, as Pyomo does with a solver's."""

import math
from typing import Any

import pyomo.environ as pyo
from pyomo.core.staleflag import StaleFlagManager

from nondom._arrays import Numbers
from nondom.errors import InputError


def load(model: Any, variables: list[Any], values: Numbers, is_proven: bool) -> None:
    plan = list(zip(variables, values.tolist(), strict=True))
    for variable, value in plan:
        if variable.fixed and not math.isclose(pyo.value(variable), value, abs_tol=1e-9):
            raise InputError(f"`{variable.name}` is now fixed at {variable.value}, and the plan has it at {value}")
    _forget_last_solve(model)
    for variable, value in plan:
        if not variable.fixed:
            variable.set_value(value, skip_validation=True)
    _follow_binaries(model)
    StaleFlagManager.mark_all_as_stale(delayed=True)
    # oemof.solph reads its results only from a model that has a solver's report.
    if any(kind.__module__.startswith("oemof.solph") for kind in type(model).__mro__):
        report = {"termination_condition": "optimal" if is_proven else "feasible"}
        model.solver_results = model.es.results = report


def _forget_last_solve(model: Any) -> None:
    """A variable that the plan does not have keeps its value, and is `stale`."""
    StaleFlagManager.mark_all_as_stale()
    root = model.model()
    for suffix in root.component_objects(pyo.Suffix, active=True):
        if suffix.import_enabled():
            suffix.clear_all_values()
    if hasattr(root, "solutions"):
        root.solutions.clear(clear_symbol_maps=False)


def _follow_binaries(model: Any) -> None:
    """Once logical constraints are rows, a binary variable stands for each Boolean one."""
    for boolean in model.component_data_objects(pyo.BooleanVar, active=True):
        binary = boolean.get_associated_binary()
        if binary is not None and not binary.stale and not boolean.fixed:
            boolean.set_value(binary.value > 0.5)
