"""One random model, stated in each library and as an LP file. Each library also evaluates a loaded plan itself."""

import importlib.metadata
import math
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from packaging.version import Version

import nondom

ROOT = Path(__file__).parents[3]
HEATING = ROOT / "instances" / "heating.lp"
SLACK = 1e-6
#: The front of x and y in [0, 2.5] with x + y >= 3, which is the small model of each library.
SEGMENT = [[0.5, 2.5], [2.5, 0.5]]


@dataclass
class Plan:
    """`cost` is minimised and `profit` maximised. Rows of every kind; one variable is fixed, and one is free."""

    names: list
    lower: np.ndarray
    upper: np.ndarray
    integer: np.ndarray
    matrix: np.ndarray
    below: np.ndarray
    above: np.ndarray
    costs: np.ndarray
    constants: np.ndarray

    def rows(self):
        return zip(self.matrix.tolist(), self.below.tolist(), self.above.tolist(), strict=True)

    def columns(self):
        return zip(self.names, self.lower.tolist(), self.upper.tolist(), self.integer.tolist(), strict=True)

    def sums(self, variables):
        pairs = zip(self.costs.tolist(), self.constants.tolist(), strict=True)
        return [dot(costs, variables) + constant for costs, constant in pairs]


def dot(values, variables):
    return sum(value * variable for value, variable in zip(values, variables, strict=True) if value)


def random_plan(seed):
    random = np.random.default_rng(seed)
    names = ["build", "hire", "shifts", "coal", "gas", "store", "given", "balance"]
    lower = np.array([0, 0, -2, 0, 0, -3, 2.5, -math.inf])
    upper = np.array([1, 1, 3, 9, 7, 4, 2.5, math.inf])
    inside = np.array([1, 0, 1, 2, 3, 0, 2.5, 1])
    matrix = random.integers(-4, 7, (5, 8)).astype(float)
    matrix[:, 7] = [0, 0, 0, 0, 1]
    middle = matrix @ inside
    below = middle - [math.inf, math.inf, 5, 6, 0]
    above = middle + [7, 9, math.inf, 8, 0]
    costs = random.integers(1, 20, (2, 8)).astype(float)
    costs[:, 7] = [0.25, 0.5]
    return Plan(names, lower, upper, np.arange(8) < 3, matrix, below, above, costs, np.array([100.0, -7.5]))


def write_lp(plan, path):
    def text(values):
        return " ".join(f"{value:+} {name}" for value, name in zip(values, plan.names, strict=True))

    lines = ["Minimize multi-objectives"]
    for name, costs, constant in zip(["cost", "profit"], plan.costs, plan.constants, strict=True):
        lines += [f" {name}:", f"  {text(costs)} {constant:+}"]
    lines.append("Subject To")
    for row, (values, below, above) in enumerate(plan.rows()):
        lines += [f" l{row}: {text(values)} >= {below}"] * math.isfinite(below)
        lines += [f" u{row}: {text(values)} <= {above}"] * math.isfinite(above)
    lines += ["Bounds", *(f" {lower} <= {name} <= {upper}" for name, lower, upper, _ in plan.columns())]
    lines += ["Generals", *(f" {name}" for name, *_, integer in plan.columns() if integer), "End"]
    path.write_text("\n".join(lines) + "\n")
    return path


def command(*words, code=0):
    done = subprocess.run([Path(sys.executable).with_name("nondom"), *map(str, words)], capture_output=True, text=True)
    assert done.returncode == code, done.stderr
    return done.stdout


def commands_front(model, folder, *flags):
    command("solve", model, "--backend", "builtin", "-o", folder / "front.json", *flags)
    return nondom.load(folder / "front.json")


def assert_same_front(own, other):
    assert (own.status, own.sense) == (other.status, other.sense)
    assert [len(piece) for piece in own.pieces] == [len(piece) for piece in other.pieces]
    np.testing.assert_allclose(own.vertices, other.vertices, rtol=1e-7, atol=1e-7)


def solve(model, objectives=None, **options):
    return nondom.solve(model, objectives, backend="builtin", **options)


def assert_vertices(front, expected):
    assert front.status == "complete"
    np.testing.assert_allclose(front.vertices, expected, rtol=1e-9, atol=1e-9)


def needs(library, release):
    """Skips a test of something that an older release does not have."""
    is_older = Version(importlib.metadata.version(library)) < Version(release)
    return pytest.mark.skipif(is_older, reason=f"it needs {library} {release}")


def pulp_variable(problem, *arguments):
    import pulp

    return getattr(problem, "add_variable", pulp.LpVariable)(*arguments)


def pulp_set(problem, level, name, weights):
    import pulp

    if hasattr(problem, "add_sos_group"):
        problem.add_sos_group(getattr(pulp._rustcore.SosKind, f"Sos{level}"), name, weights)
    else:
        getattr(problem, f"sos{level}")[name] = weights


def finite(value):
    return value if math.isfinite(value) else None


def in_pyomo(plan):
    """Each of these returns the arguments of `solve`, and a function that gives the objectives of a feasible plan.

    That function takes what `load()` has returned, which only MathOpt needs.
    """
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    for name, lower, upper, integer in plan.columns():
        bounds = (None, None) if lower == upper else (finite(lower), finite(upper))
        model.add_component(name, pyo.Var(bounds=bounds, domain=pyo.Integers if integer else pyo.Reals))
    model.given.fix(2.5)
    variables = [model.component(name) for name in plan.names]
    model.rows = pyo.ConstraintList()
    for values, below, above in plan.rows():
        model.rows.add((finite(below + 3), dot(values, variables) + 3, finite(above + 3)))
    model.off = pyo.Constraint(expr=model.coal <= -1)
    model.off.deactivate()
    cost, profit = plan.sums(variables)
    model.cost, model.profit = pyo.Expression(expr=cost), pyo.Objective(expr=profit, sense=pyo.maximize)

    def evaluate(_result=None):
        assert all(row.slack() >= -SLACK for row in model.rows.values())
        assert not any(own.stale for own in variables if not own.fixed)
        return [pyo.value(model.cost), pyo.value(model.profit)]

    return {"model": model, "objectives": {"cost": model.cost, "profit": model.profit}}, evaluate


def in_pulp(plan):
    import pulp

    problem = pulp.LpProblem("plan", pulp.LpMaximize)
    variables = [
        pulp_variable(problem, name, finite(lower), finite(upper), pulp.LpInteger if integer else pulp.LpContinuous)
        for name, lower, upper, integer in plan.columns()
    ]
    for values, below, above in plan.rows():
        total = dot(values, variables)
        if below == above:
            problem += total == below
            continue
        if math.isfinite(below):
            problem += total >= below
        if math.isfinite(above):
            problem += total <= above
    cost, profit = plan.sums(variables)
    problem += profit

    def evaluate(_result=None):
        assert problem.valid(SLACK)
        return [pulp.value(cost), pulp.value(problem.objective)]

    return {"model": problem, "objectives": {"cost": cost, "profit": problem.objective}}, evaluate


def in_linopy(plan):
    import linopy

    model = linopy.Model()
    variables = [
        model.add_variables(lower, upper, name=name, integer=integer) for name, lower, upper, integer in plan.columns()
    ]
    for values, below, above in plan.rows():
        sides = [("=", below)] if below == above else [(">=", below), ("<=", above)]
        for sign, side in sides:
            if math.isfinite(side):
                model.add_constraints(dot(values, variables), sign, side)
    cost, profit = plan.sums(variables)

    def evaluate(_result=None):
        assert model.status == "ok"
        for _, row in model.constraints.items():
            excess = float(row.lhs.solution - row.rhs)
            assert {"<=": excess, ">=": -excess, "=": abs(excess)}[row.sign.item()] <= SLACK
        return [float(cost.solution), float(profit.solution)]

    return {"model": model, "objectives": {"cost": cost, "profit": profit}, "sense": {"profit": "max"}}, evaluate


def in_gurobipy(plan):
    import gurobipy as gp

    model = gp.Model()
    variables = [
        model.addVar(lower, upper, vtype="I" if integer else "C", name=name)
        for name, lower, upper, integer in plan.columns()
    ]
    for values, below, above in plan.rows():
        if below == above:
            model.addConstr(dot(values, variables) == below)
        elif math.isfinite(above - below):
            model.addRange(dot(values, variables), below, above)
        else:
            model.addConstr(
                dot(values, variables) >= below if math.isfinite(below) else dot(values, variables) <= above
            )
    cost, profit = plan.sums(variables)
    model.setObjective(profit, gp.GRB.MAXIMIZE)

    def evaluate(_result=None):
        assert max(model.ConstrVio, model.BoundVio) <= SLACK
        assert [own.UB for own in variables] == plan.upper.tolist()
        return [cost.getValue(), model.ObjVal]

    return {"model": model, "objectives": {"cost": cost, "profit": model}}, evaluate


def in_highspy(plan):
    import highspy

    highs = highspy.Highs()
    highs.silent()
    kinds = [highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger]
    variables = [
        highs.addVariable(lower, upper, type=kinds[integer], name=name)
        for name, lower, upper, integer in plan.columns()
    ]
    for values, below, above in plan.rows():
        highs.addConstr(below <= dot(values, variables) <= above)
    cost, profit = plan.sums(variables)
    highs.changeColsCost(len(variables), np.arange(len(variables)), plan.costs[1])
    highs.changeObjectiveOffset(plan.constants[1])
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)

    def evaluate(_result=None):
        activities = np.array(highs.getSolution().row_value)
        assert np.all((plan.below - SLACK <= activities) & (activities <= plan.above + SLACK))
        return [highs.val(cost), highs.val(profit)]

    return {"model": highs, "objectives": {"cost": cost, "profit": highs}}, evaluate


def in_pyomo_kernel(plan):
    import pyomo.kernel as pmo

    model = pmo.block()
    for name, lower, upper, integer in plan.columns():
        kind = pmo.IntegerSet if integer else pmo.RealSet
        setattr(model, name, pmo.variable(kind) if lower == upper else pmo.variable(kind, lb=lower, ub=upper))
    model.given.fix(2.5)
    variables = [getattr(model, name) for name in plan.names]
    model.part = pmo.block()
    model.part.first = pmo.matrix_constraint(plan.matrix[:2], ub=plan.above[:2], x=variables)
    model.rows = pmo.constraint_list()
    for values, below, above in list(plan.rows())[2:]:
        model.rows.append(pmo.linear_constraint(variables, values, lb=below, ub=above))
    model.off = pmo.constraint(model.coal <= -1)
    model.off.deactivate()
    cost, profit = plan.sums(variables)
    model.cost, model.profit = pmo.expression(cost), pmo.objective(profit, sense=pmo.maximize)

    def evaluate(_result=None):
        assert all(row.slack >= -SLACK for row in (*model.part.first, *model.rows))
        assert not any(own.stale for own in variables if not own.fixed)
        return [model.cost(), model.profit()]

    return {"model": model, "objectives": {"cost": model.cost, "profit": model}}, evaluate


def in_cvxpy(plan):
    import cvxpy as cp

    variables = [cp.Variable(name=name, integer=integer) for name, _, _, integer in plan.columns()]
    sums, is_equality = plan.matrix @ cp.hstack(variables), plan.below == plan.above
    has_floor, has_cap = np.isfinite(plan.below) & ~is_equality, np.isfinite(plan.above) & ~is_equality
    constraints = [
        sums[has_floor] >= plan.below[has_floor],
        sums[has_cap] + 3 <= plan.above[has_cap] + 3,
        sums[is_equality] == plan.below[is_equality],
        cp.hstack(variables[:-1]) >= plan.lower[:-1],
        cp.hstack(variables[:-1]) <= plan.upper[:-1],
    ]
    cost, profit = plan.sums(variables)
    problem = cp.Problem(cp.Maximize(profit), constraints)

    def evaluate(_result=None):
        assert problem.status == cp.OPTIMAL and all(own.value(SLACK) for own in constraints)
        return [cost.value, problem.value]

    return {"model": problem, "objectives": {"cost": cost, "profit": problem}}, evaluate


def in_mathopt(plan):
    from ortools.math_opt.python import mathopt

    model = mathopt.Model()
    model.delete_variable(model.add_variable())
    model.delete_linear_constraint(model.add_linear_constraint())
    variables = [
        model.add_variable(lb=lower, ub=upper, is_integer=integer, name=name)
        for name, lower, upper, integer in plan.columns()
    ]
    for values, below, above in plan.rows():
        model.add_linear_constraint(lb=below, expr=dot(values, variables), ub=above)
    cost, profit = plan.sums(variables)
    model.maximize(profit)

    def evaluate(result):
        values = result.variable_values()
        for row in model.linear_constraints():
            total = mathopt.evaluate_expression(row.as_bounded_linear_expression().expression, values)
            assert row.lower_bound - SLACK <= total <= row.upper_bound + SLACK
        return [mathopt.evaluate_expression(cost, values), result.objective_value()]

    return {"model": model, "objectives": {"cost": cost, "profit": model}}, evaluate


def in_pywraplp(plan):
    from ortools.linear_solver import pywraplp

    solver = pywraplp.Solver.CreateSolver("SCIP")
    variables = [solver.Var(lower, upper, integer, name) for name, lower, upper, integer in plan.columns()]
    for values, below, above in plan.rows():
        solver.Add(pywraplp.LinearConstraint(dot(values, variables), below, above))
    cost, profit = plan.sums(variables)
    solver.Maximize(profit)

    def evaluate(_result=None):
        assert solver.VerifySolution(SLACK, True)
        return [cost.solution_value(), solver.Objective().Value()]

    return {"model": solver, "objectives": {"cost": cost, "profit": solver.Objective()}}, evaluate


def in_docplex(plan):
    from docplex.mp.model import Model

    model = Model()
    variables = [
        (model.integer_var if integer else model.continuous_var)(max(lower, -1e20), min(upper, 1e20), name)
        for name, lower, upper, integer in plan.columns()
    ]
    for values, below, above in plan.rows():
        total = dot(values, variables)
        if below == above:
            model.add(total == below)
        elif math.isfinite(above - below):
            model.add_range(below + 3, total + 3, above + 3)
        else:
            model.add(total + variables[0] >= below + variables[0] if math.isfinite(below) else total <= above)
    cost, profit = plan.sums(variables)
    model.maximize(profit)

    def evaluate(_result=None):
        assert model.solution.is_valid_solution(SLACK)
        return [cost.solution_value, model.objective_value]

    return {"model": model, "objectives": {"cost": cost, "profit": model}}, evaluate


LIBRARIES = [
    *(in_pyomo, in_pyomo_kernel, in_pulp, in_linopy, in_gurobipy, in_highspy),
    *(in_cvxpy, in_mathopt, in_pywraplp, in_docplex),
]
