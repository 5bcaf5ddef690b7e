"""Times quadratic fronts on one thread: dense frontiers beside cvxcla, and ten holdings beside ten points of Gurobi.

The arguments are the folder of the portfolios, and perhaps other sizes for the dense models.
"""

import gzip
import logging
import re
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import gurobipy as gp
import numpy as np
from cvxcla import CLA

import nondom

SIZES = (500, 1000, 2000)
LEAST_LEAD = 10
SAME_WEIGHTS = 1e-7
SECONDS_FOR_A_POINT = 3

Verdicts = list[tuple[bool, str]]


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    began = time.perf_counter()
    return work(), time.perf_counter() - began


def farthest(points: Any, others: Any) -> float:
    """The largest distance from a row of one table to the nearest row of another."""
    nearest = ((others**2).sum(axis=1) - 2 * points @ others.T).argmin(axis=1)
    return float(np.abs(points - others[nearest]).max())


def dense(size: int) -> Verdicts:
    random = np.random.default_rng(size)
    returns = random.normal(0, 1, (size, 2 * size))
    mean, covariance, ones = random.uniform(0, 1, size), returns @ returns.T / (2 * size), np.ones((1, size))

    def solve() -> nondom.Front:
        model = nondom.Model([-mean, 0 * mean], quadratic=[None, covariance], bounds=(0, 1), constraints=(ones, 1, 1))
        return nondom.solve(model, threads=1, progress=False)

    front, seconds = timed(solve)
    rival, rival_seconds = timed(lambda: CLA(mean, covariance, 0 * mean, ones[0], ones, np.ones(1)))
    own = front.evaluate(front.variables).to_numpy()
    theirs = np.array([point.weights for point in rival.turning_points])
    error, lead = max(farthest(own, theirs), farthest(theirs, own)), rival_seconds / seconds
    print(f"| {size} | {len(front) + 1} | {seconds:.2f} | {rival_seconds:.1f} | {lead:.0f} | {error:.0e} |", flush=True)
    return [
        (lead >= LEAST_LEAD, f"{size} assets take at most 1/{LEAST_LEAD} of cvxcla's time"),
        (error <= SAME_WEIGHTS, f"{size} assets have cvxcla's turning points"),
    ]


def gurobi_points(path: Path, caps: Any) -> tuple[list[tuple[float, float]], float] | None:
    """A lower and an upper bound on the variance under each cap, and the seconds. None beyond the licence's size."""
    loss, rest = re.split(r"neg_return:|variance:", gzip.decompress(path.read_bytes()).decode())[1:]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "capped.lp")
        file.write_text("Minimize\n" + rest.replace("Subject To", f"Subject To\n cap: {loss.strip()} <= 0"))
        model: Any = gp.read(str(file), gp.Env(params={"OutputFlag": 0}))
    model.Params.Threads, model.Params.TimeLimit, model.Params.MIPGap = 1, SECONDS_FOR_A_POINT, 1e-7
    model.Params.FeasibilityTol = model.Params.IntFeasTol = model.Params.OptimalityTol = 1e-9
    bounds, seconds = [], 0.0
    for cap in caps:
        model.getConstrByName("cap").RHS = cap
        try:
            seconds += timed(model.optimize)[1]
        except gp.GurobiError as error:
            if error.errno == gp.GRB.Error.SIZE_LIMIT_EXCEEDED:
                return None
            raise
        bounds.append((model.ObjBound, model.ObjVal))
    return bounds, seconds


def holdings(path: Path, goal: float, limit: float | None) -> Verdicts:
    """With no limit, it gets the time of Gurobi's points."""
    rough = nondom.solve(path, gap=0.01)
    caps = np.linspace(rough.ideal["neg_return"], rough.nadir["neg_return"], 11)[1:]
    rival = gurobi_points(path, caps)
    limit = limit or (rival[1] if rival else 0)
    first = timed(lambda: nondom.solve(path, threads=1, gap=0.01, progress=False))[1]
    front, seconds = timed(lambda: nondom.solve(path, threads=1, time_limit=limit, progress=False))
    name, result = path.name.removesuffix("-miqp.lp.gz"), f"gap {front.gap:.2%}" if front.gap else "exact"
    gurobi = f"{rival[1]:.2f}" if rival else "beyond its licence"
    print(f"| {name} | {len(front)} | {first:.3f} | {result} in {seconds:.2f} s | {gurobi} |", flush=True)
    verdicts = [(front.gap <= goal, f"{name} is within {goal:.0%} in {limit:.1f} s")]
    if rival:
        choices = [front.pick({"neg_return": (None, cap)}, best="variance") for cap in caps]
        ours = [(own.bound or own.objectives["variance"], own.objectives["variance"]) for own in choices]
        # Each solver's lower bound is under the other's solution.
        agrees = all(max(a[0], b[0]) <= min(a[1], b[1]) * (1 + 1e-6) for a, b in zip(ours, rival[0], strict=True))
        verdicts.append((agrees, f"{name} agrees with Gurobi's points"))
    return verdicts


def main() -> None:
    logging.disable(logging.WARNING)
    folder, sizes = Path(sys.argv[1]), [int(size) for size in sys.argv[2:]] or SIZES
    print("| Assets | Turning points | Seconds | cvxcla, s | Lead | Largest difference |\n|--:|--:|--:|--:|--:|--:|")
    verdicts = [verdict for size in sizes for verdict in dense(size)]
    print("\n| Model | Pieces | 1%, s | With a time limit | Gurobi's ten points, s |\n|---|--:|--:|--:|--:|")
    for name, goal, limit in (("port1", 0.0, 2.0), ("port2", 0.01, None), ("port5", 0.02, 60.0)):
        verdicts += holdings(folder / f"{name}-k10-miqp.lp.gz", goal, limit)
    print("", *(f"{'met' if is_met else 'missed'} {target}" for is_met, target in verdicts), sep="\n")


if __name__ == "__main__":
    main()
