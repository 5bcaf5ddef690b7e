"""One point of a front, with its plan."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from nondom._arrays import Numbers
from nondom._duals import Duals
from nondom._running import logger
from nondom._sources.common import Plan, Writer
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
        duals_of: The objective that `duals` refer to: that of `best`, or else the first.
    """

    # The pickle of an earlier release lacks these.
    bound: float | None = None
    stopped_by: str | None = None
    duals_of: str | None = None
    _solve_duals: Callable[[], Duals] | None = None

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
        duals_of: str | None = None,
        solve_duals: Callable[[], Duals] | None = None,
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
        self.duals_of = duals_of
        self._solve_duals = solve_duals

    @cached_property
    def values(self) -> dict[str, float]:
        """The value of each variable, by name."""
        return dict(zip(self._names, self.x.tolist(), strict=True))

    @property
    def duals(self) -> dict[str, float]:
        """The duals of the best `duals_of`, with the other objectives capped at this point and the integers fixed.

        Each is the change in that objective for a unit rise in a side. A row's is under its name, and a cap's under its
        objective's. The first use solves that linear program.
        """
        return self._duals.by_name

    @property
    def duals_side(self) -> str | None:
        """At a vertex the prices change. There `duals` are those of the side where the caps are `tighter`, or if they
        cannot be, `looser`. Elsewhere it is None."""
        return self._duals.side

    @cached_property
    def _duals(self) -> Duals:
        if self._solve_duals is None:
            raise InputError("duals need the front's model; call front.attach(model, objectives) before pick()")
        return self._solve_duals()

    def load(self, duals: bool = False) -> Any:
        """Puts the values into the model that was solved, as after an ordinary solve.

        With `duals`, the model gets those too. Otherwise it loses any that it had. A model of MathOpt holds no
        solution, so for it this returns a `SolveResult`.
        """
        if self._write is None:
            raise InputError(
                "there is no model to load the plan into. For a file or arrays, use choice.values or choice.x; "
                "for a front that was saved or pickled, call front.attach(model, objectives) before pick()"
            )
        result = self._write(Plan(self.x, self.proven, self._duals.of_rows if duals else None))
        if duals and self.duals_side is not None:
            logger.warning("the point is a vertex, so its prices are those of the side with %s caps", self.duals_side)
        return result

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_write": None, "_solve_duals": None}

    def __repr__(self) -> str:
        point = ", ".join(f"{name}={value:.10g}" for name, value in self.objectives.items())
        notes = ("" if self.attained else ", an open end") + ("" if self.proven else ", not proven")
        notes += "" if self.bound is None else f", bound {self.bound:.10g}"
        return f"<nondom.Choice: {point}; piece {self.piece}{notes}>"
