"""While it runs: other threads, Ctrl-C, limits and the progress bar."""

import os
import pty
import select
import signal
import subprocess
import sys
import threading
from pathlib import Path

import nbformat
from nbclient import NotebookClient

import nondom
from plans import HEATING, command


def read_until(terminal, wanted):
    seen = b""
    while wanted not in seen:
        assert select.select([terminal], [], [], 120)[0], seen
        seen += os.read(terminal, 4096)
    return seen


def test_a_terminal_shows_the_gap_and_ctrl_c_gives_the_front_so_far(hard_model, tmp_path):
    script = f"import nondom; nondom.solve({str(hard_model)!r}, backend='builtin').save('front.json')"
    terminal, its_end = pty.openpty()
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, stderr=its_end) as child:
        try:
            assert b"% proven" in read_until(terminal, b", gap ")
            child.send_signal(signal.SIGINT)
            assert child.wait(120) == 0
        finally:
            child.kill()
    front = nondom.load(tmp_path / "front.json")
    assert (front.status, front.stopped_by) == ("partial", "interrupt")
    assert front.gap < 1 and nondom.verify(hard_model, front, checks=0)


def test_the_command_keeps_its_front_at_ctrl_c_and_its_exit_codes(hard_model, tmp_path):
    words = [
        Path(sys.executable).with_name("nondom"),
        "solve",
        hard_model,
        "--backend",
        "builtin",
        "-v",
        "-o",
        "f.json",
    ]
    with subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.PIPE) as child:
        try:
            read_until(child.stderr.fileno(), b"had a round")
            child.send_signal(signal.SIGINT)
            assert child.wait(120) == 5
        finally:
            child.kill()
    assert nondom.load(tmp_path / "f.json").stopped_by == "interrupt"
    command("solve", tmp_path / "missing.lp", code=2)
    assert nondom.__version__ in command("--version")


def test_python_runs_while_the_solver_does(hard_model):
    """Only this thread can stop the solver before its limit, and only if it gets the GIL."""
    run = nondom._running.new_run("solve", {"backend": "builtin", "time_limit": 120})
    program, results = nondom._sources.take_in(hard_model, None, None).program, []
    thread = threading.Thread(target=lambda: results.append(run.answer(program)))
    thread.start()
    while thread.is_alive() and run.progress()[2] is None:
        thread.join(0.01)
    run.interrupt()
    thread.join()
    assert results[0].stop_cause[0] == "interrupt"


def test_a_time_limit_gives_a_partial_front_and_a_checkpoint_goes_on(hard_model, tmp_path, caplog):
    empty = nondom.solve(hard_model, time_limit=0, backend="builtin")
    assert (empty.status, empty.stopped_by, empty.gap, empty.vertices.shape) == ("partial", "time_limit", 1, (0, 2))
    assert "the time limit was reached" in caplog.text and "no known gap" in repr(empty)
    assert empty.to_pandas().empty and empty._repr_html_() is None and empty.plot().lines
    first = nondom.solve(hard_model, gap=0.5, checkpoint=tmp_path / "state", backend="builtin")
    again = nondom.solve(hard_model, gap=0.5, checkpoint=tmp_path / "state", backend="builtin")
    assert again.gap <= 0.5 and again.stats["pivots"] < first.stats["pivots"]


def test_a_notebook_shows_a_bar_and_then_the_page(hard_model):
    shown = []

    class Client(NotebookClient):
        def process_message(self, message, *rest):
            shown.append(message["content"].get("data", {}).get("text/html", ""))
            return super().process_message(message, *rest)

    cells = [
        f"import nondom; rough = nondom.solve({str(hard_model)!r}, time_limit=1.5, backend='builtin')",
        f"nondom.solve({str(HEATING)!r}, backend='builtin')",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    Client(notebook, timeout=120).execute()
    assert any(text.startswith("<progress") and "proven" in text for text in shown)
    assert "<progress" not in str(notebook.cells[0].outputs)
    assert notebook.cells[1].outputs[0].data["text/html"].startswith("<iframe")
