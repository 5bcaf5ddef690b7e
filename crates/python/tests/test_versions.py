"""The releases of the libraries that the package says it supports, and what it says of another."""

import importlib.metadata
import re

import pytest

import nondom
from nondom._sources import versions
from plans import LIBRARIES, in_gurobipy, in_highspy, random_plan, solve


def pretend(monkeypatch, release):
    monkeypatch.setattr(importlib.metadata, "version", lambda library: release)


def test_the_extras_state_the_oldest_releases():
    stated = dict(re.findall(r"([\w-]+)>=([\d.]+)", " ".join(importlib.metadata.requires("nondom"))))
    assert {library: stated[library] for library in versions.TESTED} == {
        library: oldest for library, (oldest, _) in versions.TESTED.items()
    }


def test_these_tests_run_on_supported_releases():
    assert not list(versions.untested(versions.TESTED))


@pytest.mark.parametrize("release", ["0.1.9", "99.0.0rc1"])
@pytest.mark.parametrize("library", LIBRARIES)
def test_another_release_is_tried_and_named_in_an_error(library, release, monkeypatch):
    arguments, _ = library(random_plan(0))
    pretend(monkeypatch, release)
    assert solve(**arguments).status == "complete"
    name = type(arguments["model"]).__module__.partition(".")[0]
    with pytest.raises(nondom.InputError, match=f"objective `cost`.*this is {name} {release}, and nondom supports"):
        solve(arguments["model"], {**arguments["objectives"], "cost": None})


@pytest.mark.parametrize("release, is_named", [("1.8.1", True), ("1.9.0", False), ("1.16.9", False), ("1.17.0", True)])
def test_a_failure_inside_another_release_becomes_an_error_that_names_it(release, is_named, monkeypatch):
    arguments, _ = in_highspy(random_plan(0))
    pretend(monkeypatch, release)
    arguments["model"].getLp = None
    named = f"highspy {release}.*1.9 to 1.16.*TypeError"
    with pytest.raises(nondom.InputError if is_named else TypeError, match=named if is_named else "^'NoneType'"):
        solve(**arguments)


def test_a_load_that_fails_names_it_too(monkeypatch):
    arguments, _ = in_gurobipy(random_plan(0))
    choice = solve(**arguments).pick()
    pretend(monkeypatch, "15.0.0")
    arguments["model"].addVar()
    with pytest.raises(nondom.InputError, match="variables have changed.*gurobipy 15.0.0"):
        choice.load()
