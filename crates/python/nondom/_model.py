"""A model made of arrays, as `scipy.optimize.milp` takes them."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nondom import _core
from nondom._arrays import Arrays, Numbers, Objective, Rows, Variables, cost_vector, dense_terms, semi_continuous
from nondom._products import Part, of_users_matrix
from nondom._text import Text
from nondom.errors import InputError


class Bounds(NamedTuple):
    lb: Numbers
    ub: Numbers


class Constraints(NamedTuple):
    #: A `scipy.sparse.csr_array`.
    A: Any
    lb: Numbers
    ub: Numbers


class Model:
    """A model of NumPy or SciPy arrays, with the arguments of `scipy.optimize.milp`.

    Args:
        c: A row of costs for each objective. They are minimised, and named `z1`, `z2` and so on.
        quadratic: For each objective, None or a square matrix Q, dense or sparse, which adds `x @ Q @ x` to it. A list,
            or a mapping such as `{"z1": Q}`. Default: all are linear.
        integrality: 0 for a continuous variable, 1 for an integer, 2 for a semi-continuous one, and 3 for a
            semi-integer one. Default: 0.
        bounds: A `scipy.optimize.Bounds`, or `(lower, upper)`. Default: 0 to infinity.
        constraints: A `scipy.optimize.LinearConstraint`, or `(A, lower, upper)`, or a list of those.
        names: One for each variable. Default: `x0`, `x1` and so on.

    The arrays are copied. In `solve`, `objectives` can map other names to vectors of costs, to square matrices, or to
    the model's own, such as `"z1"`. `nondom.read` makes a model from a file. The attributes give the arrays back, and
    changing those changes nothing.
    """

    #: For a model that was read.
    _file: Text | None = None
    #: By objective. The pickle of an earlier release lacks it.
    _products: Mapping[str, Sequence[Part]] = {}

    def __init__(
        self,
        c: Any,
        *,
        quadratic: Sequence[Any] | Mapping[str, Any] | None = None,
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
        self._products = _products(quadratic, list(self._own_costs()), count)

    @classmethod
    def _of_file(cls, file: Text, program: _core.Program) -> "Model":
        model = cls.__new__(cls)
        model._file, model.__dict__["_program"] = file, program
        return model

    def _own_costs(self) -> dict[str, Numbers]:
        return {f"z{number}": costs for number, costs in enumerate(self._costs, 1)}

    def _arrays(self, objectives: Mapping[str, Any] | None = None) -> Arrays:
        """It leaves out an objective that is the name of a row or a variable."""
        costs, count = self._own_costs(), len(self._variables.names)
        own = []
        for name, given in ({name: name for name in costs} if objectives is None else objectives).items():
            if not isinstance(given, str):
                own.append(_objective(name, given, count))
            elif given in costs and (objectives is None or given not in self._variables.names):
                own.append(Objective(name, costs[given], products=self._products.get(given, ())))
        return Arrays("", self._variables, self._rows, own, self._generals)

    @cached_property
    def _program(self) -> _core.Program:
        return (self._arrays() if self._file is None else self._file).program()

    @property
    def objectives(self) -> list[str]:
        """The names of the rows of `c`."""
        return self._program.objectives

    @property
    def sense(self) -> dict[str, str]:
        """`min` or `max` for each objective."""
        return {name: "max" if is_maximised else "min" for (name, _, _), is_maximised in self._program.costs()}

    @property
    def c(self) -> Numbers:
        """A row of costs for each objective, as the model states it. A linear one's value is `c @ x + offset`."""
        count = len(self.names)
        return np.array([dense_terms(count, terms) for (_, terms, _), _ in self._program.costs()]).reshape(-1, count)

    @property
    def quadratic(self) -> list[Any]:
        """For each objective, None or the symmetric `scipy.sparse.csr_array` Q that adds `x @ Q @ x` to its value."""
        count = len(self.names)
        return [_symmetric(*own, count) if len(own[2]) else None for own in self._program.products()]

    @property
    def offset(self) -> Numbers:
        """The constant of each objective."""
        return np.array([constant for (_, _, constant), _ in self._program.costs()])

    @property
    def names(self) -> list[str]:
        """Those of the variables."""
        return self._program.variables

    @property
    def integrality(self) -> NDArray[np.int64]:
        return np.array(self._program.columns()[2], dtype=np.int64)

    @property
    def bounds(self) -> Bounds:
        """`lb` and `ub`."""
        return Bounds(*map(_with_infinities, self._program.columns()[:2]))

    @property
    def row_names(self) -> list[str]:
        return self._program.rows()[0]

    @property
    def constraints(self) -> Constraints:
        """`A`, `lb` and `ub`. It needs SciPy."""
        from scipy.sparse import csr_array

        names, lower, upper, (starts, columns, values) = self._program.rows()
        # Older releases of `scipy.optimize.milp` take only 32-bit indices.
        indices = (np.array(own, dtype=np.int32 if len(values) < 2**31 else np.int64) for own in (columns, starts))
        matrix = csr_array((values, *indices), shape=(len(names), len(self.names)), dtype=np.float64)
        matrix.sum_duplicates()
        return Constraints(matrix, _with_infinities(lower), _with_infinities(upper))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in self.__dict__.items() if name != "_program"}

    def __repr__(self) -> str:
        if self._file is not None:
            return (
                f"<nondom.Model of {self._file.name}: {len(self.objectives)} objectives, {len(self.names)} variables>"
            )
        (objectives, variables), integers = self._costs.shape, np.count_nonzero(self._variables.is_integer)
        rows = len(self._rows.names)
        return f"<nondom.Model: {objectives} objectives, {variables} variables ({integers} integer), {rows} rows>"


def _objective(name: str, given: Any, count: int) -> Objective:
    if count > 1 and getattr(given, "shape", None) == (count, count):
        return Objective(name, np.zeros(count), products=[of_users_matrix(f"the objective `{name}`", given, count)])
    return Objective(name, cost_vector(name, given, count))


def _products(quadratic: Any, names: list[str], count: int) -> dict[str, list[Part]]:
    if quadratic is None:
        return {}
    if not isinstance(quadratic, Mapping):
        if not isinstance(quadratic, list | tuple) or len(quadratic) != len(names):
            raise InputError(
                f'quadratic must be like {{"z1": Q}}, or a list with a matrix or None for each of the {len(names)} '
                "rows of c"
            )
        quadratic = dict(zip(names, quadratic, strict=True))
    for name in quadratic.keys() - set(names):
        raise InputError(f"quadratic names `{name}`, and the objectives are {', '.join(names)}")
    stated = {name: matrix for name, matrix in quadratic.items() if matrix is not None}
    return {name: [of_users_matrix(f"the matrix of `{name}`", matrix, count)] for name, matrix in stated.items()}


def _symmetric(first: NDArray[np.int64], second: NDArray[np.int64], values: Numbers, count: int) -> Any:
    from scipy.sparse import csr_array

    half = csr_array((values / 2, (first, second)), shape=(count, count))
    return csr_array(half + half.T)


def _with_infinities(bounds: list[float]) -> Numbers:
    values = np.array(bounds, dtype=np.float64)
    return np.where(np.abs(values) >= 1e20, np.copysign(math.inf, values), values)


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
