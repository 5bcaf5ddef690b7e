"""The keywords of the solving functions, and the one form in which the solver takes each."""

import difflib
import math
import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypedDict

from nondom.errors import InputError, OptionError

Path = str | PathLike[str]
Bounds = Mapping[str, tuple[float | None, float | None] | float]
Weights = Sequence[float] | Mapping[str, float]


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


class SolveOptions(Options, total=False):
    """The keywords of `solve`."""

    gap: float | str | None
    points: int | None
    shard: str | tuple[int, int] | None
    solutions: Literal["all", "some", "none"] | None


def checked(given: Mapping[str, Any], known: Collection[str]) -> dict[str, Any]:
    """The keywords that are not None, each in the solver's form."""
    options = {_SPELLINGS.get(name, name): value for name, value in given.items()}
    if options.pop("quiet", False):
        options["progress"] = False
    for name in options:
        if name not in known:
            raise OptionError(f"there is no keyword `{name}` here{suggestion(name, known)}")
    return {name: converted(name, value) for name, value in options.items() if value is not None}


def converted(name: str, value: Any) -> Any:
    try:
        return _FORMS[name](value) if name in _FORMS else value
    except (AttributeError, TypeError, ValueError) as error:
        raise OptionError(f"{name}={value!r}: expected something like {_EXAMPLES[name]}") from error


def suggestion(name: str, known: Iterable[str]) -> str:
    names = sorted(known)
    near = difflib.get_close_matches(str(name), names, n=1)
    return f"; did you mean `{near[0]}`?" if near else f"; choose from {', '.join(names)}"


def weight_list(weights: Weights, objectives: Sequence[str]) -> list[float]:
    """An objective that a mapping leaves out has no weight."""
    if isinstance(weights, Mapping):
        for name in weights:
            if name not in objectives:
                raise InputError(f"weights names `{name}`, which is no objective{suggestion(name, objectives)}")
        weights = [weights.get(name, 0.0) for name in objectives]
    return list(converted("weights", weights))


def _share(value: float | str) -> float:
    return float(value.strip()[:-1]) / 100 if isinstance(value, str) and value.strip().endswith("%") else float(value)


def _bounds(bounds: Bounds) -> list[tuple[str, float, float]]:
    ranges = []
    for name, ends in bounds.items():
        lower, upper = ends if isinstance(ends, Iterable) else (ends, ends)
        ranges.append(
            (str(name), -math.inf if lower is None else float(lower), math.inf if upper is None else float(upper))
        )
        if any(map(math.isnan, ranges[-1][1:])):
            raise ValueError("a bound is not a number")
    return ranges


def _paths(paths: Path | Sequence[Path]) -> list[str]:
    return [os.fspath(path) for path in ([paths] if isinstance(paths, str | PathLike) else paths)]


_SPELLINGS = {"solver_option": "solver_options"}

_FORMS: dict[str, Callable[[Any], Any]] = {
    "gap": _share,
    "order": lambda order: order if isinstance(order, str) else ",".join(order),
    "output": _paths,
    "range": _bounds,
    "shard": lambda shard: shard if isinstance(shard, str) else "/".join(map(str, shard)),
    "solver_options": lambda options: [(str(key), str(value)) for key, value in options.items()],
    "weights": lambda weights: [float(weight) for weight in weights],
    "where": _bounds,
    "without": lambda names: names.split(",") if isinstance(names, str) else list(names),
}

_EXAMPLES = {
    "gap": '0.01 or "1%"',
    "order": '["cost:1%", "co2"]',
    "output": '"front.json"',
    "range": '{"cost": (None, 5400)}',
    "shard": '"2/8"',
    "solver_options": '{"presolve": "off"}',
    "weights": '[-1, -0.5] or {"cost": -1, "co2": -0.5}',
    "where": '{"cost": (None, 5400)}',
    "without": '["cuts"]',
}
