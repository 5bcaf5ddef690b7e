"""The package's functions."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, overload

from nondom import _core
from nondom._alternatives import Plans, Space, of_its_kind
from nondom._front import Front
from nondom._model import Model
from nondom._options import (
    AlternativesOptions,
    EffortOptions,
    ExtremeOptions,
    Options,
    Path,
    SolveOptions,
    Weights,
    checked,
    output_paths,
    weight_list,
)
from nondom._progress import Bar
from nondom._running import gurobi_python, logged, logger, new_run, watch
from nondom._shards import Shards
from nondom._sources import Objectives, Senses, Source, take_in, take_in_near
from nondom._text import Text
from nondom._tracking import Group, to_track
from nondom.errors import BackendError, FileError, InfeasibleError, InputError, OptionError, UnboundedError

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    model: Any,
    objectives: Objectives = None,
    *,
    sense: Senses = None,
    executor: Any = None,
    shards: int | None = None,
    **options: Unpack[SolveOptions],
) -> Front:
    """Computes the Pareto front: exactly, or to a proven `gap`. A limit or Ctrl-C gives the front so far.

    Args:
        model: A path, a `Model`, or a model of Pyomo, PuLP, linopy, PyPSA, cvxpy, gurobipy, highspy, docplex or
            OR-Tools. It is not changed.
        objectives: Maps each name to an expression, a variable or an objective of that library. The model itself stands
            for its own objective. A constraint, or its name, stops being one and becomes the objective. For a path they
            are names in the file. Default: the model's own.
        sense: Such as `{"profit": "max"}`. Default: an objective's own direction, or else `min`.
        executor: A Dask `Client` or a `concurrent.futures.Executor`, on which the front's shards run.
        shards: Their number. Default: four for each worker, or two with a time limit.
        **options: The flags of `nondom solve`, with underscores: `gap=0.01`, `points=10`, `time_limit=600`,
            `backend="highs"`, `threads=4`, `range={"cost": (None, 5400)}`, `within={"cost": "50%"}`,
            `checkpoint="run.state"` and so on. `progress=False` hides the progress bar. `starts=[{name: value}]` gives
            known solutions, and `starts="current"` the one that the model holds. `track={"capacity": variables}`
            makes every vertex keep those values, for `Front.evaluate`.

    Raises:
        ValueError: The input is bad.
        InfeasibleError: The model has no solution.
        UnboundedError: An objective improves without limit.
        BackendError: A solver cannot start, or has failed.
    """
    if executor is None and shards is not None:
        raise OptionError("shards needs an executor")
    asked = checked(options, SolveOptions.__annotations__)
    return _answer("solve", model, _taking(objectives, sense), asked, executor, shards)


def extreme(
    model: Any,
    objectives: Objectives = None,
    *,
    sense: Senses = None,
    epsilon: float | None = None,
    **options: Unpack[ExtremeOptions],
) -> Front:
    """Finds the extreme points: those that are alone best for some weighted sum. The arguments are those of `solve`.

    With `epsilon`, it stops once no solution lies further beyond their hull than that share of each range.
    """
    asked = checked({**options, "epsilon": epsilon}, {*ExtremeOptions.__annotations__, "epsilon"})
    return _answer("extreme", model, _taking(objectives, sense), asked)


def optimize(
    model: Any,
    objectives: Objectives = None,
    *,
    sense: Senses = None,
    weights: Weights | None = None,
    order: str | Sequence[str] | None = None,
    gap: float | str | None = None,
    **options: Unpack[Options],
) -> Front:
    """Finds one nondominated point, which `pick()` on the result gives. The other arguments are those of `solve`.

    Args:
        weights: It has the greatest weighted sum, so an objective that is minimised needs a negative weight.
        order: Or it is the lexicographic optimum, such as `["cost:1%", "co2"]`:
            the least CO2 within 1% of the least cost.
        gap: With weights, it stops once no point can be better by more than this share of the sum.
    """
    if (weights is None) == (order is None) or (order is not None and gap is not None):
        raise OptionError("optimize needs either weights, which may have a gap, or an order")
    asked = checked({**options, "order": order, "gap": gap}, {*Options.__annotations__, "order", "gap"})
    asked |= {} if weights is None else {"weights": weights}
    return _answer("optimize", model, _taking(objectives, sense), asked)


def nadir(model: Any, objectives: Objectives = None, *, sense: Senses = None, **options: Unpack[Options]) -> Front:
    """Finds the best and the worst value of each objective over the front: the result's `ideal` and `nadir`.

    The arguments are those of `solve`.
    """
    return _answer("nadir", model, _taking(objectives, sense), checked(options, Options.__annotations__))


@overload
def alternatives(
    model: Any,
    objective: Any = None,
    *,
    slack: float | str,
    over: Any = None,
    gap: float | str | None = None,
    sense: str | None = None,
    **options: Unpack[AlternativesOptions],
) -> Space: ...


@overload
def alternatives(
    model: Any,
    objective: Any = None,
    *,
    slack: float | str,
    over: Any = None,
    distinct: int,
    sense: str | None = None,
    **options: Unpack[AlternativesOptions],
) -> Plans: ...


def alternatives(
    model: Any,
    objective: Any = None,
    *,
    slack: float | str,
    over: Any = None,
    gap: float | str | None = None,
    distinct: int | None = None,
    sense: str | None = None,
    **options: Unpack[AlternativesOptions],
) -> Space | Plans:
    """Finds what can be built within a slack of the optimum: the hull of some quantities, or some distinct plans.

    Args:
        model: As for `solve`.
        objective: What `solve` takes as one objective, or `{"cost": that}` to name it. Default: the model's own.
        slack: How much worse than its optimum the objective may be: `"5%"`, or an amount in its own units.
        over: One to six quantities, as `solve` takes objectives; a constraint among them stays one. With `distinct`,
            the integer variables that count, as `track` takes them. Default: the model's further objectives; or with
            `distinct`, all its integers.
        gap: It stops once no plan can lie outside the hull by more than this share of each range. Default: 0.
        distinct: In place of the hull, so many plans whose decisions differ as much as possible, or all if fewer.
        sense: The objective's direction, `min` or `max`. Default: its own, or else `min`.
        **options: `time_limit`, `threads`, `track`, `checkpoint`, `output` and so on, as in `solve`.

    Raises:
        InfeasibleError: The model has no solution.
        UnboundedError: The objective is unbounded, or a quantity is within the slack.
    """
    if slack is None:
        raise OptionError('slack=None: expected something like "5%" or 800')
    goals = {"slack": slack, "gap": gap, "distinct": distinct}
    asked = checked(options | goals, {*AlternativesOptions.__annotations__, *goals})

    def take(model: Any, format: str | None) -> Source:
        source = take_in_near(model, objective, over if distinct is None else None, sense, format)
        if distinct is None and len(source.program.objectives) < 2:
            raise OptionError('name the quantities, as in over={"wind": ...}, or ask for plans with distinct=')
        if distinct is not None and over is not None:
            terms = [term for terms in source.sums("over", over).terms for term in terms]
            asked["decisions"] = [("over", terms, 0.0)]
        return source

    result: Space | Plans = of_its_kind(_answer("alternatives", model, take, asked))
    return result


@dataclass(frozen=True)
class Verification:
    """What `verify` found. It is true if the checks ran to their end and found no fault.

    Attributes:
        faults: A sentence for each.
        checks: The MILPs that looked for missing points.
        is_exhaustive: Whether those prove that no point is missing.
        backend: The solver that ran them.
        stopped_by: `time_limit`, `interrupt` or `failure`, if the checks ended early.
    """

    faults: list[str]
    checks: int
    is_exhaustive: bool
    backend: str
    stopped_by: str | None

    @property
    def ok(self) -> bool:
        return not self.faults and self.stopped_by is None

    def __bool__(self) -> bool:
        return self.ok


def verify(
    model: Any,
    front: Front | Path,
    objectives: Objectives = None,
    *,
    sense: Senses = None,
    checks: int | Literal["all"] = 200,
    **options: Unpack[EffortOptions],
) -> Verification:
    """Checks every solution of a front against its model, and looks for missing points with so many MILPs.

    The other arguments are those that `solve` had. `checks="all"` goes on until it has proven that none is missing.
    """
    most = 2**64 - 1
    if checks != "all" and not (isinstance(checks, int) and 0 <= checks <= most):
        raise OptionError(f'checks={checks!r}: expected a whole number, or "all"')
    asked = checked(options, EffortOptions.__annotations__)
    bar, format = Bar(asked.pop("progress", None)), asked.pop("format", None)
    run, result = new_run("verify", asked), _result_of(front)
    with logged():
        program = take_in(model, objectives, sense, format).program
    count = most if checks == "all" else checks
    faults, done, is_exhaustive, backend, cause = watch(run, lambda: run.verify(program, result, count), bar)
    if cause is not None:
        logger.warning("the checks ended early: %s", cause[1])
    return Verification(faults, done, is_exhaustive, backend, None if cause is None else cause[0])


def read(path: Path, objectives: Objectives = None, *, sense: Senses = None, format: str | None = None) -> Model:
    """Reads a model's file, as `solve` would. The result can be solved, and its arrays can be read."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a {type(path).__name__} is no path")
    with logged():
        source = take_in(path, objectives, sense, format)
    assert isinstance(source.recipe, Text)
    return Model._of_file(source.recipe, source.program)


def load(path: Path) -> Front | Any:
    """Reads a `.json` result of this or any earlier release: a `Front`, or the `Space` or `Plans` of `alternatives`.

    Its `attach` gives it its model.
    """
    return of_its_kind(Front(_result_of(path)))


def merge(shards: Iterable[Front | Path]) -> Front:
    """Joins the results of `shard="1/N"` to `"N/N"`."""
    shards = list(shards)
    groups = next((shard._groups for shard in shards if isinstance(shard, Front)), None)
    return Front(_core.merge([_result_of(shard) for shard in shards]), None, groups)


def backends() -> dict[str, str]:
    """The version of each backend that can solve here, by name. The first is the default."""
    with logged():
        return dict(_core.usable_backends(gurobi_python()))


def _result_of(front: Front | Path) -> _core.Front:
    if isinstance(front, Front):
        return front._result
    try:
        return _core.Front.read(front)
    except TypeError as error:
        raise InputError(f"a {type(front).__name__} is neither a front nor a path") from error


def _taking(objectives: Objectives, sense: Senses) -> Callable[[Any, str | None], Source]:
    return lambda model, format: take_in(model, objectives, sense, format)


def _answer(
    function: str,
    model: Any,
    take: Callable[[Any, str | None], Source],
    options: dict[str, Any],
    executor: Any = None,
    shards: int | None = None,
) -> Front:
    bar, outputs = Bar(options.pop("progress", None)), output_paths(options.pop("output", []))
    for path in outputs:
        _core.check_front_path(path)
        for other in (model, options.get("checkpoint")):
            if isinstance(other, str | os.PathLike) and os.path.realpath(other) == os.path.realpath(path):
                raise OptionError(f"output={path!r}: the result would replace the model or the checkpoint")
    with logged():
        source = take(model, options.pop("format", None))
    if "weights" in options:
        options["weights"] = weight_list(options["weights"], source.program.objectives)
    if options.get("starts") == "current":
        options["starts"] = [source.current_values()]
    groups: dict[str, Group] = {}
    if "track" in options:
        options["track"], groups = to_track(source, options["track"])
    if not _core.HAS_HIGHS and "backend" not in options:
        _say_that_highs_is_missing()
    run = new_run(function, options)
    if executor is None:
        result = watch(run, lambda: run.answer(source.program), bar)
    else:
        result = Shards(executor, shards, source, options).solve(bar)
    front = Front(result, source, groups)
    _save_all(front, outputs)
    _check_ending(front)
    return front


@functools.cache
def _say_that_highs_is_missing() -> None:
    """pip hides what a build says, so this is said once in each process."""
    logger.warning(
        "this install was built without HiGHS, which needs CMake, a C++ compiler and libclang; "
        'backend="builtin" hides this note'
    )


def _save_all(front: Front, paths: list[str]) -> None:
    """A file that fails must not cost the front, nor may an empty result replace an earlier one."""
    for path in paths if len(front.vertices) else []:
        try:
            front.save(path)
        except FileError as error:
            logger.error("%s; call save() on the front", error)


def _check_ending(front: Front) -> None:
    result = front._result
    if front.status == "infeasible":
        raise InfeasibleError("the model is infeasible: no solution meets every row and bound")
    if front.status == "unbounded" and result.content == "alternatives" and result.unbounded_objective:
        name, is_maximised = result.objectives[result.unbounded_objective]
        verb = "rise" if is_maximised else "fall"
        raise UnboundedError(f"the quantity `{name}` is unbounded within the slack: it can {verb} without limit")
    if front.status == "unbounded":
        name = "" if result.unbounded_objective is None else f" `{front.objectives[result.unbounded_objective]}`"
        raise UnboundedError(f"the objective{name} is unbounded: it can improve without limit")
    word, message = result.stop_cause or ("", "")
    if word == "failure":
        raise BackendError(message, of_its_kind(front))
    if word not in ("", "gap", "points"):
        logger.warning("%s, so the %s is partial", message, "front" if of_its_kind(front) is front else "result")
