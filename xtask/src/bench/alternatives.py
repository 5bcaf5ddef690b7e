"""Times near-optimal spaces on one thread, beside one loaded HiGHS model that is solved again for each direction.

The argument is the folder of PyPSA's networks. It prints a table, and then a verdict on each target.
"""

import logging
import sys
import time
from pathlib import Path
from typing import Any

import highspy
import numpy as np
import pypsa
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.spatial import HalfspaceIntersection

import nondom

Numbers = NDArray[np.float64]

NETWORKS = ("model-energy", "scigrid-de")
SLACK = 0.05
DIRECTIONS = {2: 20, 4: 100}
PRIMAL_SIMPLEX = 4


def model_and_quantities(path: Path) -> tuple[Any, dict[str, Any]]:
    """Capacities where the network may build them, and otherwise output by carrier."""
    network = pypsa.Network(path)
    if path.stem == "scigrid-de":
        # As it is shipped, it has no solution.
        network.lines["s_max_pu"] = 2.0
    model = network.optimize.create_model(include_objective_constant=False)
    if path.stem == "model-energy":
        built = model["Generator-p_nom"]
        stores = {"battery": model["StorageUnit-p_nom"].sum(), "hydrogen": model["Store-e_nom"].sum()}
        return model, {name: 1 * built.loc[name] for name in ("wind", "solar")} | stores
    members = network.generators.groupby("carrier").groups
    carriers = ("Wind Onshore", "Solar", "Hard Coal", "Gas")
    return model, {name: model["Generator-p"].loc[:, members[name]].sum() for name in carriers}


def directions(dimension: int) -> Numbers:
    """Evenly spread, with both ways along each axis among them, and each after a near one."""
    count, axes = DIRECTIONS[dimension], np.vstack([np.eye(dimension), -np.eye(dimension)])
    if dimension == 2:
        angles = 2 * np.pi * np.arange(count) / count
        return np.column_stack([np.cos(angles), np.sin(angles)]).round(12)
    candidates = np.random.default_rng(1).normal(size=(20_000, dimension))
    candidates /= np.linalg.norm(candidates, axis=1, keepdims=True)
    left = list(axes)
    while len(left) < count:
        left.append(candidates[(candidates @ np.transpose(left)).max(axis=1).argmin()])
    order = [left.pop(0)]
    while left:
        order.append(left.pop(int(np.argmax(np.array(left) @ order[-1]))))
    return np.array(order)


def rival(model: Any, quantities: list[Any], ranges: Numbers) -> tuple[float, Numbers]:
    """Its seconds, and its points as shares of the ranges. It is told the ranges, so that its directions are even."""
    place = {label: column for column, label in enumerate(model.matrices.vlabels)}
    terms = np.zeros((len(quantities), len(place)))
    for row, table in zip(terms, (own.flat for own in quantities), strict=True):
        np.add.at(row, [place[label] for label in table.vars], table.coeffs)
    widths, columns = ranges[:, 1] - ranges[:, 0], np.arange(len(place), dtype=np.int32)
    highs: highspy.Highs = model.to_highspy()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    costs, points = np.array(highs.getLp().col_cost_), []

    def solve() -> Numbers:
        highs.run()
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, highs.getModelStatus()
        return np.array(highs.getSolution().col_value)

    began = time.perf_counter()
    paid = np.flatnonzero(costs).astype(np.int32)
    highs.addRow(-highspy.kHighsInf, (1 + SLACK) * costs @ solve(), len(paid), paid, costs[paid])
    # The basis stays feasible, so this is the faster method from here on.
    highs.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
    for direction in directions(len(quantities)):
        weights = direction / widths
        highs.changeColsCost(len(columns), columns, weights / np.abs(weights).max() @ terms)
        points.append((terms @ solve() - ranges[:, 0]) / widths)
    return time.perf_counter() - began, np.array(points)


def gap_of(points: Numbers) -> float:
    """How far the corners of the planes through the rival's points are from the points' hull, in any one quantity."""
    count, dimension = points.shape
    normals = directions(dimension)
    planes = np.column_stack([-normals, (normals * points).sum(axis=1) - 1e-9])
    corners = HalfspaceIntersection(planes, points.mean(axis=0)).intersections
    rows = np.column_stack([np.vstack([points.T, -points.T]), -np.ones(2 * dimension)])

    def distance(corner: Numbers) -> float:
        sides = np.concatenate([corner, -corner])
        return float(linprog([0] * count + [1], rows, sides, [[1] * count + [0]], [1]).fun)

    return max(map(distance, corners))


def ours(model: Any, over: dict[str, Any], gap: float) -> tuple[float, nondom.Space]:
    began = time.perf_counter()
    space = nondom.alternatives(model, slack=f"{100 * SLACK}%", over=over, gap=gap, threads=1, progress=False)
    return time.perf_counter() - began, space


def main() -> None:
    logging.disable(logging.WARNING)
    verdicts: list[tuple[bool, str]] = []
    print("| Network | Quantities | HiGHS, s | Its gap | Our gap | Vertices | Ours, s | Ratio |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for name in NETWORKS:
        model, quantities = model_and_quantities(Path(sys.argv[1]) / f"{name}.nc")
        for count, gap, most in ((2, 0.0, 0.5), (4, 0.02, 1.0)):
            over = dict(list(quantities.items())[:count])
            runs = [(gap, most, *ours(model, over, gap))]
            seconds, points = rival(model, list(over.values()), np.array(list(runs[0][3].ranges.values())))
            assert np.allclose([points.min(axis=0), points.max(axis=0) - 1], 0, atol=1e-5), "the ranges differ"
            its_gap = gap_of(points)
            if count == 4:
                runs.insert(0, (its_gap, 0.25, *ours(model, over, its_gap)))
            for asked, most, own, space in runs:
                cells = f"{seconds:.1f} | {its_gap:.1%} | {space.gap:.1%} | {len(space)} | {own:.1f}"
                print(f"| {name} | {count} | {cells} | {own / seconds:.2f} |", flush=True)
                target = f"{count} quantities of {name} reach a gap of {asked:.1%} in {most} of the time of HiGHS"
                verdicts.append((own <= most * seconds and space.gap <= asked, target))
    print()
    for is_met, target in verdicts:
        print("met" if is_met else "missed", target)


if __name__ == "__main__":
    main()
