"""Ordered sets, indicators and functions, as each library states and writes them, against Gurobi's own handling."""

import random
import subprocess
import sys

import cplex
import docplex.mp.model
import gurobipy as gp
import highspy
import linopy
import numpy as np
import pandas as pd
import pulp
import pyomo.environ as pyo
import pytest

import nondom
from plans import needs, pulp_set, pulp_variable


def in_gurobi(seed):
    """Results and some operands have no bounds of their own."""
    draw = random.Random(seed)
    model = gp.Model()
    model.Params.OutputFlag = 0
    x = [model.addVar(-draw.randint(0, 5), draw.randint(1, 6), name=f"x[{j},a]") for j in range(4)]
    switches = [model.addVar(vtype="B", name=f"b{j}") for j in range(3)]
    x.append(model.addVar(2, 5.5, vtype="S", name="load"))
    x.append(model.addVar(2, 4, vtype="N", name="crew"))

    def free(name):
        x.append(model.addVar(-gp.GRB.INFINITY, name=name))
        return x[-1]

    def some(count=3):
        return gp.quicksum(draw.choice([-3, -1, 1, 2.5]) * own for own in draw.sample(x, count))

    model.addConstr(some() == free("mix"))
    model.addSOS(1 + seed % 2, draw.sample(x, 4), draw.sample(range(9), 4))
    model.addGenConstrAbs(argvar=draw.choice(x), resvar=free("size"))
    model.addGenConstrMax(vars=draw.sample(x, 3), resvar=free("peak"), constant=draw.choice([None, 1.5]))
    model.addGenConstrMin(vars=draw.sample(x, 2), resvar=free("floor"), constant=draw.choice([None, -0.5]))
    model.addGenConstrPWL(draw.choice(x), free("curve"), [-2, 0, 1, 1, 3], [draw.randint(-4, 4) for _ in range(5)])
    for switch in switches[:2]:
        model.addGenConstrIndicator(switch, draw.randint(0, 1), some(2), draw.choice("<=>"), draw.randint(-2, 2))
    (model.addGenConstrAnd if seed % 3 else model.addGenConstrOr)(switches[2], switches[:2])
    model.addConstr(some() <= 6)
    x += switches
    for number, name in enumerate("fg"):
        model.setObjectiveN(some(9), number, name=name)
    model.update()
    return model


def assert_agrees(front, model, first, second):
    """With Gurobi's least `second` for each cap on `first`. A cap is at no vertex, where tolerances would decide."""
    assert front.status == "complete"
    model.setParam("OutputFlag", 0)
    for name, value in {"MIPGap": 0, "IntFeasTol": 1e-9, "FeasibilityTol": 1e-9, "Presolve": 0}.items():
        model.setParam(name, value)
    model.NumObj = 0
    model.update()
    model.setObjective(second, gp.GRB.MINIMIZE)
    (name, other), ends = front.objectives, np.unique(front.vertices[:, 0])
    for cap in [ends[0] - 1e-3, *(ends + 1.37e-4), *((ends[1:] + ends[:-1]) / 2), ends[-1] + 1e3]:
        row = model.addConstr(first <= cap)
        model.optimize()
        if cap < ends[0]:
            assert model.SolCount == 0
        else:
            own = front.pick({name: (None, cap)}, best=other).objectives[other]
            assert own == pytest.approx(model.ObjVal, abs=1e-6), cap
        model.remove(row)


def assert_agrees_on(front, path, *names):
    """The objectives are variables of the file."""
    model = gp.read(str(path))
    assert_agrees(front, model, *(1 * model.getVarByName(name) for name in names))


@pytest.mark.parametrize("seed", range(12))
def test_gurobis_constraints_from_its_files_and_its_model_on_each_backend(seed, tmp_path):
    model = in_gurobi(seed)
    sources = [model, tmp_path / "model.lp", tmp_path / "model.mps"]
    for path in sources[1:]:
        model.write(str(path))
    backends = ["builtin", "highs", "gurobipy"]
    fronts = [
        nondom.solve(source, backend=backend, algorithm="segment-test" if seed % 2 else "auto")
        for source, backend in zip(sources, np.roll(backends, seed).tolist(), strict=True)
    ]
    objectives = [model.getObjective(number) for number in range(2)]
    for choice in (fronts[0].pick(), fronts[0].pick(best="g")):
        choice.load()
        assert [own.getValue() for own in objectives] == pytest.approx(list(choice.objectives.values()), abs=1e-6)
    for source, front in zip(sources, fronts, strict=True):
        assert sorted(front.variables) == sorted(own.VarName for own in model.getVars())
        assert not nondom.verify(source, front).faults
    for front in fronts:
        assert_agrees(front, model, *objectives)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_gurobi_reads_what_convert_writes(suffix, tmp_path):
    stated, written = tmp_path / "stated.mps", tmp_path / f"written.{suffix}"
    in_gurobi(1).write(str(stated))
    subprocess.run([sys.executable, "-m", "nondom", "convert", stated, written], check=True)
    model = gp.read(str(written))
    assert_agrees(nondom.solve(stated), model, *(model.getObjective(number) for number in range(2)))


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_a_piecewise_linear_cost_in_a_file(suffix, tmp_path):
    model = gp.Model()
    x = model.addVar(-1, 4, name="x")
    model.setPWLObj(x, [0, 1, 3], [6, 4, 1])
    model.write(path := str(tmp_path / f"model.{suffix}"))
    stated = nondom.solve(path, {"x": "x", "cost": "OBJ" if suffix == "mps" else "z1"})
    assert np.unique(stated.vertices, axis=0).tolist() == [[-1, 8], [1, 4], [4, -0.5]]


def test_what_docplex_writes_for_abs_max_and_min(tmp_path):
    model = docplex.mp.model.Model()
    x, y, z = (model.continuous_var(-4, 5, name) for name in "xyz")
    f, g = (model.continuous_var(-model.infinity, name=name) for name in "fg")
    model.add(x + y + z == 2)
    model.add(f == model.max(x, y, z) - model.abs(x - y))
    model.add(g == model.abs(2 * x - y) + model.min(x, -z) - model.abs(z))
    model.minimize(f)
    model.export_as_lp(path := str(tmp_path / "model.lp"))
    assert_agrees_on(nondom.solve(path, ["f", "g"]), path, "f", "g")


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_cplexs_own_forms_against_cplex(suffix, tmp_path):
    model = cplex.Cplex()
    for stream in (model.set_log_stream, model.set_results_stream, model.set_warning_stream):
        stream(None)
    names = ["x", "y", "n", "s", "a", "b", "f", "g"]
    lower, upper = [-3, -20, 0, 2, 0, 0, -99, -99], [5, 20, 6, 4, 1, 1, 99, 99]
    model.variables.add(names=names, lb=lower, ub=upper, types="CCISBBCC")
    sums = [[names, [1, 0, 1, -1, 2, -3, -1, 0]], [names, [0, -1, -1.5, 2, 1, 4, 0, -1]]]
    model.linear_constraints.add(lin_expr=sums, senses="EE", rhs=[0, 0])
    model.SOS.add(type="2", SOS=[["s", "x", "n"], [1, 2, 3]])
    model.indicator_constraints.add(indvar="a", rhs=3, sense="G", lin_expr=[["n"], [1]], indtype=2)
    model.indicator_constraints.add(indvar="b", rhs=2, sense="E", lin_expr=[["n"], [1]], indtype=3)
    model.pwl_constraints.add("y", "x", 0.5, 2, [0, 1, 1, 2], [0, 1, 2, 2.5])
    model.write(path := str(tmp_path / f"model.{suffix}"))
    front = nondom.solve(path, ["f", "g"])
    model.objective.set_linear("g", 1)
    for cap in np.linspace(front.ideal["f"], front.nadir["f"], 30) + 1e-3:
        model.variables.set_upper_bounds("f", cap)
        model.solve()
        own = front.pick({"f": (None, cap)}, best="g").objectives["g"]
        assert own == pytest.approx(model.solution.get_objective_value(), abs=1e-4)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_pyomos_piecewise_as_it_comes(suffix, tmp_path):
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(bounds=(0, 4)), pyo.Var()
    model.curve = pyo.Piecewise(model.y, model.x, pw_pts=[0, 1, 2, 4], f_rule=[9, 8, 3, 2], pw_constr_type="EQ")
    model.goal = pyo.Objective(expr=model.y)
    model.write(path := str(tmp_path / f"model.{suffix}"), io_options={"symbolic_solver_labels": True})
    front = nondom.solve(model, {"x": model.x, "y": model.y})
    assert np.unique(front.vertices, axis=0).tolist() == [[0, 9], [1, 8], [2, 3], [4, 2]]
    assert_agrees_on(nondom.solve(path, ["x", "y"]), path, "x", "y")
    front.pick({"x": (None, 0.5)}, best="y").load()
    assert [own.value for own in model.curve.SOS2_y.values()] == [0.5, 0.5, 0, 0]


def test_pulps_ordered_sets(tmp_path):
    problem = pulp.LpProblem()
    a, b, c, f, g = (pulp_variable(problem, name, -20, 3) for name in "abcfg")
    problem += f
    problem += f == 2 * a - b + c
    problem += g == 3 * b - a - 2 * c
    pulp_set(problem, 2, "order", {c: 3, a: 1, b: 2})
    pulp_set(problem, 1, "either", {a: 1, b: 2})
    problem.writeLP(path := str(tmp_path / "model.lp"))
    for front in (nondom.solve(problem, {"f": f, "g": g}), nondom.solve(path, ["f", "g"])):
        assert_agrees_on(front, path, "f", "g")


@needs("linopy", "0.9.1")
@pytest.mark.filterwarnings("ignore:The coordinates of SOS")
def test_linopys_sets_indicators_and_semi_continuous_variables(tmp_path):
    model = linopy.Model()
    f, g = (model.add_variables(name=name) for name in "fg")
    x = model.add_variables(0, 3, coords=[pd.Index([2, 1, 3], name="i"), pd.Index([1, 2], name="j")], name="x")
    model.add_sos_constraints(x, 2, "i")
    load = model.add_variables(1, 4, name="load", semi_continuous=True)
    is_on = model.add_variables(binary=True, name="on")
    model.add_indicator_constraints(is_on, 0, x.sum("i") + load <= 2, name="small")
    weights = pd.DataFrame([[3, 4], [1, 2], [2, 5]], x.indexes["i"], x.indexes["j"])
    model.add_constraints(f == x.sum() + load + 2 * is_on)
    model.add_constraints(g == -(x * weights).sum() - 4 * load)
    model.add_objective(1 * f)
    model.to_file(path := tmp_path / "model.lp")
    for front in (nondom.solve(model, {"f": f, "g": g}), nondom.solve(path, ["x0", "x1"])):
        assert_agrees_on(front, path, "x0", "x1")


# Older releases of highspy leave out of an LP file that a semi-integer is whole.
@pytest.mark.parametrize("suffix", [pytest.param("lp", marks=needs("highspy", "1.16")), "mps"])
def test_semi_continuous_variables_of_highspy_and_scipy(suffix, tmp_path):
    highs, kinds = highspy.Highs(), highspy.HighsVarType
    highs.silent()
    crew = highs.addVariable(2, 3, type=kinds.kSemiInteger, name="crew")
    load = highs.addVariable(0.5, 0.75, type=kinds.kSemiContinuous, name="load")
    highs.addConstr(crew + load <= 3.25, name="total")
    expected = [[0, 0], [0.5, -0.5], [0.75, -0.75], [2, -2], [2.5, -2.5], [2.75, -2.75], [3, -3]]
    arrays = nondom.Model(
        [[1, 1], [-1, -1]], integrality=[3, 2], bounds=([2, 0.5], [3, 0.75]), constraints=([[1, 1]], None, 3.25)
    )
    assert nondom.solve(arrays).vertices.tolist() == expected
    assert nondom.solve(highs, {"f": crew + load, "g": -crew - load}).vertices.tolist() == expected
    highs.writeModel(path := str(tmp_path / f"model.{suffix}"))
    assert nondom.solve(path, ["load", "crew"], sense=["max", "max"]).vertices.tolist() == [[0.75, 2], [0, 3]]
