"""Pyomo, through its standard representation: a model, as oemof.solph builds, or a block of the kernel."""

import math
import numbers
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import pyomo.environ as pyo
from pyomo.core.expr.numvalue import NumericValue
from pyomo.repn import generate_standard_repn

from nondom._arrays import Arrays, General, RowList, Variables
from nondom._sources.common import Plan, Polynomial, Reading, foreign, no_objective, no_row, nonlinear, unsupported
from nondom._sources.pyomo_kernel import is_container, is_kernel, is_kind, members, root_of
from nondom._sources.pyomo_parts import check_parts, exported
from nondom._sources.pyomo_plan import load
from nondom._sources.sums import Sums
from nondom.errors import InputError


class _Columns:
    """The variables, in the order in which they are met."""

    def __init__(self, model: Any) -> None:
        self.root = root_of(model)
        self.variables: list[Any] = []
        self.numbers: dict[int, int] = {}

    def number(self, variable: Any, owner: str) -> int:
        if id(variable) not in self.numbers:
            if root_of(variable) is not self.root:
                raise foreign(owner, variable.name)
            self.numbers[id(variable)] = len(self.variables)
            self.variables.append(variable)
        return self.numbers[id(variable)]

    def linear(self, expression: Any, owner: str) -> tuple[list[tuple[int, float]], float]:
        """Its terms and its constant."""
        form = _linear_form(expression, owner)
        return self._terms(form, owner), float(form.constant)

    def quadratic(self, expression: Any, owner: str) -> Polynomial:
        form = _quadratic_form(expression, owner)
        terms = self._terms(form, owner)
        products = [
            (self.number(first, owner), self.number(second, owner), value)
            for (first, second), value in zip(form.quadratic_vars, form.quadratic_coefs, strict=True)
        ]
        return Polynomial(terms, products, float(form.constant))

    def _terms(self, form: Any, owner: str) -> list[tuple[int, float]]:
        columns = [self.number(variable, owner) for variable in form.linear_vars]
        return list(zip(columns, form.linear_coefs, strict=True))

    def sums(self, owner: str, given: Any) -> Sums | None:
        """It adds no column. A variable that the model does not use is as near to 0 as its bounds allow."""
        if not isinstance(given, NumericValue):
            return None
        form = _linear_form(given.expr if is_kind(given, pyo.Objective) else given, owner)
        terms, constant = [], form.constant
        for variable, value in zip(form.linear_vars, form.linear_coefs, strict=True):
            if id(variable) in self.numbers:
                terms.append((self.numbers[id(variable)], value))
            elif root_of(variable) is not self.root:
                raise foreign(owner, variable.name)
            else:
                lower, upper = _sides(variable)
                constant += value * min(max(0.0, lower), upper)
        return Sums.one(terms, constant)


def _quadratic_form(expression: Any, owner: str) -> Any:
    """A fixed variable counts as its value, so it may multiply another."""
    try:
        form = generate_standard_repn(expression, compute_values=True, quadratic=True)
    except (ArithmeticError, TypeError, ValueError) as error:
        raise InputError(f"{owner} cannot be evaluated: {error}") from error
    if form.nonlinear_expr is not None:
        raise nonlinear(owner, str(form.nonlinear_expr))
    return form


def _linear_form(expression: Any, owner: str) -> Any:
    form = _quadratic_form(expression, owner)
    for pair in form.quadratic_vars:
        raise nonlinear(owner, "*".join(str(variable.name) for variable in pair))
    return form


def is_constraint(given: Any) -> bool:
    return is_kind(given, pyo.Constraint)


def read(model: Any, objectives: Mapping[str, Any] | None) -> Reading:
    check_parts(model)
    columns, rows = _Columns(model), RowList()
    for variable in model.component_data_objects(pyo.Var, active=True):
        if variable.fixed and variable.value is not None:
            columns.number(variable, "the model")
    constraints, constants = list(model.component_data_objects(pyo.Constraint, active=True)), {}
    for row, constraint in enumerate(constraints):
        name = constraint.name
        terms, constant = columns.linear(constraint.body, f"the constraint `{name}`")
        lower, upper = _sides(constraint)
        rows.add(name, lower - constant, terms, upper - constant)
        if constant:
            constants[row] = constant
    generals = [_ordered_set(own, columns) for own in model.component_data_objects(pyo.SOSConstraint, active=True)]
    generals += _sets_in_suffixes(model, columns)
    sums = []
    for name, given in (_own_objectives(model) if objectives is None else objectives).items():
        expression, is_maximised = _expression(model, name, given)
        sums.append((name, columns.quadratic(expression, f"the objective `{name}`"), is_maximised))
    variables = columns.variables
    own = [polynomial.objective(name, len(variables), is_maximised) for name, polynomial, is_maximised in sums]

    def write(plan: Plan) -> None:
        load(model, variables, constraints, plan)

    def row_of(name: str, given: Any) -> int:
        wanted = {id(own) for own in members(given)}
        found = [row for row, own in enumerate(constraints) if id(own) in wanted]
        if len(found) != 1:
            raise no_row(name, len(found))
        return found[0]

    stated = replace(rows.rows(), constants=constants)
    arrays = Arrays(str(model.name or ""), _variables(variables), stated, own, generals)
    return Reading(arrays, write, lambda: [variable.value for variable in variables], columns.sums, row_of)


def _ordered_set(constraint: Any, columns: _Columns) -> General:
    name, items = constraint.name, list(constraint.items() if is_kernel(constraint) else constraint.get_items())
    if constraint.level not in (1, 2):
        raise unsupported(f"an ordered set of type {constraint.level}", name)
    variables = [columns.number(variable, f"the set `{name}`") for variable, _ in items]
    return General(name, f"sos{constraint.level}", variables, [pyo.value(weight) for _, weight in items])


def _sets_in_suffixes(model: Any, columns: _Columns) -> Iterator[General]:
    """As in AMPL, variables with one `sosno` are a set, of type 2 if that is negative. `ref` gives their order."""
    weights, sets = exported(model, "ref"), defaultdict(list)
    for variable, number in exported(model, "sosno").items():
        if number < 0 and variable not in weights:
            raise InputError(f"`{variable.name}` has a negative `sosno`, and no `ref` for its place in that set")
        if number:
            sets[number].append(variable)
    for number, group in sets.items():
        name = f"sosno {number}"
        variables = [columns.number(variable, f"the set `{name}`") for variable in group]
        if number > 0:
            yield General(name, "sos1", variables, range(len(group)))
        else:
            yield General(name, "sos2", variables, [weights[variable] for variable in group])


def _own_objectives(model: Any) -> dict[str, Any]:
    """Pyomo's solvers want all but one deactivated, so those count too unless several are active."""
    blocks = model.block_data_objects(active=True)
    stated = [own for block in blocks for own in block.component_data_objects(pyo.Objective, descend_into=False)]
    active = [own for own in stated if own.active]
    return {own.name: own for own in (active if len(active) > 1 else stated)}


def _expression(model: Any, name: str, given: Any) -> tuple[Any, bool]:
    if given is model:
        given = next(model.component_data_objects(pyo.Objective, active=True), None)
    if is_kind(given, pyo.Objective) and not is_container(given):
        return given.expr, given.sense == pyo.maximize
    if not isinstance(given, NumericValue | numbers.Real):
        raise no_objective(name, given, "Pyomo")
    return given, False


def _sides(item: Any) -> tuple[float, float]:
    try:
        lower, upper = item.lb, item.ub
    except ValueError as error:
        raise InputError(f"the bounds of `{item.name}` cannot be evaluated: {error}") from error
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def _check_domains(variables: list[Any]) -> None:
    """Each must be an interval of real or of whole numbers. Pyomo 6.6 would take 0.5, 1.5, 2.5 for the latter."""
    for variable in {id(own.domain): own for own in variables if not (own.fixed or is_kernel(own))}.values():
        start, _, step = variable.domain.get_interval()
        if step != 0 and (step != 1 or (start or 0) % 1):
            raise unsupported(f"a variable over the set {variable.domain}", variable.name)


def _variables(variables: list[Any]) -> Variables:
    _check_domains(variables)
    for variable in variables:
        if variable.fixed and variable.value is None:
            raise InputError(f"`{variable.name}` is fixed, and has no value")
    bounds = [(pyo.value(own),) * 2 if own.fixed else _sides(own) for own in variables]
    return Variables(
        [own.name for own in variables],
        [own[0] for own in bounds],
        [own[1] for own in bounds],
        [own.is_integer() and not own.fixed for own in variables],
    )
