"""Duals, rates and tracked values, against each library's own solve under the same cap."""

import logging
import pickle

import cvxpy as cp
import docplex.mp.model
import gurobipy as gp
import highspy
import linopy
import numpy as np
import pandas as pd
import pulp
import pyomo.environ as pyo
import pyomo.kernel as pmo
import pypsa
import pytest
from ortools.linear_solver import pywraplp
from ortools.math_opt.python import mathopt

import nondom
from plans import ROOT, solve

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")

NETWORKS = ROOT.parent / "shared" / "data" / "networks"
PLANTS = ["coal", "wind", "solar"]
#: Along the front, wind replaces coal up to 4, and then solar does.
OUTPUT = [[10, 0, 0], [6, 4, 0], [6, 4, 0], [0, 4, 6]]
PRICES, LIMITS = dict(zip(PLANTS, [2, 3, 6], strict=True)), dict(zip(PLANTS, [20, 4, 20], strict=True))


def in_pyomo(sign):
    m = pyo.ConcreteModel()
    m.p = pyo.Var(PLANTS, bounds=lambda _, plant: (0, LIMITS[plant]))
    m.demand = pyo.Constraint(expr=sum(m.p.values()) == 10)
    m.limit = pyo.Constraint(expr=2 * m.p["coal"] <= 8)
    m.cost = pyo.Objective(expr=sign * sum(PRICES[own] * m.p[own] for own in PLANTS), sense=sign)
    return m, m.limit, m.p, lambda _=None: [m.dual[m.demand], m.dual[m.limit]]


def in_pulp(sign):
    m = pulp.LpProblem("power", sign)
    new = m.add_variable if hasattr(m, "add_variable") else pulp.LpVariable
    p = {own: new(own, 0, LIMITS[own]) for own in PLANTS}
    m += sign * pulp.lpSum(PRICES[own] * p[own] for own in PLANTS)
    m += pulp.lpSum(p.values()) == 10, "demand"
    m += 2 * p["coal"] <= 8, "limit"

    def rows():
        return list(m.constraints() if callable(m.constraints) else m.constraints.values())

    return m, rows()[1], p, lambda _: [own.pi for own in rows()]


def in_linopy(sign):
    m = linopy.Model()
    p = m.add_variables(0, pd.Series(LIMITS).rename_axis("plant"), name="p")
    m.add_constraints(p.sum() == 10, name="demand")
    limit = m.add_constraints(2 * p.loc["coal"] <= 8, name="limit")
    m.add_objective((sign * p * pd.Series(PRICES).rename_axis("plant")).sum(), sense="min" if sign > 0 else "max")
    return m, limit, p, lambda _: [float(m.constraints[own].dual) for own in ("demand", "limit")]


def in_highspy(sign):
    m = highspy.Highs()
    m.silent()
    p = {own: m.addVariable(0, LIMITS[own], obj=sign * PRICES[own], name=own) for own in PLANTS}
    m.changeObjectiveSense(highspy.ObjSense.kMinimize if sign > 0 else highspy.ObjSense.kMaximize)
    m.addConstr(sum(p.values()) == 10, name="demand")
    return m, m.addConstr(2 * p["coal"] <= 8, name="limit"), p, lambda _: m.getSolution().row_dual


def in_gurobipy(sign):
    m = gp.Model(env=gp.Env(params={"OutputFlag": 0}))
    p = m.addVars(PLANTS, ub=LIMITS, obj={own: sign * PRICES[own] for own in PLANTS})
    m.ModelSense = sign
    m.addConstr(p.sum() == 10, "demand")
    return m, m.addConstr(2 * p["coal"] <= 8, "limit"), p, None


def cost_of(p, sign):
    return sign * sum(PRICES[own] * p[own] for own in PLANTS)


def in_pyomo_kernel(sign):
    m = pmo.block()
    m.p = pmo.variable_dict((own, pmo.variable(lb=0, ub=LIMITS[own])) for own in PLANTS)
    m.demand, m.limit = pmo.constraint(sum(m.p.values()) == 10), pmo.constraint(2 * m.p["coal"] <= 8)
    m.cost = pmo.objective(cost_of(m.p, sign), sense=sign)
    return m, m.limit, m.p, lambda _: [m.dual[m.demand], m.dual[m.limit]]


def in_cvxpy(sign):
    """Its duals are those of a Lagrangian that is minimised."""
    p = {own: cp.Variable(bounds=[0, LIMITS[own]]) for own in PLANTS}
    rows = [sum(p.values()) == 10, 2 * p["coal"] <= 8]
    rows[0].label, rows[1].label = "demand", "limit"
    m = cp.Problem((cp.Minimize if sign > 0 else cp.Maximize)(cost_of(p, sign)), rows)
    return m, rows[1], p, lambda _: [-sign * own.dual_value for own in rows]


def in_mathopt(sign):
    m = mathopt.Model()
    p = {own: m.add_variable(lb=0, ub=LIMITS[own]) for own in PLANTS}
    demand = m.add_linear_constraint(sum(p.values()) == 10, name="demand")
    limit = m.add_linear_constraint(2 * p["coal"] <= 8, name="limit")
    m.set_objective(cost_of(p, sign), is_maximize=sign < 0)
    return m, limit, p, lambda result: result.dual_values([demand, limit])


def in_pywraplp(sign):
    m = pywraplp.Solver.CreateSolver("GLOP")
    p = {own: m.NumVar(0, LIMITS[own], own) for own in PLANTS}
    rows = [m.Add(sum(p.values()) == 10, "demand"), m.Add(2 * p["coal"] <= 8, "limit")]
    (m.Minimize if sign > 0 else m.Maximize)(cost_of(p, sign))
    return m, rows[1], p, lambda _: [own.dual_value() for own in rows]


def in_docplex(sign):
    m = docplex.mp.model.Model()
    p = m.continuous_var_dict(PLANTS, ub=LIMITS.get)
    rows = [m.add_constraint(m.sum(p) == 10, "demand"), m.add_constraint(2 * p["coal"] <= 8, "limit")]
    m.set_objective("min" if sign > 0 else "max", cost_of(p, sign))
    return m, rows[1], p, lambda _: m.dual_values(rows)


BUILDS = [
    *(in_pyomo, in_pyomo_kernel, in_pulp, in_linopy, in_highspy, in_gurobipy),
    *(in_cvxpy, in_mathopt, in_pywraplp, in_docplex),
]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("build", BUILDS)
def test_each_library_keeps_its_labels_and_gets_the_duals_that_gurobi_gives(build, sign):
    own, *_ = in_gurobipy(sign)
    own.optimize()
    expected = [row.Pi for row in own.getConstrs()]
    model, limit, output, duals = build(sign)
    front = solve(model, {"cost": model, "co2": limit}, track={"output": output}, solutions="none")
    assert front.vertices.tolist() == solve(model, {"cost": model, "co2": "limit"}).vertices.tolist()
    for table in (
        front.evaluate("output"),
        front.evaluate(output),
        pickle.loads(pickle.dumps(front)).evaluate("output"),
    ):
        assert (list(table.columns), table.values.tolist()) == (PLANTS, OUTPUT)
    assert front.to_pandas()["output[wind]"].tolist() == [0, 4, 4, 4]
    choice = front.pick(where={"co2": 8})
    assert (choice.duals, choice.duals_side) == ({"co2": expected[1], "demand": expected[0]}, None)
    if duals is None:
        with pytest.raises(nondom.InputError, match="read choice.duals"):
            choice.load(duals=True)
    else:
        assert duals(choice.load(duals=True)) == pytest.approx(expected)


def test_a_vertex_says_which_side_its_prices_are_of(caplog):
    m, limit, _, duals = in_pyomo(1)
    front = solve(m, {"cost": m, "co2": limit})
    front.pick(price={"co2": 1}).load(duals=True)
    assert duals() == [6, -2] and "the side with tighter caps" in caplog.text
    assert front.pick(price={"co2": 9}).duals_side == "looser"
    assert [own.objectives["co2"] for own in front] == [16, 6] and front[-1].piece == 1
    front[0].load()
    assert not m.dual
    with pytest.raises(nondom.InputError, match="attach"):
        _ = pickle.loads(pickle.dumps(front))[0].duals


def test_a_constraint_keeps_its_constant_and_a_wrong_one_is_named(caplog):
    m, *_ = in_pyomo(1)
    m.limit.set_value(2 * m.p["coal"] + 5 <= 13)
    m.each = pyo.Constraint(PLANTS, rule=lambda m, plant: m.p[plant] >= 0)
    assert solve(m, {"cost": m, "co2": m.limit}).nadir["co2"] == 25
    assert not caplog.records
    solve(m, {"cost": m, "co2": 4 * m.p["coal"]})
    assert "the row `limit` repeats the objective `co2`, and cuts the front off at 16" in caplog.text
    for given, cause in [(m.each, "with 3 rows"), ("limt", "did you mean `limit`")]:
        with pytest.raises(nondom.InputError, match=cause):
            solve(m, {"cost": m, "co2": given})
    with pytest.raises(nondom.InputError, match="for two objectives"):
        solve(m, {"a": m.limit, "b": "limit"})


def test_what_was_not_tracked_needs_the_model_only_for_solutions_that_were_dropped(tmp_path):
    m, limit, p, _ = in_pyomo(1)
    objectives = {"cost": m, "co2": limit}
    solve(m, objectives, track=[p["wind"]], solutions="none", output=tmp_path / "front.json")
    front = nondom.load(tmp_path / "front.json")
    assert front.evaluate("p[wind]", by="co2")["p[wind]"].to_dict() == {20: 0, 12: 4, 0: 4}
    with pytest.raises(nondom.InputError, match=r"call attach\(\) with its model, or use track="):
        front.evaluate("p")
    assert front.attach(m, objectives).evaluate("p").values.tolist() == OUTPUT
    assert front.evaluate({"clean": p["wind"] + p["solar"] + 1})["clean"].tolist() == [1, 5, 5, 11]
    assert list(front.to_pandas("all").columns[-3:]) == ["p[wind]", "p[coal]", "p[solar]"]
    with pytest.raises(nondom.InputError, match="needs a name"):
        solve(m, objectives, track=2 * p["wind"])
    with pytest.raises(nondom.InputError, match="nonlinear"):
        front.evaluate(p["wind"] ** 2)


def network_with_a_cap(name, snapshots=None):
    """The emission factors and the gas turbine are made up."""
    if not NETWORKS.is_dir():
        pytest.skip(f"{NETWORKS} does not exist")
    try:
        network = pypsa.Network(NETWORKS / f"{name}.nc")
    except (KeyError, ValueError, TypeError) as error:
        pytest.skip(f"this release of PyPSA cannot read the network: {error}")
    network.set_snapshots(network.snapshots[:snapshots])
    if name == "model-energy":
        network.snapshot_weightings[["objective", "generators"]] = 8760 / len(network.snapshots)
        network.add("Carrier", "gas", co2_emissions=0.198)
        gas = {"carrier": "gas", "efficiency": 0.41, "capital_cost": 47_000, "marginal_cost": 65}
        network.add("Generator", "gas turbine", bus="electricity", p_nom_extendable=True, **gas)
    if name == "scigrid-de":
        network.lines["s_max_pu"] = 2.0
        factors = {"Gas": 0.4, "Hard Coal": 0.85, "Brown Coal": 1.1, "Oil": 0.75}
        network.carriers.loc[list(factors), "co2_emissions"] = list(factors.values())
    if name != "storage-hvdc":
        network.add("GlobalConstraint", "co2_limit", carrier_attribute="co2_emissions", sense="<=", constant=0)
    return network


def assert_optimal(model, cap):
    """The loaded duals have the right signs, price every variable out, and add up to the plan's cost."""
    arrays = linopy.matrices.MatrixAccessor(model)
    by_label = np.zeros(arrays.clabels.max() + 2)
    for _, row in model.constraints.items():
        by_label[np.minimum(row.labels.values, len(by_label) - 1)] = row.dual.values
    duals, limit = (
        by_label[arrays.clabels],
        arrays.clabels == model.constraints["GlobalConstraint-co2_limit"].labels.item(),
    )
    noise = 1e-7 * (1 + abs(arrays.A).T @ abs(duals))
    assert max(duals[arrays.sense == "<"].max(), -duals[arrays.sense == ">"].min()) < 1e-6
    reduced = arrays.c - arrays.A.T @ duals
    at_bounds = reduced @ np.where(abs(reduced) <= noise, 0, np.where(reduced > 0, arrays.lb, arrays.ub))
    assert duals @ np.where(limit, cap, arrays.b) + at_bounds == pytest.approx(model.objective.value, rel=1e-7)


def compare_with_pypsa(name, snapshots):
    """At ten points. Returns the buses at which a price differs from PyPSA's."""
    network, own = network_with_a_cap(name, snapshots), network_with_a_cap(name, snapshots)
    model, capped = network.optimize.create_model(), own.optimize.create_model()
    track = {"capacity": model["Generator-p_nom"]} if "Generator-p_nom" in model.variables else None
    front = solve(network, {"cost": network, "co2": "co2_limit"}, track=track, solutions="none")
    rates, differing = front.rates("cost", "co2"), set()
    for cap in np.linspace(front.ideal["co2"], front.nadir["co2"], 12)[1:-1]:
        capped.constraints["GlobalConstraint-co2_limit"].rhs = cap
        own.optimize.solve_model(solver_name="highs", io_api="direct", log_to_console=False)
        front.pick(where={"co2": cap}).load(duals=True)
        (rate,) = rates.rate[(rates.co2_to < cap) & (cap < rates.co2_from)]
        mu = own.global_constraints.mu["co2_limit"]
        assert [-rate, network.global_constraints.mu["co2_limit"]] == pytest.approx([mu, mu], rel=1e-6)
        assert network.objective == pytest.approx(own.objective, rel=1e-8)
        found, expected = (each.buses_t.marginal_price for each in (network, own))
        is_same = np.isclose(found[expected.columns], expected, rtol=1e-6, atol=1e-5).all(axis=0)
        differing |= set(expected.columns[~is_same])
        assert_optimal(model, cap)
        if track:
            table = front.evaluate("capacity", by="co2").iloc[::-1]
            capacities = [np.interp(cap, table.index, table[plant]) for plant in table.columns]
            assert capacities == pytest.approx(own.generators.p_nom_opt[table.columns].tolist(), rel=1e-6, abs=1e-4)
    revenues = [each.statistics.revenue("Generator").sum() for each in (network, own)]
    assert revenues[0] > 0 and (differing or revenues[0] == pytest.approx(revenues[1]))
    return differing


@pytest.mark.parametrize(("name", "snapshots"), [("storage-hvdc", None), ("model-energy", 56)])
def test_prices_rates_and_capacities_are_those_of_pypsa_under_the_same_cap(name, snapshots):
    """Both sets of prices are optimal, so where they differ there are several: hydrogen is hardly used in a week."""
    assert compare_with_pypsa(name, snapshots) <= {"hydrogen"}


def test_a_network_as_it_is_shipped_gets_a_word_about_its_cap(caplog):
    network = network_with_a_cap("storage-hvdc")
    model = network.optimize.create_model()
    co2 = model.constraints["GlobalConstraint-co2_limit"]
    with caplog.at_level(logging.WARNING, "nondom"):
        short = solve(network, {"cost": network, "co2": co2.lhs})
    assert "`GlobalConstraint-co2_limit` repeats the objective `co2`" in caplog.text
    assert 20 * len(short) < len(solve(network, {"cost": network, "co2": co2}))
