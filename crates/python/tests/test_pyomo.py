"""What is read from a model of Pyomo, what is refused, and what a loaded plan leaves in it."""

import pyomo.environ as pyo
import pytest
from pyomo.dae import ContinuousSet, DerivativeVar, Integral
from pyomo.gdp import Disjunction
from pyomo.mpec import Complementarity, complements
from pyomo.network import Arc, Port

import nondom
from plans import SEGMENT, assert_vertices, solve


def segment():
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(bounds=(0, 2.5)), pyo.Var(bounds=(0, 2.5))
    model.total = pyo.Constraint(expr=model.x + model.y >= 3)
    return model, {"x": model.x, "y": model.y}


def small_pyomo():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(["a", "b"], bounds=(0, 4))
    model.rate = pyo.Param(initialize=2, mutable=True)
    model.total = pyo.Constraint(expr=model.x["a"] + model.x["b"] <= 5)
    model.first = pyo.Objective(expr=model.rate * model.x["a"], sense=pyo.maximize)
    model.second = pyo.Objective(expr=1 - model.x["b"])
    return model


def test_pyomos_own_objectives_count_even_if_deactivated():
    model = small_pyomo()
    model.second.deactivate()
    model.scale = pyo.Var()
    model.scale.fix(3)
    model.scaled = pyo.Constraint(expr=model.scale * model.x["a"] <= 9)
    front = solve(model)
    assert front.sense == {"first": "max", "second": "min"}
    assert front.vertices.tolist() == [[6, -1], [2, -3]]
    assert front.pick(best="first").values == {"scale": 3, "x[a]": 3, "x[b]": 2}


@pytest.mark.parametrize(
    "component, message",
    [
        (lambda m: pyo.Constraint(expr=m.x["a"] * m.x["b"] <= 1), r"constraint `added`.*`x\[a\]\*x\[b\]`"),
        (lambda m: pyo.Constraint(expr=m.x["a"] + pyo.exp(m.x["b"]) <= 1), r"constraint `added`.*`exp\(x\[b\]\)`"),
        (lambda m: pyo.Objective(expr=m.x["a"] ** 3), r"objective `added`.*x\[a\]\*\*3"),
        (lambda m: pyo.SOSConstraint(var=m.x, sos=3), "`added` is an ordered set of type 3"),
        (lambda m: Disjunction(expr=[[m.x["a"] == 0], [m.x["b"] == 0]]), "`added.*` is an active Disjunct"),
        (lambda m: pyo.Constraint(expr=small_pyomo().x["a"] <= m.x["b"]), "not of this model"),
        (lambda m: Complementarity(expr=complements(m.x["a"] >= 0, m.x["b"] >= 0)), "an active Complementarity"),
        (lambda m: pyo.LogicalConstraint(expr=~pyo.BooleanVar()), "`added` is an active LogicalConstraint"),
    ],
)
def test_pyomo_refuses_by_name(component, message):
    model = small_pyomo()
    model.added = component(model)
    with pytest.raises(ValueError, match=message):
        solve(model)


def test_pyomos_piecewise_functions_are_taken_in_a_form_with_binaries():
    model = small_pyomo()
    model.saving = pyo.Var()
    points = {"pw_pts": [0, 1, 4], "f_rule": [0, 0, 6], "pw_constr_type": "EQ"}
    model.curve = pyo.Piecewise(model.saving, model.x["a"], pw_repn="INC", **points)
    front = solve(model, {"a": model.x["a"], "saving": model.saving}, sense={"saving": "max"})
    assert front.vertices.tolist() == [[0, 0], [1, 0], [4, 6]]
    assert front.to_pandas().open.tolist() == [False, True, False]


def test_an_abstract_model_is_refused():
    with pytest.raises(ValueError, match="create_instance"):
        solve(pyo.AbstractModel())


def test_a_deactivated_model_is_refused():
    model, objectives = segment()
    model.deactivate()
    with pytest.raises(nondom.InputError, match="is deactivated"):
        solve(model, objectives)


@pytest.mark.parametrize("domain", [lambda: pyo.RangeSet(0.5, 2.5, 1), lambda: pyo.Set(initialize=[0, 2])])
def test_a_domain_that_is_neither_whole_nor_an_interval_is_refused(domain):
    model, objectives = segment()
    model.levels = domain()
    model.x.domain = model.levels
    with pytest.raises(nondom.InputError, match="`x` is a variable over the set levels"):
        solve(model, objectives)


def test_an_arc_is_refused_until_it_is_expanded():
    model, objectives = segment()
    model.out, model.into = Port(initialize={"flow": model.x}), Port(initialize={"flow": model.y})
    model.pipe = Arc(source=model.out, destination=model.into)
    with pytest.raises(nondom.InputError, match="`pipe` is an active Arc"):
        solve(model, objectives)
    pyo.TransformationFactory("network.expand_arcs").apply_to(model)
    assert_vertices(solve(model, objectives), [[1.5, 1.5]])


def test_derivatives_and_integrals_are_refused_until_they_are_discretised():
    model = pyo.ConcreteModel()
    model.time = ContinuousSet(bounds=(0, 1))
    model.level = pyo.Var(model.time, bounds=(0, 9))
    model.level[0].fix(0)
    model.rate = DerivativeVar(model.level, bounds=(0, 2))
    objectives = {"level": -model.level[1], "rate": model.rate[1]}
    with pytest.raises(nondom.InputError, match="`rate.*` is a DerivativeVar"):
        solve(model, objectives)
    pyo.TransformationFactory("dae.finite_difference").apply_to(model, nfe=1)
    assert_vertices(solve(model, objectives), [[-2, 2], [0, 0]])
    model.area = Integral(model.time, wrt=model.time, rule=lambda model, time: model.level[time])
    with pytest.raises(nondom.InputError, match="`area` is .* Integral"):
        solve(model, objectives)


def with_sets(number, order):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(len(order)), bounds=(0, 2.5))
    model.sosno, model.ref = (pyo.Suffix(direction=pyo.Suffix.EXPORT) for _ in range(2))
    for variable, place in zip(model.x.values(), order, strict=True):
        model.sosno[variable], model.ref[variable] = number, place
    return model


@pytest.mark.parametrize("number, pieces", [(1, [[[0, 2]], [[2, 0]]]), (0, [[[0, 2], [2, 0]]])])
def test_a_positive_sosno_is_a_set_of_type_1(number, pieces):
    model = with_sets(number, [1, 2])
    model.total = pyo.Constraint(expr=model.x[0] + model.x[1] >= 2)
    assert [piece.tolist() for piece in solve(model, list(model.x.values())).pieces] == pieces


@pytest.mark.parametrize("order, expected", [([1, 2, 3], [[-2.5, -2.5]]), ([1, 3, 2], [[-2.5, 0], [0, -2.5]])])
def test_a_negative_sosno_is_a_set_of_type_2_in_the_order_of_ref(order, expected):
    model = with_sets(-1, order)
    objectives = [-model.x[0], -model.x[1]]
    assert_vertices(solve(model, objectives), expected)
    del model.ref[model.x[1]]
    with pytest.raises(nondom.InputError, match=r"`x\[1\]` has a negative `sosno`, and no `ref`"):
        solve(model, objectives)


def test_an_unknown_suffix_is_refused_if_it_would_reach_a_solver():
    model, objectives = segment()
    model.priority, model.rhspen = (pyo.Suffix(direction=pyo.Suffix.EXPORT) for _ in range(2))
    model.unit = pyo.Suffix(direction=pyo.Suffix.LOCAL)
    model.priority[model.x], model.unit[model.x] = 1, 1000
    assert_vertices(solve(model, objectives), SEGMENT)
    model.rhspen[model.total] = 10
    with pytest.raises(nondom.InputError, match="rhspen`, which nondom does not know"):
        solve(model, objectives)


def test_a_loaded_plan_has_nothing_of_the_last_solve():
    model, objectives = segment()
    model.spare = pyo.Var()
    model.spare.set_value(1)
    model.dual, model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    model.goal = pyo.Objective(expr=model.x + model.spare - model.spare)
    front = solve(model, objectives)
    pyo.SolverFactory("cplex_direct").solve(model, save_results=True)
    assert (model.dual[model.total], model.rc[model.y], len(model.solutions)) == (1, -1, 1)
    model.spare.set_value(1)
    front.pick(best="y").load()
    assert (model.x.value, model.x.stale, model.spare.stale) == (2.5, False, True)
    assert (len(model.dual), len(model.rc), len(model.solutions)) == (0, 0, 0)


def test_a_boolean_variable_follows_its_binary():
    model, objectives = segment()
    model.is_on, model.is_off = pyo.BooleanVar(), pyo.BooleanVar()
    model.either = pyo.LogicalConstraint(expr=model.is_on.equivalent_to(~model.is_off))
    pyo.TransformationFactory("contrib.logical_to_disjunctive").apply_to(model)
    model.switch = pyo.Constraint(expr=model.x <= 1 + 2 * model.is_on.get_associated_binary())
    model.cost = pyo.Constraint(expr=model.x >= 2 * model.is_on.get_associated_binary())
    front = solve(model, objectives)
    for best in "yx":
        front.pick(best=best).load()
        assert (model.is_on.value, model.is_off.value) == (best == "y", best == "x")


def test_a_plan_does_not_fit_a_variable_that_was_fixed_elsewhere_since():
    model, objectives = segment()
    front = solve(model, objectives)
    model.y.fix(2.5)
    front.pick(best="x").load()
    with pytest.raises(nondom.InputError, match="`y` is now fixed at 2.5, and the plan has it at 0.5"):
        front.pick(best="y").load()
    assert model.x.value == 0.5
