"""Puts a plan into a Pyomo model, as Pyomo does with a solver's."""

import math
from typing import Any

import pyomo.environ as pyo
from pyomo.core.staleflag import StaleFlagManager

from nondom._sources.common import Plan, RowDuals
from nondom._sources.pyomo_kernel import is_imported, is_kernel, is_suffix, new_imported_suffix, root_of, suffixes
from nondom.errors import InputError


def load(model: Any, variables: list[Any], constraints: list[Any], plan: Plan) -> None:
    pairs = list(zip(variables, plan.values.tolist(), strict=True))
    for variable, value in pairs:
        if variable.fixed and not math.isclose(pyo.value(variable), value, abs_tol=1e-9):
            raise InputError(f"`{variable.name}` is now fixed at {variable.value}, and the plan has it at {value}")
    _forget_last_solve(model)
    for variable, value in pairs:
        if not variable.fixed:
            variable.set_value(value, skip_validation=True)
    if not is_kernel(model):
        _follow_binaries(model)
    if plan.duals is not None:
        _load_duals(root_of(model), variables, constraints, plan.duals)
    StaleFlagManager.mark_all_as_stale(delayed=True)
    # oemof.solph reads its results only from a model that has a solver's report.
    if any(kind.__module__.startswith("oemof.solph") for kind in type(model).__mro__):
        report = {"termination_condition": "optimal" if plan.is_proven else "feasible"}
        model.solver_results = model.es.results = report


def _load_duals(root: Any, variables: list[Any], constraints: list[Any], duals: RowDuals) -> None:
    """It declares the suffix `dual` if the model has none. Reduced costs go only to a suffix `rc` that is there."""
    if getattr(root, "dual", None) is None:
        # oemof.solph holds the place with None.
        root.__dict__.pop("dual", None)
        root.dual = new_imported_suffix(root)
    if not is_suffix(root.dual):
        raise InputError("the model's `dual` is no Suffix, so the duals stay in choice.duals")
    root.dual.update(zip(constraints, duals.rows.tolist(), strict=True))
    if is_suffix(getattr(root, "rc", None)):
        root.rc.update(zip(variables, duals.reduced_costs.tolist(), strict=True))


def _forget_last_solve(model: Any) -> None:
    """A variable that the plan does not have keeps its value, and is `stale`."""
    StaleFlagManager.mark_all_as_stale()
    root = root_of(model)
    for suffix in suffixes(root):
        if is_imported(suffix):
            suffix.clear()
    if not is_kernel(root) and hasattr(root, "solutions"):
        root.solutions.clear(clear_symbol_maps=False)


def _follow_binaries(model: Any) -> None:
    """Once logical constraints are rows, a binary variable stands for each Boolean one."""
    for boolean in model.component_data_objects(pyo.BooleanVar, active=True):
        binary = boolean.get_associated_binary()
        if binary is not None and not binary.stale and not boolean.fixed:
            boolean.set_value(binary.value > 0.5)
