"""Draws a front, its rates and the values along it with matplotlib."""

from dataclasses import dataclass
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

from nondom._arrays import Numbers
from nondom.errors import InputError

_UNPROVEN = {"linestyle": (0, (3, 1.5)), "alpha": 0.6}
_JUMP = {"linestyle": ":"}
_OPEN_END = "open end"

#: More integer solutions than this share colours, and get no lines in the legend.
_COLOURS = 10


@dataclass
class Outline:
    """What a drawing needs of a front."""

    label: str | None
    is_minimised: list[bool]
    vertices: Numbers
    #: One for each vertex.
    is_open: NDArray[np.bool_]
    pieces: list[Numbers]
    #: One of each for each piece.
    is_proven: NDArray[np.bool_]
    slices: NDArray[np.int64]
    lower_bound: list[Numbers]


def draw(curves: list[Outline], titles: list[str], axes: Any, style: dict[str, Any], by_slice: bool) -> Any:
    """Returns the axes, with a legend if there is anything to explain."""
    count = len(titles)
    axes = _axes_for(axes, count == 3)
    if count > 3:
        _draw_parallel(curves[0], titles, axes, style)
        return axes
    for curve in curves:
        own = style if curve.label is None else {**style, "label": curve.label}
        if by_slice:
            _draw_slices(curve, axes, own)
        else:
            _draw_pieces(curve, np.ones(len(curve.pieces), dtype=np.bool_), axes, own)
    for curve in curves:
        if curve.lower_bound:
            colour = "grey" if by_slice else axes.lines[-1].get_color()
            label = _once(axes, "lower bound")
            axes.plot(*_joined(curve.lower_bound, count), color=colour, linestyle="--", linewidth=0.8, label=label)
    axes.set(**dict(zip(("xlabel", "ylabel", "zlabel"), titles, strict=False)))
    return _with_legend(axes)


def draw_rates(rates: Numbers, titles: list[str], is_logarithmic: bool, axes: Any, style: dict[str, Any]) -> Any:
    """The columns are those of `Front.rates`."""
    axes = _axes_for(axes, False)
    is_jump, is_proven = rates[:, 0] == 1, rates[:, 6] == 1

    def steps(is_drawn: NDArray[np.bool_], are_joined: bool) -> Numbers:
        corners = np.column_stack([rates[:, [2, 4]].ravel(), np.repeat(rates[:, 5], 2)]).reshape(-1, 2, 2)
        follows = are_joined & is_drawn[:-1] & (rates[:-1, 4] == rates[1:, 2])
        runs = np.split(np.arange(len(rates)), np.flatnonzero(~(follows & is_drawn[1:])) + 1)
        return _joined([corners[run].reshape(-1, 2) for run in runs if len(run) and is_drawn[run[0]]], 2)

    (line,) = axes.plot(*steps(~is_jump & is_proven, True), **style)
    others = {**style, "color": line.get_color()}
    if np.any(~is_jump & ~is_proven):
        axes.plot(*steps(~is_jump & ~is_proven, True), **{**others, **_UNPROVEN, "label": _once(axes, "not proven")})
    if np.any(is_jump):
        axes.plot(*steps(is_jump, False), **{**others, **_JUMP, "label": _once(axes, "a jump, at its mean rate")})
    axes.set(xlabel=titles[0], ylabel=titles[1], yscale="log" if is_logarithmic else "linear")
    return _with_legend(axes)


def draw_stack(
    across: Numbers, values: Numbers, labels: list[str], titles: list[str], axes: Any, style: dict[str, Any]
) -> Any:
    """Values above 0 are stacked upwards, and those below it downwards. A row of NaN leaves a gap."""
    axes = _axes_for(axes, False)
    above, below = np.zeros(len(across)), np.zeros(len(across))
    looks = _looks_in_a_stack(values, labels)
    for column, look in zip(values.T, looks, strict=True):
        rise, fall = np.maximum(column, 0), np.minimum(column, 0)
        area = axes.fill_between(across, above, above + rise, **{"linewidth": 0, **look, **style})
        if np.any(fall < 0):
            axes.fill_between(across, below, below + fall, **{"linewidth": 0, **style, "color": area.get_facecolor()})
        above, below = above + rise, below + fall
    axes.set(xlabel=titles[0], ylabel=titles[1])
    axes.margins(x=0)
    if any("color" in look for look in looks):
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize="small")
        return axes
    return _with_legend(axes)


def _looks_in_a_stack(values: Numbers, labels: list[str]) -> list[dict[str, Any]]:
    """Where the usual colours would repeat, only the largest series get a colour and a label."""
    if len(labels) <= len(plt.rcParams["axes.prop_cycle"]):
        return [{"label": label} for label in labels]
    colors = [plt.get_cmap("tab20")(index) for index in range(20) if index not in (14, 15)]
    sizes = np.nanmax(np.abs(values), axis=0, initial=0)
    largest = sorted(index for index in np.argsort(-sizes)[: len(colors)] if sizes[index] > 0)
    looks: list[dict[str, Any]] = [{"color": "0.8"} for _ in labels]
    for index, color in zip(largest, colors, strict=False):
        looks[index] = {"color": color, "label": labels[index]}
    return looks


def _axes_for(axes: Any, is_in_space: bool) -> Any:
    if axes is None:
        return plt.figure(layout="constrained").add_subplot(projection="3d" if is_in_space else None)
    if (axes.name == "3d") != is_in_space:
        raise InputError('three objectives, and no other number, need axes with projection="3d"; or name x and y')
    return axes


def _once(axes: Any, label: str) -> str | None:
    return None if label in axes.get_legend_handles_labels()[1] else label


def _with_legend(axes: Any) -> Any:
    """The mark of an open end is explained in this legend alone, and stays out of one that the caller makes."""
    handles, labels = axes.get_legend_handles_labels()
    ends = [line for line in axes.lines if line.get_label() == f"_{_OPEN_END}"][:1]
    if handles or ends:
        axes.legend(handles + ends, labels + [_OPEN_END] * len(ends), frameon=False)
    return axes


def _joined(lines: list[Numbers], count: int) -> Numbers:
    """One line for matplotlib, with a break after each that does not end where the next begins."""
    gap = np.full((1, count), np.nan)
    parts = [gap]
    for line in lines:
        parts += [line] if np.array_equal(parts[-1][-1], line[0]) else [gap, line]
    return np.concatenate(parts).T


def _draw_slices(front: Outline, axes: Any, style: dict[str, Any]) -> None:
    count = int(front.slices.max(initial=-1)) + 1
    for colour in range(min(count, _COLOURS)):
        label = f"integer solution {colour + 1}" if count <= _COLOURS else None
        _draw_pieces(front, front.slices % _COLOURS == colour, axes, {**style, "color": f"C{colour}", "label": label})
    if count > _COLOURS:
        axes.plot(*np.empty((len(front.is_minimised), 0)), " ", label=f"{count:,} integer solutions, by colour")


def _draw_pieces(front: Outline, is_drawn: NDArray[np.bool_], axes: Any, style: dict[str, Any]) -> None:
    count, sizes = len(front.is_minimised), np.array([len(piece) for piece in front.pieces], dtype=np.int64)

    def outlines(is_proven: bool) -> Numbers:
        pieces = (front.pieces[own] for own in np.flatnonzero(is_drawn & (sizes > 1) & (front.is_proven == is_proven)))
        return _joined([np.concatenate([piece, piece[:1]]) if len(piece) > 2 else piece for piece in pieces], count)

    def dots(is_chosen: NDArray[np.bool_]) -> Numbers:
        return front.vertices[np.repeat(is_drawn & is_chosen, sizes)].T

    only_dots = {} if np.any(is_drawn & (sizes > 1)) else {"linestyle": "none", "marker": "o", "markersize": 4}
    (line,) = axes.plot(*outlines(True), **{**only_dots, **style})
    marks = {"color": line.get_color(), "linestyle": "none", "marker": "o", "markersize": 4}
    axes.plot(*dots((sizes == 1) & front.is_proven), **marks)
    is_unproven = is_drawn & ~front.is_proven
    if np.any(is_unproven & (sizes > 1)):
        axes.plot(
            *outlines(False), **{**style, "color": line.get_color(), **_UNPROVEN, "label": _once(axes, "not proven")}
        )
    if np.any(is_unproven & (sizes == 1)):
        axes.plot(*dots((sizes == 1) & ~front.is_proven), **{**marks, "alpha": 0.4, "label": _once(axes, "not proven")})
    ends = front.vertices[front.is_open & np.repeat(is_drawn, sizes)]
    if len(ends):
        axes.plot(*ends.T, markerfacecolor="white", label=f"_{_OPEN_END}", **marks)


def _draw_parallel(front: Outline, titles: list[str], axes: Any, style: dict[str, Any]) -> None:
    places, lines = np.arange(len(titles)), []
    if len(front.vertices):
        least, greatest = front.vertices.min(axis=0), front.vertices.max(axis=0)
        best, worst = np.where(front.is_minimised, least, greatest), np.where(front.is_minimised, greatest, least)
        shares = (front.vertices - best) / np.where(best == worst, 1.0, worst - best)
        lines = [np.column_stack([places, row]) for row in shares]
    axes.plot(*_joined(lines, 2), **{"linewidth": 0.6, "alpha": 0.6, **style})
    axes.set_xticks(places, titles)
    axes.set_yticks([0, 1], ["best", "worst"])
