"""The progress bar, in a terminal or in a notebook."""

import html
import sys
import time
from typing import Any

#: A shorter run shows no bar.
_QUIET_SECONDS = 0.3
_WIDTH = 32


class Bar:
    """Shows only where there is someone to see it, unless `wanted` says otherwise. It clears itself at the end."""

    def __init__(self, wanted: bool | None) -> None:
        self._began = time.monotonic()
        self._is_in_notebook = _is_in_notebook()
        is_seen = self._is_in_notebook or (sys.stderr is not None and sys.stderr.isatty())
        self._is_wanted = is_seen if wanted is None else wanted
        self._display: Any = None
        self._length = 0

    def show(self, share: float | None, words: str) -> None:
        """With no share, it shows only that time passes."""
        seconds = time.monotonic() - self._began
        if not self._is_wanted or seconds < _QUIET_SECONDS:
            return
        if self._is_in_notebook:
            value = "" if share is None else f' value="{share:.3f}"'
            self._show_html(f"<progress{value}></progress> {seconds:.0f}s, {html.escape(words)}")
        else:
            gauge = "" if share is None else f"[{'=' * round(share * _WIDTH):{_WIDTH}}] "
            line = f"{seconds:3.0f}s {gauge}{words}"
            print(f"\r{line:{self._length}}", end="", file=sys.stderr, flush=True)
            self._length = len(line)

    def clear(self) -> None:
        if self._display is not None:
            self._show_html("")
        if self._length:
            print(f"\r{'':{self._length}}\r", end="", file=sys.stderr, flush=True)
            self._length = 0

    def _show_html(self, text: str) -> None:
        from IPython.display import HTML, display

        if self._display is None:
            self._display = display(HTML(text), display_id=True)
        else:
            self._display.update(HTML(text))


def _is_in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")
