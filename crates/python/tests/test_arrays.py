"""Models of arrays, against enumeration and SciPy."""

import itertools

import numpy as np
import pytest
from scipy import optimize, sparse

import nondom
from plans import random_plan


@pytest.mark.parametrize("seed", range(12))
def test_the_front_is_that_of_enumeration(seed):
    random = np.random.default_rng(seed)
    costs, matrix = random.integers(-9, 10, (2 + seed % 3, 5)), random.integers(-2, 6, (3, 5))
    rows = [
        (matrix, None, 9),
        [(matrix[:1], -np.inf, 9), optimize.LinearConstraint(sparse.csc_array(matrix[1:]), ub=9)],
        optimize.LinearConstraint(matrix, ub=[9, 9, 9]),
        [(row, None, 9) for row in matrix.tolist()],
    ][seed % 4]
    bounds = optimize.Bounds(-1, 1) if seed % 2 else ([-1] * 5, 1)
    model = nondom.Model(costs, integrality=1, bounds=bounds, constraints=rows)
    plans = np.array(list(itertools.product([-1, 0, 1], repeat=5)))
    points = np.unique(plans[np.all(plans @ matrix.T <= 9, axis=1)] @ costs.T, axis=0)
    best = [point.tolist() for point in points if np.all(points <= point, axis=1).sum() == 1]
    front = nondom.solve(model, backend="builtin")
    assert sorted(front.vertices.tolist()) == best
    assert list(nondom.nadir(model, backend="builtin").nadir.values()) == np.max(best, axis=0).tolist()
    ordered = nondom.optimize(model, order=front.objectives, backend="builtin")
    assert ordered.vertices.tolist() == best[:1]
    heaviest = nondom.optimize(model, weights={"z1": 1}, backend="builtin").pick()
    assert heaviest.objectives["z1"] == best[-1][0]
    assert (costs @ heaviest.x).tolist() == list(heaviest.objectives.values())


def test_each_extreme_point_and_each_pick_is_what_milp_finds():
    plan = random_plan(3)
    arguments = {
        "integrality": plan.integer,
        "bounds": optimize.Bounds(plan.lower, plan.upper),
        "constraints": [optimize.LinearConstraint(plan.matrix, plan.below, plan.above)],
    }
    model = nondom.Model(plan.costs[0], names=plan.names, **arguments)
    asked = {"objectives": {"cost": plan.costs[0], "profit": plan.costs[1]}, "sense": ["min", "max"]}
    front, hull = nondom.solve(model, **asked, backend="builtin"), nondom.extreme(model, **asked, backend="builtin")
    for price in [0.3, 0.7, 1, 1.6, 4]:
        least = optimize.milp(plan.costs[0] - price * plan.costs[1], **arguments, options={"mip_rel_gap": 0}).fun
        assert (hull.vertices @ [1, -price]).min() == pytest.approx(least, abs=1e-5)
        choice = front.pick(weights=[-1, price])
        assert (plan.costs[0] - price * plan.costs[1]) @ choice.x == pytest.approx(least, abs=1e-5)
    assert repr(model) == "<nondom.Model: 1 objectives, 8 variables (3 integer), 5 rows>"


@pytest.mark.parametrize(
    "arguments, message",
    [
        ({"c": []}, "c has the shape"),
        ({"c": [[1, 2], [3]]}, "c is not an array"),
        ({"c": [[1, np.nan], [1, 2]]}, "`z1` has the coefficient NaN"),
        ({"c": [1, 2]}, "at least two objectives"),
        ({"integrality": [0, 4]}, "integrality of `x1` is 4"),
        ({"integrality": [0, 1, 1]}, "integrality has the shape"),
        ({"bounds": 3}, "bounds must be"),
        ({"bounds": ([0, np.nan], 1)}, "`x1` has the bounds"),
        ({"names": ["a"]}, "names has 1"),
        ({"constraints": ([[1, 2, 3]], 0, 1)}, "matrix of constraint 0 has the shape"),
        ({"constraints": ([[1, 2]], [0, 0], 1)}, "lower side of constraint 0"),
        ({"constraints": ([[1, np.inf]], 0, 1)}, "`r0` has the coefficient"),
        ({"constraints": "rows"}, "each constraint must be"),
    ],
)
def test_bad_arrays_are_refused_with_the_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        nondom.solve(nondom.Model(**{"c": [[1, 2], [2, 1]], **arguments}), backend="builtin")


def test_infeasible_and_unbounded_models_have_errors_of_their_own():
    with pytest.raises(nondom.InfeasibleError):
        nondom.solve(nondom.Model([[1, 2], [2, 1]], constraints=([1, 1], None, -1)), backend="builtin")
    with pytest.raises(nondom.UnboundedError, match="`z2`"):
        nondom.solve(nondom.Model([[1, 0], [0, -1]]), backend="builtin")
