"""The exceptions of nondom."""

from typing import Any


class NondomError(Exception):
    """Any of nondom's own errors."""


class InputError(NondomError, ValueError):
    """A model, a result or a request makes no sense."""


class OptionError(InputError, TypeError):
    """A keyword is unknown, or its value is of no use."""


class FileError(InputError, OSError):
    """A file cannot be read or written."""


class InfeasibleError(NondomError):
    """The model has no solution, or no point of a front meets the bounds."""


class UnboundedError(NondomError):
    """An objective improves without limit."""


class BackendError(NondomError):
    """A solver cannot start, or has failed. `front` is the `Front` found so far, or None if the run did not begin."""

    def __init__(self, message: str, front: Any = None) -> None:
        super().__init__(message)
        self.front = front
