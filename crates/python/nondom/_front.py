"""A result, and what can be done with it."""

import html
import importlib
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from nondom import _core
from nondom._arrays import Numbers
from nondom._choice import Choice
from nondom._options import Bounds, EffortOptions, Path, Weights, checked, plain, weight_list
from nondom._progress import Bar
from nondom._running import logged, logger, new_run, watch
from nondom._sources import Objectives, Senses, Source, take_in
from nondom.errors import BackendError, InfeasibleError, InputError, OptionError

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from typing_extensions import Unpack


class Front:
    """A Pareto front, whole or partial. It is made of pieces: points, segments, or with more objectives polytopes.

    A front pickles without its model; `attach` gives it that again.
    """

    def __init__(self, result: _core.Front, source: Source | None = None) -> None:
        self._result = result
        self._source = source

    @property
    def status(self) -> Literal["complete", "partial", "infeasible", "unbounded"]:
        """Only a result that was read from a file can be infeasible or unbounded."""
        return self._result.status

    @property
    def gap(self) -> float:
        """How far a missing point can lie beyond the pieces, as a share of each range; 1 if more or unknown."""
        gap = self._result.gap
        return float(self.status == "partial") if gap is None else gap

    @property
    def absolute_gap(self) -> dict[str, float] | None:
        """In a partial front with a point and a lower bound, the gap in each objective's own units."""
        amounts = self._result.absolute_gap
        return None if amounts is None else dict(zip(self.objectives, amounts, strict=True))

    @property
    def stopped_by(self) -> str | None:
        """Why it is partial: `gap`, `points`, `time_limit`, `interrupt`, `inexact_algorithm` or `failure`."""
        cause = self._result.stop_cause
        return None if cause is None else cause[0]

    @property
    def objectives(self) -> list[str]:
        """The names of the columns of `vertices`."""
        return [name for name, _ in self._result.objectives]

    @property
    def sense(self) -> dict[str, str]:
        """`min` or `max` for each objective."""
        return {name: "max" if is_maximised else "min" for name, is_maximised in self._result.objectives}

    @cached_property
    def variables(self) -> list[str]:
        """The names of the variables, in the order of `Choice.x`."""
        return self._result.variables

    @property
    def vertices(self) -> Numbers:
        """A row for each vertex of each piece. A vertex that two pieces share comes twice."""
        return self._table()[0]

    @property
    def pieces(self) -> list[Numbers]:
        """The vertices of each piece. With three or more objectives, only a JSON file says which parts are cut out."""
        vertices, numbers, _, _ = self._table()
        return np.split(vertices, np.flatnonzero(np.diff(numbers)) + 1) if len(numbers) else []

    @property
    def lower_bound(self) -> list[Numbers]:
        """In a partial front of two objectives, lines that no missing point can pass."""
        return [np.array(line) for line in self._result.lower_bound]

    @property
    def ideal(self) -> dict[str, float]:
        """The best value of each objective among the vertices."""
        return self._extent("min")

    @property
    def nadir(self) -> dict[str, float]:
        """The worst value of each objective among the vertices."""
        return self._extent("max")

    @property
    def stats(self) -> dict[str, Any]:
        """The backend, the algorithm, the seconds, and counts of the work."""
        return self._result.stats

    def pick(
        self,
        where: Bounds | None = None,
        *,
        best: str | None = None,
        weights: Weights | None = None,
        exact: bool = False,
        **options: "Unpack[EffortOptions]",
    ) -> Choice:
        """Chooses one point, which may lie between two vertices.

        Args:
            where: Bounds on the objectives, such as `{"cost": (None, 5400)}`. One number asks for that very value.
            best: Takes the best value of this objective.
            weights: Takes the greatest weighted sum, so an objective that is minimised needs a negative weight.
                With neither, it takes the knee, where the front bulges most towards the ideal point.
            exact: Solves for that one point to optimality, starting from the front's. It needs the front's model.
            **options: With `exact`: `time_limit`, `backend`, `threads` and so on, as in `solve`. A limit or Ctrl-C
                gives the best point so far, whose `stopped_by` says so.

        Raises:
            InfeasibleError: No point meets the bounds, or `exact` was stopped before it had one.
            BackendError: With `exact`, a solver cannot start, or has failed.
        """
        if best is not None and (weights is not None or not isinstance(best, str)):
            raise InputError("give either best, as the name of an objective, or weights")
        bounds = plain({} if where is None else where)
        listed = None if weights is None else weight_list(weights, self.objectives)
        source, cause = self._source, None
        asked = checked(options, EffortOptions.__annotations__.keys() - {"format"})
        if exact:
            if source is None:
                raise InputError("exact needs the front's model; call attach() with it first")
            bar, program = Bar(asked.pop("progress", False)), source.program
            run = new_run("pick", asked)
            picked, cause = watch(run, lambda: run.pick(program, self._result, bounds, best, listed), bar)
        elif asked:
            raise OptionError(f"{next(iter(asked))} needs exact=True")
        else:
            with logged():
                picked = self._result.pick(bounds, best, listed, None if source is None else source.program)
        word, message = cause or (None, "")
        if word == "failure":
            raise BackendError(message, self)
        if picked is None:
            reason = f"{message} before a point was found" if word else "no point of the front meets the bounds"
            raise InfeasibleError(f"{reason}: {self!r}")
        if word:
            logger.warning("%s, so the point may not be the best", message)
        point, x, piece, attained, proven, bound = picked
        objectives = dict(zip(self.objectives, point, strict=True))
        write = None if source is None else source.write
        return Choice(
            objectives,
            self.variables,
            x,
            piece=piece,
            attained=attained,
            proven=proven,
            write=write,
            bound=bound,
            stopped_by=word,
        )

    def attach(
        self, model: Any, objectives: Objectives = None, *, sense: Senses = None, format: str | None = None
    ) -> "Front":
        """Gives a saved or pickled front its model again, with the arguments that `solve` had. Returns the front."""
        with logged():
            source = take_in(model, objectives, sense, format)
        if source.program.fingerprint != self._result.fingerprint or source.program.variables != self.variables:
            raise InputError("the front is of another model, or of other objectives")
        self._source = source
        return self

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each vertex, and a column for each objective beside `piece`, `open` and `proven`.

        If any polygon has an open side, a last column `open_sides` names those that each vertex is on, as in CSV.
        """
        pandas = _extra("pandas", "pandas")
        vertices, piece, is_open, is_proven = self._table()
        parts = [
            pandas.DataFrame({"piece": piece}),
            pandas.DataFrame(vertices, columns=self.objectives),
            pandas.DataFrame({"open": is_open, "proven": is_proven}),
        ]
        if (sides := self._result.open_sides()) is not None:
            parts.append(pandas.DataFrame({"open_sides": sides}))
        return pandas.concat(parts, axis="columns")

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draws it with matplotlib, and returns the axes. `style` can have a `color`, a `label` and so on.

        Two objectives give a curve, with the lower bound dashed. Three are drawn in space, and more as parallel
        coordinates.
        """
        _extra("matplotlib", "plot")
        from nondom._plot import Outline, draw

        vertices, _, is_open, _ = self._table()
        return draw(Outline(self.sense, vertices, is_open, self.pieces, self.lower_bound), ax, style)

    def save(self, path: Path) -> None:
        """Writes `.json`, which `nondom.load` reads back, or `.csv`, `.html` or `.svg`: whole, or not at all."""
        with logged():
            self._result.save(path)

    def _table(self) -> tuple[Numbers, NDArray[np.int64], NDArray[np.bool_], NDArray[np.bool_]]:
        """The vertices; and for each its piece, whether it is open, and whether it is proven."""
        values, pieces, is_open, is_proven = self._result.vertices()
        return values.reshape(-1, len(self.objectives)), pieces, is_open, is_proven

    def _extent(self, of_minimised: str) -> dict[str, float]:
        vertices = self.vertices
        if not len(vertices):
            raise InputError(f"the result has no point: {self!r}")
        columns = zip(self.sense.items(), vertices.T, strict=True)
        return {name: float(own.min() if sense == of_minimised else own.max()) for (name, sense), own in columns}

    def __reduce__(self) -> tuple[Any, ...]:
        return Front, (self._result,)

    def __repr__(self) -> str:
        vertices, numbers, _, _ = self._table()
        cause = self._result.stop_cause
        count = numbers[-1] + 1 if len(numbers) else 0
        parts = [f"{self.status} {self._result.content}, {count:,} piece{'' if count == 1 else 's'}"]
        if cause is not None:
            amounts = " and ".join(f"{gap:.4g} in {name}" for name, gap in (self.absolute_gap or {}).items())
            size = f"{self.gap:.2%}" if self.gap < 1 else amounts
            parts.append(f"gap {size}, {cause[1]}" if size else f"no known gap, {cause[1]}")
        for (name, sense), own in zip(self.sense.items(), vertices.T, strict=True):
            parts.append(f"{sense} {name}" + (f" from {own.min():.8g} to {own.max():.8g}" if count else ""))
        return f"<nondom.Front: {'; '.join(parts)}>"

    def _repr_html_(self) -> str | None:
        """The interactive page, in a frame that keeps it apart from the notebook's own styles and scripts."""
        if not len(self.vertices):
            return None
        page = html.escape(self._result.html())
        frame = 'sandbox="allow-scripts allow-downloads" style="width: 100%; height: 720px; border: 0"'
        return f'<iframe title="Pareto front" {frame} srcdoc="{page}"></iframe>'


def _extra(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"this needs {module}; run `pip install 'nondom[{extra}]'`") from error
