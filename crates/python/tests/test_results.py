"""Files, options, and what a front gives."""

import copy
import html
import json
import logging
import pickle
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import nondom
from nondom._options import SolveOptions
from plans import HEATING, ROOT, assert_same_front, command, commands_front


def test_a_pick_is_the_commands(heating, tmp_path):
    heating.save(tmp_path / "front.json")
    words = command("pick", tmp_path / "front.json", "--where", "cost<=5400", "--best", "co2", "-o", tmp_path / "x.sol")
    choice = heating.pick(where={"cost": (None, 5400)}, best="co2")
    lines = [line.split() for line in (tmp_path / "x.sol").read_text().splitlines() if not line.startswith("#")]
    assert {name: float(value) for name, value in lines if float(value)} == {
        name: value for name, value in choice.values.items() if value
    }
    assert f"Piece {choice.piece}" in words
    assert repr(choice) == f"<nondom.Choice: cost=5400, co2=10180; piece {choice.piece}>"
    assert pickle.loads(pickle.dumps(choice)).values == choice.values
    with pytest.raises(nondom.InfeasibleError, match="min cost from"):
        heating.pick({"cost": (None, 0)})


def test_the_table_is_the_csv_file(heating, tmp_path):
    heating.save(tmp_path / "front.csv")
    table, file = heating.to_pandas(), pd.read_csv(tmp_path / "front.csv")
    assert list(table) == ["piece", "cost", "co2", "open", "proven"]
    assert table.open.any() and table.proven.all()
    for column in ["piece", "cost", "co2", "open"]:
        np.testing.assert_allclose(table[column].astype(float), file[column].astype(float))


def test_a_front_survives_a_file_a_pickle_and_a_copy(heating, tmp_path):
    heating.save(tmp_path / "front.json")
    for again in [nondom.load(tmp_path / "front.json"), pickle.loads(pickle.dumps(heating)), copy.deepcopy(heating)]:
        assert again.vertices.tolist() == heating.vertices.tolist()
        assert (again.gap, again.stopped_by, again.pick().values) == (0, None, heating.pick().values)
    assert re.fullmatch(r"<nondom.Front: complete front, \d+ pieces; min cost from .*; min co2 from .*>", repr(heating))


def test_every_stored_result_opens():
    samples = ROOT / "crates/nondom/tests/stored/samples"
    stored = [path for path in samples.rglob("*.json") if '"nondom-front"' in path.read_text()]
    assert len(stored) > 10
    for path in stored:
        front, text = nondom.load(path), json.loads(path.read_text())
        assert (front.status, len(front.pieces)) == (text["status"], len(text["pieces"]))
        assert front.status in repr(front)


def test_a_pickle_packs_the_solutions_and_a_damaged_one_is_refused(tmp_path):
    generate = ["generate", "energy", "--size", "100", "-o", tmp_path / "m.lp"]
    subprocess.run([sys.executable, "-m", "nondom", *generate], check=True)
    front = nondom.solve(tmp_path / "m.lp", backend="builtin")
    front.save(tmp_path / "front.json")
    pickled = pickle.dumps(front)
    assert 3 * len(pickled) < (tmp_path / "front.json").stat().st_size
    pickle.loads(pickled).save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_bytes() == (tmp_path / "front.json").read_bytes()
    text, packed = front._result.__getnewargs__()
    with pytest.raises(nondom.InputError, match="damaged"):
        type(front._result)(text, packed[:-9])


@pytest.mark.parametrize("sample", ["heating-5878eaf.pickle", "heating-packed.pickle"])
def test_a_front_that_a_release_pickled_opens_whole(heating, sample):
    front = pickle.loads((Path(__file__).parent / "samples" / sample).read_bytes())
    assert (front.status, front.gap, front.sense, front.variables) == ("complete", 0, heating.sense, heating.variables)
    assert_same_front(front, heating)
    assert front.to_pandas().open.sum() == 4 and front.stats["backend"] == "builtin"
    choice = front.pick({"cost": (None, 5400)}, best="co2")
    assert choice.objectives["co2"] == pytest.approx(10180) and choice.values["heat_pumps"] == 1
    front.attach(HEATING)


def test_a_solution_that_was_not_kept_is_computed_again(heating):
    front = nondom.solve(HEATING, solutions="none", backend="builtin")
    assert front.pick().values == pytest.approx(heating.pick().values)
    with pytest.raises(ValueError, match="attach"):
        pickle.loads(pickle.dumps(front)).pick()


def test_the_objectives_of_a_file_can_be_renamed_added_and_turned(tmp_path):
    front = nondom.solve(HEATING, {"euros": "cost", "pumps": "heat_pumps"}, sense={"pumps": "max"}, backend="builtin")
    assert front.sense == {"euros": "min", "pumps": "max"}
    assert front.vertices[:, 1].tolist() == [0, 1, 2]
    three = nondom.solve(HEATING, ["cost", "co2", "gas_winter"], backend="builtin")
    assert_same_front(three, commands_front(HEATING, tmp_path, "--objective", "gas_winter"))
    assert three.plot().name == "3d"


@pytest.mark.parametrize(
    "options, flags",
    [
        ({"points": 4}, "--points 4"),
        ({"range": {"cost": (5300, None)}}, "--range cost=5300:"),
        ({"shard": (2, 3)}, "--shard 2/3"),
        ({"points": np.int64(4), "threads": np.int32(1), "time_limit": 600}, "--points 4"),
        ({"range": {"cost": np.array([5300, np.inf])}, "gap": "0%", "without": "cuts,probing"}, "--range cost=5300:"),
        ({"algorithm": "segment-test", "no_presolve": True}, "--algorithm segment-test --no-presolve"),
    ],
)
def test_keywords_are_the_commands_flags(options, flags, heating, tmp_path):
    front = nondom.solve(HEATING, backend="builtin", output=tmp_path / "own.json", **options)
    assert_same_front(front, commands_front(HEATING, tmp_path, *flags.split()))
    assert_same_front(front, nondom.load(tmp_path / "own.json"))
    assert front.stats["algorithm"] != heating.stats["algorithm"] or len(front.vertices) != len(heating.vertices)


@pytest.mark.parametrize(
    "options, message",
    [
        ({"timelimit": 1}, "did you mean `time_limit`"),
        ({"time_limit": -1}, "time_limit=-1"),
        ({"threads": "two"}, "threads='two'"),
        ({"threads": 0}, "at least 1"),
        ({"points": -3}, "points=-3"),
        ({"gap": 7}, "from 0 to 1"),
        ({"gap": "small"}, "gap='small'"),
        ({"backend": "glpk"}, "no backend `glpk`"),
        ({"algorithm": "magic"}, "magic"),
        ({"range": {"price": (0, 1)}}, "price"),
        ({"range": {"cost": (np.nan, 1)}}, "not a number"),
        ({"tolerance": object()}, "tolerance=<object"),
        ({"range": (0, 1)}, "range="),
        ({"sense": {"c02": "max"}}, "did you mean `co2`"),
        ({"sense": {"co2": "up"}}, '"min" or "max"'),
        ({"objectives": ["cost", "heat_pump"]}, "did you mean `heat_pumps`"),
        ({"objectives": "cost"}, "objectives must map"),
        ({"format": "xls"}, "xls"),
        ({"output": "front.xls"}, "must end in"),
        ({"model": "plan.mof.json", "output": "./plan.mof.json"}, "would replace the model"),
        ({"shards": 3}, "needs an executor"),
        ({"executor": 4}, "not a Dask Client"),
        ({"model": "no-such-file.lp"}, "cannot read no-such-file.lp"),
        ({"model": ROOT / "LICENSE-MIT"}, "LICENSE-MIT"),
        ({"model": [1, 2]}, "a list is no model"),
    ],
)
def test_bad_input_is_a_value_error_that_names_the_cause(options, message):
    with pytest.raises(ValueError, match=message):
        nondom.solve(**{"model": HEATING, "backend": "builtin", **options})


@pytest.mark.parametrize("name", sorted(SolveOptions.__annotations__.keys() - {"format", "no_presolve", "progress"}))
def test_every_keyword_with_a_type_hint_is_read(name):
    """Rust would pass over a keyword that is no field of its options."""
    with pytest.raises(nondom.OptionError, match=f"^{name}="):
        nondom.solve(HEATING, **{name: [[1]]})


def test_every_backend_of_the_wheel_gives_the_same_front(heating):
    assert list(nondom.backends()) == ["gurobipy", "highs", "builtin"]
    for backend, name in [("highs", "highs"), ("gurobi", "gurobipy"), (None, "gurobipy")]:
        front = nondom.solve(HEATING, backend=backend, algorithm="segment-test")
        assert front.stats["backend"] == name and front.stats["milp_solves"] > 4
        assert_same_front(front, heating)
    assert "on gurobipy" in command("solve", HEATING)
    with pytest.raises(nondom.BackendError, match="only builtin, highs and gurobipy"):
        nondom.solve(HEATING, backend="cplex")


def test_verify_passes_a_right_front_and_finds_a_missing_piece(heating, tmp_path):
    right = nondom.verify(HEATING, heating, checks="all", backend="highs")
    assert right and right.is_exhaustive and right.backend == "highs"
    heating.save(tmp_path / "front.json")
    text = json.loads((tmp_path / "front.json").read_text())
    del text["pieces"][len(text["pieces"]) // 2]
    (tmp_path / "front.json").write_text(json.dumps(text))
    wrong = nondom.verify(HEATING, tmp_path / "front.json", checks="all", backend="highs")
    assert not wrong and wrong.faults


def test_shards_merge(heating):
    shards = [nondom.solve(HEATING, shard=f"{index}/3", backend="builtin") for index in (3, 1, 2)]
    assert_same_front(nondom.merge(shards), heating)
    with pytest.raises(ValueError, match="2"):
        nondom.merge(shards[:2])


def test_the_plot_has_every_vertex_and_the_lower_bound(heating, hard_model):
    axes = heating.plot(color="red", label="now")
    drawn = np.concatenate([line.get_xydata() for line in axes.lines])
    assert {tuple(row) for row in drawn if not np.isnan(row[0])} == set(map(tuple, heating.vertices))
    assert (axes.get_xlabel(), axes.get_legend_handles_labels()[1]) == ("cost (min)", ["now"])
    rough = nondom.solve(hard_model, gap="50%", backend="builtin")
    assert (rough.status, rough.stopped_by) == ("partial", "gap") and 0 < rough.gap <= 0.5
    assert rough.plot().lines[-1].get_linestyle() == "--"
    many = nondom.solve(nondom.Model(np.eye(4), integrality=1, constraints=(np.ones(4), 1, 1)), backend="builtin")
    assert np.nansum(many.plot().lines[0].get_ydata()) == 4


def test_a_notebook_gets_the_page(heating, tmp_path):
    heating.save(tmp_path / "front.html")
    page = re.search(r'srcdoc="([^"]*)"', heating._repr_html_())[1]
    assert html.unescape(page) == (tmp_path / "front.html").read_text()


def test_the_log_goes_to_logging_at_its_level(caplog, capfd):
    with caplog.at_level(logging.WARNING, "nondom"):
        nondom.solve(HEATING, backend="builtin")
    assert not caplog.records
    with caplog.at_level(logging.INFO, "nondom"):
        nondom.solve(HEATING, backend="builtin")
    assert ("nondom", logging.INFO, "found both ends of the front") in caplog.record_tuples
    assert capfd.readouterr() == ("", "")


def test_numpy_is_all_that_it_imports():
    script = f"import nondom, sys; nondom.solve({str(HEATING)!r}, backend='builtin').pick(); print(*sys.modules)"
    modules = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "numpy" in modules
    assert not modules & {"pandas", "scipy", "matplotlib", "pyomo", "pulp", "linopy", "dask", "typing_extensions"}


def test_the_stub_fits_the_compiled_module(tmp_path):
    (tmp_path / "mypy.ini").write_text("[mypy]\nfollow_imports = skip\nignore_errors = True\n")
    words = [sys.executable, "-m", "mypy.stubtest", "--mypy-config-file", "mypy.ini", "nondom._core"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_a_table_marks_the_open_sides_of_polygons_as_csv_does(tmp_path):
    path = tmp_path / "model.lp"
    path.write_text(
        "Min\n f: a + 0.3 p\n g: b + 0.3 p\n h: c + 0.3 p\nst\n one: a + b + c + p = 1\nBinaries\n p\nEnd\n"
    )
    front = nondom.solve(path)
    front.save(tmp_path / "front.csv")
    written = [line.rsplit(",", 1)[1] for line in (tmp_path / "front.csv").read_text().splitlines()]
    assert ["open_sides", *front.to_pandas()["open_sides"]] == written
    assert any(side.startswith("s") for side in written)


def test_a_partial_front_has_an_absolute_gap_and_its_picks_a_bound(heating):
    rough = pickle.loads(pickle.dumps(nondom.solve(HEATING, backend="builtin", points=3)))
    assert heating.absolute_gap is None
    assert list(rough.absolute_gap) == ["cost", "co2"]
    assert all(amount > 0 for amount in rough.absolute_gap.values())
    where = {"cost": (None, 5400)}
    choice, true = rough.pick(where, best="co2"), heating.pick(where, best="co2")
    assert choice.bound <= true.objectives["co2"] < choice.objectives["co2"]
    assert true.bound is None

    with pytest.raises(nondom.InputError, match="attach"):
        rough.pick(where, best="co2", exact=True)
    exact = rough.attach(HEATING).pick(where, best="co2", exact=True, backend="builtin")
    assert exact.objectives == pytest.approx(true.objectives)
    assert (exact.proven, exact.stopped_by, exact.bound) == (True, None, exact.objectives["co2"])
    stopped = rough.pick(where, best="co2", exact=True, time_limit=0)
    assert (stopped.objectives, stopped.stopped_by) == (choice.objectives, "time_limit")
    with pytest.raises(nondom.OptionError, match="needs exact"):
        rough.pick(time_limit=1)


def test_within_gives_the_part_near_a_best_value(heating):
    best = heating.ideal["cost"]
    for size in ["10%", 0.1 * best]:
        part = nondom.solve(HEATING, backend="builtin", within={"cost": size})
        expected = nondom.solve(HEATING, backend="builtin", range={"cost": (None, 1.1 * best)})
        assert part.status == "complete"
        assert part.vertices == pytest.approx(expected.vertices)
    for within, cause in [({"cost": "much"}, "no number"), ("cost", "something like"), ({"price": 1}, "no objective")]:
        with pytest.raises(ValueError, match=cause):
            nondom.solve(HEATING, within=within)
