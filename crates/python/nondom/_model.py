"""A model made of arrays, as `scipy.optimize.milp` takes them."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nondom._arrays import Numbers, Rows, Variables, semi_continuous
from nondom.errors import InputError


class Model:
    """A model of NumPy or SciPy arrays, with the arguments of `scipy.optimize.milp`.

    Args:
        c: A row of costs for each objective. They are minimised, and named `z1`, `z2` and so on.
        integrality: 0 for a continuous variable, 1 for an integer, 2 for a semi-continuous one, and 3 for a
            semi-integer one. Default: 0.
        bounds: A `scipy.optimize.Bounds`, or `(lower, upper)`. Default: 0 to infinity.
        constraints: A `scipy.optimize.LinearConstraint`, or `(A, lower, upper)`, or a list of those.
        names: One for each variable. Default: `x0`, `x1` and so on.

    The arrays are copied. In `solve`, `objectives` can map other names to vectors of costs.
    """

    def __init__(
        self,
        c: Any,
        *,
        integrality: ArrayLike | None = None,
        bounds: Any = None,
        constraints: Any = None,
        names: Sequence[str] | None = None,
    ) -> None:
        self._costs = np.atleast_2d(_array("c", c.toarray() if hasattr(c, "toarray") else c))
        if self._costs.ndim != 2 or not self._costs.size:
            raise InputError(f"c has the shape {self._costs.shape}; it needs a row of costs for each objective")
        count = self._costs.shape[1]
        labels = [f"x{column}" for column in range(count)] if names is None else [str(name) for name in names]
        if len(labels) != count:
            raise InputError(f"names has {len(labels)} entries, and c has {count} variables")
        kinds = _vector("integrality", 0 if integrality is None else integrality, count)
        for column in np.flatnonzero(~np.isin(kinds, range(4))):
            raise InputError(f"the integrality of `{labels[column]}` is {kinds[column]:g}; it must be 0, 1, 2 or 3")
        self._variables = Variables(labels, *_bounds(bounds, count), kinds % 2 == 1)
        self._generals = [semi_continuous(kinds >= 2)]
        self._rows = _rows(constraints, count)

    def __repr__(self) -> str:
        (objectives, variables), integers = self._costs.shape, np.count_nonzero(self._variables.is_integer)
        rows = len(self._rows.names)
        return f"<nondom.Model: {objectives} objectives, {variables} variables ({integers} integer), {rows} rows>"


def _array(what: str, values: Any) -> Numbers:
    try:
        return np.array(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} is not an array of numbers: {error}") from error


def _vector(what: str, values: Any, count: int) -> Numbers:
    array = _array(what, values)
    if array.ndim > 1 or array.size not in (1, count):
        raise InputError(f"{what} has the shape {array.shape}; it needs one number, or {count}")
    return np.broadcast_to(array, count)


def _sides(what: str, lower: Any, upper: Any, count: int) -> tuple[Numbers, Numbers]:
    return (
        _vector(f"the lower side of {what}", -math.inf if lower is None else lower, count),
        _vector(f"the upper side of {what}", math.inf if upper is None else upper, count),
    )


def _bounds(bounds: Any, count: int) -> tuple[Numbers, Numbers]:
    if hasattr(bounds, "lb"):
        return _sides("bounds", bounds.lb, bounds.ub, count)
    try:
        lower, upper = (0, None) if bounds is None else bounds
    except (TypeError, ValueError) as error:
        raise InputError("bounds must be a scipy.optimize.Bounds, or (lower, upper)") from error
    return _sides("bounds", lower, upper, count)


def _rows(constraints: Any, count: int) -> Rows:
    lower, upper, entries = [np.empty(0)], [np.empty(0)], [(np.empty(0), np.empty(0), np.empty(0))]
    total = 0
    for number, block in enumerate(_blocks(constraints)):
        what = f"constraint {number}"
        matrix, below, above = (block.A, block.lb, block.ub) if hasattr(block, "A") else (*block, None, None)[:3]
        shape, rows, columns, values = _entries(what, matrix)
        if len(shape) != 2 or shape[1] != count:
            raise InputError(f"the matrix of {what} has the shape {shape}, and c has {count} variables")
        sides = _sides(what, below, above, shape[0])
        lower.append(sides[0])
        upper.append(sides[1])
        entries.append((rows + total, columns, values))
        total += shape[0]
    joined = [np.concatenate(part) for part in zip(*entries, strict=True)]
    return Rows.from_entries([f"r{row}" for row in range(total)], np.concatenate(lower), np.concatenate(upper), joined)


def _blocks(constraints: Any) -> list[Any]:
    """As in SciPy, three items that can be `(A, lower, upper)` are that."""
    if constraints is None:
        return []
    if not isinstance(constraints, tuple | list) or (len(constraints) == 3 and _is_matrix(constraints[0])):
        constraints = [constraints]
    for block in constraints:
        if not hasattr(block, "lb") and not (isinstance(block, tuple | list) and 1 <= len(block) <= 3):
            raise InputError("each constraint must be a scipy.optimize.LinearConstraint, or (A, lower, upper)")
    return list(constraints)


def _is_matrix(item: Any) -> bool:
    try:
        return hasattr(item, "tocoo") or (not isinstance(item, tuple) and np.array(item, dtype=np.float64).ndim > 0)
    except (TypeError, ValueError):
        return False


def _entries(what: str, matrix: Any) -> tuple[tuple[int, ...], NDArray[Any], NDArray[Any], Numbers]:
    if hasattr(matrix, "tocoo"):
        sparse = matrix.reshape((1, -1)).tocoo() if matrix.ndim == 1 else matrix.tocoo()
        return sparse.shape, sparse.row.astype(np.int64), sparse.col, _array(what, sparse.data)
    array = np.atleast_2d(_array(f"the matrix of {what}", matrix))
    places = np.nonzero(array)
    return array.shape, places[0], places[1], array[places]
