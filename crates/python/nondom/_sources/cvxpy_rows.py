"""The constraints of a cvxpy problem as rows and bounds, and their duals back."""

from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np
from cvxpy.constraints import Equality, FiniteSet, Inequality, NonNeg, NonPos, Zero
from numpy.typing import NDArray

from nondom._arrays import Numbers, Rows, Variables
from nondom._sources.common import RowDuals
from nondom._sources.cvxpy_atoms import Lowering, curvature, described, value_of, without_parameters
from nondom._sources.cvxpy_columns import Affine, Columns, entry_names, flat
from nondom.errors import InputError


class Comparison(NamedTuple):
    """`body` is at most, equal to, or at least `side`, which has no variables."""

    body: Any
    sense: str
    side: Any
    #: Whether cvxpy has it as `side - body`, and not `body - side`. That decides the sign of its dual.
    is_turned: bool


def comparison(constraint: Any, owner: str) -> Comparison:
    zero = cp.Constant(0)
    if isinstance(constraint, Inequality | Equality):
        left, right = constraint.args
    elif isinstance(constraint, NonPos | Zero):
        left, right = constraint.args[0], zero
    elif isinstance(constraint, NonNeg):
        left, right = zero, constraint.args[0]
    else:
        raise InputError(f"{owner} is of the kind {type(constraint).__name__}, and nondom takes no cones")
    is_equality = isinstance(constraint, Equality | Zero)
    if right.variables() and not left.variables():
        return Comparison(right, "=" if is_equality else ">", left, True)
    body, side = (left - right, zero) if right.variables() else (left, right)
    return Comparison(body, "=" if is_equality else "<", side, False)


class _Stated(NamedTuple):
    name: str
    #: The id of the user's constraint, or None for one that nondom has made.
    source: int | None
    #: It has an affine body, of the constraint's own shape.
    comparison: Comparison


class Constraints:
    """Gathers constraints, so that cvxpy can make one matrix of them all."""

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        self.stated: list[_Stated] = []

    def add_own(self, name: str, constraint: Any) -> None:
        owner = f"the constraint `{name}`"
        if isinstance(constraint, FiniteSet):
            self._add_finite_set(name, constraint, owner)
            return
        body, sense, side, is_turned = comparison(constraint, owner)
        body, side, lowering = without_parameters(body, owner), without_parameters(side, owner), Lowering(owner)
        affine = Comparison(lowering.affine(body), sense, lowering.affine(side), is_turned)
        if curvature(body, owner) not in (None, {"<": "convex", ">": "concave"}.get(sense)):
            raise InputError(f"{owner} is not convex by cvxpy's rules (DCP): `{described(constraint)}`")
        self.add_helpers(lowering)
        self._add(name, constraint.id, affine, constraint.shape)

    def add_helpers(self, lowering: Lowering) -> None:
        for purpose, constraint in lowering.constraints:
            self.add_helper(purpose, constraint)

    def add_helper(self, purpose: str, constraint: Any) -> None:
        """An affine constraint. Its new variables become helpers."""
        for variable in constraint.variables():
            self._columns.add_helper(variable, purpose)
        self._add(f"__{purpose}_row{len(self.stated)}", None, comparison(constraint, ""), constraint.shape)

    def _add(self, name: str, source: int | None, own: Comparison, shape: tuple[int, ...]) -> None:
        if own.body.shape != shape:
            own = own._replace(body=own.body + np.zeros(shape))
        self.stated.append(_Stated(name, source, own))

    def _add_finite_set(self, name: str, constraint: Any, owner: str) -> None:
        """A binary for each entry and each value says whether the entry has that value."""
        entries, values = without_parameters(constraint.args[0], owner), np.ravel(value_of(constraint.vec, owner))
        is_taken = cp.Variable((entries.size, len(values)), boolean=True)
        self.add_helper("finite_set", cp.sum(is_taken, axis=1) == 1)
        self.add_own(name, cp.vec(entries, order="F") == is_taken @ values)


class _Placed(NamedTuple):
    """Where a constraint of the user's went."""

    stated: _Stated
    #: Its rows, or if it became bounds its columns.
    places: NDArray[np.int64]
    #: For bounds: the coefficient of each entry, and the bound that it gives.
    factors: Numbers | None = None
    bounds: Numbers | None = None


class Matrix:
    """The rows and the bounds. An inequality with several entries, each of one variable, becomes bounds.

    That is how cvxpy's users write bounds, and as rows they would multiply the size of a portfolio's basis.
    """

    def __init__(self, columns: Columns, constraints: Constraints) -> None:
        stated = columns.variables()
        self._lower, self._upper = np.array(stated.lower), np.array(stated.upper)
        self.variables = Variables(stated.names, self._lower, self._upper, stated.is_integer)
        self._placed: dict[int | None, _Placed] = {}
        whole = columns.affine([own.comparison.body for own in constraints.stated])
        sides = np.concatenate([[], *(_side(own.comparison) for own in constraints.stated)]) - whole.constants
        lengths = np.diff(whole.matrix.indptr)
        names: list[str] = []
        kept: list[int] = []
        senses: list[str] = []
        start = 0
        for own in constraints.stated:
            body, sense = own.comparison.body, own.comparison.sense
            span = slice(start, start + body.size)
            if sense != "=" and body.size > 1 and np.all(lengths[span] == 1):
                self._placed[own.source] = self._as_bounds(own, whole.rows(start, body.size), sides[span])
            else:
                self._placed[own.source] = _Placed(own, np.arange(body.size) + len(names))
                names += entry_names(own.name, body.shape)
                kept += range(span.start, span.stop)
                senses += sense * body.size
            start = span.stop
        self.rows = Rows.with_senses(names, whole.matrix[kept], senses, sides[kept])
        constants = whole.constants[kept]
        self.rows.constants = {int(row): float(constants[row]) for row in np.flatnonzero(constants)}

    def _as_bounds(self, own: _Stated, entries: Affine, sides: Numbers) -> _Placed:
        places, factors = entries.matrix.indices.astype(np.int64), entries.matrix.data
        bounds, is_upper = sides / factors, _is_upper(own, factors)
        np.minimum.at(self._upper, places[is_upper], bounds[is_upper])
        np.maximum.at(self._lower, places[~is_upper], bounds[~is_upper])
        return _Placed(own, places, factors, bounds)

    def places_of(self, constraint: Any) -> list[int]:
        """One for each entry of a constraint of the problem. If there is just one, it is a row."""
        return list(self._placed[constraint.id].places) if constraint.id in self._placed else []

    def duals(self, duals: RowDuals) -> dict[int, Any]:
        """By id, those of the user's constraints as cvxpy has them."""
        # With the integers fixed, no bound holds one back.
        costs = np.where(self.variables.is_integer, 0, duals.reduced_costs)
        result = {}
        for source, own in self._placed.items():
            if source is not None:
                rates = duals.rows[own.places] if own.factors is None else self._claim(own, costs, duals.is_maximised)
                result[source] = as_dual(own.stated.comparison, rates, duals.is_maximised)
        return result

    def _claim(self, own: _Placed, costs: Numbers, is_maximised: bool) -> Numbers:
        """The duals of bounds. A reduced cost goes to the first entry whose bound holds its variable back."""
        assert own.factors is not None
        is_upper, rates = _is_upper(own.stated, own.factors), np.zeros(len(own.places))
        is_tightest = own.bounds == np.where(is_upper, self._upper[own.places], self._lower[own.places])
        wants_more = (costs[own.places] > 0) == is_maximised
        for entry in np.flatnonzero(is_tightest & (wants_more == is_upper)):
            rates[entry] = costs[own.places[entry]] / own.factors[entry]
            costs[own.places[entry]] = 0
        return rates


def as_dual(own: Comparison, rates: Any, is_maximised: bool) -> Any:
    """From the change in the objective for a unit rise in the side. cvxpy's dual of an inequality is never negative."""
    sign = 1 if is_maximised != own.is_turned else -1
    return np.reshape(sign * np.asarray(rates) + 0.0, own.body.shape, order="F")[()]


def _side(own: Comparison) -> Numbers:
    return flat(own.side.value, own.body.shape)


def _is_upper(own: _Stated, factors: Numbers) -> Any:
    return (factors > 0) == (own.comparison.sense == "<")
