"""Near-optimal spaces and distinct plans, from each kind of model, and against PyPSA's own search."""

import itertools
import pickle
import runpy
import sys

import cvxpy
import matplotlib.pyplot as plt
import numpy as np
import pulp
import pyomo.environ as pyo
import pypsa
import pytest

import nondom
from plans import ROOT, pulp_variable

NETWORKS = ROOT.parent / "shared/data/networks"

#: Coal costs 20. A slack of 6 buys at most 4 of wind, or 1.5 of solar.
POWER = """Minimize
 cost: 2 coal + 3 wind + 6 solar
Subject To
 demand: coal + wind + solar = 10
 site: wind <= 4
End
"""
CORNERS = [[0, 0], [4, 0], [4, 0.5], [0, 1.5]]


def pyomo_power():
    m = pyo.ConcreteModel()
    m.coal, m.wind, m.solar = (pyo.Var(within=pyo.NonNegativeReals) for _ in range(3))
    m.demand = pyo.Constraint(expr=m.coal + m.wind + m.solar == 10)
    m.site = pyo.Constraint(expr=m.wind <= 4)
    m.cost = pyo.Objective(expr=2 * m.coal + 3 * m.wind + 6 * m.solar)
    return m


@pytest.fixture
def path(tmp_path):
    (tmp_path / "power.lp").write_text(POWER)
    return tmp_path / "power.lp"


def test_the_space_of_a_model_has_its_corners_and_loads_the_best_plan_at_a_point():
    m = pyomo_power()
    space = nondom.alternatives(m, objective=m.cost, slack="30%", over={"wind": m.wind, "solar": m.solar})
    assert (space.status, space.gap, space.best, space.limit, space.reachable) == ("complete", 0, 20, 26, True)
    assert space.ranges == {"wind": (0, 4), "solar": (0, 1.5)} and space.vertices.tolist() == CORNERS
    a, b = space.facets
    assert len(b) == 4 and (a @ [2, 0.9] >= b).all() and not (a @ [2, 1.1] >= b).all()
    space.pick({"wind": 3}).load()
    assert [m.coal.value, m.wind.value, m.solar.value] == [7, 3, 0]
    assert [list(plan.objectives.values())[1:] for plan in space] == CORNERS
    with pytest.raises(nondom.InfeasibleError, match="no plan within the slack"):
        space.pick({"wind": 4, "solar": (0.6, None)})


def test_a_constraint_that_is_a_quantity_stays_a_constraint(path):
    m = pyomo_power()
    for model, site, solar in ((m, m.site, m.solar), (m, "site", "solar"), (path, "site", "sol*")):
        space = nondom.alternatives(model, slack=6, over={"w": site, "s": solar})
        assert space.quantities == ["w", "s"] and space.vertices.tolist() == CORNERS


def test_arrays_and_a_maximised_objective():
    c = [[-2, -3, -6], [0, 1, 0], [0, 0, 1]]
    model = nondom.Model(c, bounds=(0, [10, 4, 10]), constraints=([[1, 1, 1]], 10, 10))
    space = nondom.alternatives(model, slack="30%", sense="max", over=model.objectives[1:])
    assert (space.best, space.limit, space.vertices.tolist()) == (-20, -26, CORNERS)


def test_a_saved_or_pickled_space_picks_once_it_has_its_model(path, tmp_path):
    asked = {"over": ["wind", "solar"]}
    space = nondom.alternatives(path, slack=6, track="coal", solutions="none", output=tmp_path / "s.json", **asked)
    for again in (nondom.load(tmp_path / "s.json"), pickle.loads(pickle.dumps(space))):
        assert again.ranges == space.ranges and again.to_pandas()["coal"].tolist() == [10, 6, 5.5, 8.5]
        with pytest.raises(nondom.InputError, match="attach"):
            again.pick({"wind": 1})
        assert again.attach(path, **asked)[2].values == {"coal": 5.5, "wind": 4, "solar": 0.5}


def test_pictures_have_a_polygon_for_each_pair(path):
    polygon = nondom.alternatives(path, slack=6, over=["wind", "solar"]).plot(units={"wind": ("GW", 2)})
    assert polygon.get_xlabel() == "wind (GW)"
    assert polygon.lines[0].get_xydata().tolist() == [[0, 0], [2, 0], [2, 0.5], [0, 1.5], [0, 0]]
    space = nondom.alternatives(path, slack=6, over=["wind", "solar", "coal"])
    assert [own.get_visible() for own in space.plot().flat] == [True, False, True, True]
    assert space.plot(x="coal", y="wind").get_ylabel() == "wind" and "<iframe" in space._repr_html_()
    assert nondom.alternatives(path, slack=6, over="wind").plot().lines[0].get_xdata().tolist() == [0, 4]
    plt.close("all")


def test_distinct_plans_are_all_that_enumeration_finds():
    costs, problem = [3, 4, 4, 5, 9], pulp.LpProblem("depots")
    is_open = [pulp_variable(problem, f"open{j}", 0, 1, "Integer") for j in range(5)]
    spare = pulp_variable(problem, "spare", 0, 3, "Integer")
    problem += pulp.lpDot(costs, is_open) + 0.25 * spare
    problem += pulp.lpSum(is_open) >= 2
    plans = nondom.alternatives(problem, slack=2, distinct=100, over=is_open)
    found = []
    for plan in plans:
        plan.load()
        found.append(tuple(int(own.value()) for own in is_open))
        assert spare.value() == 0 and plan.objectives[plans.objective] == np.dot(costs, found[-1])
    expected = [own for own in itertools.product((0, 1), repeat=5) if sum(own) >= 2 and np.dot(costs, own) <= 9]
    assert sorted(found) == expected and plans.all and plans.distances[:2] == [0, 4] and "all" in repr(plans)
    few = nondom.alternatives(problem, slack=2, distinct=2)
    assert (len(few), few.all, few.distances) == (2, False, [0, 4])
    assert few.plot().get_xlabel() == "plan"
    plt.close("all")


def test_refusals_name_their_cause(path):
    x = cvxpy.Variable(2, nonneg=True)
    problem = cvxpy.Problem(cvxpy.Minimize(x[0]), [x[0] + x[1] >= 1])
    for model, keywords, error, words in (
        (problem, {"over": {"spill": x[1]}}, nondom.UnboundedError, "`spill` is unbounded within the slack"),
        (problem, {"over": {"size": cvxpy.norm1(x)}}, nondom.InputError, "`size` is convex"),
        (path, {}, nondom.OptionError, "over="),
        (path, {"over": ["wnid"]}, nondom.InputError, "wind"),
        (path, {"over": ["wind"], "slack": "much"}, nondom.OptionError, "no number or percentage"),
        (path, {"over": ["wind"], "slack": -1}, nondom.InputError, "0 or more"),
        (path, {"distinct": 3}, nondom.InputError, "integer variables"),
    ):
        with pytest.raises(error, match=words):
            nondom.alternatives(model, **{"slack": 1, **keywords})


def network(name, snapshots):
    if not NETWORKS.is_dir():
        pytest.skip(f"{NETWORKS} does not exist")
    try:
        own = pypsa.Network(NETWORKS / f"{name}.nc")
    except (KeyError, ValueError, TypeError) as error:
        pytest.skip(f"this release of PyPSA cannot read the network: {error}")
    own.set_snapshots(own.snapshots[:snapshots])
    return own


@pytest.mark.parametrize(
    ("name", "snapshots", "has_constant"),
    [("model-energy", 48, False), ("storage-hvdc", None, True), ("storage-hvdc", None, False)],
)
def test_the_ranges_are_those_of_optimize_mga(name, snapshots, has_constant):
    n = network(name, snapshots)
    members = n.generators.query("p_nom_extendable").groupby("carrier").groups
    members = dict(list(members.items())[:2])
    built = n.optimize.create_model(include_objective_constant=has_constant)["Generator-p_nom"]
    space = nondom.alternatives(n, slack="5%", over={key: built.loc[list(own)].sum() for key, own in members.items()})
    n.optimize()
    n.model.solver_model = None
    carrier, own = list(members.items())[has_constant]
    for sense, end in zip(("min", "max"), space.ranges[carrier], strict=True):
        m = n.copy()
        m.optimize.optimize_mga(weights={"Generator": {"p_nom": dict.fromkeys(own, 1)}}, sense=sense, slack=0.05)
        assert m.generators.p_nom_opt[own].sum() == pytest.approx(end, rel=1e-6, abs=1e-3)


def test_the_example_loads_a_plan_within_the_slack(tmp_path, monkeypatch):
    network("model-energy", 1)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["", str(NETWORKS / "model-energy.nc"), "56"])
    example = runpy.run_path(str(ROOT / "examples/pypsa_alternatives.py"))
    n, space, plan = example["n"], example["space"], example["plan"]
    assert n.generators.p_nom_opt["wind"] == pytest.approx(plan.objectives["wind"])
    assert space.best < n.statistics.capex().sum() + n.statistics.opex().sum() < space.limit
    assert (tmp_path / "alternatives.png").stat().st_size > 5000
    plt.close("all")
