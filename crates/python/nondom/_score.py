"""How close some points come to a front."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nondom import _core
from nondom._arrays import Numbers
from nondom._options import suggestion
from nondom.errors import InputError

Reference = Mapping[str, float] | Sequence[float] | None


@dataclass(frozen=True, eq=False)
class Score:
    """What `Front.score` gives. `score["igd"]` is `score.igd`.

    Attributes:
        hypervolume_ratio: The points' hypervolume, as a share of the front's.
        igd: The mean, over the front, of the distance to the nearest of the points.
        igd_plus: The same, where a point's distance counts only the objectives in which it is worse.
        epsilon: The least amount by which the points must improve in every objective to match all of the front.
        beyond: The points that nothing on the front is as good as. Beyond a complete front there is no solution.
        beyond_rows: Their places among the points.
        reference: The corner of the hypervolumes.
    """

    hypervolume_ratio: float
    igd: float
    igd_plus: float
    epsilon: float
    beyond: Numbers
    beyond_rows: NDArray[np.int64]
    reference: dict[str, float]

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]


def score(result: _core.Front, points: Any, reference: Reference, is_scaled: bool) -> Score:
    objectives = [name for name, _ in result.objectives]
    if isinstance(points, str | os.PathLike):
        points = result.read_points(points).reshape(-1, len(objectives))
    elif set(objectives) <= set(getattr(points, "columns", ())):
        points = points[objectives]
    table = np.atleast_2d(_numbers("points", points))
    if table.ndim != 2 or (table.size and table.shape[1] != len(objectives)):
        raise InputError(f"points has the shape {table.shape}; it needs a column for each of {', '.join(objectives)}")
    values, beyond, corner = result.score(table.ravel(), reference_list(reference, objectives), is_scaled)
    rows = np.array(beyond, dtype=np.int64)
    return Score(*values, table[rows], rows, dict(zip(objectives, corner, strict=True)))


def reference_list(reference: Reference, objectives: list[str]) -> list[float] | None:
    if reference is None:
        return None
    stated: Any = reference
    if hasattr(stated, "keys"):
        for name in stated.keys():
            if name not in objectives:
                raise InputError(f"reference names `{name}`, which is no objective{suggestion(name, objectives)}")
        stated = [stated[name] for name in objectives if name in stated]
    return list(_numbers("reference", stated).ravel().tolist())


def _numbers(what: str, values: Any) -> Numbers:
    try:
        return np.array(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} is not an array of numbers: {error}") from error
