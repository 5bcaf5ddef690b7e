"""Prints the seconds of an energy paper's steps: the solve with and without tracking, a point's duals, a hypervolume.

The arguments are the example, its network, and a model whose hypervolume is wanted. It uses one thread.
"""

import logging
import runpy
import sys
import time
from collections.abc import Callable
from typing import Any

import nondom


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    began = time.perf_counter()
    return work(), time.perf_counter() - began


def main() -> None:
    logging.disable(logging.WARNING)
    model = sys.argv.pop()
    sys.argv.pop(0)
    example = runpy.run_path(sys.argv[0])
    network = example["n"]

    def solve(track: Any) -> nondom.Front:
        return nondom.solve(network, {"cost": network, "co2": "co2"}, track=track, solutions="none", threads=1)

    _, plain = timed(lambda: solve(None))
    front, tracking = timed(lambda: solve({"capacity": example["capacities"]}))
    _, duals = timed(lambda: front.pick().load(duals=True))
    _, volume = timed(nondom.solve(model, solutions="none").hypervolume)
    print(plain, tracking, duals, volume)


if __name__ == "__main__":
    main()
