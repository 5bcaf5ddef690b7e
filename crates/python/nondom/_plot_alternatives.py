"""Draws a near-optimal space, or some distinct plans, with matplotlib."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.ticker import MaxNLocator

from nondom import _core
from nondom._arrays import Numbers
from nondom._figures import objective_units
from nondom._options import Units, suggestion
from nondom.errors import InputError

#: With more corners than this, their marks would hide the outline.
_MOST_MARKED = 100


class _Columns:
    """The values of a result's objectives, and their titles, in the user's units."""

    def __init__(self, result: _core.Front, units: Units | None) -> None:
        names = [name for name, _ in result.objectives]
        self._values = dict(zip(names, result.vertices()[0].reshape(-1, len(names)).T, strict=True))
        self._units = {name: (f"{name} ({unit})", size) for name, unit, size in objective_units(result, units)}
        for name in self._units:
            self.values(name)

    def values(self, name: str) -> Numbers:
        if name not in self._values:
            raise InputError(f"the result has no quantity `{name}`{suggestion(name, self._values)}")
        return np.asarray(self._values[name] / self._units.get(name, (name, 1.0))[1])

    def title(self, name: str) -> str:
        return self._units.get(name, (name, 1.0))[0]


def space(result: _core.Front, names: list[str], units: Units | None, axes: Any, style: dict[str, Any]) -> Any:
    columns, count = _Columns(result, units), len(names)
    if count <= 2:
        axes = _or_new(axes)
        if count == 1:
            values = columns.values(names[0])
            axes.plot(values, np.zeros(len(values)), **{"linewidth": 12, "solid_capstyle": "butt", **style})
            axes.set(xlabel=columns.title(names[0]), yticks=[])
        else:
            _draw_pair(result, columns, (names[0], names[1]), axes, style)
        return axes
    if axes is None:
        size = (2.8 * (count - 1),) * 2
        _, axes = plt.subplots(count - 1, count - 1, sharex="col", sharey="row", figsize=size, layout="constrained")
    if np.shape(axes) != (count - 1, count - 1):
        raise InputError(f"{count} quantities need a grid of {count - 1} by {count - 1} axes; or name x and y")
    for row, column in np.ndindex(count - 1, count - 1):
        own = axes[row][column]
        own.set_visible(column <= row)
        if column <= row:
            _draw_pair(result, columns, (names[column], names[row + 1]), own, style)
            own.label_outer()
    return axes


def plans(result: _core.Front, units: Units | None, axes: Any, style: dict[str, Any]) -> Any:
    columns, name, axes = _Columns(result, units), result.objectives[0][0], _or_new(axes)
    axes.plot(columns.values(name), **{"linestyle": "none", "marker": "o", **style})
    axes.set(xlabel="plan", ylabel=columns.title(name))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    return axes


def _or_new(axes: Any) -> Any:
    return plt.figure(layout="constrained").add_subplot() if axes is None else axes


def _draw_pair(
    result: _core.Front, columns: _Columns, names: tuple[str, str], axes: Any, style: dict[str, Any]
) -> None:
    across, up = (columns.values(name) for name in names)
    corners = result.outline(*names)
    around = corners + corners[:1]
    marks = {"marker": "o", "markersize": 3} if len(corners) <= _MOST_MARKED else {}
    (line,) = axes.plot(across[around], up[around], **{**marks, **style})
    axes.fill(across[around], up[around], color=line.get_color(), alpha=0.2, linewidth=0)
    axes.set(xlabel=columns.title(names[0]), ylabel=columns.title(names[1]))
