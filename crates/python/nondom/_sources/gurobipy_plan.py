"""Puts a plan into a gurobipy model. Only a solve can set `X`, so this is one that accepts nothing else."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import gurobipy as gp
import numpy as np
from gurobipy import GRB

from nondom._arrays import Numbers
from nondom._sources.common import changed
from nondom.errors import BackendError

_STOP_AT_THE_PLAN = {"SolutionLimit": 1, "LazyConstraints": 1, "Heuristics": 0, "Presolve": 0, "MultiObjPre": 0}
#: The user's values of these would turn the plan down, search elsewhere, or replace a file.
_AT_THEIR_DEFAULTS = (
    *("Cutoff", "BestBdStop", "StartNodeLimit", "StartNumber", "NodeLimit", "IterationLimit", "TimeLimit", "WorkLimit"),
    *("NoRelHeurTime", "NoRelHeurWork", "PoolSearchMode", "ResultFile", "SolFiles"),
)


def load(model: Any, variables: list[Any], values: Numbers) -> None:
    model.update()
    if model.NumVars != len(variables) or any(variable.index < 0 for variable in variables):
        raise changed()
    try:
        _solve_to(model, variables, values)
    except gp.GurobiError as error:
        raise BackendError(f"Gurobi cannot take the plan, which stays in choice.values: {error}") from error
    if not model.SolCount or not _is_plan(model.getAttr("X", variables), values):
        model.reset()
        raise BackendError("Gurobi does not accept the plan, which stays in choice.values; has the model changed?")


def _is_plan(solution: list[float], values: Numbers) -> bool:
    return np.allclose(solution, values, rtol=1e-9, atol=1e-6)


def _solve_to(model: Any, variables: list[Any], values: Numbers) -> None:
    """The start is enough as a rule. But Gurobi turns down some that are feasible, and the user may have others."""

    def pin(model: Any, where: int) -> None:
        is_other = where == GRB.Callback.MIPSOL and not _is_plan(model.cbGetSolution(variables), values)
        if is_other or where == GRB.Callback.MIPNODE:
            # Lazy rows do not stay in the model.
            for variable, value in zip(variables, values.tolist(), strict=True):
                model.cbLazy(variable == value)

    defaults = {name: model.getParamInfo(name)[-1] for name in _AT_THEIR_DEFAULTS}
    with parameters(model, **defaults, **_STOP_AT_THE_PLAN), _as_a_mip(model, variables):
        model.reset()
        model.setAttr("Start", variables, values.tolist())
        model.optimize(pin)


@contextmanager
def _as_a_mip(model: Any, variables: list[Any]) -> Iterator[None]:
    """Only a MIP stops at a start and has no duals. An ordered set of one member makes it one, and forbids nothing.

    The set's removal stays pending, because an update discards the solution.
    """
    is_discrete = model.NumSOS or model.NumGenConstrs or set(model.getAttr("VType", variables)) != {GRB.CONTINUOUS}
    added = [] if is_discrete else [model.addSOS(GRB.SOS_TYPE1, variables[:1])]
    try:
        yield
    finally:
        model.remove(added)


@contextmanager
def parameters(model: Any, **values: Any) -> Iterator[None]:
    """Gurobi logs each change, so its output is off meanwhile."""
    values = {"OutputFlag": 0, **values}
    before = {name: getattr(model.Params, name) for name in values}
    try:
        for name, value in values.items():
            model.setParam(name, value)
        yield
    finally:
        for name in reversed(before):
            model.setParam(name, before[name])
