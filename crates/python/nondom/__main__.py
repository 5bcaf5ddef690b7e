"""The `nondom` command."""

import os
import signal
import sys

from nondom import _core


def main() -> None:
    os.environ.setdefault("NONDOM_PYTHON", sys.executable)
    # Python's handler would only take note. The command sets its own once there is a result to save.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_core.command(["nondom", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
