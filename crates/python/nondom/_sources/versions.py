"""The releases of each library that the tests cover. Another one is tried, and named if that fails."""

import importlib.metadata
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from nondom.errors import InputError, NondomError

#: The oldest release, as in the extras of pyproject.toml, and the newest series.
TESTED = {
    "cvxpy": ("1.6.7", "1.10"),
    "docplex": ("2.25.236", "2.32"),
    "gurobipy": ("13.0", "14.0"),
    "highspy": ("1.9", "1.16"),
    "linopy": ("0.5.5", "0.10"),
    "ortools": ("9.14.6206", "9.15"),
    "pulp": ("2.7", "4.4"),
    "pyomo": ("6.6", "6.11"),
    "pypsa": ("0.35.2", "1.4"),
}


@contextmanager
def naming_untested(*libraries: str) -> Iterator[None]:
    """Adds each untested release to any error, since it is the likely cause."""
    try:
        yield
    except Exception as error:
        notes = "; ".join(untested(libraries))
        if not notes:
            raise
        if isinstance(error, NondomError):
            raise type(error)(f"{error} ({notes})") from error
        raise InputError(f"{notes}. It failed with {type(error).__name__}: {error}") from error


def untested(libraries: Iterable[str]) -> Iterator[str]:
    for library in libraries:
        try:
            installed = importlib.metadata.version(library)
        except importlib.metadata.PackageNotFoundError:
            continue
        oldest, newest = TESTED[library]
        release, last = _numbers(installed), _numbers(newest)
        if release < _numbers(oldest) or release[: len(last)] > last:
            yield f"this is {library} {installed}, and nondom supports {oldest} to {newest}"


def _numbers(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", version)]
