"""A model as NumPy arrays: the form into which every library's model is read."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from numbers import Number
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nondom import _core
from nondom._products import Part
from nondom.errors import InputError

Numbers = NDArray[np.float64]
Terms = Iterable[tuple[int, float]]


@dataclass
class Objective:
    name: str
    #: One for each variable.
    costs: Numbers
    constant: float = 0.0
    is_maximised: bool = False
    #: The row whose terms it takes in place of the costs. That row then constrains nothing.
    row: int | None = None
    products: Sequence[Part] = ()
    #: That of a function which helper variables bound from one side. They are tight in only one direction.
    curvature: Literal["convex", "concave"] | None = None


@dataclass
class Variables:
    names: Sequence[str]
    lower: ArrayLike
    upper: ArrayLike
    is_integer: ArrayLike


@dataclass
class Rows:
    """The matrix is in compressed sparse row form."""

    names: Sequence[str]
    lower: ArrayLike
    upper: ArrayLike
    starts: ArrayLike
    columns: ArrayLike
    values: ArrayLike
    #: By row, a constant of the user's expression that has been moved to the sides.
    constants: dict[int, float] = field(default_factory=dict)
    #: What the library has multiplied the user's rows by: one number, or one for each.
    scales: Numbers = field(default_factory=lambda: np.ones(1))

    @classmethod
    def with_senses(cls, names: Sequence[str], matrix: Any, senses: ArrayLike, sides: ArrayLike) -> "Rows":
        """From a SciPy matrix, and `<`, `=` or `>` for each row."""
        if not len(names):
            return RowList().rows()
        matrix, senses = matrix.tocsr(), np.asarray(senses)
        lower, upper = np.where(senses == "<", -math.inf, sides), np.where(senses == ">", math.inf, sides)
        return cls(names, lower, upper, matrix.indptr, matrix.indices, matrix.data)

    @classmethod
    def from_entries(
        cls, names: Sequence[str], lower: ArrayLike, upper: ArrayLike, entries: Sequence[ArrayLike]
    ) -> "Rows":
        """From the row, the column and the value of each entry, in any order."""
        rows, columns, values = map(np.asarray, entries)
        order = np.argsort(rows, kind="stable")
        starts = np.searchsorted(rows[order], np.arange(len(names) + 1))
        return cls(names, lower, upper, starts, columns[order], values[order])


@dataclass
class RowList:
    """Gathers rows one by one."""

    names: list[str] = field(default_factory=list)
    lower: list[float] = field(default_factory=list)
    upper: list[float] = field(default_factory=list)
    starts: list[int] = field(default_factory=lambda: [0])
    terms: list[tuple[int, float]] = field(default_factory=list)

    def add(self, name: str, lower: float, terms: Terms, upper: float) -> None:
        self.names.append(name)
        self.lower.append(lower)
        self.upper.append(upper)
        self.terms.extend(terms)
        self.starts.append(len(self.terms))

    def rows(self) -> Rows:
        columns, values = [term[0] for term in self.terms], [term[1] for term in self.terms]
        return Rows(self.names, self.lower, self.upper, self.starts, columns, values)


class General(NamedTuple):
    """A constraint that is no row.

    | Kind | Variables | Numbers |
    |---|---|---|
    | sos1, sos2 | The members | Their weights |
    | semi-continuous | Any number, whose bounds are those beside 0 | |
    | indicator | The switch, then those of the row | The switch's value, the row's bounds, then its coefficients |
    | only-if | As for an indicator; where the row holds, the switch has its value | As for an indicator |
    | max, min | The result, then the operands | A constant, or none |
    | abs, and, or | The result, then the operands | |
    | piecewise | The result and the argument | Both coordinates of each point |
    """

    name: str
    kind: str
    variables: Sequence[int]
    numbers: Sequence[float] = ()


def sides_of(sense: str, side: float) -> tuple[float, float]:
    """The lower and the upper one of a row whose sense is `<`, `=` or `>`."""
    return -math.inf if sense == "<" else side, math.inf if sense == ">" else side


def semi_continuous(flags: ArrayLike) -> General:
    return General("", "semi-continuous", np.flatnonzero(flags).tolist())


def indicator(name: str, switch: int, value: int, terms: Terms, sense: str, side: float) -> General:
    """The sense is `<`, `=` or `>`."""
    return ranged_indicator(name, switch, value, terms, *sides_of(sense, side))


def ranged_indicator(name: str, switch: int, value: int, terms: Terms, lower: float, upper: float) -> General:
    pairs = list(terms)
    columns, factors = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    return General(name, "indicator", [switch, *columns], [value, lower, upper, *factors])


@dataclass
class Arrays:
    name: str
    variables: Variables
    rows: Rows
    objectives: list[Objective]
    generals: list[General] = field(default_factory=list)

    def program(self) -> _core.Program:
        variables, rows = self.variables, self.rows
        is_integer = np.ascontiguousarray(variables.is_integer, dtype=np.bool_)
        starts, columns = (np.ascontiguousarray(own, dtype=np.int64) for own in (rows.starts, rows.columns))
        return _core.Program.from_arrays(
            self.name,
            (distinct(variables.names), numbers(variables.lower), numbers(variables.upper), is_integer),
            (rows.names, numbers(rows.lower), numbers(rows.upper)),
            (starts, columns, numbers(rows.values)),
            [
                (own.name, own.is_maximised, numbers(own.costs), own.products, own.constant, self._row_of(own))
                for own in self.objectives
            ],
            self.generals,
        )

    def _row_of(self, objective: Objective) -> tuple[int, float] | None:
        if objective.row is None:
            return None
        return objective.row, float(np.broadcast_to(self.rows.scales, len(self.rows.names))[objective.row])


def numbers(values: ArrayLike) -> Numbers:
    return np.ascontiguousarray(values, dtype=np.float64)


def dense(count: int, columns: ArrayLike, values: ArrayLike) -> Numbers:
    """A coefficient for each of `count` variables. Repeated ones add up."""
    return numbers(np.bincount(np.asarray(columns, dtype=np.int64), weights=numbers(values), minlength=count))


def dense_terms(count: int, terms: Terms) -> Numbers:
    pairs = list(terms)
    return dense(count, [pair[0] for pair in pairs], [pair[1] for pair in pairs])


def cost_vector(name: str, costs: Any, count: int) -> Numbers:
    try:
        stated = np.asarray(costs.toarray() if hasattr(costs, "toarray") else costs)
        # A variable of highspy would pass for a number: its index.
        if stated.dtype == object and not all(isinstance(cost, Number) for cost in stated.flat):
            raise TypeError("an entry is no number")
        vector = np.asarray(stated, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"the objective `{name}` is a {type(costs).__name__}, not a vector of numbers") from error
    if vector.size != count or max(vector.shape, default=1) != count:
        raise InputError(f"the objective `{name}` has the shape {vector.shape}, and the model has {count} variables")
    return vector.ravel()


def distinct(names: Sequence[str]) -> Sequence[str]:
    """Some libraries let variables share a name. Each repeat gets its column's number, as in `x#7`."""
    taken = set(names)
    if len(taken) == len(names):
        return names
    seen: set[str] = set()
    result = []
    for column, name in enumerate(names):
        if name in seen:
            while name in taken:
                name = f"{name}#{column}"
            taken.add(name)
        seen.add(name)
        result.append(name)
    return result
