"""What is read from a problem of PuLP, what is refused, and what a loaded plan leaves in it."""

import math
from copy import deepcopy

import pulp
import pytest

import nondom
from plans import SEGMENT, assert_vertices, pulp_variable, solve

HAS_CORE = hasattr(pulp.LpProblem, "toRustModel")


def segment(category=pulp.LpContinuous, sense=pulp.LpMinimize):
    problem = pulp.LpProblem("segment", sense)
    x, y = (pulp_variable(problem, name, 0, 2.5, category) for name in "xy")
    problem += x + 0
    problem += x + y >= 3, "total"
    return problem, x, y


@pytest.mark.parametrize(
    "category, expected", [("Continuous", SEGMENT), ("continuous", SEGMENT), ("Integer", [[1, 2], [2, 1]])]
)
def test_only_the_category_integer_is_whole(category, expected):
    problem, x, y = segment(category)
    front = solve(problem, {"x": x, "y": y})
    assert_vertices(front, expected)
    assert len(front.pieces) == 1 + problem.isMIP()


def test_the_problems_own_objective_keeps_its_direction():
    problem, x, y = segment(sense=pulp.LpMaximize)
    problem.setObjective(profit := 2 * x + 1)
    for own in (problem, problem.objective, profit):
        front = solve(problem, {"profit": own, "other": 2 * x, "y": y})
        assert front.sense == {"profit": "max", "other": "min", "y": "min"}


def test_the_variables_of_a_problem_are_not_those_of_its_copy():
    problem, x, y = segment()
    variables, copy = pulp.LpProblem.fromDict(problem.toDict())
    with pytest.raises(nondom.InputError, match="objective `x` has the variable `x`, which is not of this model"):
        solve(copy, {"x": x, "y": y})
    assert_vertices(solve(copy, variables), SEGMENT)


@pytest.mark.skipif(HAS_CORE, reason="a problem of PuLP 4 cannot be copied by the module copy")
def test_nor_are_they_those_of_a_deep_copy():
    problem, x, y = segment()
    with pytest.raises(nondom.InputError, match="not of this model"):
        solve(deepcopy(problem), {"x": x, "y": y})


def test_a_comparison_is_no_objective():
    problem, x, y = segment()
    with pytest.raises(nondom.InputError, match="objective `cap`.*(with no|is a) comparison"):
        solve(problem, {"x": x, "cap": y <= 2})


def test_a_pulp_objective_may_have_a_variable_of_its_own():
    problem = pulp.LpProblem("own")
    x, y = pulp_variable(problem, "x", 0, 2, pulp.LpInteger), pulp_variable(problem, "y", 1, 3)
    problem += x >= 1
    choice = solve(problem, {"x": x, "rest": y - x}).pick(best="rest")
    choice.load()
    assert (x.value(), y.value(), choice.objectives) == (2, 1, {"x": 2, "rest": -1})


def test_a_field_of_the_users_is_ignored_and_one_of_a_later_release_is_refused(monkeypatch):
    problem, x, y = segment()
    problem.cones = [(x, y)]
    assert_vertices(solve(problem, {"x": x, "y": y}), SEGMENT)
    start = pulp.LpProblem.__init__

    def start_with_cones(self):
        start(self)
        self.cones = []

    monkeypatch.setattr(pulp.LpProblem, "__init__", start_with_cones)
    with pytest.raises(nondom.InputError, match="`cones`, which nondom does not know"):
        solve(problem, {"x": x, "y": y})
    problem.cones.clear()
    assert_vertices(solve(problem, {"x": x, "y": y}), SEGMENT)


def test_a_loaded_plan_has_nothing_of_the_last_solve():
    problem, x, y = segment()
    problem.solve((pulp.GUROBI if HAS_CORE else pulp.PULP_CBC_CMD)(msg=False))
    row = problem.get_constraint_by_name("total") if callable(problem.constraints) else problem.constraints["total"]
    assert (row.pi, y.dj) == (1, -1)
    solve(problem, {"x": x, "y": y}).pick(best="y").load()
    assert (x.value(), y.value(), row.slack, problem.objective.value()) == (2.5, 0.5, 0, 2.5)
    assert all(dual is None or math.isnan(dual) for dual in (row.pi, x.dj, y.dj))
    assert problem.solverModel is None
    problem.resolve()
    assert (x.value(), row.pi) == (0.5, 1)


@pytest.mark.skipif(HAS_CORE, reason="a problem of PuLP 4 has no status")
def test_a_loaded_plan_sets_the_status():
    problem, x, y = segment()
    solve(problem, {"x": x, "y": y}).pick().load()
    assert (problem.status, problem.sol_status) == (pulp.LpStatusOptimal, pulp.LpSolutionOptimal)


def test_a_plan_does_not_fit_a_problem_with_more_variables():
    problem, x, y = segment()
    choice = solve(problem, {"x": x, "y": y}).pick()
    problem += x <= pulp_variable(problem, "new")
    with pytest.raises(nondom.InputError, match="variables have changed"):
        choice.load()
