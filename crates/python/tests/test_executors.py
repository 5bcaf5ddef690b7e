"""Shards on executors, with workers that are lost and runs that are stopped."""

import contextlib
import functools
import multiprocessing
import os
import signal
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import cloudpickle
import pytest
from distributed import Client, LocalCluster, get_worker

import nondom
from nondom import _shards
from plans import HEATING, ROOT, assert_same_front, in_pyomo, random_plan

MODEL = sorted((ROOT / "instances" / "C80").glob("*.lp"))[0]


@pytest.fixture(scope="module")
def whole():
    return nondom.solve(MODEL, backend="builtin")


@pytest.fixture(scope="module")
def client():
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        yield client


def noted(folder, fatal, task, token, recipe, options):
    """Notes each start of a shard. The first worker to begin the fatal one is killed once it has solved it."""
    index = options["shard"].partition("/")[0]
    is_first = not list(Path(folder).glob(f"{index}-*"))
    Path(folder, f"{index}-{os.getpid()}-{time.time_ns()}").touch()
    front = task(token, recipe, options)
    if is_first and index == fatal:
        wait_until_results_are_fetched()
        os.kill(os.getpid(), signal.SIGKILL)
    return front


def wait_until_results_are_fetched():
    """A Dask worker holds a finished shard until the client has it, and would take that one along."""
    with contextlib.suppress(ValueError):
        worker, deadline = get_worker(), time.monotonic() + 30
        while worker.data and time.monotonic() < deadline:
            time.sleep(0.05)


def starts(folder):
    return sorted(int(path.name.partition("-")[0]) for path in folder.iterdir())


def note_shards(monkeypatch, folder, fatal=None):
    cloudpickle.register_pickle_by_value(sys.modules[__name__])
    original = _shards.Shards.__init__

    def start(self, *arguments):
        original(self, *arguments)
        submit = self._executor.submit
        monkeypatch.setattr(self._executor, "submit", functools.partial(submit, noted, str(folder), fatal))

    monkeypatch.setattr(_shards.Shards, "__init__", start)


def test_threads_get_more_shards_than_workers_and_the_plan_loads(monkeypatch, tmp_path):
    arguments, evaluate = in_pyomo(random_plan(0))
    note_shards(monkeypatch, tmp_path)
    with ThreadPoolExecutor(2) as pool:
        front = nondom.solve(**arguments, executor=pool, backend="builtin")
    assert starts(tmp_path) == list(range(1, 9))
    assert_same_front(front, nondom.solve(**arguments, backend="builtin"))
    choice = front.pick()
    choice.load()
    assert evaluate() == pytest.approx(list(choice.objectives.values()))


def test_a_killed_dask_worker_costs_only_its_shard(client, whole, monkeypatch, tmp_path):
    before = set(client.run(os.getpid).values())
    note_shards(monkeypatch, tmp_path, fatal="5")
    assert_same_front(nondom.solve(MODEL, executor=client, backend="builtin"), whole)
    assert starts(tmp_path) == [1, 2, 3, 4, 5, 5, 6, 7, 8]
    client.wait_for_workers(2)
    assert len(before - set(client.run(os.getpid).values())) == 1


def test_dask_gives_a_mixed_front_with_three_objectives(client):
    costs = [[1, 0, 0, -3, 2], [0, 1, 0, 2, -3], [0, 0, 1, 1, 1]]
    demand, bounds = ([[1, 1, 1, 0, 1]], 10, 20), (0, [10, 10, 10, 1, 1])
    model = nondom.Model(costs, constraints=demand, bounds=bounds, integrality=[0, 0, 0, 1, 1])
    front = nondom.solve(model, executor=client, backend="builtin")
    assert front.status == "complete" and nondom.verify(model, front, checks="all")
    stopped = nondom.solve(model, executor=client, backend="builtin", time_limit=0)
    assert stopped.status == "partial" and nondom.verify(model, stopped)


def test_a_broken_pool_keeps_the_finished_shards_and_the_caller_solves_the_rest(whole, monkeypatch, tmp_path, caplog):
    note_shards(monkeypatch, tmp_path, fatal="3")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert_same_front(nondom.solve(MODEL, executor=pool, backend="builtin"), whole)
    assert [record.args[0] for record in caplog.records if "solved here" in record.msg] in ([3, 4], [4, 3])


@pytest.mark.parametrize("kind", ["threads", "dask"])
def test_ctrl_c_keeps_what_the_running_shards_have(kind, client, hard_model):
    def has_gap():
        return any(run.progress()[2] is not None for _, run in _shards._running)

    def interrupt():
        while not (any(client.run(has_gap).values()) if kind == "dask" else has_gap()):
            time.sleep(0.05)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with ThreadPoolExecutor(2) as pool:
        executor = client if kind == "dask" else pool
        front = nondom.solve(hard_model, executor=executor, gap=1e-3, backend="builtin", time_limit=240)
    assert (front.status, front.stopped_by) == ("partial", "interrupt")
    assert len(front.pieces) > 0 and nondom.verify(hard_model, front, checks=0)


def test_a_time_limit_is_shared_so_that_every_shard_begins(hard_model, monkeypatch, tmp_path):
    note_shards(monkeypatch, tmp_path)
    with ThreadPoolExecutor(2) as pool:
        front = nondom.solve(hard_model, executor=pool, time_limit=3, gap=1e-3, backend="builtin")
    assert (front.stopped_by, starts(tmp_path)) == ("time_limit", [1, 2, 3, 4])


def test_each_shard_has_a_checkpoint_and_errors_come_back(heating, tmp_path):
    with ThreadPoolExecutor(2) as pool:
        front = nondom.solve(HEATING, executor=pool, shards=3, checkpoint=tmp_path / "state", backend="builtin")
        assert_same_front(front, heating)
        assert sorted(path.name for path in tmp_path.iterdir()) == [f"state.{index}-of-3" for index in (1, 2, 3)]
        with pytest.raises(ValueError, match="price"):
            nondom.solve(HEATING, executor=pool, range={"price": (0, 1)}, backend="builtin")
        with pytest.raises(ValueError, match="points"):
            nondom.solve(HEATING, executor=pool, points=3)
        with pytest.raises(nondom.InfeasibleError):
            nondom.solve(nondom.Model([[1], [-1]], bounds=(1, 0)), executor=pool, backend="builtin")
