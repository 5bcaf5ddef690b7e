"""Quadratic objectives from arrays and from each library, against an LP file of the same model."""

import pickle

import cvxpy as cp
import docplex.mp.model
import gurobipy as gp
import highspy
import linopy
import numpy as np
import pandas as pd
import pyomo.environ as pyo
import pyomo.kernel as pmo
import pypsa
import pytest
from ortools.math_opt.python import mathopt
from scipy import sparse

import nondom
from nondom._sources import take_in
from plans import ROOT, SLACK, assert_same_front, commands_front, dot, needs, solve

#: `risk` is x'Qx + x0 + 3, for shares that add up to 1. Q is not symmetric, and has a pair that cancels.
Q = np.array([[4, 3, 1, 0], [-1, 9, 0, 2], [-1, 4, 16, -5], [1, 0, -1, 25]], dtype=float)
SYMMETRIC, LINEAR, GAINS = (Q + Q.T) / 2, np.array([1.0, 0, 0, 0]), np.array([2.0, 3, 5, 8])
FILE = """Minimize multi-objectives
 risk:
  x0 + 0 x1 + 0 x2 + 0 x3 + [ 8 x0 ^2 + 4 x0 * x1 + 2 x0 * x3 + 18 x1 ^2 + 8 x1 * x2 + 4 x1 * x3
  + 32 x2 ^2 - 12 x2 * x3 + 50 x3 ^2 ] / 2 + 3
 gain: Weight=-1
  2 x0 + 3 x1 + 5 x2 + 8 x3
Subject To
 budget: x0 + x1 + x2 + x3 = 1
End
"""


def risk_of(x):
    return sum(Q[i, j].item() * x[i] * x[j] for i in range(4) for j in range(4) if Q[i, j]) + x[0] + 3


def gain_of(x):
    return dot(GAINS.tolist(), x)


def in_pyomo():
    """Each of these returns a model, its two objectives, and a function that gives the loaded shares and risk."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(4), bounds=(0, None))
    m.budget, m.risk = pyo.Constraint(expr=sum(m.x.values()) == 1), pyo.Objective(expr=risk_of(m.x))
    return m, m, gain_of(m.x.values()), lambda _: ([own.value for own in m.x.values()], m.risk())


def in_pyomo_kernel():
    m = pmo.block()
    m.x = pmo.variable_list(pmo.variable(lb=0) for _ in range(4))
    m.budget, m.risk = pmo.constraint(sum(m.x) == 1), pmo.objective(risk_of(m.x))
    return m, m.risk, gain_of(m.x), lambda _: ([own.value for own in m.x], m.risk())


def in_linopy():
    m = linopy.Model()
    x = [m.add_variables(0, name=f"x{number}") for number in range(4)]
    m.add_constraints(sum(x) == 1)
    m.add_objective(risk_of(x) - 3)
    risk = m.objective.expression + 3
    return m, risk, gain_of(x), lambda _: ([float(own.solution) for own in x], m.objective.value + 3)


def in_gurobipy():
    m = gp.Model(env=gp.Env(params={"OutputFlag": 0}))
    x = list(m.addVars(4).values())
    m.addConstr(sum(x) == 1)
    m.setObjective(risk_of(x))
    return m, m, gain_of(x), lambda _: ([own.X for own in x], m.ObjVal)


def in_gurobipys_matrices():
    m = gp.Model(env=gp.Env(params={"OutputFlag": 0}))
    x = m.addMVar(4)
    m.addConstr(x.sum() == 1)
    risk = x @ Q @ x + LINEAR @ x + 3
    return m, risk, GAINS @ x, lambda _: (x.X, risk.getValue())


def in_highspy(is_square=False):
    m = highspy.Highs()
    m.silent()
    x = [m.addVariable(obj=cost) for cost in LINEAR]
    m.addConstr(sum(x) == 1)
    m.changeObjectiveOffset(3)
    hessian = sparse.csc_array(2 * (SYMMETRIC if is_square else np.tril(SYMMETRIC)))
    m.passHessian(4, hessian.nnz, 2 if is_square else 1, hessian.indptr, hessian.indices, hessian.data)
    return m, m, gain_of(x), lambda _: (m.vals(x), risk_of(m.vals(x)))


def in_highspys_square_form():
    return in_highspy(is_square=True)


def in_cvxpy():
    x = cp.Variable(4)
    m = cp.Problem(cp.Minimize(cp.quad_form(x, SYMMETRIC) + x[0] + 3), [cp.sum(x) == 1, x >= 0])
    return m, m, GAINS @ x, lambda _: (x.value, m.value)


def in_mathopt(is_own=True):
    m = mathopt.Model()
    m.delete_variable(m.add_variable())
    x = [m.add_variable(lb=0) for _ in range(4)]
    m.add_linear_constraint(sum(x) == 1)
    m.minimize(risk_of(x))
    return m, m if is_own else risk_of(x), gain_of(x), lambda own: (own.variable_values(x), own.objective_value())


def in_mathopts_expressions():
    return in_mathopt(is_own=False)


def in_docplex():
    m = docplex.mp.model.Model()
    x = m.continuous_var_list(4)
    m.add(m.sum(x) == 1)
    m.minimize(risk_of(x))
    return m, m, gain_of(x), lambda _: (m.solution.get_values(x), m.objective_value)


BUILDS = [
    *(in_pyomo, in_pyomo_kernel, in_linopy, in_gurobipy, in_gurobipys_matrices, in_highspy),
    pytest.param(in_highspys_square_form, marks=needs("highspy", "1.16")),
    *(in_cvxpy, in_mathopt, in_mathopts_expressions, in_docplex),
]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("quadratic") / "shares.lp"
    path.write_text(FILE)
    return path


@pytest.fixture(scope="module")
def expected(path):
    return commands_front(path, path.parent)


def products_of(model, objectives=None):
    """Those of the first objective, as the solver gets them."""
    return [own.tolist() for own in take_in(model, objectives, None).program.products()[0]]


def in_order(matrix):
    upper = np.triu(matrix) + np.tril(matrix, -1).T
    return [*(own.tolist() for own in np.nonzero(upper)), upper[upper != 0].tolist()]


@pytest.mark.parametrize("build", BUILDS)
def test_each_library_gives_the_model_of_the_file(build, path):
    model, risk, gain, _ = build()
    program, stated = take_in(model, {"risk": risk, "gain": gain}, {"gain": "max"}).program, nondom.read(path)._program
    assert products_of(model, {"risk": risk, "gain": gain}) == in_order(Q)
    assert products_of(path) == in_order(Q) and program.rows()[1:] == stated.rows()[1:]
    for ((name, terms, constant), sense), own in zip(stated.costs(), program.costs(), strict=True):
        assert own == ((name, [term for term in terms if term[1]], constant), sense)


@pytest.mark.parametrize("build", BUILDS)
def test_the_front_is_the_commands_and_the_library_gives_a_plan_the_same_risk(build, expected):
    model, risk, gain, loaded = build()
    front = solve(model, {"risk": risk, "gain": gain}, sense={"gain": "max"})
    assert_same_front(front, expected)
    choice = front.pick({"gain": (6, None)}, best="risk")
    shares, value = loaded(choice.load())
    assert min(shares) >= -SLACK and [sum(shares), GAINS @ shares] == pytest.approx([1, 6])
    assert value == pytest.approx(choice.objectives["risk"])


@pytest.mark.parametrize(
    "form", [np.array, np.asfortranarray, np.ndarray.tolist, pd.DataFrame, sparse.csr_array, sparse.coo_matrix]
)
def test_a_matrix_of_any_form_gives_each_pair_once_and_in_order(form):
    assert products_of(nondom.Model([LINEAR, GAINS], quadratic=[form(Q), None])) == in_order(Q)


def test_the_arrays_are_copied_and_come_back_symmetric():
    matrix = Q.copy()
    model = nondom.Model([LINEAR, GAINS], quadratic={"z2": matrix})
    matrix[:] = 0
    first, second = pickle.loads(pickle.dumps(model)).quadratic
    assert first is None and second.toarray().tolist() == SYMMETRIC.tolist()


def test_an_objective_is_a_matrix_or_the_name_of_the_models_own(expected):
    model = nondom.Model([LINEAR, GAINS], quadratic=[Q, None], constraints=(np.ones(4), 1, 1))
    assert products_of(model, {"risk": sparse.csr_array(2 * Q), "gain": GAINS}) == in_order(2 * Q)
    front = solve(model, {"risk": "z1", "gain": "z2"}, sense={"gain": "max"})
    assert front.vertices + [3, 0] == pytest.approx(expected.vertices)


def test_a_model_that_is_read_has_the_matrix_of_its_file(path):
    model = nondom.read(path)
    assert model.quadratic[0].toarray().tolist() == SYMMETRIC.tolist() and model.quadratic[1] is None
    assert (model.c.tolist(), model.offset.tolist()) == ([LINEAR.tolist(), GAINS.tolist()], [3, 0])
    stated = nondom.read(ROOT / "instances" / "portfolio.lp")
    parts = {name: getattr(stated, name) for name in ("quadratic", "integrality", "bounds", "constraints")}
    again = nondom.Model(stated.c, **parts)
    assert (again.quadratic[0] != stated.quadratic[0]).nnz == 0 and stated.quadratic[0].nnz == 64


@pytest.mark.parametrize(
    ("quadratic", "cause"),
    [
        (Q, "a matrix or None for each of the 2 rows of c"),
        ([Q], "a matrix or None for each of the 2 rows of c"),
        ({"risk": Q}, "names `risk`, and the objectives are z1, z2"),
        ([Q[:3], None], r"matrix of `z1` has the shape \(3, 4\)"),
        ([None, sparse.eye(5)], r"matrix of `z2` has the shape \(5, 5\)"),
        ([Q * 1j, None], "not a matrix of real numbers"),
        (["Q", None], "not a matrix of real numbers"),
        ([Q * np.nan, None], "z1.*NaN"),
    ],
)
def test_a_bad_matrix_is_refused_by_name(quadratic, cause):
    with pytest.raises(nondom.InputError, match=cause):
        solve(nondom.Model([LINEAR, GAINS], quadratic=quadratic))


def test_a_nonconvex_objective_is_refused_by_name():
    with pytest.raises(ValueError, match="`z1`.*convex"):
        solve(nondom.Model([LINEAR, GAINS], quadratic=[Q - 10 * np.eye(4), None], bounds=(0, 1)))


@pytest.mark.parametrize("build", [in_pyomo_kernel, in_gurobipys_matrices, in_cvxpy, in_mathopt, in_docplex])
def test_a_product_cannot_be_tracked(build):
    model, risk, gain, _ = build()
    own = getattr(model, "objective_expr", None) or getattr(model, "objective", None) if risk is model else risk
    with pytest.raises(nondom.InputError, match="`risk` has the nonlinear term"):
        solve(model, {"risk": risk, "gain": gain}, track={"risk": own})


@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
def test_pypsas_quadratic_costs_give_its_own_dispatch_at_the_cheap_end():
    network = pypsa.Network()
    network.add("Bus", "town")
    network.add("Load", "homes", bus="town", p_set=10)
    network.add("Generator", "coal", bus="town", p_nom=20, marginal_cost=2, marginal_cost_quadratic=0.5)
    network.add("Generator", "gas", bus="town", p_nom=20, marginal_cost=6, marginal_cost_quadratic=0.5)
    output = network.optimize.create_model()["Generator-p"]
    front = solve(network, {"cost": network, "coal": (1 * output).isel({output.dims[-1]: 0})})
    front.pick(best="cost").load()
    # Both then have the marginal cost 9.
    assert network.generators_t.p.values.tolist() == [pytest.approx([7, 3])]
    assert front.ideal == pytest.approx({"cost": 61, "coal": 0})


def test_tables_pickles_and_stacks_follow_an_arc():
    model = nondom.Model([[-1], [0]], quadratic=[None, [[1]]], bounds=(-1, 2))
    front = pickle.loads(pickle.dumps(nondom.solve(model)))
    assert front.middles.tolist() == [[-1, 1]] and front.to_pandas()["z2_middle"].tolist() == [1, 1]
    (area,) = front.plot(x="z2", y="x0").collections
    risk, weight = area.get_paths()[0].vertices.T
    assert np.sum(weight > 0) > 100 and risk[weight > 0] == pytest.approx(weight[weight > 0] ** 2)
    many = nondom.Model([-np.arange(30), np.zeros(30)], quadratic=[None, np.eye(30)], bounds=(0, 20))
    labels = [text.get_text() for text in nondom.solve(many).plot(x="z1", y="x*").get_legend().get_texts()]
    assert len(labels) == 18 and "x0" not in labels
