"""docplex. Neither reading a model nor loading a plan needs CPLEX."""

import math
import numbers
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from docplex.mp import constr
from docplex.mp.basic import Expr
from docplex.mp.dvar import Var
from docplex.mp.kpi import DecisionKPI

from nondom._arrays import Arrays, General, RowList, Variables, ranged_indicator, semi_continuous, sides_of
from nondom._sources.common import (
    Plan,
    Polynomial,
    Reading,
    check_known,
    foreign,
    lazy_callback,
    no_objective,
    no_row,
    nonlinear,
    unknown,
)
from nondom._sources.docplex_plan import load
from nondom._sources.sums import Sums, Terms

_SENSES = {"L": "<", "E": "=", "G": ">"}
_ROWS = (constr.LinearConstraint, constr.RangeConstraint)
#: These can turn solutions down.
_CALLBACKS = ("LazyConstraintCallback", "IncumbentCallback")


def is_constraint(given: Any) -> bool:
    return isinstance(given, _ROWS)


def read(model: Any, objectives: Mapping[str, Any] | None) -> Reading:
    _check_callbacks(model)
    # A function such as `abs` adds its variables and rows to the model on first use, so those are listed afterwards.
    stated = [
        (name, _polynomial(model, f"the objective `{name}`", expression), is_maximised)
        for name, expression, is_maximised in _objectives(model, objectives)
    ]
    model._resolve_pwls()
    variables = list(model.iter_variables())
    names = [own.name or f"x{column + 1}" for column, own in enumerate(variables)]
    kinds = [own.cplex_typecode for own in variables]
    check_known("a variable's type", set(kinds), ("C", "B", "I", "S", "N"))
    lower, upper = [own.lb for own in variables], [own.ub for own in variables]
    columns = Variables(names, lower, upper, [kind in "BIN" for kind in kinds])

    rows, constants = RowList(), {}
    constraints: list[Any] = []
    generals = [semi_continuous([kind in "SN" for kind in kinds]), *_ordered_sets(model)]
    for number, own in enumerate([*model.iter_constraints(), *model.iter_lazy_constraints()], 1):
        name = own.name or f"c{number}"
        if isinstance(own, (*_ROWS, constr.QuadraticConstraint)):
            constants[len(constraints)] = own.get_left_expr().get_constant()
            rows.add(name, *_row(model, name, own))
            constraints.append(own)
        else:
            generals += _generals(model, name, own)

    def write(plan: Plan) -> None:
        load(model, variables, constraints, plan)

    def sums(owner: str, given: Any) -> Sums | None:
        given = given.as_expression() if isinstance(given, DecisionKPI) else given
        if not isinstance(given, Var | Expr):
            return None
        # To read a function that the model has not used would add to the model.
        if not getattr(given, "_resolved", True):
            raise nonlinear(owner, str(given))
        terms, products, constant = _polynomial(model, owner, given)
        for first, second, _ in products:
            raise nonlinear(owner, "*".join(str(model.get_var_by_index(own)) for own in (first, second)))
        for column in (column for column, _ in terms if column >= len(variables)):
            raise foreign(owner, str(model.get_var_by_index(column)))
        return Sums.one(terms, constant)

    def row_of(name: str, given: Any) -> int:
        for row, own in enumerate(constraints):
            if own is given:
                return row
        raise no_row(name, 0)

    def current() -> list[float]:
        return [] if model.solution is None else list(model.solution.get_values(variables))

    read_objectives = [own.objective(name, len(variables), is_maximised) for name, own, is_maximised in stated]
    arrays = Arrays(model.name, columns, replace(rows.rows(), constants=constants), read_objectives, generals)
    return Reading(arrays, write, current, sums, row_of)


def _check_callbacks(model: Any) -> None:
    cplex = model.get_cplex(do_raise=False)
    if cplex is None:
        return
    for callback in cplex._env._callbacks:
        if any(kind.__name__ in _CALLBACKS for kind in type(callback).__mro__):
            raise lazy_callback(f"the model has the callback `{type(callback).__name__}`", "unregister it")
    if getattr(cplex, "_genericcallback", None) is not None:
        raise lazy_callback("the model has a generic callback", "remove it with set_callback(None)")


def _objectives(model: Any, objectives: Mapping[str, Any] | None) -> Iterator[tuple[str, Any, bool]]:
    """The name, the expression and the direction of each. As in a file, a negative weight turns the direction."""
    own = [
        (name or f"z{number}", expression, model.is_maximized() != (weight < 0))
        for number, (expression, _, weight, _, _, name) in enumerate(model.iter_multi_objective_tuples(), 1)
    ] or [("objective", model.objective_expr, model.is_maximized())]
    if objectives is None:
        yield from own
        return
    for name, given in objectives.items():
        expression = given.as_expression() if isinstance(given, DecisionKPI) else given
        if given is model:
            yield name, *own[0][1:]
        elif isinstance(expression, Var | Expr | numbers.Real):
            yield name, expression, False
        else:
            raise no_objective(name, given, "docplex")


def _column(model: Any, owner: str, variable: Any) -> int:
    if variable.model is not model:
        raise foreign(owner, str(variable))
    return int(variable.index)


def _terms(model: Any, owner: str, pairs: Any) -> Terms:
    return [(_column(model, owner, variable), value) for variable, value in pairs]


def _polynomial(model: Any, owner: str, given: Any) -> Polynomial:
    if isinstance(given, numbers.Real):
        return Polynomial([], [], float(given))
    triples = given.iter_quad_triplets() if given.is_quad_expr() else ()
    products = [(_column(model, owner, first), _column(model, owner, second), own) for first, second, own in triples]
    return Polynomial(_terms(model, owner, given.iter_terms()), products, given.get_constant())


def _row(model: Any, name: str, constraint: Any) -> tuple[float, Terms, float]:
    owner = f"the constraint `{name}`"
    if isinstance(constraint, constr.RangeConstraint):
        terms, _, constant = _polynomial(model, owner, constraint.expr)
        lower, upper = (
            own - constant if abs(own) < model.infinity else math.copysign(math.inf, own)
            for own in (constraint.lb, constraint.ub)
        )
        return lower, terms, upper
    for pair, value in constraint.iter_net_quads() if isinstance(constraint, constr.QuadraticConstraint) else ():
        if value:
            raise nonlinear(owner, f"{pair.first}*{pair.second}")
    lower, upper = sides_of(_SENSES[constraint.sense.cplex_code], constraint.cplex_num_rhs())
    return lower, _terms(model, owner, constraint.iter_net_linear_coefs()), upper


def _ordered_sets(model: Any) -> Iterator[General]:
    for number, own in enumerate(model.iter_sos(), 1):
        name = own.name or f"s{number}"
        members = [_column(model, f"the set `{name}`", variable) for variable in own.iter_variables()]
        yield General(name, f"sos{own.sos_type.size}", members, list(own.weights))


def _generals(model: Any, name: str, constraint: Any) -> list[General]:
    if isinstance(constraint, constr.IndicatorConstraint | constr.EquivalenceConstraint):
        lower, terms, upper = _row(model, name, constraint.linear_constraint)
        own = ranged_indicator(name, constraint.binary_var.index, constraint.active_value, terms, lower, upper)
        return [own, own._replace(kind="only-if")] if constraint.is_equivalence() else [own]
    if isinstance(constraint, constr.PwlConstraint):
        points = _points(constraint.pwl_func.pwl_def_as_breaks)
        return [General(name, "piecewise", [constraint.y.index, constraint.expr.index], points)]
    raise unknown(f"the constraint `{name}`", type(constraint).__name__)


def _points(function: Any) -> list[float]:
    """The first and last pieces of nondom's functions go on without end, so a further point states each outer slope."""

    def beyond(point: tuple[float, float], direction: int, slope: float) -> tuple[float, float]:
        # A step of the point's own size is not lost in its digits.
        step = direction * 2.0 ** math.ceil(math.log2(max(abs(point[0]), abs(point[1]), 1)))
        return point[0] + step, point[1] + step * slope

    inner = function.breaksxy
    points = [beyond(inner[0], -1, function.preslope), *inner, beyond(inner[-1], 1, function.postslope)]
    return [float(coordinate) for point in points for coordinate in point]
