"""Prints the seconds, gap and points of a grid of epsilon-constraint solves on HiGHS, for three objectives.

The arguments are a model, as `arrays.rs` writes it, and the seconds for a MILP. Only the solves count.
"""

import itertools
import json
import sys
import time
from typing import Any

import numpy as np
from capped import CLEARANCE, Capped, gap

CAPS = 5


def solve_grid(model: Capped) -> tuple[float, list[Any]]:
    """The gap, and the points that it is of: the least first objective under each pair of caps."""
    (least_y, best_y), (least_z, best_z), (least_x, best_x) = (model.minimise(objective) for objective in (1, 2, 0))
    points = [] if best_x is None else [best_x]
    if best_x is None or best_y is None or best_z is None:
        return 1.0, points
    ends = np.array([best_x, best_y, best_z])
    ys, zs = (caps_over(ends[:, objective]) for objective in (1, 2))
    bounds = np.full((CAPS, CAPS), least_x)
    cells = list(itertools.product(range(CAPS), repeat=2))
    for i, j in cells[1:]:
        bounds[i, j], point = model.minimise(0, [ys[i], zs[j]])
        points += [] if point is None else [point]
    # A cell lies between its caps and the next ones, and every bound under looser caps holds in it.
    floors_y, floors_z = [*ys[1:], least_y], [*zs[1:], least_z]
    return gap(points, [(bounds[: i + 1, : j + 1].max(), floors_y[i], floors_z[j]) for i, j in cells]), points


def caps_over(values: Any) -> list[float]:
    """Falling evenly over their range. The first is no cap."""
    return [np.inf, *np.linspace(values.max(), values.min() + CLEARANCE * np.ptp(values), CAPS)[1:]]


loaded = Capped(sys.argv[1], float(sys.argv[2]))
started = time.perf_counter()
proven, found = solve_grid(loaded)
print(json.dumps([time.perf_counter() - started, proven, [point.tolist() for point in found]]))
