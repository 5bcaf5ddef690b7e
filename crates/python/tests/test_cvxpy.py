"""cvxpy's atoms, attributes and duals against its own solves, and what is refused."""

import logging
import pickle

import cvxpy as cp
import numpy as np
import pytest
from scipy import sparse

import nondom
from nondom._sources import take_in
from plans import SLACK, assert_vertices, needs, solve

RANDOM = np.random.default_rng(5)
RETURNS = RANDOM.normal(np.linspace(0.2, 1.2, 6), np.linspace(1, 3, 6), (20, 6))
MEAN, COVARIANCE, EVEN = RETURNS.mean(axis=0), np.cov(RETURNS.T), np.full(6, 1 / 6)
EXACTLY = {"solver": cp.CLARABEL, "tol_gap_abs": 1e-9, "tol_gap_rel": 1e-9, "tol_feas": 1e-9}


def shares():
    w = cp.Variable(6, name="w")
    return w, [cp.sum(w) == 1, w >= 0, w <= 0.6]


def problem_of(constraints):
    return cp.Problem(cp.Minimize(0), constraints)


def as_matrix(w):
    return cp.reshape(w, (2, 3), order="F")


PIECEWISE_LINEAR = {
    "cvar": lambda w: cp.cvar(-RETURNS @ w, 0.825),
    "norm1": lambda w: cp.norm1(w - EVEN),
    "norm_inf": lambda w: cp.norm(RETURNS @ w, "inf"),
    "pos and neg": lambda w: cp.sum(cp.pos(0.5 - RETURNS @ w)) + 3 * cp.sum(cp.neg(w - 0.1)),
    "nested": lambda w: cp.max(cp.abs(w - EVEN)) - cp.min(cp.minimum(RETURNS @ w, 1)) + 2,
    "drawdown": lambda w: cp.max(cp.cummax(cp.cumsum(RETURNS @ w)) - cp.cumsum(RETURNS @ w)),
    "broadcast": lambda w: cp.sum(cp.abs(as_matrix(w) - cp.multiply(RETURNS[:2, :3], w[:3]))),
    "axes": lambda w: cp.sum(cp.max(as_matrix(w), axis=0)) + cp.dotsort(w[[5, 0, 3]], np.array([1.0, 2])),
}
QUADRATIC = {
    "quad_form": lambda w: cp.quad_form(w, COVARIANCE),
    "products": lambda w: w.T @ COVARIANCE @ w / 2,
    "benchmark": lambda w: 3 * cp.quad_form(w - EVEN, cp.psd_wrap(COVARIANCE)) + 1,
    "reordered and scaled": lambda w: cp.quad_form(2 * w[::-1], sparse.csc_array(COVARIANCE)),
    "factors": lambda w: cp.quad_form(RETURNS[:1] @ w + 1, np.array([[2.0]])) + MEAN**2 @ cp.square(w),
    "scenarios": lambda w: cp.sum_squares(RETURNS @ w - 1) / 20,
    "differences": lambda w: cp.quad_over_lin(cp.diff(w), 4) + cp.sum_squares(w[1:3]),
    "semivariance": lambda w: cp.sum_squares(cp.neg(RETURNS @ w)),
    "huber": lambda w: cp.sum(cp.huber(RETURNS @ w, 0.7)),
    "squared norm": lambda w: cp.norm(w - EVEN) ** 2 + cp.norm1(w - EVEN) / 10,
    "matrix": lambda w: cp.sum(cp.multiply(np.arange(1, 7).reshape(2, 3), cp.power(as_matrix(w) - 0.1, 2))),
}


def assert_optimal(front, risk, w, constraints, **solver):
    """Loaded plans have their values and meet the constraints, and cvxpy finds none with less risk."""
    assert front.status == "complete"
    least = cp.Parameter()
    own = cp.Problem(cp.Minimize(risk), [*constraints, MEAN @ w >= least])
    for least.value in np.linspace(front.nadir["gain"], front.ideal["gain"], 5)[1:-1]:
        choice = front.pick({"gain": (least.value, None)}, best="risk")
        choice.load()
        assert all(constraint.value(SLACK) for constraint in own.constraints)
        assert [risk.value, MEAN @ w.value] == pytest.approx(list(choice.objectives.values()), rel=1e-7)
        assert own.solve(**solver or EXACTLY) == pytest.approx(choice.objectives["risk"], rel=1e-6)


def front_of(risk, w, constraints, **options):
    return solve(problem_of(constraints), {"risk": risk, "gain": cp.Maximize(MEAN @ w)}, **options)


@pytest.mark.parametrize("name", [*PIECEWISE_LINEAR, *QUADRATIC])
def test_each_measure_of_risk_has_the_front_that_cvxpy_finds(name):
    w, constraints = shares()
    risk = (PIECEWISE_LINEAR | QUADRATIC)[name](w)
    assert_optimal(front_of(risk, w, constraints), risk, w, constraints)


@pytest.mark.parametrize("name", QUADRATIC)
def test_the_products_give_the_value_that_cvxpy_gives(name):
    """At the helpers' own values, so this holds whatever the solver does."""
    w, constraints = shares()
    w.value, risk = RANDOM.uniform(size=6), QUADRATIC[name](w)
    source = take_in(problem_of(constraints), {"risk": risk, "gain": MEAN @ w}, None)
    x, ((_, terms, constant), _) = np.array(source.current()), source.program.costs()[0]
    if np.isnan(x).any():
        pytest.skip("this release of cvxpy gives its helpers no values")
    first, second, values = source.program.products()[0]
    linear = sum(value * x[column] for column, value in terms)
    assert values @ (x[first] * x[second]) + linear + constant == pytest.approx(risk.value, rel=1e-12)


@needs("cvxpy", "1.8")
@pytest.mark.parametrize("axis", [0, 1])
def test_squares_along_an_axis_get_the_weight_of_their_line(axis):
    x, weights = cp.Variable((2, 2)), np.array([1.0, 5.0])
    program = take_in(problem_of([]), [weights @ cp.sum_squares(x, axis=axis), x[0, 0]], None).program
    assert program.products()[0][2].tolist() == [[1, 1, 5, 5], [1, 5, 1, 5]][axis]


def test_a_dense_form_stays_one_block_over_the_users_variables_and_factors_stay_factors():
    w, constraints = shares()
    arrays = take_in(problem_of(constraints), [cp.quad_form(w - EVEN, COVARIANCE), MEAN @ w], None).recipe
    assert (len(arrays.variables.names), arrays.rows.names) == (6, ["constraints[0]"])
    assert np.array_equal(arrays.objectives[0].products[0].matrix, COVARIANCE)
    many = cp.Variable(20)
    program = take_in(problem_of([]), [cp.sum_squares(RETURNS.T[:2] @ many), many[0]], None).program
    assert [own.tolist() for own in program.products()[0]] == [[20, 21], [20, 21], [1, 1]]


def test_convex_constraints_and_parameters_count_as_they_are_at_each_call():
    w, constraints = shares()
    turnover, weight, covariance = cp.Parameter(nonneg=True), cp.Parameter(), cp.Parameter((6, 6), PSD=True)
    constraints += [cp.norm1(w - EVEN) <= turnover, cp.min(w[:2]) >= turnover**2 / 10]
    risk = cp.quad_form(w, covariance) + weight * weight * w[0]
    weight.value, covariance.value = 2, COVARIANCE
    with pytest.raises(nondom.InputError, match=f"has the parameter `{turnover.name()}`, which has no value"):
        front_of(risk, w, constraints)
    for turnover.value in (0.3, 0.8):
        assert_optimal(front_of(risk, w, constraints), risk, w, constraints, **EXACTLY, ignore_dpp=True)


def test_a_limit_on_holdings_has_the_front_that_gurobi_finds():
    w, constraints = shares()
    held, risk = cp.Variable(6, boolean=True), QUADRATIC["quad_form"](w)
    constraints += [w <= held, w >= 0.1 * held, cp.sum(held) <= 3]
    assert_optimal(front_of(risk, w, constraints), risk, w, constraints, solver=cp.GUROBI, MIPGap=0, OutputFlag=0)


def test_a_concave_objective_is_maximised_and_cannot_be_turned():
    w, constraints = shares()
    worst, problem = cp.min(RETURNS @ w), problem_of(constraints)
    front = solve(problem, {"worst": worst, "gain": MEAN @ w}, sense=["max", "max"])
    assert front.ideal["worst"] == pytest.approx(cp.Problem(cp.Maximize(worst), constraints).solve(**EXACTLY))
    with pytest.raises(nondom.InputError, match='`worst` is concave, so it can only be maximised.*"worst": "max"'):
        solve(problem, {"worst": worst, "gain": MEAN @ w})
    with pytest.raises(nondom.InputError, match="`size` is convex, so it can only be minimised"):
        solve(problem, {"size": cp.Minimize(cp.norm1(w)), "gain": MEAN @ w}, sense={"size": "max"})


@pytest.mark.parametrize(
    "attributes",
    [
        {"nonneg": True},
        {"nonpos": True},
        {"boolean": True},
        {"integer": True},
        {"integer": [(0, 1), (1, 1)]},
        {"bounds": [np.array([[-1, 0.5], [-np.inf, 0]]), 1.25]},
        {"symmetric": True},
        {"diag": True},
        {"sparsity": [(0, 1), (1, 1)]},
    ],
    ids=str,
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_each_attribute_of_a_variable_holds_as_in_cvxpy(attributes):
    x = cp.Variable((2, 2), **attributes)
    total = cp.sum(cp.multiply(np.array([[1, 2], [-4, 8]]), x))
    limits = [x >= np.array([[-2.5, -1.5], [-3.5, -0.5]]), x <= np.array([[1.5, 2.5], [0.5, 3.5]])]
    front = solve(problem_of(limits), {"least": total, "most": cp.Maximize(total)})
    for name, sense in {"least": cp.Minimize, "most": cp.Maximize}.items():
        front.pick(best=name).load()
        assert total.value == pytest.approx(front.ideal[name])
        assert cp.Problem(sense(total), limits).solve(solver=cp.SCIPY) == pytest.approx(front.ideal[name])


@needs("cvxpy", "1.9")
def test_parameters_as_bounds_logic_and_three_dimensions():
    most = cp.Parameter(value=2.0)
    x, b = cp.Variable((2, 1, 2), bounds=[0, most], name="x"), [cp.Variable(boolean=True) for _ in range(2)]
    problem = problem_of([cp.logic.Xor(b[0], b[1]) == 1, x[1, 0, :] <= 5 * cp.hstack(b)])
    front = solve(problem, {"total": cp.Maximize(cp.sum(x)), "last": x[1, 0, 0] + 2 * x[1, 0, 1]})
    assert_vertices(front, [[6, 2], [4, 0]])
    assert front.evaluate(x).loc[0].to_dict() == {(0, 0, 0): 2, (0, 0, 1): 2, (1, 0, 0): 2, (1, 0, 1): 0}
    assert front.pick(best="total").values["x[1,0,0]"] == 2


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore:.*NonPos")
def test_a_finite_set_and_the_one_sided_classes():
    x = cp.Variable(2)
    kinds = cp.constraints
    constraints = [kinds.FiniteSet(x, [0.5, 2, 7, 9]), kinds.NonNeg(cp.sum(x) - 3), kinds.NonPos(x[0] - 8)]
    assert_vertices(solve(problem_of(constraints), [x[0], x[1]]), [[0.5, 7], [2, 2], [7, 0.5]])


@pytest.mark.parametrize("sense", [cp.Minimize, cp.Maximize])
@pytest.mark.parametrize("is_turned", [False, True])
def test_the_duals_are_those_of_cvxpy_under_the_same_cap(sense, is_turned):
    """The bounds among the constraints are no rows, and the cap is none either."""
    w, _ = shares()
    budget = cp.Constant(1) == cp.sum(w) if is_turned else cp.sum(w) == 1
    cap = cp.min(RETURNS @ w) >= -1.4 if is_turned else cp.max(-RETURNS @ w) <= 1.4
    constraints = [budget, -2 * w <= 0, w <= 0.9, as_matrix(w) <= 0.3, RETURNS[:2] @ w >= -0.2, cap]
    problem = cp.Problem(sense(MEAN @ w if sense is cp.Maximize else -MEAN @ w), constraints)
    best = problem.solve(solver=cp.SCIPY)
    expected = [own.dual_value for own in constraints]
    assert all(np.any(expected[place]) for place in (0, 1, 3, 5))
    front = solve(problem, {"gain": problem, "loss": cap}, sense={"loss": "max" if is_turned else "min"})
    choice = front.pick({"loss": -1.4 if is_turned else 1.4})
    choice.load(duals=True)
    assert problem.value == pytest.approx(best)
    for constraint, dual in zip(constraints, expected, strict=True):
        assert constraint.dual_value == pytest.approx(dual, abs=1e-7)
    choice.load()
    assert all(own.dual_value is None for own in constraints)


def test_a_floor_or_a_cap_on_the_variance_becomes_an_objective():
    w, constraints = shares()
    risk = cp.quad_form(w, COVARIANCE)
    cap, floor = risk <= 0.5, MEAN @ w + 1 >= 2
    front = solve(problem_of([*constraints, cap, floor]), {"risk": cap, "gain": floor}, sense={"gain": "max"})
    assert front.vertices - [0, 1] == pytest.approx(front_of(risk, w, constraints).vertices)
    for given, cause in [(constraints[1], "with 6 rows"), (cap, "no active constraint"), (floor, "no active")]:
        with pytest.raises(nondom.InputError, match=cause):
            solve(problem_of(constraints), {"risk": risk, "other": given})


def test_unnamed_variables_get_names_that_a_new_model_has_too():
    def build():
        x, y = cp.Variable(2, nonneg=True), cp.Variable(bounds=[1, 2])
        return x, problem_of([cp.sum(x) == 1]), {"size": cp.abs(x[0] - 2) + y, "first": x[0]}

    front = pickle.loads(pickle.dumps(solve(*build()[1:])))
    assert front.variables == ["v1[0]", "v1[1]", "v2", "__abs1"]
    x, problem, objectives = build()
    front.attach(problem, objectives).pick(best="size").load()
    assert (x.value.tolist(), objectives["size"].value) == ([1, 0], 2)


@needs("cvxpy", "1.10")
def test_the_current_values_cover_the_helpers(caplog):
    w, constraints = shares()
    w.value = EVEN
    with caplog.at_level(logging.WARNING):
        front = front_of(PIECEWISE_LINEAR["cvar"](w) + cp.norm1(w), w, constraints, starts="current")
    assert front.status == "complete" and not caplog.records


def test_only_affine_expressions_of_the_model_are_evaluated():
    w, constraints = shares()
    front = front_of(cp.norm1(w - EVEN), w, constraints, track={"weights": w})
    weights = front.evaluate("weights").values
    assert front.evaluate(2 * as_matrix(w) + 1)[(0, 1)].values == pytest.approx(2 * weights[:, 2] + 1)
    assert front.evaluate(cp.real(w) + cp.imag(w)).values.tolist() == weights.tolist()
    for given, cause in [(cp.abs(w), "nonlinear term `abs"), (cp.Variable(name="other"), "`other`, which is not of")]:
        with pytest.raises(nondom.InputError, match=cause):
            front.evaluate(given)


def test_bounds_that_cross_make_the_model_infeasible():
    w, constraints = shares()
    with pytest.raises(nondom.InfeasibleError):
        front_of(w[0], w, [*constraints, w >= 0.7])


@pytest.mark.parametrize(
    ("objective", "cause"),
    [
        (lambda w: cp.norm(w), "Pnorm.*takes no cones.*its square has the same best plans"),
        (lambda w: -cp.sum(cp.log(w)), r"`log\(w\)`"),
        (lambda w: cp.sum(w**4), "neither piecewise-linear nor a quadratic form"),
        (lambda w: w[0] * w[1], "neither piecewise-linear nor a quadratic form"),
        (lambda w: cp.quad_over_lin(w, w[0]), "quad_over_lin"),
        (lambda w: cp.quad_over_lin(w, -1), "divisor is not positive"),
        (lambda w: cp.max(cp.square(w)), "nonlinear term"),
        (lambda w: cp.abs(w[0]) - cp.abs(w[1]), "neither convex nor concave"),
        (lambda w: cp.square(cp.abs(w[0]) - 1), "neither convex nor concave"),
        (lambda w: cp.real(1j * w[0]), "complex number"),
        (lambda w: cp.transforms.indicator([w >= 0]), "neither piecewise-linear"),
        (lambda w: w, r"has the shape \(6,\)"),
    ],
)
def test_an_objective_is_refused_by_name(objective, cause):
    w, constraints = shares()
    with pytest.raises(nondom.InputError, match=f"objective `risk`.*{cause}"):
        front_of(objective(w), w, constraints)


@pytest.mark.parametrize(
    ("constraint", "cause"),
    [
        (lambda w: cp.quad_form(w, COVARIANCE) <= 1, r"`constraints\[3\]` has the nonlinear term `QuadForm\(w"),
        (lambda w: cp.norm(w) <= 1, r"`constraints\[3\]` has `Pnorm"),
        (lambda w: cp.SOC(w[0], w[1:]), "of the kind SOC"),
        (lambda w: cp.ExpCone(w[0], w[1], w[2]), "of the kind ExpCone"),
        (lambda w: cp.diag(w) >> 0, "of the kind PSD"),
        (lambda w: cp.norm1(w) >= 1, "not convex by cvxpy's rules"),
        (lambda w: cp.norm1(w) == 1, "not convex by cvxpy's rules"),
        (lambda w: cp.Variable((2, 2), PSD=True, name="M")[0, 0] <= w[0], "`M` is PSD"),
        (lambda w: cp.Variable(complex=True, name="z") == w[0], "`z` is complex"),
    ],
)
def test_a_constraint_is_refused_by_name(constraint, cause):
    w, constraints = shares()
    with pytest.raises(nondom.InputError, match=cause):
        front_of(w[0], w, [*constraints, constraint(w)])
