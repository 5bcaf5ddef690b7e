"""What is particular to docplex, against CPLEX's own solves."""

import math

import numpy as np
import pytest
from cplex.callbacks import LazyConstraintCallback
from docplex.mp.model import Model

import nondom
from plans import SEGMENT, SLACK, assert_vertices, solve


def segment(**options):
    model = Model(**options)
    x, y = (model.continuous_var(0, 2.5, name) for name in "xy")
    return model, x, y, model.add_constraint(x + y >= 3)


@pytest.mark.parametrize("seed", range(3))
def test_sets_logic_and_functions_have_the_front_that_cplex_finds(seed):
    model, random = Model(), np.random.default_rng(seed)
    x, y, n, k = *model.continuous_var_list(2, -3, 5), *model.integer_var_list(2, 0, 4)
    load, crew = model.semicontinuous_var(2, 5.5), model.semiinteger_var(2, 4)
    a, b = model.binary_var_list(2)
    model.add_sos2([x, load, n, y])
    model.add_indicator(a, x + y <= 1, active_value=seed % 2)
    model.add_equivalence(b, n + k >= 5)
    model.add(model.if_then(n == 2, load >= 3))
    model.add(n != k)
    model.add_lazy_constraint(x - crew <= 1)
    curve = model.piecewise(0.5, [(0, 0), (1, 1), (1, 2), (2, 2.5)], -2)
    parts = [x, y, n, k, load, crew, a, b, curve(x + 1), model.abs(x - y), model.max(y, k), model.logical_or(a, b)]
    first, second = (model.dot(parts, random.integers(-5, 6, len(parts)).tolist()) for _ in range(2))
    front = solve(model, {"first": first, "second": second})
    assert front.status == "complete" and len(front) > 2
    model.minimize(second)
    model.parameters.mip.tolerances.mipgap = 0
    for cap in np.linspace(front.ideal["first"], front.nadir["first"], 6)[1:-1] + 1e-3:
        choice = front.pick({"first": (None, cap)}, best="second")
        choice.load()
        assert [first.solution_value, model.objective_value] == pytest.approx(list(choice.objectives.values()))
        assert all(own.is_satisfied(model.solution, SLACK) for own in model.iter_linear_constraints())
        row = model.add_constraint(first <= cap)
        assert model.solve().objective_value == pytest.approx(choice.objectives["second"], abs=1e-5)
        model.remove_constraint(row)


def test_its_own_objectives_and_kpis_need_no_cplex():
    model, x, y, _ = segment(agent="nosolve")
    model.set_multi_objective("max", [-x, y + 1], weights=[1, -1], names=["less", "more"])
    front = solve(model)
    assert front.sense == {"less": "max", "more": "min"}
    assert_vertices(front, [[-0.5, 3.5], [-2.5, 1.5]])
    front.pick(best="more").load()
    assert model.solution.multi_objective_values == [-2.5, 1.5]
    kpi = model.add_kpi(1 * y, "size")
    front = solve(model, {"x": x, "y": kpi})
    assert_vertices(front, SEGMENT)
    assert front.evaluate(kpi).values.tolist() == [[2.5], [0.5]]


def test_a_function_that_only_an_objective_has_brings_its_rows():
    model, x, y, _ = segment()
    front = solve(model, {"x": x, "far": model.abs(y - 1)})
    assert_vertices(front, [[0.5, 1.5], [2, 0]])
    with pytest.raises(nondom.InputError, match="nonlinear term|not of this model"):
        front.evaluate(model.max(x, y))


def test_a_plan_has_the_slacks_that_cplex_gives_and_none_of_an_earlier_solves_duals():
    model, x, y, row = segment()
    rows = [row, model.add_constraint(x + 1 <= 4 * y + 9), model.add_constraint(2 * x >= y - 4)]
    rows.append(model.add_range(-5, x - y + 1, 7))
    model.minimize(x + 2 * y)
    model.solve()
    expected, front = model.slack_values(rows), solve(model, [x, y])
    front.pick(best="z1").load()
    assert math.isnan(row.dual_value) and math.isnan(x.reduced_cost) and model.slack_values(rows) != expected
    front.pick(best="z2").load()
    assert model.slack_values(rows) == pytest.approx(expected)
    model.add(x <= 9)
    with pytest.raises(nondom.InputError, match="constraints have changed"):
        front.pick().load(duals=True)
    model.binary_var()
    with pytest.raises(nondom.InputError, match="variables have changed"):
        front.pick().load()


def test_docplex_refuses_by_name():
    class Subtours(LazyConstraintCallback):
        def __call__(self):
            self.abort()

    (model, x, y, _), (_, foreign, _, row) = segment(), segment()
    for given, cause in [(foreign, "variable `x`, which is not of this model"), (row, "no active constraint")]:
        with pytest.raises(nondom.InputError, match=cause):
            solve(model, {"a": x, "b": given})
    model.add_constraint(x * y <= 1, "area")
    with pytest.raises(nondom.InputError, match=r"constraint `area` has the nonlinear term `x\*y`"):
        solve(model, [x, y])
    model.register_callback(Subtours)
    with pytest.raises(nondom.InputError, match="the callback `Subtours`"):
        solve(model, [x, y])
