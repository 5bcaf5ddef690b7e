"""What is particular to OR-Tools' MathOpt and pywraplp."""

import math

import pytest
from ortools.linear_solver import linear_solver_pb2, pywraplp
from ortools.math_opt.python import mathopt

import nondom
from nondom._sources import take_in
from plans import SEGMENT, assert_vertices, solve


def mathopt_segment():
    model = mathopt.Model(primary_objective_name="first")
    x, y = (model.add_variable(lb=0, ub=2.5, name=name) for name in "xy")
    model.add_linear_constraint(x + y >= 3)
    return model, x, y


def pywraplp_segment(kind="GLOP"):
    solver = pywraplp.Solver.CreateSolver(kind)
    x, y = (solver.NumVar(0, 2.5, name) for name in "xy")
    return solver, x, y, solver.Add(x + y >= 3)


def test_mathopts_own_objectives_keep_their_names_and_directions():
    model, x, y = mathopt_segment()
    model.minimize(x + 1)
    second = model.add_maximization_objective(-y, priority=1)
    front = solve(model)
    assert front.sense == {"first": "min", "z2": "max"}
    assert_vertices(front, [[1.5, -2.5], [3.5, -0.5]])
    result = front.pick(best="z2").load()
    assert result.termination.reason == mathopt.TerminationReason.OPTIMAL and not result.has_dual_feasible_solution()
    assert result.solutions[0].primal_solution.auxiliary_objective_values == {second: -0.5}
    model.add_minimization_objective(y, priority=2, name="first")
    with pytest.raises(nondom.InputError, match="two objectives of the model have one name"):
        solve(model)


@pytest.mark.parametrize("on_zero", [False, True])
def test_mathopts_indicators_hold(on_zero):
    model, x, y = mathopt_segment()
    switch = model.add_binary_variable(name="b")
    model.add_indicator_constraint(
        indicator=switch, activate_on_zero=on_zero, implied_lb=1, implied_ub=2, implied_expr=x
    )
    model.add_indicator_constraint(indicator=None, implied_constraint=x <= -1)
    model.add_linear_constraint(switch == int(not on_zero))
    assert_vertices(solve(model, [x, y]), [[1, 2], [2, 1]])
    switch.upper_bound = 2
    with pytest.raises(nondom.InputError, match="switch `b` of the indicator `indicator0` is not binary"):
        solve(model, [x, y])


def test_mathopt_refuses_by_name():
    (model, x, y), (other, foreign, _) = mathopt_segment(), mathopt_segment()
    refused = [
        (foreign + y, "`b` has the variable `number 0`, which is not of this model"),
        (other.objective, "`b` is not of this model"),
        (next(other.linear_constraints()), "no active constraint of this model"),
        (x <= 1, "`b` is a UpperBoundedExpression"),
    ]
    for given, cause in refused:
        with pytest.raises(nondom.InputError, match=cause):
            solve(model, {"a": x, "b": given})
    with pytest.raises(nondom.InputError, match="a library that keeps values"):
        solve(model, [x, y], starts="current")
    model.add_quadratic_constraint(x * y <= 1, name="area")
    with pytest.raises(nondom.InputError, match="`area` is a quadratic constraint"):
        solve(model, [x, y])


def test_a_plan_does_not_fit_a_model_that_has_changed():
    (model, x, y), (solver, u, v, _) = mathopt_segment(), pywraplp_segment()
    choices = [solve(model, [x, y]).pick(), solve(solver, [u, v]).pick()]
    model.add_linear_constraint(x <= 9)
    solver.Add(u <= 9)
    for choice in choices:
        with pytest.raises(nondom.InputError, match="constraints have changed"):
            choice.load(duals=True)
    model.add_variable()
    solver.NumVar(0, 1, "")
    for choice in choices:
        with pytest.raises(nondom.InputError, match="variables have changed"):
            choice.load()


def test_pywraplp_loses_the_duals_of_its_last_solve_and_can_solve_again():
    solver, x, y, row = pywraplp_segment()
    solver.Minimize(x + 2 * y)
    assert solver.Solve() == solver.OPTIMAL and row.dual_value() == 2
    front = solve(solver, [x, y])
    assert_vertices(front, SEGMENT)
    front.pick(best="z1").load()
    assert (x.solution_value(), solver.Objective().Value()) == (0.5, 5.5) and math.isnan(row.dual_value())
    assert solver.Solve() == solver.OPTIMAL and (x.solution_value(), row.dual_value()) == (2.5, 2)


def test_pywraplps_hint_is_the_current_plan_before_a_solve():
    solver, x, y, _ = pywraplp_segment("SCIP")
    solver.SetHint([y], [2])
    assert take_in(solver, [x, y], None).current_values() == {"y": 2}


def test_pywraplp_refuses_by_name():
    (solver, x, y, _), (other, foreign, _, row) = pywraplp_segment(), pywraplp_segment()
    refused = [
        (foreign + y, "`b` has the variable `x`, which is not of this model"),
        (other.Objective(), "`b` is not of this model"),
        (row, "no active constraint of this model"),
        (x <= 1, "`b` is a LinearConstraint"),
    ]
    for given, cause in refused:
        with pytest.raises(nondom.InputError, match=cause):
            solve(solver, {"a": x, "b": given})
    y.SetInteger(True)
    with pytest.raises(nondom.InputError, match="`y` is an integer.*which would relax it"):
        solve(solver, [x, y])
    message, loaded = linear_solver_pb2.MPModelProto(), pywraplp.Solver.CreateSolver("SCIP")
    message.variable.add(lower_bound=0, upper_bound=1, is_integer=True)
    implied = {"var_index": [0], "coefficient": [1], "upper_bound": 0}
    message.general_constraint.add(indicator_constraint={"var_index": 0, "var_value": 1, "constraint": implied})
    assert not loaded.LoadModelFromProto(message)
    with pytest.raises(nondom.InputError, match="is a general constraint of the kind indicator_constraint"):
        solve(loaded, [loaded.variable(0), -loaded.variable(0)])
