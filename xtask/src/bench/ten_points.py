"""Prints the seconds, gap and number of points of an epsilon-constraint loop on HiGHS, or of its first solve.

The arguments are a model, as `arrays.rs` writes it, `first` or `loop`, and optionally the seconds for a MILP.
Only the solves count.
With `caps` and some caps instead, it prints the mean seconds for an exact point, and the share that ran out of time.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import highspy
import numpy as np

POINTS = 10
SECONDS_FOR_A_MILP = 10.0

# The last cap stays this share of the range above the least value, which a solver may call infeasible.
CLEARANCE = 1e-6


def load(model: dict[str, Any], seconds_for_a_milp: float) -> Any:
    """Row 0 is the second objective."""
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    lower, upper = bounds(model["column_bounds"])
    solver.addVars(len(lower), lower, upper)
    if integers := model["integers"]:
        solver.changeColsIntegrality(len(integers), np.array(integers), np.ones(len(integers), dtype=np.uint8))
        solver.setOptionValue("time_limit", seconds_for_a_milp)
    rows = [model["objectives"][1], *model["rows"]]
    lower, upper = bounds([[None, None], *model["row_bounds"]])
    starts = np.cumsum([0] + [len(row) for row in rows])
    columns, values = zip(*(term for row in rows for term in row), strict=True)
    solver.addRows(len(rows), lower, upper, len(values), starts[:-1], np.array(columns), np.array(values))
    return solver


def bounds(pairs: list[list[float | None]]) -> tuple[Any, Any]:
    lower = [-np.inf if pair[0] is None else pair[0] for pair in pairs]
    upper = [np.inf if pair[1] is None else pair[1] for pair in pairs]
    return np.array(lower), np.array(upper)


def minimise(solver: Any, costs: Any, objective: int, cap: float = np.inf) -> tuple[float, Any]:
    """The bound on one objective under a cap on the second, and the objectives of the best solution, if any."""
    solver.changeColsCost(costs.shape[1], np.arange(costs.shape[1]), costs[objective])
    solver.changeRowBounds(0, -np.inf, cap)
    solver.run()
    info = solver.getInfo()
    bound = info.mip_dual_bound if info.mip_node_count >= 0 else info.objective_function_value
    is_solved = info.primal_solution_status == highspy.kSolutionStatusFeasible
    return bound, costs @ np.array(solver.getSolution().col_value) if is_solved else None


def gap(points: list[Any], corners: list[tuple[float, float]]) -> float:
    """Every solution is dominated by one of the corners. The ranges are those of the points."""
    ranges = np.ptp(points, axis=0)
    if not ranges.all():
        return 1.0
    return float(min(1.0, max(min(max((point - corner) / ranges) for point in points) for corner in corners)))


def costs_of(model: dict[str, Any]) -> Any:
    costs = np.zeros((2, len(model["column_bounds"])))
    for own, terms in zip(costs, model["objectives"], strict=False):
        for column, value in terms:
            own[column] = value
    return costs


def sample(model: dict[str, Any], caps: list[float]) -> tuple[float, float]:
    solver, costs = load(model, SECONDS_FOR_A_MILP), costs_of(model)
    solver.setOptionValue("mip_rel_gap", 0.0)
    started, unfinished = time.perf_counter(), 0
    for cap in caps:
        minimise(solver, costs, 0, cap)
        unfinished += solver.getModelStatus() != highspy.HighsModelStatus.kOptimal
    return (time.perf_counter() - started) / len(caps), unfinished / len(caps)


def measure(
    model: dict[str, Any], is_loop: bool, seconds_for_a_milp: float = SECONDS_FOR_A_MILP
) -> tuple[float, float, int]:
    solver, costs = load(model, seconds_for_a_milp), costs_of(model)
    started = time.perf_counter()
    least, lowest = minimise(solver, costs, 1) if is_loop else (0.0, None)
    bound, leftmost = minimise(solver, costs, 0)
    if solver.getModelStatus() not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kTimeLimit):
        sys.exit(f"HiGHS ended with {solver.getModelStatus()}")
    if lowest is None or leftmost is None:
        return time.perf_counter() - started, 1.0, (lowest is not None) + (leftmost is not None)
    points, corners = [leftmost], []
    for cap in np.linspace(leftmost[1], lowest[1] + CLEARANCE * (leftmost[1] - lowest[1]), POINTS)[1:]:
        corners.append((bound, cap))
        own_bound, point = minimise(solver, costs, 0, cap)
        bound = max(bound, own_bound)
        points += [] if point is None else [point]
    return time.perf_counter() - started, gap(points, [*corners, (bound, least)]), len(set(map(tuple, points)))


given, task, numbers = json.loads(Path(sys.argv[1]).read_text()), sys.argv[2], list(map(float, sys.argv[3:]))
print(json.dumps(sample(given, numbers) if task == "caps" else measure(given, task == "loop", *numbers)))
