"""Each library's model against the command on the same model, and its loaded plan as that library evaluates it."""

import pickle

import gurobipy as gp
import highspy
import linopy
import numpy as np
import pandas as pd
import pulp
import pyomo.environ as pyo
import pytest
from pyomo.gdp import Disjunction

import nondom
from plans import LIBRARIES, assert_same_front, commands_front, in_gurobipy, random_plan, write_lp


def solve(model, objectives=None, **options):
    return nondom.solve(model, objectives, backend="builtin", **options)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("library", LIBRARIES)
def test_the_front_is_the_commands_and_every_plan_meets_the_users_rows(library, seed, tmp_path):
    plan = random_plan(seed)
    expected = commands_front(write_lp(plan, tmp_path / "plan.lp"), tmp_path, "--sense", "min,max")
    assert len(expected.pieces) > 2
    arguments, evaluate = library(plan)
    front = solve(**arguments)
    assert_same_front(front, expected)
    assert set(plan.names) <= set(front.variables)
    for cost in np.linspace(front.ideal["cost"], front.nadir["cost"], 4):
        choice = front.pick({"cost": (None, cost)}, best="profit")
        choice.load()
        assert evaluate() == pytest.approx(list(choice.objectives.values()))
        assert choice.values["given"] == 2.5
    # Neither the solve nor the loads have changed the model.
    assert front.attach(**arguments) is front


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_pickled_front_loads_a_plan_once_it_has_its_own_model_again(library):
    front = pickle.loads(pickle.dumps(solve(**library(random_plan(0))[0])))
    with pytest.raises(ValueError, match="attach"):
        front.pick().load()
    with pytest.raises(ValueError, match="another model"):
        front.attach(**library(random_plan(1))[0])
    arguments, evaluate = library(random_plan(0))
    choice = front.attach(**arguments).pick()
    choice.load()
    assert evaluate() == pytest.approx(list(choice.objectives.values()))


@pytest.mark.parametrize("library", LIBRARIES)
def test_what_is_no_objective_is_refused_by_name(library):
    arguments, _ = library(random_plan(0))
    for wrong in (None, "cost", {"a": 1}):
        with pytest.raises(ValueError, match="objective `cost`"):
            solve(arguments["model"], {**arguments["objectives"], "cost": wrong})


def test_a_gurobi_model_with_no_integers_takes_a_plan_too():
    plan = random_plan(2)
    plan.integer[:] = False
    arguments, evaluate = in_gurobipy(plan)
    front = solve(**arguments)
    for best in front.objectives:
        choice = front.pick(best=best)
        choice.load()
        assert evaluate() == pytest.approx(list(choice.objectives.values()))
    assert front.attach(**arguments) is front


def small_pyomo():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(["a", "b"], bounds=(0, 4))
    model.rate = pyo.Param(initialize=2, mutable=True)
    model.total = pyo.Constraint(expr=model.x["a"] + model.x["b"] <= 5)
    model.first = pyo.Objective(expr=model.rate * model.x["a"], sense=pyo.maximize)
    model.second = pyo.Objective(expr=1 - model.x["b"])
    return model


def test_pyomos_own_objectives_count_even_if_deactivated():
    model = small_pyomo()
    model.second.deactivate()
    model.scale = pyo.Var()
    model.scale.fix(3)
    model.scaled = pyo.Constraint(expr=model.scale * model.x["a"] <= 9)
    front = solve(model)
    assert front.sense == {"first": "max", "second": "min"}
    assert front.vertices.tolist() == [[6, -1], [2, -3]]
    assert front.pick(best="first").values == {"scale": 3, "x[a]": 3, "x[b]": 2}


@pytest.mark.parametrize(
    "component, message",
    [
        (lambda m: pyo.Constraint(expr=m.x["a"] * m.x["b"] <= 1), r"constraint `added`.*`x\[a\]\*x\[b\]`"),
        (lambda m: pyo.Constraint(expr=m.x["a"] + pyo.exp(m.x["b"]) <= 1), r"constraint `added`.*`exp\(x\[b\]\)`"),
        (lambda m: pyo.Objective(expr=m.x["a"] ** 3), r"objective `added`.*x\[a\]\*\*3"),
        (lambda m: pyo.SOSConstraint(var=m.x, sos=3), "`added` is an ordered set of type 3"),
        (lambda m: Disjunction(expr=[[m.x["a"] == 0], [m.x["b"] == 0]]), "`added.*` is an active Disjunct"),
        (lambda m: pyo.Constraint(expr=small_pyomo().x["a"] <= m.x["b"]), "not of this model"),
    ],
)
def test_pyomo_refuses_by_name(component, message):
    model = small_pyomo()
    model.added = component(model)
    with pytest.raises(ValueError, match=message):
        solve(model)


def test_pyomos_piecewise_functions_are_taken_in_a_form_with_binaries():
    model = small_pyomo()
    model.saving = pyo.Var()
    points = {"pw_pts": [0, 1, 4], "f_rule": [0, 0, 6], "pw_constr_type": "EQ"}
    model.curve = pyo.Piecewise(model.saving, model.x["a"], pw_repn="INC", **points)
    front = solve(model, {"a": model.x["a"], "saving": model.saving}, sense={"saving": "max"})
    assert front.vertices.tolist() == [[0, 0], [1, 0], [4, 6]]
    assert front.to_pandas().open.tolist() == [False, True, False]


def test_an_abstract_model_is_refused():
    with pytest.raises(ValueError, match="create_instance"):
        solve(pyo.AbstractModel())


def test_a_pulp_objective_may_have_a_variable_of_its_own():
    problem = pulp.LpProblem("own")
    x, y = problem.add_variable("x", 0, 2, pulp.LpInteger), problem.add_variable("y", 1, 3)
    problem += x >= 1
    choice = solve(problem, {"x": x, "rest": y - x}).pick(best="rest")
    choice.load()
    assert (x.value(), y.value(), choice.objectives) == (2, 1, {"x": 2, "rest": -1})


def small_linopy():
    model = linopy.Model()
    hours, plants = pd.RangeIndex(2, name="hour"), pd.Index(["coal", "wind"], name="plant")
    mask = pd.DataFrame([[True, True], [True, False]], hours, plants)
    power = model.add_variables(0, 5, coords=[hours, plants], name="power", mask=mask)
    model.add_constraints(power.sum("plant") >= 4, name="demand")
    model.add_objective(-(power * pd.Series([1, 3], plants)).sum(), sense="max")
    return model, power


def test_linopy_keeps_coordinates_masks_and_direction():
    model, power = small_linopy()
    front = solve(model, {"value": model.objective, "coal": power.sel(plant="coal")})
    assert front.variables == ["power[0,coal]", "power[0,wind]", "power[1,coal]"]
    assert front.vertices.tolist() == [[-8, 8], [-16, 4]]
    front.pick(best="coal").load()
    np.testing.assert_equal(power.solution.values, [[0, 4], [4, np.nan]])
    assert model.objective.value == -16


def test_linopys_scaling_changes_nothing():
    model = linopy.Model()
    x, y = model.add_variables(0, 4, name="x", scaling=100), model.add_variables(0, 4, name="y")
    model.add_constraints(x + 2 * y >= 6, scaling=0.1)
    front = solve(model, {"x": x, "y": y})
    np.testing.assert_allclose(front.vertices, [[0, 3], [4, 1]], atol=1e-12)
    front.pick(best="y").load()
    assert float(x.solution) == pytest.approx(4)


def test_linopy_refuses_by_name():
    model, power = small_linopy()
    with pytest.raises(ValueError, match=r"objective `square`.*`power\[0,coal\]\*power\[0,coal\]`"):
        solve(model, {"own": model, "square": (power * power).sum()})
    with pytest.raises(ValueError, match="objective `other` is of another model"):
        solve(model, {"own": model, "other": small_linopy()[1]})


def small_gurobi():
    model = gp.Model()
    x = model.addMVar(2, ub=4, vtype="I", name="x")
    model.addConstr(x.sum() <= 5)
    return model, x


def test_gurobis_own_objectives_keep_names_and_directions():
    model, x = small_gurobi()
    model.ModelSense = gp.GRB.MAXIMIZE
    model.setObjectiveN(x[0].item() + 1, 0, name="more")
    model.setObjectiveN(-x[1].item(), 1, weight=-1, name="less")
    front = solve(model)
    assert front.sense == {"more": "max", "less": "min"}
    assert front.vertices.tolist() == [[5, -1], [4, -2], [3, -3], [2, -4]]
    front.pick({"more": 3}).load()
    assert x.X.tolist() == [2, 3]
    assert (model.Params.OutputFlag, model.Params.ObjNumber, model.Params.SolutionLimit) == (1, 0, gp.GRB.MAXINT)


@pytest.mark.parametrize(
    "change, message",
    [
        (lambda m, x: m.addConstr(x[0] * x[1] <= 1, name="area"), r"constraint `area`.*`x\[0\]\*x\[1\]`"),
        (lambda m, x: m.addGenConstrNorm(x[0].item(), [x[1].item()], 2, name="size"), "`size` is a norm"),
        (lambda m, x: m.setPWLObj(x[0].item(), [0, 1], [0, 2]), "piecewise-linear cost"),
        (lambda m, x: m.addVar(1, vtype="S", name="load"), "needs an upper bound on `load`"),
    ],
)
def test_gurobipy_refuses_by_name(change, message):
    model, x = small_gurobi()
    change(model, x)
    with pytest.raises(ValueError, match=message):
        solve(model, {"a": x[0], "b": x[1]})


def test_a_variable_of_another_gurobi_model_is_refused():
    (model, x), (other, y) = small_gurobi(), small_gurobi()
    other.update()
    with pytest.raises(ValueError, match="not of this model"):
        solve(model, {"a": x[0], "b": y[1]})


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
