"""Objectives that are given as a constraint, or as the name of a constraint or a variable."""

import math
from collections.abc import Sequence

import numpy as np

from nondom._arrays import Arrays, Objective, dense
from nondom._options import suggestion
from nondom.errors import InputError


def of_row(arrays: Arrays, name: str, row: int) -> Objective:
    if any(own.row == row for own in arrays.objectives):
        raise InputError(f"the constraint `{arrays.rows.names[row]}` is given for two objectives")
    return Objective(name, np.empty(0), arrays.rows.constants.get(row, 0.0), row=row)


def of_name(arrays: Arrays, name: str, source: str, prefixes: Sequence[str] = ()) -> Objective:
    """A library may put one of the prefixes before the name that the user knows."""
    rows, variables = list(arrays.rows.names), list(arrays.variables.names)
    for stated in (prefix + source for prefix in ("", *prefixes)):
        if rows.count(stated) > 1:
            raise InputError(f"several constraints are named `{stated}`; give the constraint itself")
        if stated in rows:
            return of_row(arrays, name, rows.index(stated))
    if source in variables:
        return Objective(name, dense(len(variables), [variables.index(source)], [1.0]))
    # Indexed names are many, and seldom an objective.
    known = [own for own in (*rows, *variables) if "[" not in own][:1000]
    hint = suggestion(source, known)
    cause = f"the objective `{name}` is `{source}`, and the model has no constraint or variable of that name"
    raise InputError(cause + (hint if "did you mean" in hint else ""))


def is_floor(arrays: Arrays, objective: Objective) -> bool:
    """Whether it is a row that has only a lower side, which suggests that more is better."""
    if objective.row is None:
        return False
    lower, upper = (float(np.asarray(side)[objective.row]) for side in (arrays.rows.lower, arrays.rows.upper))
    return math.isfinite(lower) and not math.isfinite(upper)


def make_quantity(arrays: Arrays, objective: Objective) -> None:
    """A quantity is only measured, so its row stays a constraint. It is both minimised and maximised."""
    if objective.curvature is not None:
        raise InputError(f"the quantity `{objective.name}` is {objective.curvature}, and must be linear")
    if objective.row is not None:
        rows, row = arrays.rows, objective.row
        span = slice(*np.asarray(rows.starts)[row : row + 2])
        costs = dense(len(arrays.variables.names), np.asarray(rows.columns)[span], np.asarray(rows.values)[span])
        objective.costs, objective.row = costs / np.broadcast_to(rows.scales, len(rows.names))[row], None
