"""Prints HiGHS's seconds for the first solve of an epsilon-constraint loop, or for all ten points, on one thread.

The arguments are a model, as `arrays.rs` writes it, and `first` or `loop`. Only the solves count.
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


def load(model: dict[str, Any]) -> Any:
    """Row 0 is the second objective."""
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    lower, upper = bounds(model["column_bounds"])
    solver.addVars(len(lower), lower, upper)
    if integers := model["integers"]:
        solver.changeColsIntegrality(len(integers), np.array(integers), np.ones(len(integers), dtype=np.uint8))
        solver.setOptionValue("time_limit", SECONDS_FOR_A_MILP)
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


def minimise(solver: Any, costs: Any, cap: float = np.inf) -> Any:
    solver.changeColsCost(len(costs), np.arange(len(costs)), costs)
    solver.changeRowBounds(0, -np.inf, cap)
    solver.run()
    return np.array(solver.getSolution().col_value)


def seconds(model: dict[str, Any], is_loop: bool) -> float:
    solver = load(model)
    first, second = costs = np.zeros((2, len(model["column_bounds"])))
    for own, terms in zip(costs, model["objectives"], strict=False):
        for column, value in terms:
            own[column] = value

    started = time.perf_counter()
    least = second @ minimise(solver, second) if is_loop else 0.0
    greatest = second @ minimise(solver, first)
    if solver.getModelStatus() not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kTimeLimit):
        sys.exit(f"HiGHS ended with {solver.getModelStatus()}")
    if is_loop:
        for cap in np.linspace(greatest, least + CLEARANCE * (greatest - least), POINTS)[1:]:
            minimise(solver, first, cap)
    return time.perf_counter() - started


print(seconds(json.loads(Path(sys.argv[1]).read_text()), sys.argv[2] == "loop"))
