"""Puts a plan into a docplex model, as its `solution`."""

import math
from collections import defaultdict
from typing import Any

from docplex.mp.constr import LogicalConstraint
from docplex.mp.sdetails import SolveDetails
from docplex.mp.solution import SolveSolution
from docplex.util.status import JobSolveStatus

from nondom._sources.common import Plan, changed, changed_rows


def load(model: Any, variables: list[Any], constraints: list[Any], plan: Plan) -> None:
    if model.number_of_variables != len(variables):
        raise changed()
    if plan.duals is not None and not _are_the_rows(model, constraints):
        raise changed_rows()
    values = dict(zip(variables, plan.values.tolist(), strict=True))
    status = JobSolveStatus.OPTIMAL_SOLUTION if plan.is_proven else JobSolveStatus.FEASIBLE_SOLUTION
    details = SolveDetails(status_string="optimal" if plan.is_proven else "feasible")
    solution = SolveSolution.make_engine_solution(model, values, None, None, "nondom", details, status)
    several = [solution.get_value(own) for own in model.iter_multi_objective_exprs()]
    solution.set_objective_value(several or solution.get_value(model.objective_expr))
    # docplex asks CPLEX for whatever a solution lacks, and would get that of an earlier solve.
    solution._slack_values, solution._basis_statuses = _slacks(model, solution), ({}, {})
    if plan.duals is None:
        solution._dual_values = dict.fromkeys(model.iter_constraints(), math.nan)
        solution._reduced_costs = dict.fromkeys(variables, math.nan)
    else:
        solution._dual_values = dict(zip(constraints, plan.duals.rows.tolist(), strict=True))
        solution._reduced_costs = dict(zip(variables, plan.duals.reduced_costs.tolist(), strict=True))
    model._solve_details, model._last_solve_status = details, status
    model._set_solution(solution)


def _are_the_rows(model: Any, constraints: list[Any]) -> bool:
    rows = [*model.iter_linear_constraints(), *model.iter_quadratic_constraints(), *model.iter_lazy_constraints()]
    return set(map(id, rows)) == set(map(id, constraints))


def _slacks(model: Any, solution: Any) -> dict[Any, dict[Any, float]]:
    """As CPLEX has them: the right side less the left, a range's sum less its top, and infinite if switched off."""

    def slack(row: Any) -> float:
        left = solution.get_value(row.get_left_expr())
        return float(left - row.ub if row.get_right_expr() is None else solution.get_value(row.get_right_expr()) - left)

    slacks: dict[Any, dict[Any, float]] = defaultdict(dict)
    for own in model.iter_constraints():
        if isinstance(own, LogicalConstraint):
            is_on = round(solution.get_value(own.binary_var)) == own.active_value
            slacks[own.cplex_scope][own] = slack(own.linear_constraint) if is_on else model.infinity
        elif hasattr(own, "get_left_expr"):
            slacks[own.cplex_scope][own] = slack(own)
    return slacks
