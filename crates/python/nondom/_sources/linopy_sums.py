"""linopy's variables and expressions, with their coordinates."""

from typing import Any

import linopy
import numpy as np
import pandas

from nondom._sources.sums import Sums
from nondom.errors import InputError


def as_expression(given: Any) -> Any:
    """Anything that is no variable stays as it is."""
    if isinstance(given, linopy.Variable | linopy.variables.ScalarVariable):
        given = 1 * given
    return given.to_linexpr() if isinstance(given, linopy.expressions.ScalarLinearExpression) else given


def sums(model: Any, columns: Any, owner: str, given: Any) -> Sums | None:
    """`columns` has the column of each label. What is masked is left out."""
    expression = as_expression(given.expression if isinstance(given, linopy.Objective) else given)
    if not isinstance(expression, linopy.LinearExpression):
        return None
    if expression.model is not model:
        raise InputError(f"{owner} is of another model")
    dimensions = [own for own in expression.vars.dims if own != "_term"]
    constants = np.nan_to_num(expression.const.transpose(*dimensions).values.ravel())
    labels, values = (
        own.transpose(*dimensions, "_term").values.reshape(len(constants), expression.nterm)
        for own in (expression.vars, expression.coeffs.broadcast_like(expression.vars))
    )
    is_term = (labels >= 0) & ~np.isnan(values)
    places = columns[np.minimum(labels, len(columns) - 1).astype(np.int64)]
    if np.any(places[is_term] < 0):
        raise InputError(f"{owner} has a variable that was removed from the model")
    kept = np.flatnonzero(is_term.any(axis=1) | (constants != 0) | (not dimensions))
    terms = [
        list(zip(places[row, is_term[row]].tolist(), values[row, is_term[row]].astype(float).tolist(), strict=True))
        for row in kept
    ]
    index = _index([expression.vars.get_index(own) for own in dimensions])[kept] if dimensions else None
    return Sums(terms, constants[kept].astype(float).tolist(), index)


def _index(axes: list[Any]) -> Any:
    if len(axes) == 1:
        return axes[0]
    places = np.indices([len(axis) for axis in axes]).reshape(len(axes), -1)
    levels = [
        axis.get_level_values(level)[own]
        for axis, own in zip(axes, places, strict=True)
        for level in range(axis.nlevels)
    ]
    return pandas.MultiIndex.from_arrays(levels)
