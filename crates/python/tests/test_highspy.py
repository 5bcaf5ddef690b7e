"""What is read from a model of highspy, what is refused, and what a loaded plan leaves in it."""

import highspy
import numpy as np
import pytest

import nondom
from plans import SEGMENT, assert_vertices, needs, solve


def segment():
    highs = highspy.Highs()
    highs.silent()
    x, y = highs.addVariable(0, 2.5), highs.addVariable(0, 2.5)
    highs.addConstr(x + y >= 3)
    return highs, x, y


def add_objective(highs, coefficients, weight=1):
    objective = highspy.HighsLinearObjective()
    objective.weight, objective.coefficients = weight, coefficients
    highs.addLinearObjective(objective)


def test_expressions_are_objectives_in_every_release():
    highs, x, y = segment()
    assert_vertices(solve(highs, {"x": 1.0 * x, "y": y}), SEGMENT)


@needs("highspy", "1.15")
def test_highspys_own_objectives_and_names_that_repeat():
    highs = highspy.Highs()
    highs.silent()
    x, y = highs.addVariable(0, 4, name="c1"), highs.addVariable(0, 4)
    highs.addConstr(x + y <= 5)
    for weight, coefficients in [(-1, [1, 0]), (1, [0, -1])]:
        objective = highspy.HighsLinearObjective()
        objective.weight, objective.coefficients, objective.offset = weight, coefficients, 10
        highs.addLinearObjective(objective)
    front = solve(highs)
    assert front.variables == ["c1", "c1#1"]
    assert (front.sense, front.vertices.tolist()) == ({"z1": "max", "z2": "min"}, [[14, 9], [11, 6]])


def test_the_model_stands_for_its_first_linear_objective_or_says_that_it_cannot():
    highs, _, y = segment()
    add_objective(highs, [1, 0], weight=-1)
    if hasattr(highs, "getLinearObjective"):
        assert_vertices(solve(highs, {"x": highs, "y": y}), [[2.5, 0.5]])
        return
    for objectives in (None, {"x": highs, "y": y}):
        with pytest.raises(nondom.InputError, match=f"highspy {highs.version()} does not show"):
            solve(highs, objectives)


@needs("highspy", "1.15")
def test_a_hessian_is_refused_beside_linear_objectives():
    highs, x, y = segment()
    for coefficients in ([1, 0], [0, 1]):
        add_objective(highs, coefficients)
    highs.passHessian(2, 1, 1, [0, 1, 1], [0], [20.0])
    for objectives in (None, {"own": highs, "y": y}):
        with pytest.raises(nondom.InputError, match="a Hessian beside those of addLinearObjective"):
            solve(highs, objectives)
    assert_vertices(solve(highs, {"x": x, "y": y}), SEGMENT)


def test_an_array_of_variables_is_no_vector_of_costs():
    highs = highspy.Highs()
    highs.silent()
    x = highs.addVariables(3, lb=0, ub=2.5)
    highs.addConstr(x.sum() >= 3)
    for array in (x, list(x), 2 * x):
        with pytest.raises(nondom.InputError, match="objective `total` is a .*, not a vector of numbers"):
            solve(highs, {"first": x[0], "total": array})
    for total in (x.sum(), [1, 1, 1]):
        assert_vertices(solve(highs, {"first": x[0], "total": total}), [[0, 3]])


def test_a_variable_of_another_model_or_a_deleted_one_is_refused():
    (highs, x, _), (_other, _, y) = segment(), segment()
    gone = highs.addVariable()
    highs.deleteVariable(gone, gone)
    for wrong in (y, gone):
        with pytest.raises(nondom.InputError, match="not of this model"):
            solve(highs, {"x": x, "wrong": wrong})


def test_a_relaxation_by_an_option_is_refused():
    highs, x, y = segment()
    highs.setOptionValue("solve_relaxation", True)
    assert_vertices(solve(highs, {"x": x, "y": y}), SEGMENT)
    highs.setInteger(x)
    with pytest.raises(nondom.InputError, match="solve_relaxation"):
        solve(highs, {"x": x, "y": y})


def test_a_lazy_callback_is_refused():
    highs, x, y = segment()
    highs.cbMipDefineLazyConstraints.subscribe(print)
    with pytest.raises(nondom.InputError, match="cbMipDefineLazyConstraints"):
        solve(highs, {"x": x, "y": y})


def test_a_field_of_a_later_release_is_refused(monkeypatch):
    monkeypatch.setattr(highspy.HighsModel, "cones_", [], raising=False)
    highs, x, y = segment()
    with pytest.raises(nondom.InputError, match="`cones_`, which nondom does not know"):
        solve(highs, {"x": x, "y": y})


def test_a_loaded_plan_has_nothing_of_the_last_solve():
    highs, x, y = segment()
    highs.minimize(x)
    solve(highs, {"x": x, "y": y}).pick(best="y").load()
    solution = highs.getSolution()
    assert (list(solution.col_value), list(solution.row_value)) == ([2.5, 0.5], [3])
    assert not solution.dual_valid and np.isnan([*solution.row_dual, *solution.col_dual]).all()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kNotset
    assert not highs.getInfo().valid and not highs.getBasis().valid
    highs.run()
    assert (highs.getObjectiveValue(), list(highs.getSolution().row_dual)) == (0.5, [1])
