"""Prints the rows of a PyPSA model of some hours, the seconds to take it in, and those of linopy's `to_file`."""

import logging
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pypsa

from nondom._sources import take_in


def model_of(hours: int) -> Any:
    random = np.random.default_rng(0)
    network = pypsa.Network()
    network.set_snapshots(pd.date_range("2030-01-01", periods=hours, freq="h"))
    network.add("Carrier", "AC")
    network.add("Bus", "town", carrier="AC")
    network.add("Load", "demand", bus="town", p_set=random.uniform(50, 100, hours))
    new = {"bus": "town", "p_nom_extendable": True, "capital_cost": 1e5}
    for number in range(6):
        network.add("Generator", f"plant {number}", marginal_cost=10 + number, p_max_pu=random.random(hours), **new)
    network.add("StorageUnit", "battery", max_hours=4, **new)
    return network.optimize.create_model(include_objective_constant=False)


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def main() -> None:
    logging.disable(logging.WARNING)
    hours, runs = map(int, sys.argv[1:])
    model = model_of(hours)
    objectives = {"cost": model.objective, "co2": model["Generator-p"].sum()}
    own, other = [], []
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(runs):
            own.append(seconds(lambda: take_in(model, objectives, None)))
            other.append(seconds(lambda: model.to_file(Path(folder, "model.lp"), progress=False)))
    print(model.ncons, statistics.median(own), statistics.median(other))


if __name__ == "__main__":
    main()
