"""The keywords of the solving functions, with their types.

Their values are read and checked in Rust, by the struct that reads the command's flags.
"""

import difflib
import numbers
import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from os import PathLike
from typing import Any, Literal, TypedDict

import numpy as np

from nondom.errors import InputError, OptionError

Path = str | PathLike[str]
Bounds = Mapping[str, tuple[float | None, float | None] | float]
Weights = Sequence[float] | Mapping[str, float]
Units = Mapping[str, str | tuple[str, float]]

_SPELLINGS = {"solver_option": "solver_options"}


class EffortOptions(TypedDict, total=False):
    """The keywords that change no result, and `format`."""

    backend: str | None
    threads: int | None
    time_limit: float | None
    no_presolve: bool
    without: str | Sequence[str] | None
    diagram_memory: int | None
    solver_options: Mapping[str, object] | None
    format: str | None
    progress: bool | None


class Options(EffortOptions, total=False):
    """The keywords of every function that gives a `Front`."""

    algorithm: str | None
    tolerance: float | None
    feasibility_tolerance: float | None
    range: Bounds | None
    eta: float | None
    checkpoint: Path | None
    checkpoint_interval: float | None
    output: Path | Sequence[Path] | None


class ExtremeOptions(Options, total=False):
    """The keywords of `extreme`, but for `epsilon`."""

    track: Any


class AlternativesOptions(EffortOptions, total=False):
    """The further keywords of `alternatives`."""

    algorithm: str | None
    tolerance: float | None
    feasibility_tolerance: float | None
    checkpoint: Path | None
    checkpoint_interval: float | None
    output: Path | Sequence[Path] | None
    track: Any
    solutions: Literal["all", "some", "none"] | None


class SolveOptions(ExtremeOptions, total=False):
    """The keywords of `solve`."""

    gap: float | str | None
    points: int | None
    within: Mapping[str, float | str] | None
    starts: Sequence[Mapping[str, float]] | Literal["current"] | None
    shard: str | tuple[int, int] | None
    solutions: Literal["all", "some", "none"] | None


def checked(given: Mapping[str, Any], known: Collection[str]) -> dict[str, Any]:
    """The keywords that are not None, each as plain data. What is to be tracked stays in the library's own objects."""
    options = {_SPELLINGS.get(name, name): value for name, value in given.items()}
    if options.pop("quiet", False):
        options["progress"] = False
    for name in options:
        if name not in known:
            raise OptionError(f"there is no keyword `{name}` here{suggestion(name, known)}")
    if isinstance(options.get("solver_options"), Mapping):
        options["solver_options"] = {key: str(value) for key, value in options["solver_options"].items()}
    if "no_presolve" in options:
        options["no_presolve"] = bool(options["no_presolve"])
    return {name: value if name == "track" else plain(value) for name, value in options.items() if value is not None}


def plain(value: Any) -> Any:
    """The same value in Python's built-in types, which are all that Rust reads."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, str | bytes | bool):
        return value
    if isinstance(value, PathLike):
        return os.fspath(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real | Decimal):
        return float(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return tuple(map(plain, value))
    return list(map(plain, value)) if isinstance(value, Iterable) else value


def output_paths(output: Any) -> list[str]:
    paths = [output] if isinstance(output, str) else output
    if not (isinstance(paths, list | tuple) and all(isinstance(path, str) for path in paths)):
        raise OptionError(f'output={output!r}: expected something like "front.json"')
    return list(paths)


def suggestion(name: str, known: Iterable[str]) -> str:
    names = sorted(known)
    near = difflib.get_close_matches(str(name), names, n=1)
    return f"; did you mean `{near[0]}`?" if near else f"; choose from {', '.join(names)}"


def weight_list(weights: Weights, objectives: Sequence[str]) -> Any:
    """An objective that a mapping leaves out has no weight."""
    if isinstance(weights, Mapping):
        for name in weights:
            if name not in objectives:
                raise InputError(f"weights names `{name}`, which is no objective{suggestion(name, objectives)}")
        weights = [weights.get(name, 0.0) for name in objectives]
    return plain(weights)
