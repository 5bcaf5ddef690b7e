import signal

import matplotlib
import pytest

import nondom
from plans import HEATING, command

matplotlib.use("agg")

# A job in the background of a shell starts with Ctrl-C ignored, and Python leaves it so.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def heating():
    return nondom.solve(HEATING, backend="builtin")


@pytest.fixture(scope="session")
def hard_model(tmp_path_factory):
    """Its exact front takes hours."""
    path = tmp_path_factory.mktemp("hard") / "lots.lp"
    command("generate", "lot-sizing", "--size", 12, "-o", path)
    return path
