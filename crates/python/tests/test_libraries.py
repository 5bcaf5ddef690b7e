"""Each library's model against the command on the same model, and its loaded plan as that library evaluates it."""

import pickle

import numpy as np
import pytest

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
        choice.load()
        assert evaluate() == pytest.approx(list(choice.objectives.values()))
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
    choice.load()
    assert evaluate() == pytest.approx(list(choice.objectives.values()))


@pytest.mark.parametrize("library", LIBRARIES)
def test_what_is_no_objective_is_refused_by_name(library):
    arguments, _ = library(random_plan(0))
    for wrong in (None, "cost", {"a": 1}):
        with pytest.raises(ValueError, match="objective `cost`"):
            solve(arguments["model"], {**arguments["objectives"], "cost": wrong})
