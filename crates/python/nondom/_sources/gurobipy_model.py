"""gurobipy. Reading a model needs no licence for its size, but loading a plan does."""

import numbers
from collections.abc import Iterator, Mapping
from typing import Any

import gurobipy as gp
import numpy as np
from gurobipy import GRB

from nondom._arrays import (
    Arrays,
    General,
    Objective,
    RowList,
    Rows,
    Variables,
    indicator,
    semi_continuous,
    sides_of,
)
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
    unsupported,
)
from nondom._sources.gurobipy_plan import load, parameters
from nondom._sources.sums import Sums, gathered
from nondom.errors import InputError

#: Gurobi counts each kind of part in an attribute `Num…`, and tells each kind of model by one `Is…`.
_ACCOUNTED_FOR = {
    *("NumVars", "NumIntVars", "NumBinVars", "NumConstrs", "NumNZs", "NumSOS", "NumGenConstrs", "IsMIP"),
    # Checked in each row, and in each objective that is asked for.
    *("NumQConstrs", "NumQCNZs", "IsQCP", "NumObj", "IsMultiObj", "NumQNZs", "IsQP", "IsNLP", "IsConvex"),
    # These are about solves.
    *("NumStart", "NumObjPasses"),
}


def is_constraint(given: Any) -> bool:
    return isinstance(given, gp.Constr | gp.MConstr)


def read(model: Any, objectives: Mapping[str, Any] | None) -> Reading:
    model.update()
    _check_parts(model)
    variables = model.getVars()
    names, kinds, lower, upper = (model.getAttr(own, variables) for own in ("VarName", "VType", "LB", "UB"))
    check_known("a VType", set(kinds), (GRB.CONTINUOUS, GRB.BINARY, GRB.INTEGER, GRB.SEMICONT, GRB.SEMIINT))
    generals = [semi_continuous([kind in (GRB.SEMICONT, GRB.SEMIINT) for kind in kinds]), *_generals(model)]
    is_binary = np.array(kinds, dtype=str) == GRB.BINARY
    columns = Variables(
        names,
        np.where(is_binary, np.maximum(lower, 0), lower),
        np.where(is_binary, np.minimum(upper, 1), upper),
        [kind not in (GRB.CONTINUOUS, GRB.SEMICONT) for kind in kinds],
    )
    if objectives is None:
        own = _own_objectives(model, variables)
    else:
        own = [_objective(model, variables, name, given) for name, given in objectives.items()]

    def write(plan: Plan) -> None:
        if plan.duals is not None:
            raise InputError("only a solve can set Pi in gurobipy; call load() with no duals, and read choice.duals")
        load(model, variables, plan.values)

    def sums(owner: str, given: Any) -> Sums | None:
        if isinstance(given, gp.MVar | gp.MLinExpr | gp.MQuadExpr):
            members = {key[0] if len(key) == 1 else key: given[key].item() for key in np.ndindex(given.shape) if key}
            return gathered(owner, members if given.shape else given.item(), sums, names)
        if isinstance(given, gp.QuadExpr):
            _check_linear(owner, given)
            given = given.getLinExpr()
        if not isinstance(given, gp.LinExpr | gp.Var):
            return None
        linear = _checked(variables, owner, given)
        return Sums.one(_terms(linear), linear.getConstant())

    def row_of(name: str, given: Any) -> int:
        members = np.array(given.tolist() if isinstance(given, gp.MConstr) else given, dtype=object).flat
        rows = model.getConstrs()
        found = [own.index for own in members if 0 <= own.index < len(rows) and rows[own.index].sameAs(own)]
        if len(found) != 1:
            raise no_row(name, len(found))
        return int(found[0])

    def current() -> list[float | None]:
        values = model.getAttr("X" if model.SolCount else "Start", variables)
        return [None if abs(value) >= GRB.INFINITY else value for value in values]

    return Reading(Arrays(model.ModelName, columns, _rows(model), own, generals), write, current, sums, row_of)


def _check_parts(model: Any) -> None:
    if model.Params.LazyConstraints:
        raise lazy_callback("the parameter LazyConstraints is 1", "set it to 0")
    if model.NumScenarios:
        raise InputError("the model has scenarios (NumScenarios); give one of them, from singleScenarioModel()")
    if getattr(model, "NumNLConstrs", 0):
        raise unsupported("a nonlinear constraint", model.getNLConstrs()[0].NLCName)
    for constraint in model.getQConstrs():
        _check_linear(f"the constraint `{constraint.QCName}`", model.getQCRow(constraint))
    if model.NumPWLObjVars:
        name = next(variable.VarName for variable in model.getVars() if model.getPWLObj(variable))
        raise InputError(f"`{name}` has a piecewise-linear cost; give that a variable of its own, by addGenConstrPWL")
    for attribute in dir(GRB.Attr):
        if attribute.startswith(("Num", "Is")) and attribute not in _ACCOUNTED_FOR and getattr(model, attribute, False):
            raise unknown("the model", attribute)


def _generals(model: Any) -> Iterator[General]:
    for number, own in enumerate(model.getSOSs()):
        kind, members, weights = model.getSOS(own)
        yield General(f"s{number}", f"sos{kind}", _indices(*members), weights)
    for number, own in enumerate(model.getGenConstrs()):
        yield _general(model, own, own.GenConstrName or f"GC{number}")


def _general(model: Any, own: Any, name: str) -> General:
    kind = own.GenConstrType
    if kind in (GRB.GENCONSTR_MAX, GRB.GENCONSTR_MIN):
        is_max = kind == GRB.GENCONSTR_MAX
        result, operands, constant = (model.getGenConstrMax if is_max else model.getGenConstrMin)(own)
        constants = [constant] if abs(constant) < 1e20 else []
        return General(name, "max" if is_max else "min", _indices(result, *operands), constants)
    if kind in (GRB.GENCONSTR_AND, GRB.GENCONSTR_OR):
        is_and = kind == GRB.GENCONSTR_AND
        result, operands = (model.getGenConstrAnd if is_and else model.getGenConstrOr)(own)
        return General(name, "and" if is_and else "or", _indices(result, *operands))
    if kind == GRB.GENCONSTR_ABS:
        return General(name, "abs", _indices(*model.getGenConstrAbs(own)))
    if kind == GRB.GENCONSTR_PWL:
        argument, result, xs, ys = model.getGenConstrPWL(own)
        return General(name, "piecewise", _indices(result, argument), np.column_stack([xs, ys]).ravel().tolist())
    if kind == GRB.GENCONSTR_INDICATOR:
        switch, value, expression, sense, side = model.getGenConstrIndicator(own)
        return indicator(name, switch.index, value, _terms(expression), sense, side - expression.getConstant())
    raise unsupported("a norm or a nonlinear function", name)


def _indices(*variables: Any) -> list[int]:
    return [variable.index for variable in variables]


def _check_linear(owner: str, expression: Any) -> None:
    if expression.size():
        raise nonlinear(owner, f"{expression.getVar1(0).VarName}*{expression.getVar2(0).VarName}")


def _terms(expression: Any) -> list[tuple[int, float]]:
    return [(expression.getVar(term).index, expression.getCoeff(term)) for term in range(expression.size())]


def _rows(model: Any) -> Rows:
    constraints = model.getConstrs()
    names, senses, sides = (model.getAttr(own, constraints) for own in ("ConstrName", "Sense", "RHS"))
    stated = [(model.getRow(own), *rest) for own, *rest in zip(constraints, names, senses, sides, strict=True)]
    # What is left of these has no products.
    stated += [(model.getQCRow(own).getLinExpr(), own.QCName, own.QCSense, own.QCRHS) for own in model.getQConstrs()]
    rows = RowList()
    for expression, name, sense, side in stated:
        lower, upper = sides_of(sense, side)
        rows.add(name, lower, _terms(expression), upper)
    return rows.rows()


def _own_objectives(model: Any, variables: list[Any]) -> list[Objective]:
    if not model.IsMultiObj:
        return [_objective(model, variables, "objective", model)]
    return [_numbered_objective(model, variables, number) for number in range(model.NumObj)]


def _numbered_objective(model: Any, variables: list[Any], number: int, name: str | None = None) -> Objective:
    """As in a file, a negative weight turns an objective's direction."""
    with parameters(model, ObjNumber=number):
        name, weight = name or model.ObjNName or f"z{number + 1}", model.ObjNWeight
    objective = _objective(model, variables, name, model.getObjective(number))
    objective.is_maximised = (model.ModelSense == GRB.MAXIMIZE) != (weight < 0)
    return objective


def _objective(model: Any, variables: list[Any], name: str, given: Any) -> Objective:
    if given is model and model.IsMultiObj:
        return _numbered_objective(model, variables, 0, name)
    owner, expression = f"the objective `{name}`", model.getObjective() if given is model else given
    if isinstance(expression, getattr(gp, "NLExpr", ())):
        raise nonlinear(owner, str(expression))
    if isinstance(expression, gp.MVar | gp.MLinExpr | gp.MQuadExpr) and expression.size == 1:
        expression = expression.item()
    products = []
    if isinstance(expression, gp.QuadExpr):
        products = [
            (_column(variables, owner, first), _column(variables, owner, second), value)
            for value, first, second in expression.quadTerms()
        ]
        expression = expression.getLinExpr()
    if not isinstance(expression, gp.LinExpr | gp.Var | numbers.Real):
        raise no_objective(name, given, "gurobipy")
    linear = _checked(variables, owner, expression)
    is_maximised = given is model and model.ModelSense == GRB.MAXIMIZE
    return Polynomial(_terms(linear), products, linear.getConstant()).objective(name, len(variables), is_maximised)


def _checked(variables: list[Any], owner: str, given: Any) -> Any:
    """A number, a variable or an expression of this model, as an expression."""
    linear: Any = gp.LinExpr() + given
    for term in range(linear.size()):
        _column(variables, owner, linear.getVar(term))
    return linear


def _column(variables: list[Any], owner: str, variable: Any) -> int:
    column: int = variable.index
    if not (0 <= column < len(variables) and variables[column].sameAs(variable)):
        raise foreign(owner, variable.VarName if column >= 0 else "?")
    return column
