"""Draws a front with matplotlib."""

from dataclasses import dataclass
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

from nondom._arrays import Numbers
from nondom.errors import InputError


@dataclass
class Outline:
    """What a drawing needs of a front. The fields are its attributes, and a flag for each vertex."""

    sense: dict[str, str]
    vertices: Numbers
    is_open: NDArray[np.bool_]
    pieces: list[Numbers]
    lower_bound: list[Numbers]


def draw(front: Outline, axes: Any, style: dict[str, Any]) -> Any:
    count = len(front.sense)
    if axes is None:
        axes = plt.figure(layout="constrained").add_subplot(projection="3d" if count == 3 else None)
    if (axes.name == "3d") != (count == 3):
        raise InputError('three objectives, and no other number, need axes with projection="3d"')
    if count > 3:
        _draw_parallel(front, axes, style)
    else:
        _draw_pieces(front, axes, style)
    return axes


def _joined(lines: list[Numbers], count: int) -> Numbers:
    """One line for matplotlib, with a break after each."""
    gap = np.full((1, count), np.nan)
    return np.concatenate([gap, *(part for line in lines for part in (line, gap))]).T


def _draw_pieces(front: Outline, axes: Any, style: dict[str, Any]) -> None:
    count, pieces = len(front.sense), front.pieces
    outlines = [np.concatenate([piece, piece[:1]]) if len(piece) > 2 else piece for piece in pieces if len(piece) > 1]
    (line,) = axes.plot(*_joined(outlines, count), **style)
    marks = {"color": line.get_color(), "linestyle": "none", "marker": "o", "markersize": 4}
    points = np.array([piece[0] for piece in pieces if len(piece) == 1]).reshape(-1, count)
    axes.plot(*points.T, **marks)
    axes.plot(*front.vertices[front.is_open].T, markerfacecolor="white", **marks)
    if front.lower_bound:
        axes.plot(*_joined(front.lower_bound, count), color=line.get_color(), linestyle="--", linewidth=0.8)
    labels = (f"{name} ({sense})" for name, sense in front.sense.items())
    axes.set(**dict(zip(("xlabel", "ylabel", "zlabel"), labels, strict=False)))


def _draw_parallel(front: Outline, axes: Any, style: dict[str, Any]) -> None:
    places, lines = np.arange(len(front.sense)), []
    if len(front.vertices):
        least, greatest = front.vertices.min(axis=0), front.vertices.max(axis=0)
        is_minimised = [sense == "min" for sense in front.sense.values()]
        best, worst = np.where(is_minimised, least, greatest), np.where(is_minimised, greatest, least)
        shares = (front.vertices - best) / np.where(best == worst, 1.0, worst - best)
        lines = [np.column_stack([places, row]) for row in shares]
    axes.plot(*_joined(lines, 2), **{"linewidth": 0.6, "alpha": 0.6, **style})
    axes.set_xticks(places, list(front.sense))
    axes.set_yticks([0, 1], ["best", "worst"])
