"""cvxpy: what it can reduce to linear rows, with linear or quadratic objectives."""

import numbers
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy.atoms.affine.affine_atom import AffAtom
from cvxpy.constraints.constraint import Constraint
from cvxpy.reductions.solution import Solution

from nondom._arrays import Arrays, Numbers
from nondom._sources.common import Plan, Reading, foreign, no_objective, no_row, nonlinear
from nondom._sources.cvxpy_atoms import Lowering, described, without_parameters
from nondom._sources.cvxpy_columns import Columns, flat
from nondom._sources.cvxpy_objectives import objective
from nondom._sources.cvxpy_rows import Constraints, Matrix, as_dual, comparison
from nondom._sources.sums import Sums
from nondom.errors import InputError


def is_constraint(given: Any) -> bool:
    """Whether it is a row. `read` itself takes any other constraint, such as a cap on a variance, as an objective."""
    return isinstance(given, Constraint) and all(issubclass(atom, AffAtom) for atom in given.atoms())


def read(problem: Any, objectives: Mapping[str, Any] | None) -> Reading:
    wanted = {"objective": problem} if objectives is None else objectives
    caps = {name: given for name, given in wanted.items() if isinstance(given, Constraint)}
    stated = {name: _expression(problem, name, given) for name, given in wanted.items()}
    columns = Columns()
    for part in (problem, *(expression for expression, _ in stated.values())):
        for variable in part.variables():
            columns.add_own(variable)
    constraints = _constraints(problem, columns, {own.id for own in caps.values()})
    read_objectives = [
        replace(objective(name, expression, columns, constraints), is_maximised=is_maximised)
        for name, (expression, is_maximised) in stated.items()
    ]
    matrix = Matrix(columns, constraints)
    for own in read_objectives:
        own.costs = np.pad(own.costs, (0, len(columns.names) - len(own.costs)))

    def write(plan: Plan) -> None:
        duals = {}
        if plan.duals is not None:
            duals = matrix.duals(plan.duals)
            for name, cap in caps.items():
                duals[cap.id] = as_dual(comparison(cap, name), plan.duals.caps[name], plan.duals.is_maximised)
        _load(problem, columns, plan, duals)

    def row_of(name: str, given: Any) -> int:
        found = matrix.places_of(given)
        if len(found) != 1:
            raise no_row(name, len(found))
        return int(found[0])

    arrays = Arrays("", matrix.variables, matrix.rows, read_objectives)
    current = partial(_current, columns, matrix.variables.is_integer)
    return Reading(arrays, write, current, partial(_sums, columns), row_of)


def _expression(problem: Any, name: str, given: Any) -> tuple[Any, bool]:
    """An objective's expression, and whether it is maximised."""
    given = problem.objective if given is problem else given
    if isinstance(given, cp.Minimize | cp.Maximize):
        return given.args[0], isinstance(given, cp.Maximize)
    if isinstance(given, Constraint):
        is_own = any(own is given for own in problem.constraints)
        if not is_own or given.size != 1:
            raise no_row(name, given.size if is_own else 0)
        own = comparison(given, f"the objective `{name}`")
        return own.body, False
    if isinstance(given, numbers.Real):
        return cp.Constant(given), False
    if not isinstance(given, cp.Expression):
        raise no_objective(name, given, "cvxpy")
    if given.size != 1:
        raise InputError(f"the objective `{name}` has the shape {given.shape}; give one entry, or a sum")
    return given, False


def _constraints(problem: Any, columns: Columns, left_out: set[int]) -> Constraints:
    constraints, seen = Constraints(columns), set(left_out)
    for number, own in enumerate(problem.constraints):
        if own.id not in seen:
            seen.add(own.id)
            constraints.add_own(getattr(own, "label", None) or f"constraints[{number}]", own)
    for variable in columns.own:
        if variable.attributes["symmetric"]:
            above = np.triu_indices(variable.shape[-1], 1)
            mirrored = variable[(..., *above[::-1])] if variable.ndim > 2 else variable[above[::-1]]
            upper = variable[(..., *above)] if variable.ndim > 2 else variable[above]
            constraints.add_helper("symmetric", Lowering("").affine(upper - mirrored) == 0)
    return constraints


def _sums(columns: Columns, owner: str, given: Any) -> Sums | None:
    """It adds no column. A vector's entries have their places for labels, and a matrix's come row by row."""
    given = given.args[0] if isinstance(given, cp.Minimize | cp.Maximize) else given
    if not isinstance(given, cp.Expression):
        return None
    for variable in given.variables():
        if variable.id not in columns.starts:
            raise foreign(owner, variable.name())
    lowering = Lowering(owner)
    linear = lowering.affine(without_parameters(given, owner))
    if lowering.constraints:
        raise nonlinear(owner, described(given))
    matrix, constants = columns.affine([linear])
    order = np.arange(given.size).reshape(given.shape, order="F").ravel()
    spans = [slice(matrix.indptr[row], matrix.indptr[row + 1]) for row in order]
    terms = [list(zip(matrix.indices[span].tolist(), matrix.data[span].tolist(), strict=True)) for span in spans]
    labels = [index[0] if given.ndim == 1 else index for index in np.ndindex(given.shape)] if given.ndim else None
    return Sums(terms, constants[order].tolist(), labels)


def _current(columns: Columns, is_integer: Any) -> Numbers:
    """cvxpy gives most helpers a value. Without them all, a start would break their rows, and the integers will do."""
    values = np.full(len(columns.names), np.nan)
    for variable in (*columns.own, *columns.helpers):
        if variable.value is not None:
            values[columns.span(variable)] = flat(variable.value, variable.shape)
    if any(helper.value is None for helper in columns.helpers) and np.any(is_integer & ~np.isnan(values)):
        values[~is_integer] = np.nan
    return values


def _load(problem: Any, columns: Columns, plan: Plan, duals: dict[int, Any]) -> None:
    values = {own.id: plan.values[columns.span(own)].reshape(own.shape, order="F").copy() for own in columns.own}
    # An objective may have a variable that the problem has not.
    for variable in columns.own:
        variable.save_value(values[variable.id])
    for constraint in problem.constraints:
        for dual in constraint.dual_variables:
            dual.save_value(None)
    status = cp.OPTIMAL if plan.is_proven else cp.USER_LIMIT
    problem.unpack(Solution(status, problem.objective.value, values, duals, {}))
