"""Known solutions, as values and as what a library's model holds."""

import logging

import pytest

import nondom
from nondom._sources import take_in
from plans import HEATING, LIBRARIES, assert_same_front, in_mathopt, random_plan, solve


@pytest.mark.parametrize("library", [own for own in LIBRARIES if own is not in_mathopt])
def test_the_current_values_are_the_plan_that_was_loaded(library, caplog):
    arguments, _ = library(random_plan(0))
    front = solve(**arguments)
    choice = front.pick(best="profit")
    choice.load()
    current = take_in(arguments["model"], arguments["objectives"], arguments.get("sense")).current_values()
    assert current == pytest.approx(choice.values)
    with caplog.at_level(logging.WARNING):
        assert_same_front(solve(**arguments, starts="current"), front)
    assert not caplog.records


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_start_is_held_against_the_rows_of_a_library(library, caplog):
    arguments, _ = library(random_plan(0))
    values = solve(**arguments).pick().values
    solve(**arguments, starts=[values, {**values, "balance": values["balance"] + 50}])
    assert "starts[1] breaks the row" in caplog.text
    assert "starts[0]" not in caplog.text


@pytest.mark.parametrize(
    ("starts", "cause"),
    [("current", "needs the model of a library"), ({"x": 1}, "expected something like"), ([{"x": 1}], "no variable")],
)
def test_what_is_no_start_is_refused(starts, cause):
    with pytest.raises(ValueError, match=cause):
        nondom.solve(HEATING, starts=starts)
