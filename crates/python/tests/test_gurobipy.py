"""What is read from a model of gurobipy, what is refused, and what a loaded plan leaves in it."""

import gurobipy as gp
import numpy as np
import pytest

import nondom
from plans import SEGMENT, assert_vertices, in_gurobipy, needs, random_plan, solve


def segment(kind="C"):
    model = gp.Model()
    model.Params.OutputFlag = 0
    x, y = (model.addVar(0, 2.5, vtype=kind, name=name) for name in "xy")
    model.addConstr(x + y >= 3, name="total")
    model.setObjective(x)
    model.update()
    return model, x, y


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
        (lambda m, x: m.addGenConstrPWL(m.addVar(name="load"), m.addVar(), [0, 1], [0, 2]), "upper bound on `load`"),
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


@needs("gurobipy", "14")
def test_nonlinear_rows_and_objectives_are_refused():
    model, x, y = segment()
    model.setObjective(x / (y + 1))
    for own in (model, x / (y + 1)):
        with pytest.raises(nondom.InputError, match="objective `own` has the nonlinear term"):
            solve(model, {"own": own, "y": y})
    assert_vertices(solve(model, {"x": x, "y": y}), SEGMENT)
    model.addConstr(x / (y + 1) >= 1, name="ratio")
    with pytest.raises(nondom.InputError, match="`ratio` is a nonlinear constraint"):
        solve(model, {"x": x, "y": y})


def test_a_lazy_callback_is_refused_and_lazy_rows_are_read():
    model, x, y = segment("I")
    model.Params.LazyConstraints = 1
    with pytest.raises(nondom.InputError, match="LazyConstraints"):
        solve(model, {"x": x, "y": y})
    model.Params.LazyConstraints = 0
    model.addConstr(x >= 2).Lazy = 1
    assert_vertices(solve(model, {"x": x, "y": y}), [[2, 1]])


def test_scenarios_are_refused_and_one_of_them_is_read():
    model, x, y = segment()
    model.NumScenarios = 2
    for model.Params.ScenarioNumber, side in enumerate([4, 4.5]):
        model.getConstrs()[0].ScenNRHS = side
    with pytest.raises(nondom.InputError, match="scenarios.*singleScenarioModel"):
        solve(model, {"x": x, "y": y})
    single = model.singleScenarioModel()
    assert_vertices(solve(single, single.getVars()), [[2, 2.5], [2.5, 2]])


def test_a_part_of_a_later_release_is_refused(monkeypatch):
    model, x, y = segment()
    monkeypatch.setattr("nondom._sources.gurobipy_model._ACCOUNTED_FOR", {"NumVars", "NumNZs", "IsConvex"})
    with pytest.raises(nondom.InputError, match="`NumConstrs`, which nondom does not know"):
        solve(model, {"x": x, "y": y})


def test_a_negative_weight_turns_the_objective_that_the_model_stands_for():
    model, x, y = segment()
    model.setObjectiveN(x, 0, weight=-1)
    model.setObjectiveN(y, 1)
    for objectives in (None, {"a": model, "b": y}):
        assert_vertices(solve(model, objectives), [[2.5, 0.5]])


def test_a_budget_with_a_constant_on_the_left_is_met_to_the_cent():
    model = gp.Model()
    option = model.addVar(vtype="B")
    model.addConstr(72795.85 + 64.38 * option <= 72860.23)
    assert_vertices(solve(model, {"cost": option, "co2": -100 * option}), [[0, 0], [1, -100]])


def test_a_jump_takes_only_its_two_ends():
    model = gp.Model()
    x, z = model.addVar(0, 3, name="x"), model.addVar(0, 9, name="z")
    model.addGenConstrPWL(x, z, [0, 1, 1, 3], [0, 0, 2, 2])
    front = solve(model, {"cost": 3 * z, "served": z}, sense={"served": "max"})
    assert [piece.tolist() for piece in front.pieces] == [[[0, 0]], [[6, 2]]]
    front.pick({"cost": (None, 3)}, best="served").load()
    assert z.X == 0


def test_a_loaded_linear_program_has_no_duals_and_keeps_its_rows_and_its_optimum():
    model, x, y = segment()
    model.optimize()
    fingerprint = model.Fingerprint
    solve(model, {"x": x, "y": y}).pick({"x": 2}).load()
    assert [x.X, y.X, model.ObjVal] == pytest.approx([2, 1, 2])
    assert model.Status != gp.GRB.OPTIMAL and model.NumConstrs == 1
    assert not hasattr(model.getConstrs()[0], "Pi") and not hasattr(x, "RC")
    copy = model.copy()
    copy.optimize()
    assert (copy.NumConstrs, copy.ObjVal) == (1, 0.5)
    model.optimize()
    assert (model.ObjVal, model.getConstrs()[0].Pi, model.IsMIP) == (0.5, 1, 0)
    model.NumStart = 0
    model.update()
    assert model.Fingerprint == fingerprint


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("has_integers", [False, True])
@pytest.mark.parametrize("has_several_objectives", [False, True])
def test_any_plan_is_loaded_whatever_the_settings_and_starts(has_several_objectives, has_integers, seed, tmp_path):
    plan = random_plan(seed)
    plan.integer &= has_integers
    arguments, _ = in_gurobipy(plan)
    model = arguments["model"]
    front = solve(**arguments)
    variables, rows = model.getVars(), model.NumConstrs
    if has_several_objectives:
        model.setObjectiveN(model.getObjective(), 0, priority=1)
        model.setObjectiveN(arguments["objectives"]["cost"], 1)
    model.NumStart = 2
    model.Params.StartNumber = 1
    model.update()
    model.setAttr("Start", variables, front.pick(best="profit").x.tolist())
    settings = {"Cutoff": 1e6, "StartNodeLimit": -3, "TimeLimit": 0, "ResultFile": str(tmp_path / "best.sol")}
    for name, value in settings.items():
        model.setParam(name, value)
    for cost in np.linspace(front.ideal["cost"], front.nadir["cost"], 5):
        choice = front.pick({"cost": (None, cost)}, best="profit")
        choice.load()
        assert model.getAttr("X", variables) == pytest.approx(choice.x) and model.NumConstrs == rows
    assert {name: getattr(model.Params, name) for name in settings} == settings
    assert not list(tmp_path.iterdir())


def test_a_plan_that_no_longer_fits_is_refused_and_leaves_no_other():
    model, x, y = segment()
    choice = solve(model, {"x": x, "y": y}).pick(best="x")
    model.addConstr(x >= 1)
    with pytest.raises(nondom.BackendError, match="does not accept the plan"):
        choice.load()
    assert model.SolCount == 0
    model.remove(y)
    model.addVar()
    with pytest.raises(nondom.InputError, match="variables have changed"):
        choice.load()
