"""Prints the seconds, gap, points and absolute gap of an epsilon-constraint loop on HiGHS, or of its first solve.

The arguments are a model, as `arrays.rs` writes it, `first` or `loop`, and optionally the seconds for a MILP.
Only the solves count.
With `caps` and some caps instead, it prints the mean seconds for an exact point, and the share that ran out of time.
"""

import json
import sys
import time

import highspy
import numpy as np
from capped import CLEARANCE, Capped, lead

POINTS = 10
SECONDS_FOR_A_MILP = 10.0

Figures = tuple[float, float, int, list[float] | None]


def sample(path: str, caps: list[float]) -> tuple[float, float]:
    model = Capped(path, SECONDS_FOR_A_MILP)
    model.highs.setOptionValue("mip_rel_gap", 0.0)
    started, unfinished = time.perf_counter(), 0
    for cap in caps:
        model.minimise(0, [cap])
        unfinished += model.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal
    return (time.perf_counter() - started) / len(caps), unfinished / len(caps)


def measure(path: str, is_loop: bool, seconds_for_a_milp: float = SECONDS_FOR_A_MILP) -> Figures:
    model = Capped(path, seconds_for_a_milp)
    started = time.perf_counter()
    least, lowest = model.minimise(1) if is_loop else (0.0, None)
    bound, leftmost = model.minimise(0)
    if model.highs.getModelStatus() not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kTimeLimit):
        sys.exit(f"HiGHS ended with {model.highs.getModelStatus()}")
    if lowest is None or leftmost is None:
        return time.perf_counter() - started, 1.0, (lowest is not None) + (leftmost is not None), None
    points, corners = [leftmost], []
    for cap in np.linspace(leftmost[1], lowest[1] + CLEARANCE * (leftmost[1] - lowest[1]), POINTS)[1:]:
        corners.append((bound, cap))
        own_bound, point = model.minimise(0, [cap])
        bound = max(bound, own_bound)
        points += [] if point is None else [point]
    seconds, share = time.perf_counter() - started, lead(points, [*corners, (bound, least)])
    absolute = (share * np.ptp(points, axis=0)).tolist() if np.isfinite(share) else None
    return seconds, min(1.0, share), len(set(map(tuple, points))), absolute


given, task, numbers = sys.argv[1], sys.argv[2], list(map(float, sys.argv[3:]))
print(json.dumps(sample(given, numbers) if task == "caps" else measure(given, task == "loop", *numbers)))
