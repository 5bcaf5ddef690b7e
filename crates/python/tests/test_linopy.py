"""What is read from a model of linopy, what is refused, and what a loaded plan leaves in it."""

import gurobipy as gp
import linopy
import numpy as np
import pandas as pd
import pytest

import nondom
from plans import SEGMENT, assert_vertices, needs, solve


def segment(**options):
    model = linopy.Model(**options)
    x, y = (model.add_variables(0, 2.5, name=name) for name in "xy")
    model.add_constraints(x + y >= 3, name="total")
    model.add_objective(1 * x)
    return model, x, y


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


@needs("linopy", "0.10")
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
    gone = model.add_variables(name="gone")
    square = (power * gone).sum()
    model.remove_variables("gone")
    with pytest.raises(ValueError, match="objective `square` has a variable that was removed"):
        solve(model, {"own": model, "square": square})
    with pytest.raises(ValueError, match="objective `other` is of another model"):
        solve(model, {"own": model, "other": small_linopy()[1]})


def test_each_solve_and_each_load_sees_the_model_as_it_is_now():
    model, x, y = segment()
    assert len(model.matrices.b) == 1
    front = solve(model, {"x": x, "y": y})
    assert_vertices(front, SEGMENT)
    for best, value in (("x", 0.5), ("y", 2.5)):
        front.pick(best=best).load()
        assert [float(x.solution), float((1 * x).solution), model.objective.value] == [value] * 3
    model.add_constraints(1 * x >= 1.5)
    assert_vertices(solve(model, {"x": x, "y": y}), [[1.5, 1.5], [2.5, 0.5]])
    model.add_variables(name="new")
    with pytest.raises(nondom.InputError, match="variables have changed"):
        front.pick().load()


def test_a_row_that_linopys_own_solve_drops_leaves_no_trace():
    model, x, y = segment()
    model.add_constraints(x - y <= np.inf, name="free")
    assert_vertices(solve(model, {"x": x, "y": y}), SEGMENT)
    model.constraints.sanitize_infinities()
    assert_vertices(solve(model, {"x": x, "y": y}), SEGMENT)


def test_a_loaded_plan_has_nothing_of_the_last_solve():
    model, x, y = segment()
    model.solve("gurobi", OutputFlag=0)
    assert float(model.constraints["total"].dual) == 1
    solve(model, {"x": x, "y": y}).pick(best="y").load()
    assert model.objective.value == 2.5 and model.solver_model is None
    assert "dual" not in model.constraints["total"].data


@needs("linopy", "0.8")
def test_frozen_rows_and_fixed_and_relaxed_variables():
    model, x, y = segment()
    crew = model.add_variables(0, 5, name="crew", integer=True)
    model.add_constraints(crew - x >= 0, freeze=True)
    y.fix(1.5)
    assert_vertices(solve(model, {"crew": crew, "y": y}), [[2, 1.5]])
    crew.relax()
    assert_vertices(solve(model, {"crew": crew, "y": y}), [[1.5, 1.5]])


@needs("linopy", "0.6")
@pytest.mark.filterwarnings("ignore:The coordinates of SOS")
def test_an_ordered_set_has_the_order_that_this_release_gives_its_solver(tmp_path):
    model, places = linopy.Model(), pd.Index([1, 3, 2], name="i")
    x = model.add_variables(0, 1, coords=[places], name="x")
    model.add_sos_constraints(x, 2, "i")
    model.add_constraints(x.sum() <= 3)
    first, second = (-(x * pd.Series(own, places)).sum() for own in ([1.0, 1, 0], [0.0, 0, 1]))
    model.add_objective(first)
    model.to_file(path := tmp_path / "model.lp")
    written = gp.read(str(path))
    written.optimize()
    expected = {-2: [[-2, 0], [-1, -1]], -1: [[-1, -1]]}[written.ObjVal]
    assert_vertices(solve(model, {"first": first, "second": second}), expected)


@needs("linopy", "0.7")
@pytest.mark.parametrize("upper", [np.inf, 9])
def test_the_big_m_of_an_ordered_set_is_a_bound(upper):
    model = linopy.Model()
    x = model.add_variables(0, upper, coords=[pd.RangeIndex(2, name="i")], name="x")
    model.add_sos_constraints(x, 1, "i", big_m=5)
    model.add_constraints(x.sum() >= 1)
    objectives = {"a": (1 * x).sel(i=0), "b": (1 * x).sel(i=1)}
    assert_vertices(solve(model, objectives), [[0, 1], [1, 0]])
    assert_vertices(solve(model, objectives, sense=["max", "max"]), [[5, 0], [0, 5]])


def test_a_mark_of_the_users_is_ignored_and_one_of_a_later_release_is_refused(monkeypatch):
    model, x, y = segment()
    x.attrs["cone"] = "first"
    assert_vertices(solve(model, {"x": x, "y": y}), SEGMENT)
    monkeypatch.setattr(linopy.constants, "CONE_ATTR", "cone", raising=False)
    with pytest.raises(nondom.InputError, match="variable `x` has `cone`, which nondom does not know"):
        solve(model, {"x": x, "y": y})


@pytest.mark.parametrize("group, name", [("variables", "x"), ("constraints", "total")])
def test_data_of_a_later_release_are_refused(group, name):
    model, x, y = segment()
    getattr(model, group)[name].data["squares"] = 1.0
    with pytest.raises(nondom.InputError, match=f"`{name}` has `squares`, which nondom does not know"):
        solve(model, {"x": x, "y": y})
