"""The names of linopy's variables and constraints."""

import itertools
from typing import Any

import numpy as np


class Namer:
    """Names labels, as in `Generator-p[2030-01-01 00:00:00,gas]`. It keeps the text of shared coordinates."""

    def __init__(self) -> None:
        self._axes: list[tuple[Any, list[str]]] = []
        self._places: dict[tuple[int, ...], str] = {}

    def names(self, groups: Any, wanted: Any) -> list[str]:
        names: list[str] = []
        labels = [np.empty(0, dtype=np.int64)]
        for name, group in groups.items():
            own = group.labels
            labels.append(own.values.ravel())
            if not own.dims:
                names.append(str(name))
            elif own.size:
                # One long text is several times as fast as a name at a time.
                places = self._places_of([own.get_index(dimension) for dimension in own.dims])
                names += places.replace("\0", f"\0{name}[").split("\0")[1:]
        stated = np.concatenate(labels)
        if np.array_equal(stated, wanted):
            return names
        numbers = np.zeros(stated.max(initial=0) + 2, dtype=np.int64)
        numbers[stated] = np.arange(len(stated))
        return [names[number] for number in numbers[wanted].tolist()]

    def _places_of(self, indices: list[Any]) -> str:
        """Each combination of coordinates, after a NUL and with its closing bracket."""
        axes = [self._text_of(index) for index in indices]
        key = tuple(map(id, axes))
        if key not in self._places:
            self._places[key] = "\0" + "]\0".join(map(",".join, itertools.product(*axes))) + "]"
        return self._places[key]

    def _text_of(self, index: Any) -> list[str]:
        for known, text in self._axes:
            if known.dtype == index.dtype and known.equals(index):
                return text
        levels = [index.get_level_values(level).astype(str).tolist() for level in range(index.nlevels)]
        self._axes.append(
            (index, [",".join(map(str, parts)).replace("\0", " ") for parts in zip(*levels, strict=True)])
        )
        return self._axes[-1][1]
