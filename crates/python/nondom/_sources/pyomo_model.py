"""Pyomo, through its standard representation. An oemof.solph model is one too."""

import math
import numbers
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import pyomo.environ as pyo
from pyomo.core.expr.numvalue import NumericValue
from pyomo.repn import generate_standard_repn

from nondom._arrays import Arrays, General, Numbers, Objective, RowList, Variables, dense_terms
from nondom._sources.common import Reading, foreign, no_objective, nonlinear, unsupported
from nondom._sources.pyomo_parts import check_parts, exported
from nondom._sources.pyomo_plan import load
from nondom.errors import InputError


class _Columns:
    """The variables, in the order in which they are met."""

    def __init__(self, model: Any) -> None:
        self.root = model.model()
        self.variables: list[Any] = []
        self.numbers: dict[int, int] = {}

    def number(self, variable: Any, owner: str) -> int:
        if id(variable) not in self.numbers:
            if variable.parent_component() is None or variable.model() is not self.root:
                raise foreign(owner, variable.name)
            self.numbers[id(variable)] = len(self.variables)
            self.variables.append(variable)
        return self.numbers[id(variable)]

    def linear(self, expression: Any, owner: str) -> tuple[list[tuple[int, float]], float]:
        """Its terms and its constant. A fixed variable counts as its value, so it may multiply another."""
        try:
            form = generate_standard_repn(expression, compute_values=True, quadratic=True)
        except (ArithmeticError, TypeError, ValueError) as error:
            raise InputError(f"{owner} cannot be evaluated: {error}") from error
        for pair in form.quadratic_vars:
            raise nonlinear(owner, "*".join(variable.name for variable in pair))
        if form.nonlinear_expr is not None:
            raise nonlinear(owner, str(form.nonlinear_expr))
        columns = [self.number(variable, owner) for variable in form.linear_vars]
        return list(zip(columns, form.linear_coefs, strict=True)), float(form.constant)


def read(model: Any, objectives: Mapping[str, Any] | None) -> Reading:
    check_parts(model)
    columns, rows = _Columns(model), RowList()
    for variable in model.component_data_objects(pyo.Var, active=True):
        if variable.fixed and variable.value is not None:
            columns.number(variable, "the model")
    for constraint in model.component_data_objects(pyo.Constraint, active=True):
        name = constraint.name
        terms, constant = columns.linear(constraint.body, f"the constraint `{name}`")
        lower, upper = _sides(constraint)
        rows.add(name, lower - constant, terms, upper - constant)
    generals = [_ordered_set(own, columns) for own in model.component_data_objects(pyo.SOSConstraint, active=True)]
    generals += _sets_in_suffixes(model, columns)
    sums = []
    for name, given in (_own_objectives(model) if objectives is None else objectives).items():
        expression, is_maximised = _expression(model, name, given)
        sums.append((name, *columns.linear(expression, f"the objective `{name}`"), is_maximised))
    variables = columns.variables
    own = [
        Objective(name, dense_terms(len(variables), terms), constant, is_maximised)
        for name, terms, constant, is_maximised in sums
    ]

    def write(values: Numbers, is_proven: bool) -> None:
        load(model, variables, values, is_proven)

    arrays = Arrays(str(model.name), _variables(variables), rows.rows(), own, generals)
    return arrays, write, lambda: [variable.value for variable in variables]


def _ordered_set(constraint: Any, columns: _Columns) -> General:
    name, members = constraint.name, list(constraint.get_items())
    if constraint.level not in (1, 2):
        raise unsupported(f"an ordered set of type {constraint.level}", name)
    variables = [columns.number(variable, f"the set `{name}`") for variable, _ in members]
    return General(name, f"sos{constraint.level}", variables, [pyo.value(weight) for _, weight in members])


def _sets_in_suffixes(model: Any, columns: _Columns) -> Iterator[General]:
    """As in AMPL, variables with one `sosno` are a set, of type 2 if that is negative. `ref` gives their order."""
    weights, sets = exported(model, "ref"), defaultdict(list)
    for variable, number in exported(model, "sosno").items():
        if number < 0 and variable not in weights:
            raise InputError(f"`{variable.name}` has a negative `sosno`, and no `ref` for its place in that set")
        if number:
            sets[number].append(variable)
    for number, members in sets.items():
        name = f"sosno {number}"
        variables = [columns.number(variable, f"the set `{name}`") for variable in members]
        if number > 0:
            yield General(name, "sos1", variables, range(len(members)))
        else:
            yield General(name, "sos2", variables, [weights[variable] for variable in members])


def _own_objectives(model: Any) -> dict[str, Any]:
    """Pyomo's solvers want all but one deactivated, so those count too unless several are active."""
    blocks = model.block_data_objects(active=True)
    stated = [own for block in blocks for own in block.component_data_objects(pyo.Objective, descend_into=False)]
    active = [own for own in stated if own.active]
    return {own.name: own for own in (active if len(active) > 1 else stated)}


def _expression(model: Any, name: str, given: Any) -> tuple[Any, bool]:
    if given is model:
        given = next(model.component_data_objects(pyo.Objective, active=True), None)
    if getattr(given, "ctype", None) is pyo.Objective and not given.is_indexed():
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
    for variable in {id(own.domain): own for own in variables if not own.fixed}.values():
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
