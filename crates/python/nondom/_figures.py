"""What the keywords of the plots ask for, as data to draw."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from nondom import _core, _plot
from nondom._arrays import Numbers
from nondom._options import Units, plain
from nondom._sources.sums import text_of
from nondom._tracking import Columns
from nondom.errors import InputError, OptionError

_PLACES_ON_ARCS = 2000


def unit_list(units: Units | None) -> list[tuple[str, str, float]]:
    try:
        pairs = {name: (own, 1.0) if isinstance(own, str) else own for name, own in (units or {}).items()}
        return [(str(name), str(unit), float(size)) for name, (unit, size) in pairs.items()]
    except (AttributeError, TypeError, ValueError) as error:
        raise OptionError(f'units={units!r}: expected something like {{"cost": ("M€", 1e6), "co2": "t"}}') from error


def objective_units(result: _core.Front, units: Units | None) -> list[tuple[str, str, float]]:
    """One mapping may serve several plots, so those of tracked values are passed over."""
    tracked = {part for name in result.tracked for part in (name, name.partition("[")[0])} - dict(
        result.objectives
    ).keys()
    return [unit for unit in unit_list(units) if unit[0] not in tracked]


def front(
    result: _core.Front,
    plane: tuple[str | None, str | None],
    levels: Mapping[str, Sequence[float]] | None,
    units: Units | None,
    by_slice: bool,
    axes: Any,
    style: dict[str, Any],
) -> Any:
    level = _level(levels)
    named: tuple[str, str] | None = None
    if plane != (None, None):
        others = (name for name, _ in result.objectives if name not in plane and name not in (levels or ()))
        x, y = (next(others, "") if name is None else name for name in plane)
        named = x, y
    curves, titles = result.curves(named, level, objective_units(result, units))
    return _plot.draw([_outline(label, curve) for label, curve in curves], titles, axes, style, by_slice)


def stack(
    result: _core.Front, x: str | None, y: str, columns: Columns, units: Units | None, axes: Any, style: dict[str, Any]
) -> Any:
    objectives = [name for name, _ in result.objectives]
    if len(objectives) != 2:
        raise InputError("values can be stacked only along a front of two objectives; use evaluate() for their table")
    x = objectives[1] if x is None else x
    if x not in objectives:
        raise InputError(f"x is `{x}`, and must be one of the objectives {' and '.join(objectives)}")
    stated = {name: (f"{name} ({unit})", size) for name, unit, size in unit_list(units)}
    (x_title, x_size), (y_title, y_size) = (stated.get(name, (name, 1.0)) for name in (x, y))
    values, pieces, _, _ = result.vertices()
    across, heights = values.reshape(-1, 2)[:, objectives.index(x)], columns.values
    if (middles := result.middles()) is not None:
        across, heights, pieces = _along_arcs(across, heights, pieces, middles.reshape(-1, 2)[:, objectives.index(x)])
    # Across a jump there is no solution. A set of points would leave nothing to see, so those are joined.
    is_jump = (np.diff(pieces) > 0) & (np.diff(across) != 0) & (len(pieces) > len(set(pieces.tolist())))
    gaps = np.flatnonzero(is_jump) + 1
    table = np.insert(np.column_stack([across / x_size, heights / y_size]), gaps, np.nan, axis=0)
    labels = [text_of(label) for label in columns.labels]
    return _plot.draw_stack(table[:, 0], table[:, 1:], labels, [x_title, y_title], axes, style)


def _along_arcs(across: Numbers, heights: Numbers, pieces: Any, middles: Numbers) -> tuple[Numbers, Numbers, Any]:
    """Some places on each piece. Along an arc the values are linear in the mix, and a quadratic objective is not."""
    numbers = np.arange(len(middles))
    first, last = np.searchsorted(pieces, numbers), np.searchsorted(pieces, numbers, side="right") - 1
    shares = np.linspace(0, 1, 2 + _PLACES_ON_ARCS // len(middles))
    piece, share = np.repeat(numbers, len(shares)), np.tile(shares, len(numbers))
    start, end = first[piece], last[piece]
    sag = 4 * share * (1 - share) * ((across[start] + across[end]) / 2 - middles[piece])
    mixed = (1 - share)[:, None] * heights[start] + share[:, None] * heights[end]
    return (1 - share) * across[start] + share * across[end] - sag, mixed, piece


def _level(levels: Mapping[str, Sequence[float]] | None) -> tuple[str, list[float]] | None:
    if levels is None:
        return None
    try:
        ((name, values),) = levels.items()
        return name, [float(value) for value in np.atleast_1d(plain(values))]
    except (AttributeError, TypeError, ValueError) as error:
        raise OptionError(f'levels={levels!r}: expected one objective, as in {{"land": [100, 200]}}') from error


def _outline(label: str | None, result: _core.Front) -> _plot.Outline:
    values, numbers, is_open, is_proven = result.vertices()
    vertices, starts = values.reshape(-1, len(result.objectives)), np.flatnonzero(np.diff(numbers, prepend=-1))
    return _plot.Outline(
        label,
        [not is_maximised for _, is_maximised in result.objectives],
        vertices,
        is_open,
        np.split(vertices, starts[1:]) if len(starts) else [],
        is_proven[starts],
        np.array(result.integer_solutions(), dtype=np.int64),
        [np.array(line) for line in result.lower_bound],
    )
