"""From what `pick` is asked for to a choice with its whole plan."""

from typing import Any

from nondom import _core, _duals
from nondom._choice import Choice
from nondom._progress import Bar
from nondom._running import logged, logger, new_run, watch
from nondom._sources import Source
from nondom.errors import BackendError, InfeasibleError, InputError


class Picker:
    """Picks from one result. `front` is what the user holds, which errors cite."""

    def __init__(self, front: Any, result: _core.Front, source: Source | None, options: dict[str, Any]) -> None:
        self._front, self._result, self._source = front, result, source
        self._progress, self._options = options.pop("progress", None), options

    def chosen(self, wish: _core.Wish, objective: str) -> Choice:
        """`objective` is the one whose duals the choice gives."""
        with logged():
            point = self._result.pick(wish)
        if point is None:
            raise InfeasibleError(f"{self._no_point()}: {self._front!r}")
        if not point.is_whole:
            program, bare = self._program("the front kept only the integer values of this point"), point
            run = new_run("pick", self._options)
            point = watch(run, lambda: run.recompute(program, self._result, bare), self._bar(), "finding the plan")
        return self._choice(point, objective, None)

    def solved(self, wish: _core.Wish, objective: str) -> Choice:
        program, run = self._program("solving for a point needs the model"), new_run("pick", self._options)
        point, cause = watch(run, lambda: run.pick(program, self._result, wish), self._bar(), "solving for the point")
        word, message = cause or (None, "")
        if word == "failure":
            raise BackendError(message, self._front)
        if point is None:
            reason = f"{message} before a point was found" if word else self._no_point()
            raise InfeasibleError(f"{reason}: {self._front!r}")
        if word:
            logger.warning("%s, so the point may not be the best", message)
        return self._choice(point, objective, word)

    def _no_point(self) -> str:
        what = "plan within the slack" if self._result.content == "alternatives" else "point of the front"
        return f"no {what} meets the bounds"

    def _bar(self) -> Bar:
        return Bar(self._progress)

    def _program(self, need: str) -> _core.Program:
        if self._source is None:
            raise InputError(f"{need}; call attach() with its model first")
        return self._source.program

    def _choice(self, point: _core.Point, objective: str, stopped_by: str | None) -> Choice:
        source, variables = self._source, self._front.variables

        def solve_duals() -> _duals.Duals:
            assert source is not None
            run, program = new_run("pick", {}), source.program
            duals = watch(run, lambda: run.duals(program, self._result, point, objective), self._bar(), "finding duals")
            return _duals.in_terms_of(source, duals, objective)

        return Choice(
            {name: value for (name, _), value in zip(self._result.objectives, point.z, strict=True)},
            variables,
            point.values(len(variables)),
            piece=point.piece,
            attained=point.attained,
            proven=point.proven,
            write=None if source is None else source.write,
            bound=point.bound,
            stopped_by=stopped_by,
            duals_of=objective,
            solve_duals=None if source is None else solve_duals,
        )
