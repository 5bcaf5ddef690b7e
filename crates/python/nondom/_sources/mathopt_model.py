"""OR-Tools' MathOpt, through the message that it gives its solvers."""

import numbers
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from ortools.math_opt.python import mathopt

from nondom._arrays import Arrays, General, Objective, Rows, Variables, dense, ranged_indicator
from nondom._products import pairs
from nondom._sources.common import (
    Plan,
    Polynomial,
    Reading,
    check_known,
    filled_names,
    foreign,
    no_objective,
    no_row,
    nonlinear,
    unsupported,
)
from nondom._sources.mathopt_plan import result_of
from nondom._sources.sums import Sums
from nondom.errors import InputError

_FIELDS = {
    *("name", "variables", "objective", "auxiliary_objectives"),
    *("linear_constraints", "linear_constraint_matrix", "indicator_constraints"),
}
_EXPRESSIONS = (mathopt.LinearBase, mathopt.QuadraticBase)


class _Columns:
    """Ids rise, and have gaps where variables were deleted."""

    def __init__(self, model: Any, stated: Any) -> None:
        self._model = model
        self.ids = np.array(stated.ids, dtype=np.int64)
        self.names = filled_names(stated.names, "x", len(self.ids))
        self._numbers = {own: column for column, own in enumerate(stated.ids)}

    def of_ids(self, ids: Any) -> Any:
        return np.searchsorted(self.ids, np.array(ids, dtype=np.int64))

    def polynomial(self, owner: str, given: Any) -> Polynomial:
        flat = mathopt.as_flat_quadratic_expression(given)
        terms = [(self._number(owner, variable), value) for variable, value in flat.linear_terms.items()]
        products = [
            (self._number(owner, key.first_var), self._number(owner, key.second_var), value)
            for key, value in flat.quadratic_terms.items()
        ]
        return Polynomial(terms, products, flat.offset)

    def sums(self, owner: str, given: Any) -> Sums | None:
        if isinstance(given, mathopt.Objective):
            given = given.as_quadratic_expression()
        if not isinstance(given, _EXPRESSIONS):
            return None
        terms, products, constant = self.polynomial(owner, given)
        for first, second, _ in products:
            raise nonlinear(owner, f"{self.names[first]}*{self.names[second]}")
        return Sums.one(terms, constant)

    def _number(self, owner: str, variable: Any) -> int:
        if not _is_of(self._model, variable) or variable.id not in self._numbers:
            raise foreign(owner, f"number {variable.id}")
        return self._numbers[variable.id]


def is_constraint(given: Any) -> bool:
    return isinstance(given, mathopt.LinearConstraint)


def read(model: Any, objectives: Mapping[str, Any] | None) -> Reading:
    message = model.export_model()
    _check_parts(message)
    stated, constraints, matrix = message.variables, message.linear_constraints, message.linear_constraint_matrix
    columns, row_ids = _Columns(model, stated), list(constraints.ids)
    # The fields of a message do not pickle, as they must for an executor.
    variables = Variables(columns.names, list(stated.lower_bounds), list(stated.upper_bounds), list(stated.integers))
    entries = (np.searchsorted(row_ids, matrix.row_ids), columns.of_ids(matrix.column_ids), matrix.coefficients)
    row_names = filled_names(constraints.names, "r", len(row_ids))
    rows = Rows.from_entries(row_names, list(constraints.lower_bounds), list(constraints.upper_bounds), entries)
    if objectives is None:
        own = [model.objective, *sorted(model.auxiliary_objectives(), key=lambda own: own.id)]
        objectives = {objective.name or f"z{number}": objective for number, objective in enumerate(own, 1)}
        if len(objectives) < len(own):
            raise InputError("two objectives of the model have one name; give them in `objectives`, under others")
    read_objectives = [_objective(model, message, columns, name, given) for name, given in objectives.items()]

    def write(plan: Plan) -> Any:
        return result_of(model, columns.ids.tolist(), row_ids, plan)

    def row_of(name: str, given: Any) -> int:
        if not _is_of(model, given) or given.id not in row_ids:
            raise no_row(name, 0)
        return row_ids.index(given.id)

    arrays = Arrays(message.name, variables, rows, read_objectives, list(_indicators(message, columns, variables)))
    return Reading(arrays, write, None, columns.sums, row_of)


def _is_of(model: Any, part: Any) -> bool:
    return part.elemental is model.objective.elemental


def _check_parts(message: Any) -> None:
    for number, own in sorted(message.quadratic_constraints.items()):
        raise unsupported("a quadratic constraint", own.name or f"quadratic constraint {number}")
    check_known("the model", (field.name for field, _ in message.ListFields()), _FIELDS)


def _indicators(message: Any, columns: _Columns, variables: Variables) -> Iterator[General]:
    for number, own in sorted(message.indicator_constraints.items()):
        # MathOpt ignores one whose switch was deleted.
        if not own.HasField("indicator_id"):
            continue
        name, switch = own.name or f"indicator{number}", int(columns.of_ids(own.indicator_id))
        stated = message.variables
        if not stated.integers[switch] or stated.lower_bounds[switch] < 0 or stated.upper_bounds[switch] > 1:
            raise InputError(f"the switch `{variables.names[switch]}` of the indicator `{name}` is not binary")
        terms = zip(columns.of_ids(own.expression.ids).tolist(), own.expression.values, strict=True)
        yield ranged_indicator(name, switch, int(not own.activate_on_zero), terms, own.lower_bound, own.upper_bound)


def _objective(model: Any, message: Any, columns: _Columns, name: str, given: Any) -> Objective:
    given, count = model.objective if given is model else given, len(columns.ids)
    if isinstance(given, (*_EXPRESSIONS, numbers.Real)):
        return columns.polynomial(f"the objective `{name}`", given).objective(name, count, False)
    if not isinstance(given, mathopt.Objective):
        raise no_objective(name, given, "MathOpt")
    is_auxiliary = isinstance(given, mathopt.AuxiliaryObjective)
    if not _is_of(model, given) or (is_auxiliary and given.id not in message.auxiliary_objectives):
        raise InputError(f"the objective `{name}` is not of this model")
    own = message.auxiliary_objectives[given.id] if is_auxiliary else message.objective
    linear, quadratic = own.linear_coefficients, own.quadratic_coefficients
    products = pairs(columns.of_ids(quadratic.row_ids), columns.of_ids(quadratic.column_ids), quadratic.coefficients)
    costs = dense(count, columns.of_ids(linear.ids), linear.values)
    return Objective(name, costs, own.offset, own.maximize, products=[products])
