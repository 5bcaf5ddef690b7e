"""One point of a front, with its plan."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from nondom._arrays import Numbers
from nondom._sources.common import Writer
from nondom.errors import InputError


class Choice:
    """A point of a front, with a solution that reaches it. `Front.pick` makes one.

    Attributes:
        objectives: The value of each objective, by name.
        x: The value of each variable, in the order of `Front.variables`.
        piece: The number of its piece. With `exact`, that of the piece that the solve started from.
        attained: False at an open end: nondominated points come as close as one likes, but this one is dominated.
        proven: Whether it is known to be nondominated. That is always so in a complete front.
        bound: With `best`, on a partial front: no solution that meets the bounds has a better value of that objective.
            None if the front proves no such value.
        stopped_by: With `exact`: `time_limit`, `interrupt` or `solver_limit`, if it is only the best point so far.
    """

    # The pickle of an earlier release lacks these.
    bound: float | None = None
    stopped_by: str | None = None

    def __init__(
        self,
        objectives: dict[str, float],
        names: Sequence[str],
        x: Numbers,
        *,
        piece: int,
        attained: bool,
        proven: bool,
        write: Writer | None,
        bound: float | None = None,
        stopped_by: str | None = None,
    ) -> None:
        self.objectives = objectives
        self.x = x
        self.piece = piece
        self.attained = attained
        self.proven = proven
        self.bound = bound
        self.stopped_by = stopped_by
        self._names = names
        self._write = write

    @cached_property
    def values(self) -> dict[str, float]:
        """The value of each variable, by name."""
        return dict(zip(self._names, self.x.tolist(), strict=True))

    def load(self) -> None:
        """Puts the values into the model that was solved, as after an ordinary solve. There are no duals."""
        if self._write is None:
            raise InputError(
                "there is no model to load the plan into. For a file or arrays, use choice.values or choice.x; "
                "for a front that was saved or pickled, call front.attach(model, objectives) before pick()"
            )
        self._write(self.x, self.proven)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_write": None}

    def __repr__(self) -> str:
        point = ", ".join(f"{name}={value:.10g}" for name, value in self.objectives.items())
        notes = ("" if self.attained else ", an open end") + ("" if self.proven else ", not proven")
        notes += "" if self.bound is None else f", bound {self.bound:.10g}"
        return f"<nondom.Choice: {point}; piece {self.piece}{notes}>"
