"""The values along a front: which to track in a solve, and where to find them afterwards."""

import reprlib
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, NoReturn

import numpy as np

from nondom import _core
from nondom._arrays import Numbers
from nondom._progress import Bar
from nondom._running import new_run, watch
from nondom._sources import Source
from nondom._sources.sums import Sums, Terms, text_of, variable_of
from nondom.errors import InputError, OptionError


class Group(NamedTuple):
    """Values that were tracked under one name."""

    names: list[str]
    labels: Sequence[Any]


class Columns(NamedTuple):
    """A row for each vertex, and a column for each label."""

    values: Numbers
    labels: Sequence[Any]


def to_track(source: Source, track: Any) -> tuple[list[tuple[str, Terms, float]], dict[str, Group]]:
    """The sums that the keyword `track` stands for, and the groups among them."""
    # An expression of PuLP is a mapping too, of variables.
    if not (isinstance(track, Mapping) and all(isinstance(key, str) for key in track)):
        try:
            sums = source.sums("it", track)
        except InputError as error:
            raise OptionError(f"track={reprlib.repr(track)}: {error}") from error
        columns = [variable_of(*own) for own in zip(sums.terms, sums.constants, strict=True)]
        labels = [None] if sums.labels is None else list(sums.labels)
        if any(column is None and not isinstance(label, str) for column, label in zip(columns, labels, strict=True)):
            raise InputError('an expression needs a name to be tracked, as in track={"output": expression}')
        pairs = zip(columns, labels, strict=True)
        return sums.under(str(label) if own is None else source.variables[own] for own, label in pairs), {}
    stated, groups = [], {}
    for name, given in track.items():
        sums = source.sums(f"the tracked value `{name}`", given)
        if isinstance(given, str) and sums.labels == [given]:
            sums.labels = None
        stated += sums.under(sums.names(name))
        if sums.labels is not None:
            groups[name] = Group(sums.names(name), sums.labels)
    return stated, groups


class Evaluator:
    """Finds what a name or an expression is at each vertex of a result."""

    def __init__(self, result: _core.Front, groups: Mapping[str, Group], source: Source | None) -> None:
        self._result, self._groups, self._source = result, groups, source
        self._places = {name: place for place, name in enumerate(result.tracked)}

    def tracked(self) -> Columns:
        count = len(self._result.vertices()[1])
        return Columns(self._result.tracked_values().reshape(count, len(self._places)), list(self._places))

    def of(self, given: Any, progress: bool | None) -> Columns:
        if isinstance(given, str) and (known := self._kept(given)) is not None:
            return known
        return self.of_sums(self.sums_for(given), progress)

    def sums_for(self, given: Any) -> Sums:
        if isinstance(given, str):
            if named := self._result.quantities(given):
                return Sums.named(named)
            if family := self._result.quantities(f"{given}[*]"):
                return Sums.named([(name[len(given) + 1 : -1], terms, constant) for name, terms, constant in family])
        if self._source is not None:
            return self._source.sums("what is to be evaluated", given)
        if isinstance(given, list | tuple) and all(isinstance(own, str) for own in given):
            return Sums.named([own for name in given for own in self._result.quantities(name) or self._unknown(name)])
        self._unknown(given)

    def of_sums(self, sums: Sums, progress: bool | None) -> Columns:
        variables = self._result.variables
        columns = [variable_of(*own) for own in zip(sums.terms, sums.constants, strict=True)]
        names = [None if column is None else variables[column] for column in columns]
        labels = [names[0] or "value"] if sums.labels is None else sums.labels
        if all(name in self._places for name in names):
            return Columns(self.tracked().values[:, [self._places[str(name)] for name in names]], labels)
        stated = sums.under(map(text_of, labels))
        values = self._result.evaluate(stated)
        if values is None:
            if self._source is None:
                raise InputError(
                    "the front did not keep all its solutions; call attach() with its model, or use track="
                )
            run, program = new_run("pick", {}), self._source.program
            values = watch(run, lambda: run.evaluate(program, self._result, stated), Bar(progress), "finding solutions")
        return Columns(values.reshape(-1, len(stated)), labels)

    def _kept(self, name: str) -> Columns | None:
        """An objective, or tracked values. A saved front knows a group only by its names."""
        objectives = [own for own, _ in self._result.objectives]
        members = [own for own in self._places if own.startswith(f"{name}[") and own.endswith("]")]
        if name in self._groups:
            names, labels = self._groups[name]
        elif name in objectives:
            values = self._result.vertices()[0].reshape(-1, len(objectives))
            return Columns(values[:, [objectives.index(name)]], [name])
        elif name in self._places:
            names, labels = [name], [name]
        elif members and not set(own for own, *_ in self._result.quantities(f"{name}[*]")) - set(members):
            names, labels = members, [own[len(name) + 1 : -1] for own in members]
        else:
            return None
        return Columns(np.take(self.tracked().values, [self._places[own] for own in names], axis=1), labels)

    def _unknown(self, given: Any) -> NoReturn:
        if isinstance(given, str):
            raise InputError(f"the front has no objective, tracked value or variable with a name like `{given}`")
        raise InputError("an expression needs the front's model; call attach() with it first")
