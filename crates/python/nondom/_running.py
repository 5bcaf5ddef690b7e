"""Runs the solver on a thread of its own, so that the caller's can show progress, log and hear Ctrl-C."""

import importlib.util
import logging
import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, TypeVar

from nondom import _core
from nondom._progress import Bar

logger = logging.getLogger("nondom")

POLL_SECONDS = 0.1

Answer = TypeVar("Answer")


def gurobi_python() -> str | None:
    """An interpreter that has gurobipy, if there is one."""
    return os.environ.get("NONDOM_PYTHON") or (sys.executable if importlib.util.find_spec("gurobipy") else None)


def new_run(function: str, options: dict[str, Any]) -> _core.Run:
    return _core.Run(function, options, gurobi_python())


def pass_on_log(bar: Bar | None = None) -> None:
    for level, text in _core.take_log():
        if bar is not None:
            bar.clear()
        logger.log(level, "%s", text)


@contextmanager
def logged() -> Iterator[None]:
    """What the solver logs meanwhile goes to the logger `nondom`."""
    _core.set_log_level(logger.getEffectiveLevel())
    try:
        yield
    finally:
        pass_on_log()


def watch(run: _core.Run, work: Callable[[], Answer], bar: Bar, doing: str | None = None) -> Answer:
    """Ctrl-C stops the run, which then returns what it has. `doing` describes work whose length is not known."""
    with logged(), ThreadPoolExecutor(1, thread_name_prefix="nondom") as thread:
        future = thread.submit(work)
        try:
            while True:
                try:
                    while not wait([future], POLL_SECONDS).done:
                        pass_on_log(bar)
                        bar.show(*(_described(run) if doing is None else (None, doing)))
                    return future.result()
                except KeyboardInterrupt:
                    run.interrupt()
        finally:
            # Any other exception must not wait for the whole front.
            run.interrupt()
            bar.clear()


def _described(run: _core.Run) -> tuple[float, str]:
    proven, pieces, gap = run.progress()
    return proven, f"{proven:.0%} proven, {pieces:,} pieces" + ("" if gap is None else f", gap {gap:.2%}")
