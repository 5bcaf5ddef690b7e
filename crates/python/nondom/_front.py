"""A result, and what can be done with it."""

import html
import importlib
import operator
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from nondom import _core
from nondom._arrays import Numbers
from nondom._choice import Choice
from nondom._options import Bounds, EffortOptions, Path, Units, Weights, checked, plain, weight_list
from nondom._picking import Picker
from nondom._running import logged
from nondom._score import Reference, Score, reference_list, score
from nondom._sources import Objectives, Senses, Source, take_in
from nondom._sources.sums import Sums, text_of, variable_of
from nondom._tracking import Evaluator, Group
from nondom.errors import InputError, OptionError

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from typing_extensions import Unpack


class Front:
    """A Pareto front, whole or partial. It is made of pieces: points, segments, or with more objectives polytopes.

    `front[3]` is the middle of a piece, as a `Choice`. A front pickles without its model; `attach` gives it that
    again.
    """

    def __init__(
        self, result: _core.Front, source: Source | None = None, groups: dict[str, Group] | None = None
    ) -> None:
        self._result = result
        self._source = source
        self._groups = groups or {}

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
    def tracked(self) -> list[str]:
        """The names of the values that every vertex has kept."""
        return self._result.tracked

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
    def middles(self) -> Numbers | None:
        """In a front with arcs, a row for each piece: the objectives at the even mix of its solutions."""
        values = self._result.middles()
        return None if values is None else values.reshape(-1, 2)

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
        price: Mapping[str, float] | None = None,
        exact: bool = False,
        **options: "Unpack[EffortOptions]",
    ) -> Choice:
        """Chooses one point, which may lie between two vertices.

        Args:
            where: Bounds on the objectives, such as `{"cost": (None, 5400)}`. One number asks for that very value.
            best: Takes the best value of this objective.
            weights: Takes the greatest weighted sum, so an objective that is minimised needs a negative weight.
            price: Takes the best first objective, once others are charged at prices such as `{"co2": 100}`.
                With none of these three, it takes the knee, where the front bulges most towards the ideal point.
            exact: Solves for that one point to optimality, starting from the front's. It needs the front's model.
            **options: With `exact`: `time_limit`, `backend`, `threads` and so on, as in `solve`. A limit or Ctrl-C
                gives the best point so far, whose `stopped_by` says so.

        Raises:
            InfeasibleError: No point meets the bounds, or `exact` was stopped before it had one.
            BackendError: With `exact`, a solver cannot start, or has failed.
        """
        if sum(own is not None for own in (best, weights, price)) > 1 or not isinstance(best, str | None):
            raise InputError("give either best, as the name of an objective, or weights, or price")
        listed = None if weights is None else weight_list(weights, self.objectives)
        wish = _core.Wish(plain({} if where is None else where), best, listed, plain(price))
        asked = checked(options, EffortOptions.__annotations__.keys() - {"format"})
        for name in asked.keys() - {"progress"} if not exact else ():
            raise OptionError(f"{name} needs exact=True")
        picker = Picker(self, self._result, self._source, asked)
        return (picker.solved if exact else picker.chosen)(wish, best or self.objectives[0])

    def __getitem__(self, piece: int) -> Choice:
        number = range(len(self))[operator.index(piece)]
        return Picker(self, self._result, self._source, {}).chosen(_core.Wish({}, piece=number), self.objectives[0])

    def __len__(self) -> int:
        return self._result.piece_count

    def __bool__(self) -> bool:
        return True

    def attach(
        self, model: Any, objectives: Objectives = None, *, sense: Senses = None, format: str | None = None
    ) -> "Front":
        """Gives a saved or pickled front its model again, with the arguments that `solve` had. Returns the front."""
        with logged():
            self._give(take_in(model, objectives, sense, format))
        return self

    def to_pandas(self, variables: Any = None) -> "pandas.DataFrame":
        """A row for each vertex, and a column for each objective and tracked value beside `piece`, `open` and `proven`.

        As in CSV, a front with arcs has a column `NAME_middle` for each objective. If any polygon has an open side, a
        last column `open_sides` names those that each vertex is on.

        Args:
            variables: A column for each of these too: `"integers"`, `"all"`, or names, patterns or variables.
        """
        pandas = extra("pandas", "pandas")
        vertices, piece, is_open, is_proven = self._table()
        evaluator = self._evaluator()
        parts = [
            pandas.DataFrame({"piece": piece}),
            pandas.DataFrame(vertices, columns=self.objectives),
            pandas.DataFrame({"open": is_open, "proven": is_proven}),
        ]
        if self.tracked:
            parts.append(pandas.DataFrame(evaluator.tracked().values, columns=self.tracked))
        if (middles := self.middles) is not None:
            parts.append(pandas.DataFrame(middles[piece], columns=[f"{name}_middle" for name in self.objectives]))
        if variables is not None:
            sums = self._untracked(variables, evaluator)
            parts.append(pandas.DataFrame(evaluator.of_sums(sums, None).values, columns=sums.labels))
        if (sides := self._result.open_sides()) is not None:
            parts.append(pandas.DataFrame({"open_sides": sides}))
        return pandas.concat(parts, axis="columns")

    def evaluate(self, what: Any, *, by: str | None = None, progress: bool | None = None) -> "pandas.DataFrame":
        """A row for each vertex, as in `vertices`, and a column for each member of `what` under its own label.

        Args:
            what: The name of tracked values, an objective or variables; a pattern such as `"p_nom*"`; or variables or
                expressions of the model. If they were not tracked, solutions that were not kept are computed again.
            by: The objective whose values index the rows. Default: they are numbered.
            progress: False hides the progress bar.
        """
        pandas = extra("pandas", "pandas")
        values, labels = self._evaluator().of(what, progress)
        if by is not None and by not in self.objectives:
            raise InputError(f"by is `{by}`, and must be one of the objectives {', '.join(self.objectives)}")
        index = None if by is None else pandas.Index(self.vertices[:, self.objectives.index(by)], name=by)
        return pandas.DataFrame(
            values, index=index, columns=pandas.Index(labels) if isinstance(labels, list) else labels
        )

    def rates(self, first: str, second: str, where: Bounds | None = None) -> "pandas.DataFrame":
        """The abatement curve: a row for each segment and each jump, with both objectives at its two ends.

        `rate` is the first's change for each unit by which the second improves.

        With further objectives, they are those of the best trade-off between the two that meets `where`.
        """
        values = self._result.rates(first, second, _core.Wish(plain(where or {}))).reshape(-1, 7)
        ends = [f"{name}_{end}" for end in ("from", "to") for name in (first, second)]
        table = extra("pandas", "pandas").DataFrame(values, columns=["jump", *ends, "rate", "proven"])
        return table.astype({"jump": bool, "proven": bool})

    def hypervolume(self, reference: Reference = None) -> float:
        """The volume that the pieces dominate, up to a point that has a value for each objective.

        By default that is each objective's worst value, made worse by a tenth of its range.
        """
        return self._result.hypervolume(reference_list(reference, self.objectives))

    def sample(self, n: int) -> Numbers:
        """So many points, evenly spread over the pieces. A front that is a set of fewer points gives them all."""
        if not isinstance(count := plain(n), int) or not 0 <= count < 2**63:
            raise InputError(f"n is {n!r}; it must be a whole number, and none below 0")
        return self._result.sample(count).reshape(-1, len(self.objectives))

    def score(self, points: Any, *, reference: Reference = None, scaled: bool = False) -> Score:
        """The usual indicators of some points against the whole of the front, with its segments and polygons.

        Args:
            points: A row for each point, in the objectives' own directions: an array, a data frame or a CSV file.
            reference: As for `hypervolume`.
            scaled: Measures distances in shares of each objective's range, and not in its own units.
        """
        return score(self._result, points.vertices if isinstance(points, Front) else points, reference, bool(scaled))

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        x: str | None = None,
        y: str | None = None,
        levels: Mapping[str, Sequence[float]] | None = None,
        units: Units | None = None,
        color_by: Literal["integers"] | None = None,
        **style: Any,
    ) -> "Axes":
        """Draws it with matplotlib, and returns the axes. A legend explains unproven parts and the lower bound.

        Two objectives give a curve. Three are drawn in space, and more as parallel coordinates.

        Args:
            x: The objective along the foot. With `x` or `y`, the curve is the best trade-off between those two.
            y: That up the side. Or a name for `evaluate`, whose values are then stacked along the front.
            levels: Such as `{"land": [100, 200]}`: a curve for each value, on which that objective is no worse.
            units: Such as `{"cost": ("M€", 1e6), "co2": "t"}`: a unit, and how many of the model's make one.
            color_by: `"integers"` gives each integer solution its own colour.
            **style: A `color`, a `label` and so on.
        """
        extra("matplotlib", "plot")
        from nondom import _figures

        if color_by not in (None, "integers"):
            raise OptionError(f'color_by={color_by!r}: expected "integers"')
        if y is not None and y not in self.objectives:
            return _figures.stack(self._result, x, y, self._evaluator().of(y, None), units, ax, style)
        return _figures.front(self._result, (x, y), levels, units, color_by is not None, ax, style)

    def plot_rates(
        self,
        first: str,
        second: str,
        where: Bounds | None = None,
        *,
        ax: "Axes | None" = None,
        units: Units | None = None,
        **style: Any,
    ) -> "Axes":
        """Draws the size of the `rates` against the second objective.

        The other arguments are those of `plot`. In `units`, the name `rate` stands for the rates themselves.
        """
        extra("matplotlib", "plot")
        from nondom import _figures, _plot

        wish = _core.Wish(plain(where or {}))
        rates, titles, is_logarithmic = self._result.steps(
            (first, second), wish, _figures.objective_units(self._result, units)
        )
        return _plot.draw_rates(rates.reshape(-1, 7), titles, is_logarithmic, ax, style)

    def save(self, path: Path) -> None:
        """Writes `.json`, which `nondom.load` reads back, or `.csv`, `.html` or `.svg`: whole, or not at all."""
        with logged():
            self._result.save(path)

    def _give(self, source: Source) -> None:
        if source.program.fingerprint != self._result.fingerprint or source.program.variables != self.variables:
            raise InputError("the front is of another model, or of other objectives")
        self._source = source

    def _evaluator(self) -> Evaluator:
        return Evaluator(self._result, self._groups, self._source)

    def _untracked(self, variables: Any, evaluator: Evaluator) -> Sums:
        """The sums that the argument of `to_pandas` stands for, under the names of their variables."""
        if isinstance(variables, str) and variables in ("integers", "all"):
            columns = self._result.integers if variables == "integers" else range(len(self.variables))
            stated = [("", [(column, 1.0)], 0.0) for column in columns]
        else:
            sums = evaluator.sums_for(variables)
            stated = sums.under(map(text_of, ["value"] if sums.labels is None else sums.labels))
        named, tracked = [], set(self.tracked)
        for label, terms, constant in stated:
            column = variable_of(terms, constant)
            named.append((label if column is None else self.variables[column], terms, constant))
        return Sums.named([own for own in named if own[0] not in tracked])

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
        return Front, (self._result, None, self._groups)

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


def extra(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"this needs {module}; run `pip install 'nondom[{extra}]'`") from error
