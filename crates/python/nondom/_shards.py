"""Spreads the shards of a front over an executor, and merges them."""

import math
import os
import pickle
import time
import uuid
from collections import Counter, deque
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

from nondom import _core
from nondom._progress import Bar
from nondom._running import POLL_SECONDS, logger, new_run, watch
from nondom._sources import Source
from nondom.errors import NondomError, OptionError

#: Parts of a front differ in cost, so each worker gets several. Each solves the ends again, so a limit takes fewer.
_SHARDS_FOR_A_WORKER = 4
_SHARDS_IF_LIMITED = 2

#: A shard that is lost this often is solved by the caller.
_MOST_LOSSES = 2

#: After Ctrl-C or the time limit, running shards have this long to hand in what they have.
_GRACE_SECONDS = 10.0

#: In a worker: each running shard with its front's token, and the tokens of the fronts that were stopped.
_running: list[tuple[str, _core.Run]] = []
_stopped: deque[str] = deque(maxlen=100)


def solve_shard(token: str, recipe: bytes, options: dict[str, Any]) -> _core.Front:
    """A worker's task."""
    run, program = new_run("solve", options), pickle.loads(recipe).program()
    _running.append((token, run))
    try:
        if token in _stopped:
            run.interrupt()
        return watch(run, lambda: run.answer(program), Bar(False))
    finally:
        _running.remove((token, run))


def stop_shards(token: str) -> None:
    """Interrupts the shards of one front in this process, now and later."""
    _stopped.append(token)
    for own, run in list(_running):
        if own == token:
            run.interrupt()


class Shards:
    """One front on an executor. With a time limit, a shard is handed out only when a worker is free for it."""

    def __init__(self, executor: Any, count: int | None, source: Source, options: dict[str, Any]) -> None:
        self._client = executor if hasattr(executor, "get_executor") else None
        self._executor = executor if self._client is None else executor.get_executor(pure=False)
        if not hasattr(self._executor, "submit"):
            raise OptionError(f"executor is a {type(executor).__name__}, not a Dask Client or an Executor")
        for name in {"points", "shard"} & options.keys():
            raise OptionError(f"executor cannot be used with {name}")
        if count is not None and not (isinstance(count, int) and count > 0):
            raise OptionError(f"shards={count!r}: expected a whole number, 1 or more")
        self._source, self._recipe = source, pickle.dumps(source.recipe)
        self._options = {"threads": 1, **options}
        self._deadline: float = time.monotonic() + options.get("time_limit", math.inf)
        self._workers = _count_workers(executor)
        self._count = count or self._workers * (_SHARDS_FOR_A_WORKER if self._is_endless() else _SHARDS_IF_LIMITED)
        self._token = uuid.uuid4().hex
        self._waiting = deque(range(1, self._count + 1))
        self._out: dict[Future[_core.Front], int] = {}
        self._losses: Counter[int] = Counter()
        self._fronts: dict[int, _core.Front] = {}
        self._is_interrupted = False

    def solve(self, bar: Bar) -> _core.Front:
        try:
            while (self._waiting or self._out) and time.monotonic() < self._deadline + _GRACE_SECONDS:
                try:
                    self._hand_out()
                    self._take_in()
                    bar.show(len(self._fronts) / self._count, f"{len(self._fronts)} of {self._count} shards")
                except KeyboardInterrupt:
                    self._interrupt()
        finally:
            self._recall()
            bar.clear()
        return _core.merge([self._fronts.get(index) or self._solve_here(index) for index in range(1, self._count + 1)])

    def _is_endless(self) -> bool:
        return self._deadline == math.inf

    def _options_of(self, index: int, rounds: int) -> dict[str, Any]:
        options = {**self._options, "shard": f"{index}/{self._count}"}
        if "checkpoint" in options:
            options["checkpoint"] = f"{os.fspath(options['checkpoint'])}.{index}-of-{self._count}"
        if not self._is_endless():
            options["time_limit"] = max(self._deadline - time.monotonic(), 0.0) / rounds
        return options

    def _hand_out(self) -> None:
        while self._waiting and (self._is_endless() or len(self._out) < self._workers):
            index, rounds = self._waiting[0], math.ceil(len(self._waiting) / self._workers)
            try:
                future = self._executor.submit(solve_shard, self._token, self._recipe, self._options_of(index, rounds))
                self._out[future] = index
            except RuntimeError as error:
                logger.warning("shard %d is solved here, because the executor takes no more work: %s", index, error)
            self._waiting.popleft()

    def _take_in(self) -> None:
        for future in wait(self._out, POLL_SECONDS, FIRST_COMPLETED).done:
            index = self._out.pop(future)
            error = None if future.cancelled() else future.exception()
            if isinstance(error, NondomError):
                raise error
            if not future.cancelled() and error is None:
                self._fronts[index] = future.result()
            elif not self._is_interrupted:
                logger.warning("shard %d was lost, and is solved again: %r", index, error or "cancelled")
                self._losses[index] += 1
                if self._losses[index] < _MOST_LOSSES:
                    self._waiting.append(index)

    def _interrupt(self) -> None:
        """A second Ctrl-C does not wait for the running shards."""
        self._deadline = min(self._deadline, time.monotonic()) - _GRACE_SECONDS * self._is_interrupted
        self._is_interrupted = True
        self._waiting.clear()
        # Dask would drop the results of running shards too.
        if self._client is None:
            self._out = {future: index for future, index in self._out.items() if not future.cancel()}
        self._stop_workers()

    def _recall(self) -> None:
        if self._out:
            self._stop_workers()
        for future in self._out:
            future.cancel()

    def _stop_workers(self) -> None:
        """The processes of a pool get the terminal's Ctrl-C themselves."""
        stop_shards(self._token)
        if self._client is not None and self._client.status == "running":
            self._client.run(stop_shards, self._token, on_error="ignore")

    def _solve_here(self, index: int) -> _core.Front:
        """After Ctrl-C or the time limit this returns at once, with a shard that has nothing."""
        options = self._options_of(index, self._count - len(self._fronts))
        if self._is_interrupted:
            options.pop("time_limit", None)
        run = new_run("solve", options)
        if self._is_interrupted:
            run.interrupt()
        front = self._fronts[index] = watch(run, lambda: run.answer(self._source.program), Bar(False))
        self._is_interrupted |= front.stop_cause is not None and front.stop_cause[0] == "interrupt"
        return front


def _count_workers(executor: Any) -> int:
    """The standard pools have no public way to tell."""
    count = sum(executor.nthreads().values()) if hasattr(executor, "nthreads") else getattr(executor, "_max_workers", 0)
    return int(count or os.cpu_count() or 1)
