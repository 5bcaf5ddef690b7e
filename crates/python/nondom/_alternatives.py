"""What can be had near the optimum of one objective: a space of quantities, or some distinct plans."""

import math
import operator
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal

from nondom import _core
from nondom._arrays import Numbers
from nondom._choice import Choice
from nondom._front import Front, extra
from nondom._options import Bounds, EffortOptions, Path, Units, checked, plain
from nondom._picking import Picker
from nondom._running import logged
from nondom._sources import Objectives, take_in_near
from nondom.errors import InputError

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from typing_extensions import Self, Unpack


class _Alternatives:
    """Plans within a slack of the optimum. They pickle without their model; `attach` gives them that again."""

    def __init__(self, front: Front) -> None:
        self._front, self._result = front, front._result

    @property
    def status(self) -> Literal["complete", "partial", "infeasible", "unbounded"]:
        """Only a result that was read from a file can be infeasible or unbounded."""
        return self._front.status

    @property
    def stopped_by(self) -> str | None:
        """Why it is partial: `gap`, `time_limit`, `interrupt` or `failure`."""
        return self._front.stopped_by

    @property
    def objective(self) -> str:
        """The name of the objective that has the slack."""
        return self._front.objectives[0]

    @property
    def best(self) -> float | None:
        """The objective's optimum. In a partial result it may be only the best so far, or None."""
        return self._result.slack()[0]

    @property
    def limit(self) -> float | None:
        """The worst value of the objective that the slack allows."""
        return next((end for end in self._result.slack()[1] if math.isfinite(end)), None)

    @property
    def variables(self) -> list[str]:
        """The names of the variables, in the order of `Choice.x`."""
        return self._front.variables

    @property
    def stats(self) -> dict[str, Any]:
        """The backend, the algorithm, the seconds, and counts of the work."""
        return self._front.stats

    def to_pandas(self, variables: Any = None) -> "pandas.DataFrame":
        """A row for each plan, with its objective, quantities and tracked values. See `Front.to_pandas`."""
        return self._front.to_pandas(variables).drop(columns=["piece", "open"])

    def evaluate(self, what: Any) -> "pandas.DataFrame":
        """A row for each plan, and a column for each member of `what`. See `Front.evaluate`."""
        return self._front.evaluate(what)

    def save(self, path: Path) -> None:
        """Writes `.json`, which `nondom.load` reads back, or `.csv`, `.html` or `.svg`: whole, or not at all."""
        self._front.save(path)

    def attach(
        self,
        model: Any,
        objective: Any = None,
        *,
        over: Objectives = None,
        sense: str | None = None,
        format: str | None = None,
    ) -> "Self":
        """Gives a saved or pickled result its model again, with the arguments that `alternatives` had."""
        with logged():
            self._front._give(take_in_near(model, objective, over if isinstance(self, Space) else None, sense, format))
        return self

    def __len__(self) -> int:
        return len(self._front)

    def __bool__(self) -> bool:
        return True

    def __getitem__(self, number: int) -> Choice:
        wish = _core.Wish({}, piece=range(len(self))[operator.index(number)])
        listed, picker = self._result.pick(wish), self._picker({})
        return (picker.chosen if listed is not None and listed.is_whole else picker.solved)(wish, self.objective)

    def __iter__(self) -> Iterator[Choice]:
        return (self[number] for number in range(len(self)))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._front,)

    def _repr_html_(self) -> str | None:
        return self._front._repr_html_()

    def _picker(self, options: dict[str, Any]) -> Picker:
        return Picker(self, self._result, self._front._source, options)

    def _scope(self) -> str:
        return "" if self.best is None else f"; {self.objective} from {self.best:.8g} to {self.limit:.8g}"


class Space(_Alternatives):
    """The convex hull of some quantities, over all plans within a slack. `space[3]` is the plan at a vertex."""

    @property
    def quantities(self) -> list[str]:
        """The names of the columns of `vertices`."""
        return self._front.objectives[1:]

    @property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """The least and the most of each quantity. An end is infinite if the run was stopped before it had that one."""
        return dict(zip(self.quantities, self._space()[0], strict=True))

    @property
    def vertices(self) -> Numbers:
        """A row for each vertex of the hull. With two quantities, they go around it."""
        return self._front.vertices[:, 1:]

    @property
    def facets(self) -> tuple[Numbers, Numbers]:
        """`A` and `b`, such that the hull is the points with `A @ q >= b`."""
        rows = self._space()[2].reshape(-1, len(self.quantities) + 1)
        return rows[:, :-1], rows[:, -1]

    @property
    def gap(self) -> float:
        """No plan lies farther outside the hull than this share of each range; 1 if more or unknown."""
        return self._front.gap

    @property
    def reachable(self) -> bool:
        """Whether every point of the hull has a plan. With integers, only the vertices are sure to."""
        return self._space()[1]

    def pick(self, where: Bounds | None = None, **options: "Unpack[EffortOptions]") -> Choice:
        """Solves for the best plan within the slack whose quantities meet some bounds.

        Args:
            where: Such as `{"wind": 40, "solar": (None, 10)}`. One number asks for that very value.
            **options: `time_limit`, `backend`, `threads` and so on, as in `solve`.

        Raises:
            InfeasibleError: There is no such plan, or the solve was stopped before it had one.
        """
        picker = self._picker(checked(options, EffortOptions.__annotations__.keys() - {"format"}))
        return picker.solved(_core.Wish(plain({} if where is None else where)), self.objective)

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        x: str | None = None,
        y: str | None = None,
        units: Units | None = None,
        **style: Any,
    ) -> Any:
        """Draws a bar for one quantity, a polygon for two, or a grid of pairs. It returns matplotlib's axes.

        Args:
            x: With `y`, the one pair to draw.
            units: Such as `{"wind": ("GW", 1e3)}`: a unit, and how many of the model's make one.
            **style: A `color`, a `label` and so on.
        """
        extra("matplotlib", "plot")
        from nondom import _plot_alternatives

        if (x is None) != (y is None):
            raise InputError("give both x and y, or neither")
        names = self.quantities if x is None or y is None else [x, y]
        return _plot_alternatives.space(self._result, names, units, ax, style)

    def _space(self) -> tuple[list[tuple[float, float]], bool, Numbers]:
        space = self._result.space()
        assert space is not None
        return space

    def __repr__(self) -> str:
        gap = f", gap {self.gap:.2%}" if 0 < self.gap < 1 else ""
        ranges = "".join(f"; {name} from {least:.8g} to {most:.8g}" for name, (least, most) in self.ranges.items())
        doubt = "" if self.reachable else "; points inside may have no plan"
        return f"<nondom.Space: {self.status}, {len(self):,} vertices{gap}{self._scope()}{ranges}{doubt}>"


class Plans(_Alternatives):
    """Plans within a slack whose integer decisions are far apart. `plans[0]` is the optimum."""

    @property
    def distances(self) -> list[int]:
        """For each plan, the number of decisions in which it differs from the nearest earlier one."""
        return self._plans()[0]

    @property
    def all(self) -> bool:
        """Whether there is no other plan within the slack."""
        return self._plans()[1]

    def plot(self, ax: "Axes | None" = None, *, units: Units | None = None, **style: Any) -> "Axes":
        """Draws the objective of each plan, and returns matplotlib's axes. The arguments are those of `Space.plot`."""
        extra("matplotlib", "plot")
        from nondom import _plot_alternatives

        return _plot_alternatives.plans(self._result, units, ax, style)

    def _plans(self) -> tuple[list[int], bool]:
        plans = self._result.plans()
        assert plans is not None
        return plans

    def __repr__(self) -> str:
        note = ", which are all" if self.all else ""
        return f"<nondom.Plans: {self.status}, {len(self):,} plan{'' if len(self) == 1 else 's'}{note}{self._scope()}>"


def of_its_kind(front: Front) -> Any:
    """The class that users get for a result."""
    kinds = {"alternatives": Space, "distinct plans": Plans}
    return kinds[front._result.content](front) if front._result.content in kinds else front
