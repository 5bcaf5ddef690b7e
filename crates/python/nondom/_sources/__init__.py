"""Takes in a model of any kind. Each library has a module, which is imported only for a model of that library."""

import importlib
import math
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from nondom import _core
from nondom._arrays import Arrays, Objective
from nondom._model import Model
from nondom._options import suggestion
from nondom._running import logger
from nondom._sources import named_objectives
from nondom._sources.common import Current, Reading, Writer
from nondom._sources.sums import SumReader, Sums, gathered
from nondom._sources.versions import naming_untested
from nondom._text import Text
from nondom.errors import FileError, InputError

Objectives = Mapping[str, Any] | Sequence[Any] | None
Senses = Mapping[str, Literal["min", "max"] | str] | Sequence[str] | None

#: The package and the name of each class that is a model, with the module that reads it.
_READERS = {
    ("pyomo", "BlockData"): "pyomo_model",
    ("pyomo", "_BlockData"): "pyomo_model",
    ("pyomo", "IBlock"): "pyomo_model",
    ("pulp", "LpProblem"): "pulp_model",
    ("linopy", "Model"): "linopy_model",
    ("pypsa", "Network"): "pypsa_network",
    ("gurobipy", "Model"): "gurobipy_model",
    ("highspy", "_Highs"): "highspy_model",
    ("cvxpy", "Problem"): "cvxpy_model",
    ("ortools.math_opt", "Model"): "mathopt_model",
    ("ortools.linear_solver", "Solver"): "pywraplp_model",
    ("docplex.mp", "Model"): "docplex_model",
}
_LIBRARIES = "Pyomo, PuLP, linopy, PyPSA, cvxpy, gurobipy, highspy, docplex, or OR-Tools' MathOpt or pywraplp"
#: Their classes are data, or the user's own, and no library's model.
_NO_LIBRARIES = ("builtins", "__main__", "collections", "numpy", "scipy", "pandas", "nondom")

_IS_MAXIMISED = {"min": False, "minimize": False, "minimise": False, "max": True, "maximize": True, "maximise": True}


@dataclass
class Source:
    """A model that has been taken in. `recipe` can be pickled, and gives the same program anywhere."""

    recipe: Arrays | Text
    program: _core.Program
    write: Writer | None
    current: Current | None = None
    read_sums: SumReader | None = None

    @cached_property
    def variables(self) -> list[str]:
        return self.program.variables

    def sums(self, owner: str, given: Any) -> Sums:
        """From patterns, the library's variables and expressions, or vectors of coefficients. Messages cite `owner`."""

        def read(owner: str, given: Any) -> Sums | None:
            if isinstance(given, str):
                return Sums.named(self.program.quantities(given))
            own = None if self.read_sums is None else self.read_sums(owner, given)
            return _vectors(owner, given, len(self.variables)) if own is None else own

        return gathered(owner, given, read, self.variables)

    def current_values(self) -> dict[str, float]:
        """By name, those that the user's model holds."""
        if self.current is None:
            raise InputError(
                'starts="current" needs the model of a library that keeps values in it; give them, as in [{"x": 1}]'
            )
        pairs = zip(self.program.variables, self.current(), strict=False)
        values = {name: float(value) for name, value in pairs if value is not None and not math.isnan(value)}
        if not values:
            raise InputError('starts="current" found no values; solve the model or load a plan first')
        return values


def take_in(
    model: Any, objectives: Objectives, sense: Senses, format: str | None = None, is_near: bool = False
) -> Source:
    """`is_near` is for alternatives to a model in memory: see `take_in_near`."""
    named = _named(objectives)
    if isinstance(model, str | os.PathLike):
        return _of_text(_read_file(os.fspath(model), format), named, sense)
    if format is not None:
        raise InputError("format is only for a model that is a path")
    if isinstance(model, Model) and model._file is not None:
        is_as_read = named is None and sense is None
        return Source(model._file, model._program, None) if is_as_read else _of_text(model._file, named, sense)
    reading = _read_model(model, named)
    arrays = reading.arrays
    if is_near and arrays.objectives:
        for quantity in arrays.objectives[1:]:
            named_objectives.make_quantity(arrays, quantity)
        if reading.fixed_costs is not None and (named is None or next(iter(named.values())) is model):
            arrays.objectives[0].constant += reading.fixed_costs()
    directions = {} if sense is None else _directions(sense, [own.name for own in arrays.objectives])
    for objective in arrays.objectives:
        objective.is_maximised = directions.get(objective.name, objective.is_maximised)
        _check_direction(objective)
        if objective.name not in directions and named_objectives.is_floor(arrays, objective):
            logger.warning(
                '`%s` has only a lower bound, and is minimised; sense={"%s": "max"} turns it', *[objective.name] * 2
            )
    return Source(arrays, arrays.program(), reading.write, reading.current, reading.sums)


def take_in_near(model: Any, objective: Any, over: Objectives, sense: str | None, format: str | None) -> Source:
    """For alternatives. Its first objective is the one that has the slack, and the others are the quantities."""
    first, quantities = _only_objective(objective), _named([over] if isinstance(over, str) else over, "over") or {}
    is_maximised = None if sense is None else _directions([sense], ["the objective"])["the objective"]
    text = model._file if isinstance(model, Model) else None
    if isinstance(model, str | os.PathLike):
        text = _read_file(os.fspath(model), format)
    if text is not None:
        for name, source in [*quantities.items(), *([] if first is None else [first])]:
            if not isinstance(source, str):
                raise InputError(f"for a file, `{name}` must be the name of an objective, a row or a variable")
        text = replace(text, near=(first, is_maximised, list(quantities.items())))
        return Source(text, text.program(), None)
    if first is None and not quantities and sense is None:
        return take_in(model, None, None, format, is_near=True)
    if first is None:
        first = (model.objectives[0],) * 2 if isinstance(model, Model) and model.objectives else ("objective", model)
    if first[0] in quantities:
        raise InputError(f"`{first[0]}` is the objective that has the slack, so it cannot be a quantity too")
    senses = None if sense is None else {first[0]: sense}
    return take_in(model, dict([first]) | quantities, senses, format, is_near=True)


def _only_objective(objective: Any) -> tuple[str, Any] | None:
    """Its name, and what stands for it."""
    # An expression of PuLP is a mapping too, of variables.
    if isinstance(objective, Mapping) and objective and all(isinstance(key, str) for key in objective):
        if len(objective) > 1:
            raise InputError("alternatives have one objective; over= names the quantities")
        return next(iter(objective.items()))
    return None if objective is None else (objective if isinstance(objective, str) else "objective", objective)


def _check_direction(objective: Objective) -> None:
    if objective.curvature == ("convex" if objective.is_maximised else "concave"):
        word = "min" if objective.is_maximised else "max"
        raise InputError(
            f"the objective `{objective.name}` is {objective.curvature}, so it can only be {word}imised, as with "
            f'sense={{"{objective.name}": "{word}"}}'
        )


def _of_text(text: Text, objectives: dict[str, Any] | None, sense: Senses) -> Source:
    """A model that has been read keeps its own names and directions, unless others are given."""
    if objectives is not None:
        for name, source in objectives.items():
            if not isinstance(source, str):
                raise InputError(
                    f"for a file, the objective `{name}` must be the name of an objective, row or variable"
                )
        sources, turned = dict(text.objectives or ()), dict(text.maximised)
        maximised = [(name, turned[own]) for name, own in objectives.items() if own in turned]
        stated = [(name, sources.get(own, own)) for name, own in objectives.items()]
        text = replace(text, objectives=stated, maximised=maximised)
    if sense is not None:
        names = text.program().objectives if text.objectives is None else [name for name, _ in text.objectives]
        text = replace(text, maximised=[*text.maximised, *_directions(sense, names).items()])
    return Source(text, text.program(), None)


def _vectors(owner: str, given: Any, count: int) -> Sums | None:
    """From a coefficient for each variable, or from a matrix with a row of those for each sum."""
    if hasattr(given, "toarray"):
        given = given.toarray()
    is_numeric = isinstance(given, list | tuple) and len(given) > 0 and all(type(own) in (int, float) for own in given)
    if not (is_numeric or (isinstance(given, np.ndarray) and given.dtype.kind in "biuf")):
        return None
    matrix = np.asarray(given, dtype=np.float64)
    if matrix.ndim not in (1, 2) or matrix.shape[-1] != count:
        raise InputError(f"{owner} has the shape {matrix.shape}, and the model has {count} variables")
    terms = [
        list(zip(np.flatnonzero(row).tolist(), row[row != 0].tolist(), strict=True)) for row in np.atleast_2d(matrix)
    ]
    return Sums(terms, [0.0] * len(terms), None if matrix.ndim == 1 else range(len(terms)))


def _named(objectives: Objectives, keyword: str = "objectives") -> dict[str, Any] | None:
    """In a list, a text is its own name, and anything else is `z1`, `z2` and so on."""
    if objectives is None:
        return None
    if isinstance(objectives, Mapping):
        return {str(name): value for name, value in objectives.items()}
    if not isinstance(objectives, list | tuple):
        raise InputError(f'{keyword} must map names to objectives, as in {{"cost": ..., "co2": ...}}')
    named = {own if isinstance(own, str) else f"z{number}": own for number, own in enumerate(objectives, 1)}
    if len(named) < len(objectives):
        raise InputError(f"{keyword} has a name twice")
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


def _read_file(path: str, format: str | None) -> Text:
    if not isinstance(format, str | None):
        raise InputError(f'format is {format!r}; it must be a name, such as "lp"')
    try:
        with open(path, "rb") as file:
            text = file.read()
    except (OSError, ValueError) as error:
        raise FileError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from error
    return Text(text, path, format, None, [])


def _read_model(model: Any, objectives: dict[str, Any] | None) -> Reading:
    if isinstance(model, Model):
        return _with_rows(Reading(model._arrays(objectives)), objectives)
    for kind in type(model).__mro__:
        for (package, name), module in _READERS.items():
            if kind.__name__ == name and f"{kind.__module__}.".startswith(f"{package}."):
                return _read_with(module, _library_of(kind), model, objectives)
    raise _no_model(type(model))


def _library_of(kind: type) -> str:
    return kind.__module__.partition(".")[0]


def _no_model(given: type) -> InputError:
    for kind in given.__mro__:
        if _library_of(kind) not in _NO_LIBRARIES:
            return InputError(
                f"nondom does not read a `{kind.__name__}` of {_library_of(kind)}. Write the model to an LP or MPS "
                f"file and give its path, as docs/tools.md shows; or give a model of {_LIBRARIES}"
            )
    return InputError(f"a {given.__name__} is no model; give a path, a nondom.Model, or a model of {_LIBRARIES}")


def _read_with(module: str, library: str, model: Any, objectives: dict[str, Any] | None) -> Reading:
    libraries = ("pypsa", "linopy") if library == "pypsa" else (library,)
    with naming_untested(*libraries):
        reader = importlib.import_module(f"{__name__}.{module}")
        reading = _with_rows(reader.read(model, _without_rows(objectives, reader.is_constraint)), objectives)
    return reading._replace(write=naming_untested(*libraries)(reading.write) if reading.write else None)


def _without_rows(objectives: dict[str, Any] | None, is_constraint: Callable[[Any], bool]) -> dict[str, Any] | None:
    if objectives is None:
        return None
    return {name: given for name, given in objectives.items() if not (isinstance(given, str) or is_constraint(given))}


def _with_rows(reading: Reading, objectives: dict[str, Any] | None) -> Reading:
    """Adds the objectives that are constraints or names, each in its place."""
    arrays = reading.arrays
    for place, (name, given) in enumerate((objectives or {}).items()):
        if any(own.name == name for own in arrays.objectives):
            continue
        if isinstance(given, str):
            arrays.objectives.insert(place, named_objectives.of_name(arrays, name, given, reading.prefixes))
        elif reading.row_of is not None:
            arrays.objectives.insert(place, named_objectives.of_row(arrays, name, reading.row_of(name, given)))
    return reading
