"""Each library's model against the command on the same model, and its loaded plan as that library evaluates it."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from ortools.sat.python import cp_model

from nondom._sources import take_in
from plans import LIBRARIES, assert_same_front, commands_front, random_plan, solve, write_lp


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("library", LIBRARIES)
def test_the_front_is_the_commands_and_every_plan_meets_the_users_rows(library, seed, tmp_path):
    plan = random_plan(seed)
    expected = commands_front(write_lp(plan, tmp_path / "plan.lp"), tmp_path, "--sense", "min,max")
    assert len(expected.pieces) > 2
    arguments, evaluate = library(plan)
    front = solve(**arguments)
    assert_same_front(front, expected)
    assert set(plan.names) <= set(front.variables)
    for cost in np.linspace(front.ideal["cost"], front.nadir["cost"], 4):
        choice = front.pick({"cost": (None, cost)}, best="profit")
        assert evaluate(choice.load()) == pytest.approx(list(choice.objectives.values()))
        assert choice.values["given"] == 2.5
    # Neither the solve nor the loads have changed the model.
    assert front.attach(**arguments) is front


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_pickled_front_loads_a_plan_once_it_has_its_own_model_again(library):
    front = pickle.loads(pickle.dumps(solve(**library(random_plan(0))[0])))
    with pytest.raises(ValueError, match="attach"):
        front.pick().load()
    with pytest.raises(ValueError, match="another model"):
        front.attach(**library(random_plan(1))[0])
    arguments, evaluate = library(random_plan(0))
    choice = front.attach(**arguments).pick()
    assert evaluate(choice.load()) == pytest.approx(list(choice.objectives.values()))


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_worker_gets_the_model_with_no_need_of_its_library(library):
    arguments, _ = library(random_plan(0))
    source = take_in(arguments["model"], arguments["objectives"], None)
    sent = pickle.dumps(source.recipe)
    assert pickle.loads(sent).program().fingerprint == source.program.fingerprint
    package = type(arguments["model"]).__module__.partition(".")[0]
    assert f"{package}.".encode() not in sent


@pytest.mark.parametrize("library", LIBRARIES)
def test_what_is_no_objective_is_refused_by_name(library):
    arguments, _ = library(random_plan(0))
    for wrong in (None, "cost", {"a": 1}):
        with pytest.raises(ValueError, match="objective `cost`"):
            solve(arguments["model"], {**arguments["objectives"], "cost": wrong})


def test_the_model_of_another_library_is_pointed_to_a_file():
    class Roster(cp_model.CpModel):
        __module__ = "__main__"

    with pytest.raises(ValueError, match="does not read a `CpModel` of ortools. Write the model to an LP or MPS file"):
        solve(Roster())


@pytest.mark.parametrize("order", ["highspy ortools nondom", "nondom ortools highspy"])
def test_the_copies_of_highs_in_one_process_keep_apart(order):
    program = """
import sys
import numpy.typing  # OR-Tools counts on it being loaded, which NumPy 1 does not do.

def highspy():
    import highspy
    model = highspy.Highs()
    model.silent()
    model.maximize(model.addIntegral(0, 3.5))
    return model.getObjectiveValue()

def ortools():
    from ortools.math_opt.python import mathopt
    model = mathopt.Model()
    model.maximize(model.add_integer_variable(lb=0, ub=3.5))
    return mathopt.solve(model, mathopt.SolverType.HIGHS).objective_value()

def nondom():
    import nondom
    model = nondom.Model([[1], [-1]], integrality=1, bounds=(0, 3.5))
    return nondom.solve(model, backend="highs").nadir["z1"]

assert [globals()[name]() for name in sys.argv[1:] * 2] == [3] * 6
"""
    done = subprocess.run([sys.executable, "-c", program, *order.split()], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
