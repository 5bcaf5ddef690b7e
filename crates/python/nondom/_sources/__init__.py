"""Takes in a model of any kind. Each library has a module, which is imported only for a model of that library."""

import importlib
import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from nondom import _core
from nondom._arrays import Arrays, Objective, cost_vector
from nondom._model import Model
from nondom._options import suggestion
from nondom._sources.common import Current, Reading, Writer
from nondom._sources.versions import naming_untested
from nondom.errors import FileError, InputError

Objectives = Mapping[str, Any] | Sequence[Any] | None
Senses = Mapping[str, Literal["min", "max"] | str] | Sequence[str] | None

#: The package and the name of each class that is a model, with the module that reads it.
_READERS = {
    ("pyomo", "BlockData"): "pyomo_model",
    ("pyomo", "_BlockData"): "pyomo_model",
    ("pulp", "LpProblem"): "pulp_model",
    ("linopy", "Model"): "linopy_model",
    ("pypsa", "Network"): "pypsa_network",
    ("gurobipy", "Model"): "gurobipy_model",
    ("highspy", "_Highs"): "highspy_model",
}

_IS_MAXIMISED = {"min": False, "minimize": False, "minimise": False, "max": True, "maximize": True, "maximise": True}


@dataclass
class Text:
    """A model file's contents, so that a worker needs no access to the file."""

    text: bytes
    name: str
    format: str | None
    objectives: list[tuple[str, str]] | None
    maximised: list[tuple[str, bool]]

    def program(self) -> _core.Program:
        return _core.Program.from_text(self.text, self.name, self.format, self.objectives, self.maximised)


@dataclass
class Source:
    """A model that has been taken in. `recipe` can be pickled, and gives the same program anywhere."""

    recipe: Arrays | Text
    program: _core.Program
    write: Writer | None
    current: Current | None = None

    def current_values(self) -> dict[str, float]:
        """By name, those that the user's model holds."""
        if self.current is None:
            raise InputError('starts="current" needs the model of a library; give the values, as in [{"x": 1}]')
        pairs = zip(self.program.variables, self.current(), strict=False)
        values = {name: float(value) for name, value in pairs if value is not None and not math.isnan(value)}
        if not values:
            raise InputError('starts="current" found no values; solve the model or load a plan first')
        return values


def take_in(model: Any, objectives: Objectives, sense: Senses, format: str | None = None) -> Source:
    named = _named(objectives)
    if isinstance(model, str | os.PathLike):
        text = _read_file(os.fspath(model), named, format)
        if sense is not None:
            names = text.program().objectives if named is None else list(named)
            text.maximised = list(_directions(sense, names).items())
        return Source(text, text.program(), None)
    if format is not None:
        raise InputError("format is only for a model that is a path")
    arrays, write, current = _read_model(model, named)
    directions = {} if sense is None else _directions(sense, [own.name for own in arrays.objectives])
    for objective in arrays.objectives:
        objective.is_maximised = directions.get(objective.name, objective.is_maximised)
    return Source(arrays, arrays.program(), write, current)


def _named(objectives: Objectives) -> dict[str, Any] | None:
    """In a list, a text is its own name, and anything else is `z1`, `z2` and so on."""
    if objectives is None:
        return None
    if isinstance(objectives, Mapping):
        return {str(name): value for name, value in objectives.items()}
    if not isinstance(objectives, list | tuple):
        raise InputError('objectives must map names to objectives, as in {"cost": ..., "co2": ...}')
    named = {own if isinstance(own, str) else f"z{number}": own for number, own in enumerate(objectives, 1)}
    if len(named) < len(objectives):
        raise InputError("objectives has a name twice")
    return named


def _directions(sense: Senses, names: Sequence[str]) -> dict[str, bool]:
    if not isinstance(sense, Mapping):
        if not isinstance(sense, list | tuple) or len(sense) != len(names):
            raise InputError(f'sense must be like {{"profit": "max"}}, or a list of {len(names)} directions')
        sense = dict(zip(names, sense, strict=True))
    for name, word in sense.items():
        if name not in names:
            raise InputError(f"sense names `{name}`, which is no objective{suggestion(name, names)}")
        if str(word).lower() not in _IS_MAXIMISED:
            raise InputError(f'the sense of `{name}` is {word!r}; it must be "min" or "max"')
    return {name: _IS_MAXIMISED[word.lower()] for name, word in sense.items()}


def _read_file(path: str, objectives: dict[str, Any] | None, format: str | None) -> Text:
    for name, source in (objectives or {}).items():
        if not isinstance(source, str):
            raise InputError(f"for a file, the objective `{name}` must be the name of an objective, row or variable")
    if not isinstance(format, str | None):
        raise InputError(f'format is {format!r}; it must be a name, such as "lp"')
    try:
        with open(path, "rb") as file:
            text = file.read()
    except (OSError, ValueError) as error:
        raise FileError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from error
    return Text(text, path, format, None if objectives is None else list(objectives.items()), [])


def _read_model(model: Any, objectives: dict[str, Any] | None) -> Reading:
    if isinstance(model, Model):
        if objectives is None:
            objectives = {f"z{number}": costs for number, costs in enumerate(model._costs, 1)}
        count = len(model._variables.names)
        own = [Objective(name, cost_vector(name, costs, count)) for name, costs in objectives.items()]
        return Arrays("", model._variables, model._rows, own, model._generals), None, None
    for kind in type(model).__mro__:
        library = kind.__module__.partition(".")[0]
        module = _READERS.get((library, kind.__name__))
        if module is not None:
            return _read_with(module, library, model, objectives)
    raise InputError(
        f"a {type(model).__name__} is no model; give a path, a nondom.Model, "
        "or a model of Pyomo, PuLP, linopy, PyPSA, gurobipy or highspy"
    )


def _read_with(module: str, library: str, model: Any, objectives: dict[str, Any] | None) -> Reading:
    libraries = ("pypsa", "linopy") if library == "pypsa" else (library,)
    with naming_untested(*libraries):
        arrays, write, current = importlib.import_module(f"{__name__}.{module}").read(model, objectives)
    return arrays, naming_untested(*libraries)(write), current
