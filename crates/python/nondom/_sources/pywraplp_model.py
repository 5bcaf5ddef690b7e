"""OR-Tools' pywraplp, through the messages that its `Solver` exports and loads."""

import math
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
from ortools.linear_solver import linear_solver_pb2 as messages
from ortools.linear_solver import pywraplp

from nondom._arrays import Arrays, Objective, RowList, Variables
from nondom._sources.common import (
    Plan,
    Polynomial,
    Reading,
    changed,
    changed_rows,
    check_known,
    filled_names,
    foreign,
    no_objective,
    no_row,
    unsupported,
)
from nondom._sources.sums import Sums
from nondom.errors import BackendError, InputError

_FIELDS = ("name", "variable", "constraint", "maximize", "objective_offset", "solution_hint")
_EXPRESSIONS = (pywraplp.Variable, pywraplp.LinearExpr)


def is_constraint(given: Any) -> bool:
    return isinstance(given, pywraplp.Constraint)


def read(solver: Any, objectives: Mapping[str, Any] | None) -> Reading:
    message = _exported(solver)
    _check_parts(solver, message)
    stated, count = message.variable, len(message.variable)
    variables = Variables(
        filled_names([own.name for own in stated], "x", count),
        [own.lower_bound for own in stated],
        [own.upper_bound for own in stated],
        [own.is_integer for own in stated],
    )
    rows = RowList()
    for row, own in enumerate(message.constraint):
        terms = zip(own.var_index, own.coefficient, strict=True)
        rows.add(own.name or f"r{row}", own.lower_bound, terms, own.upper_bound)
    wanted = {"objective": solver} if objectives is None else objectives
    read_objectives = [_objective(solver, message, name, given) for name, given in wanted.items()]

    def write(plan: Plan) -> None:
        if solver.NumVariables() != count:
            raise changed()
        if plan.duals is not None and solver.NumConstraints() != len(rows.names):
            raise changed_rows()
        _load(solver, plan)

    def sums(owner: str, given: Any) -> Sums | None:
        if not isinstance(given, _EXPRESSIONS):
            return None
        terms, _, constant = _linear(solver, count, owner, given)
        return Sums.one(terms, constant)

    def row_of(name: str, given: Any) -> int:
        row: int = given.index()
        if row >= len(rows.names) or solver.constraint(row).this != given.this:
            raise no_row(name, 0)
        return row

    def current() -> list[float | None]:
        """Those of the last solve or load, or else the hint."""
        response = messages.MPSolutionResponse()
        solver.FillSolutionResponseProto(response)
        hint = dict(zip(message.solution_hint.var_index, message.solution_hint.var_value, strict=True))
        return list(response.variable_value) or [hint.get(column) for column in range(count)]

    return Reading(Arrays(message.name, variables, rows.rows(), read_objectives), write, current, sums, row_of)


def _exported(solver: Any) -> Any:
    message = messages.MPModelProto()
    solver.ExportModelToProto(message)
    return message


def _check_parts(solver: Any, message: Any) -> None:
    for number, own in enumerate(message.general_constraint):
        kind = own.WhichOneof("general_constraint")
        raise unsupported(f"a general constraint of the kind {kind}", own.name or f"general constraint {number}")
    check_known("the model", (field.name for field, _ in message.ListFields()), _FIELDS)
    for own in () if solver.IsMip() else message.variable:
        if own.is_integer:
            raise InputError(
                f"`{own.name}` is an integer, and the model's solver is one for linear programs, which would relax it; "
                "create a solver such as SCIP, or make the variable continuous"
            )


def _objective(solver: Any, message: Any, name: str, given: Any) -> Objective:
    count = len(message.variable)
    if isinstance(given, pywraplp.Objective) and given.this != solver.Objective().this:
        raise InputError(f"the objective `{name}` is not of this model")
    if given is solver or isinstance(given, pywraplp.Objective):
        costs = np.array([own.objective_coefficient for own in message.variable])
        return Objective(name, costs, message.objective_offset, message.maximize)
    if not isinstance(given, (*_EXPRESSIONS, numbers.Real)):
        raise no_objective(name, given, "pywraplp")
    return _linear(solver, count, f"the objective `{name}`", given).objective(name, count, False)


def _linear(solver: Any, count: int, owner: str, given: Any) -> Polynomial:
    """From a number, a variable or an expression."""
    coefficients = solver.Sum([given]).GetCoeffs()
    constant = coefficients.pop(pywraplp.OFFSET_KEY, 0.0)
    for variable in coefficients:
        if variable.index() >= count or solver.variable(variable.index()).this != variable.this:
            raise foreign(owner, variable.name())
    return Polynomial([(variable.index(), value) for variable, value in coefficients.items()], [], constant)


def _load(solver: Any, plan: Plan) -> None:
    """The solver keeps its last duals unless it is given others, so without any it gets NaN."""
    message = _exported(solver)
    response = messages.MPSolutionResponse(variable_value=plan.values.tolist())
    response.status = messages.MPSOLVER_OPTIMAL if plan.is_proven else messages.MPSOLVER_FEASIBLE
    costs = [own.objective_coefficient for own in message.variable]
    response.objective_value = message.objective_offset + float(plan.values @ costs)
    if plan.duals is None:
        response.dual_value.extend([math.nan] * len(message.constraint))
        response.reduced_cost.extend([math.nan] * len(costs))
    else:
        response.dual_value.extend(plan.duals.rows.tolist())
        response.reduced_cost.extend(plan.duals.reduced_costs.tolist())
    if not solver.LoadSolutionFromProto(response, math.inf):
        raise BackendError("OR-Tools does not accept the plan, which stays in choice.values")
