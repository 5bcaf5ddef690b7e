"""One model on HiGHS, on one thread, that stays loaded while the objective and the caps on the others change."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import highspy
import numpy as np

# The last cap stays this share of the range above the least value, which a solver may call infeasible.
CLEARANCE = 1e-6


class Capped:
    """The file is as `arrays.rs` writes it. The first rows are the objectives after the first."""

    def __init__(self, path: str, seconds_for_a_milp: float) -> None:
        model = json.loads(Path(path).read_text())
        self.highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("threads", 1)
        lower, upper = _bounds(model["column_bounds"])
        self.highs.addVars(len(lower), lower, upper)
        self.costs = np.zeros((len(model["objectives"]), len(lower)))
        for own, terms in zip(self.costs, model["objectives"], strict=True):
            for column, value in terms:
                own[column] = value
        integers = model["integers"]
        self.has_integers = bool(integers)
        if integers:
            self.highs.changeColsIntegrality(len(integers), np.array(integers), np.ones(len(integers), dtype=np.uint8))
            self.highs.setOptionValue("time_limit", seconds_for_a_milp)
        others = model["objectives"][1:]
        rows = [*others, *model["rows"]]
        lower, upper = _bounds([[None, None]] * len(others) + model["row_bounds"])
        starts = np.cumsum([0] + [len(row) for row in rows])
        columns, values = zip(*(term for row in rows for term in row), strict=True)
        self.highs.addRows(len(rows), lower, upper, len(values), starts[:-1], np.array(columns), np.array(values))

    def minimise(self, objective: int, caps: Sequence[float] = ()) -> tuple[float, Any]:
        """The bound on one objective under the caps, and the objectives of the best solution, if any."""
        count, columns = self.costs.shape
        self.highs.changeColsCost(columns, np.arange(columns), self.costs[objective])
        for row, cap in enumerate(caps or [np.inf] * (count - 1)):
            self.highs.changeRowBounds(row, -np.inf, cap)
        self.highs.run()
        if self.highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return np.inf, None
        info = self.highs.getInfo()
        is_solved = info.primal_solution_status == highspy.kSolutionStatusFeasible
        point = self.costs @ np.array(self.highs.getSolution().col_value) if is_solved else None
        if self.has_integers:
            return info.mip_dual_bound, point
        return -np.inf if point is None else point[objective], point


def lead(points: Sequence[Any], corners: Sequence[Sequence[float]]) -> float:
    """Every solution is dominated by one of the corners. The ranges are those of the points."""
    ranges = np.ptp(points, axis=0)
    if not ranges.all():
        return np.inf
    return float(max(min(max((point - corner) / ranges) for point in points) for corner in corners))


def gap(points: Sequence[Any], corners: Sequence[Sequence[float]]) -> float:
    return min(1.0, lead(points, corners))


def _bounds(pairs: list[list[float | None]]) -> tuple[Any, Any]:
    lower = [-np.inf if pair[0] is None else pair[0] for pair in pairs]
    upper = [np.inf if pair[1] is None else pair[1] for pair in pairs]
    return np.array(lower), np.array(upper)
