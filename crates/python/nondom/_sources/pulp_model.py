"""PuLP. From version 4 on, a problem lives in a compiled core, and each access to a part gives a new handle."""

import math
import numbers
from collections.abc import Iterator, Mapping
from typing import Any

import pulp

from nondom._arrays import Arrays, General, Objective, RowList, Variables, dense_terms
from nondom._sources.common import (
    Plan,
    Reading,
    changed,
    changed_rows,
    check_fields,
    foreign,
    no_objective,
    no_row,
    unknown,
)
from nondom._sources.sums import Sums, Terms

_HAS_CORE = hasattr(pulp.LpProblem, "toRustModel")

_FIELDS = {
    *("name", "sense", "_sense", "objective", "constraints", "_constraints", "sos1", "sos2", "_model"),
    # Bookkeeping.
    *("_variables", "_variable_ids", "dummyVar", "lastUnused", "noOverlap"),
    # Solves.
    *("solver", "_solver", "solverModel", "resolveOK", "modifiedVariables", "modifiedConstraints"),
    *("status", "sol_status", "solutionTime", "solutionCpuTime"),
}
_SENSES = (pulp.LpConstraintLE, pulp.LpConstraintEQ, pulp.LpConstraintGE)


class _Columns:
    """Before PuLP 4 a variable belongs to no problem, so an objective may bring one that the problem has not met."""

    def __init__(self, problem: Any) -> None:
        self.variables = list(problem.variables())
        self._names = {variable.name for variable in self.variables}
        self._numbers = {_identity(variable): column for column, variable in enumerate(self.variables)}

    def __contains__(self, variable: Any) -> bool:
        return _identity(variable) in self._numbers

    def terms(self, expression: Any, owner: str) -> Terms:
        return [(self._number(variable, owner), value) for variable, value in expression.items()]

    def sums(self, owner: str, given: Any) -> Sums | None:
        """It adds no column."""
        if not isinstance(given, pulp.LpAffineExpression | pulp.LpVariable) or is_constraint(given):
            return None
        expression = pulp.lpSum([given])
        for variable in expression.keys():
            if variable not in self:
                raise foreign(owner, str(variable))
        return Sums.one(self.terms(expression, owner), expression.constant)

    def _number(self, variable: Any, owner: str) -> int:
        identity = _identity(variable)
        if identity not in self._numbers:
            # A namesake is from a copy of the problem.
            if _HAS_CORE or not isinstance(variable, pulp.LpVariable) or variable.name in self._names:
                raise foreign(owner, str(variable))
            self._numbers[identity] = len(self.variables)
            self.variables.append(variable)
        return self._numbers[identity]


def is_constraint(given: Any) -> bool:
    return isinstance(given, pulp.LpConstraint)


def read(problem: Any, objectives: Mapping[str, Any] | None) -> Reading:
    check_fields(problem, pulp.LpProblem(), _FIELDS)
    if objectives is None:
        objectives = {} if problem.objective is None else {problem.objective.name or "objective": problem}
    columns, rows = _Columns(problem), RowList()
    for name, constraint in _constraints(problem):
        owner, sense, side = f"the constraint `{name}`", constraint.sense, -constraint.constant
        if sense not in _SENSES:
            raise unknown(owner, f"sense {sense}")
        lower = -math.inf if sense == pulp.LpConstraintLE else side
        upper = math.inf if sense == pulp.LpConstraintGE else side
        rows.add(name, lower, columns.terms(constraint, owner), upper)
    generals = [
        General(name, f"sos{level}", [own[0] for own in members], [own[1] for own in members])
        for name, level, members in _ordered_sets(problem, columns)
    ]
    sums = []
    for name, given in objectives.items():
        expression = _expression(name, problem.objective if given is problem else given)
        terms = columns.terms(expression, f"the objective `{name}`")
        is_maximised = problem.sense == pulp.LpMaximize and _is_own_objective(problem, given)
        sums.append((name, terms, expression.constant, is_maximised))
    variables = columns.variables
    own = [Objective(name, dense_terms(len(variables), terms), *rest) for name, terms, *rest in sums]

    def write(plan: Plan) -> None:
        # A solve with a constant objective adds a variable of PuLP's own.
        if any(own not in columns and own.name != "__dummy" for own in problem.variables()):
            raise changed()
        if plan.duals is not None and [name for name, _ in _constraints(problem)] != rows.names:
            raise changed_rows()
        _load(problem, variables, plan)

    def row_of(name: str, given: Any) -> int:
        for row, (_, own) in enumerate(_constraints(problem)):
            if own is given or (_HAS_CORE and own.name == given.name and str(own) == str(given)):
                return row
        raise no_row(name, 0)

    arrays = Arrays(str(problem.name), _variables(variables), rows.rows(), own, generals)
    return Reading(arrays, write, lambda: [variable.varValue for variable in variables], columns.sums, row_of)


def _identity(variable: Any) -> Any:
    return (variable._var.model_identity(), variable.id) if _HAS_CORE else id(variable)


def _variables(variables: list[Any]) -> Variables:
    """To PuLP, every category but `Integer` is continuous."""
    return Variables(
        [variable.name for variable in variables],
        [-math.inf if variable.lowBound is None else variable.lowBound for variable in variables],
        [math.inf if variable.upBound is None else variable.upBound for variable in variables],
        [variable.cat == pulp.LpInteger for variable in variables],
    )


def _constraints(problem: Any) -> list[tuple[str, Any]]:
    """From PuLP 3.3 on, they are a list that a call gives."""
    if callable(problem.constraints):
        return [(own.name or f"_C{number}", own) for number, own in enumerate(problem.constraints(), 1)]
    return list(problem.constraints.items())


def _ordered_sets(problem: Any, columns: _Columns) -> Iterator[tuple[str, int, Terms]]:
    """The name, the type and the members of each."""
    if _HAS_CORE:
        for number, (level, name, members) in enumerate(problem.toRustModel().sos_export()):
            yield name or f"s{number}", level, members
        return
    for level, sets in ((1, problem.sos1), (2, problem.sos2)):
        for name, weights in sets.items():
            yield str(name), level, columns.terms(weights, f"the set `{name}`")


def _expression(name: str, given: Any) -> Any:
    is_sum = isinstance(given, pulp.LpAffineExpression | pulp.LpVariable | numbers.Real)
    if not is_sum or getattr(given, "sense", None) is not None:
        raise no_objective(name, given, "PuLP, with no comparison")
    return pulp.lpSum([given])


def _is_own_objective(problem: Any, given: Any) -> bool:
    """The core keeps only a copy of its objective, so there an equal expression stands for it."""
    own = problem.objective
    if _HAS_CORE and own is not None and isinstance(given, pulp.LpAffineExpression):
        difference = own - given
        return not difference.constant and not any(difference.values())
    return given is problem or given is own


def _load(problem: Any, variables: list[Any], plan: Plan) -> None:
    # The core ignores None, so there a dual that is set can only become NaN.
    no_dual = math.nan if _HAS_CORE else None
    for variable, value in zip(variables, plan.values.tolist(), strict=True):
        variable.varValue = value
        if variable.dj is not None:
            variable.dj = no_dual
    for _, constraint in _constraints(problem):
        constraint.slack = -constraint.value()
        if constraint.pi is not None:
            constraint.pi = no_dual
    if plan.duals is not None:
        for (_, constraint), dual in zip(_constraints(problem), plan.duals.rows.tolist(), strict=True):
            constraint.pi = dual
        for variable, cost in zip(variables, plan.duals.reduced_costs.tolist(), strict=True):
            variable.dj = cost
    # The solver's own copy holds the last solve. Setting the solver anew tells `resolve` that the copy has gone.
    solver, problem.solver, problem.solverModel = problem.solver, None, None
    problem.solver = solver
    if not _HAS_CORE:
        problem.resolveOK = False
        solution = pulp.LpSolutionOptimal if plan.is_proven else pulp.LpSolutionIntegerFeasible
        problem.assignStatus(pulp.LpStatusOptimal, solution)
