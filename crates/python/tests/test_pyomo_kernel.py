"""What is particular to the blocks of `pyomo.kernel`."""

import pyomo.kernel as pmo
import pytest

import nondom
from plans import SEGMENT, assert_vertices, solve


def segment():
    """It keeps its parts in lists within mappings, as Calliope does."""
    model = pmo.block()
    model.variables, model.rows, model.aims = pmo.variable_dict(), pmo.constraint_dict(), pmo.objective_dict()
    model.need = pmo.parameter(3)
    model.variables["flow"] = x, y = pmo.variable_list(pmo.variable(lb=0, ub=2.5) for _ in range(2))
    model.rows["demand"] = pmo.constraint_list([pmo.constraint(x + y >= model.need)])
    model.aims["cost"], model.aims["co2"] = pmo.objective(x), pmo.objective(y)
    model.aims["co2"].deactivate()
    return model, x, y


def test_its_own_objectives_and_parameters_count_and_what_is_deactivated_does_not():
    model, x, _ = segment()
    model.off = pmo.block()
    model.off.row = pmo.constraint(x <= -1)
    model.off.deactivate()
    front = solve(model)
    assert (front.objectives, front.variables[0]) == (["aims[cost]", "aims[co2]"], "variables[flow][0]")
    assert_vertices(front, SEGMENT)
    model.need.value = 4
    assert_vertices(solve(model), [[1.5, 2.5], [2.5, 1.5]])


def test_a_load_clears_the_imported_suffixes():
    model, _, _ = segment()
    model.dual = pmo.suffix(direction=pmo.suffix.IMPORT)
    choice = solve(model).pick({"aims[co2]": 1})
    choice.load(duals=True)
    assert model.dual[model.rows["demand"][0]] == 1
    choice.load()
    assert not model.dual


def test_a_container_of_one_constraint_is_an_objective():
    model, x, y = segment()
    front = solve(model, {"cost": x + 2 * y, "supply": model.rows["demand"]}, sense={"supply": "max"})
    assert_vertices(front, [[0, 0], [2.5, 2.5], [2.5, 2.5], [7.5, 5]])


@pytest.mark.parametrize("form", ["sos2", "inc"])
def test_piecewise_functions_and_ordered_sets(form):
    model, x, y = segment()
    model.z = pmo.variable()
    model.curve = pmo.piecewise([0, 2, 2.5], [0, 4, 4.5], input=y, output=model.z, repn=form)
    assert_vertices(solve(model, [x, model.z]), [[0.5, 4.5], [1, 4], [1, 4], [2.5, 1]])
    model.one = pmo.sos1([x, y])
    with pytest.raises(nondom.InfeasibleError):
        solve(model)


def exported(component):
    suffix = pmo.suffix(direction=pmo.suffix.EXPORT)
    suffix[component] = 1
    return suffix


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        (lambda x, y: pmo.constraint(x * y <= 1), r"constraint `added` has the nonlinear term `variables\[flow\]"),
        (lambda x, y: pmo.conic.quadratic(x, [y]), "`added` is a cone of the kind quadratic"),
        (lambda x, y: pmo.sos([x, y], level=3), "`added` is an ordered set of type 3"),
        (lambda x, y: pmo.constraint(x <= segment()[1]), "not of this model"),
        (lambda x, y: pmo.constraint(x <= pmo.variable()), "not of this model"),
        (lambda x, y: exported(x), "Suffix added"),
    ],
)
def test_the_kernel_refuses_by_name(part, cause):
    model, x, y = segment()
    model.added = part(x, y)
    with pytest.raises(nondom.InputError, match=cause):
        solve(model)
