"""A plan as MathOpt's `SolveResult`, since its models hold no solution."""

from typing import Any

from ortools.math_opt.python import mathopt

from nondom._sources.common import Plan, changed, changed_rows


def result_of(model: Any, variable_ids: list[int], row_ids: list[int], plan: Plan) -> Any:
    variables = _by_id(model.variables())
    if [own.id for own in variables] != variable_ids:
        raise changed()
    values = dict(zip(variables, plan.values.tolist(), strict=True))

    def value_of(objective: Any) -> float:
        return float(mathopt.evaluate_expression(objective.as_quadratic_expression(), values))

    primal = mathopt.PrimalSolution(
        variable_values=values,
        objective_value=value_of(model.objective),
        auxiliary_objective_values={own: value_of(own) for own in model.auxiliary_objectives()},
        feasibility_status=mathopt.SolutionStatus.FEASIBLE,
    )
    dual = None
    if plan.duals is not None:
        rows = _by_id(model.linear_constraints())
        if [own.id for own in rows] != row_ids:
            raise changed_rows()
        dual = mathopt.DualSolution(
            dual_values=dict(zip(rows, plan.duals.rows.tolist(), strict=True)),
            reduced_costs=dict(zip(variables, plan.duals.reduced_costs.tolist(), strict=True)),
            feasibility_status=mathopt.SolutionStatus.FEASIBLE,
        )
    return mathopt.SolveResult(termination=_termination(plan), solutions=[mathopt.Solution(primal, dual)])


def _by_id(parts: Any) -> list[Any]:
    return sorted(parts, key=lambda own: own.id)


def _termination(plan: Plan) -> Any:
    status = mathopt.ProblemStatus(primal_status=mathopt.FeasibilityStatus.FEASIBLE)
    if plan.is_proven:
        return mathopt.Termination(mathopt.TerminationReason.OPTIMAL, problem_status=status)
    return mathopt.Termination(mathopt.TerminationReason.FEASIBLE, mathopt.Limit.UNDETERMINED, problem_status=status)
