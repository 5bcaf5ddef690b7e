"""PuLP."""

import math
import numbers
from collections.abc import Mapping
from typing import Any

import pulp

from nondom._arrays import Arrays, General, Numbers, Objective, RowList, Variables, dense_terms
from nondom._sources.common import Reading, no_objective


def read(problem: Any, objectives: Mapping[str, Any] | None) -> Reading:
    if objectives is None:
        objectives = {} if problem.objective is None else {problem.objective.name or "objective": problem}
    # An objective may have variables that the problem has not met.
    variables = list(problem.variables())
    places = {id(variable): column for column, variable in enumerate(variables)}

    def terms_of(expression: Any) -> list[tuple[int, float]]:
        for variable, _ in expression.items():
            if places.setdefault(id(variable), len(variables)) == len(variables):
                variables.append(variable)
        return [(places[id(variable)], value) for variable, value in expression.items()]

    rows = RowList()
    constraints = _constraints(problem)
    for name, constraint in constraints:
        side = -constraint.constant
        lower = -math.inf if constraint.sense == pulp.LpConstraintLE else side
        upper = math.inf if constraint.sense == pulp.LpConstraintGE else side
        rows.add(name, lower, terms_of(constraint), upper)
    generals = []
    for kind, sets in (("sos1", problem.sos1), ("sos2", problem.sos2)):
        for name, weights in sets.items():
            members = terms_of(weights)
            generals.append(General(str(name), kind, [own[0] for own in members], [own[1] for own in members]))
    sums = []
    for name, given in objectives.items():
        is_own = given is problem or given is problem.objective
        expression = _expression(name, problem.objective if is_own else given)
        sums.append((name, terms_of(expression), expression.constant, is_own and problem.sense == pulp.LpMaximize))
    own = [Objective(name, dense_terms(len(variables), terms), *rest) for name, terms, *rest in sums]

    def write(values: Numbers, is_proven: bool) -> None:
        for variable, value in zip(variables, values.tolist(), strict=True):
            variable.varValue, variable.dj = value, None
        for _, constraint in constraints:
            constraint.slack, constraint.pi = -constraint.value(), None
        problem.assignStatus(
            pulp.LpStatusOptimal, pulp.LpSolutionOptimal if is_proven else pulp.LpSolutionIntegerFeasible
        )

    columns = Variables(
        [variable.name for variable in variables],
        [-math.inf if variable.lowBound is None else variable.lowBound for variable in variables],
        [math.inf if variable.upBound is None else variable.upBound for variable in variables],
        [variable.cat != pulp.LpContinuous for variable in variables],
    )
    return Arrays(str(problem.name), columns, rows.rows(), own, generals), write


def _constraints(problem: Any) -> list[tuple[str, Any]]:
    """From PuLP 3.3 on, they are a list that a call gives."""
    if callable(problem.constraints):
        return [(own.name or f"_C{number}", own) for number, own in enumerate(problem.constraints(), 1)]
    return list(problem.constraints.items())


def _expression(name: str, given: Any) -> Any:
    is_sum = isinstance(given, pulp.LpAffineExpression | pulp.LpVariable | numbers.Real)
    if not is_sum or isinstance(given, pulp.LpConstraint):
        raise no_objective(name, given, "PuLP")
    return pulp.lpSum([given])
