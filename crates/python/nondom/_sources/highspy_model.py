"""highspy."""

import math
from collections.abc import Mapping
from typing import Any

import highspy
import numpy as np
from highspy.highs import highs_linear_expression, highs_var

from nondom._arrays import Arrays, Numbers, Objective, Rows, Variables, cost_vector, dense, semi_continuous
from nondom._sources.common import Reading, changed, check_known, foreign, lazy_callback, no_objective, nonlinear
from nondom.errors import BackendError, InputError

#: The fields of a model, of its program and of a linear objective. Scales and edits last only for a solve.
_FIELDS = {
    *("lp_", "hessian_"),
    *("num_col_", "col_names_", "col_lower_", "col_upper_", "integrality_", "col_cost_", "offset_", "sense_"),
    *("num_row_", "row_names_", "row_lower_", "row_upper_", "a_matrix_", "model_name_"),
    *("is_moved_", "is_scaled_", "scale_", "mods_"),
    *("coefficients", "offset", "weight", "priority", "abs_tolerance", "rel_tolerance"),
}
_KINDS = ("kContinuous", "kInteger", "kImplicitInteger", "kSemiContinuous", "kSemiInteger")
_SHOWS_OBJECTIVES = hasattr(highspy.Highs, "getLinearObjective")


def read(highs: Any, objectives: Mapping[str, Any] | None) -> Reading:
    program = highs.getLp()
    count = program.num_col_
    names = _names(program.col_names_, "c", count)
    stated = program.integrality_ or [highspy.HighsVarType.kContinuous] * count
    kinds = np.fromiter(map(int, stated), np.int64, count)
    _check_parts(highs, {highspy.HighsVarType(kind).name for kind in np.unique(kinds).tolist()})
    is_integer = _are(kinds, "kInteger", "kImplicitInteger", "kSemiInteger")
    generals = [semi_continuous(_are(kinds, "kSemiContinuous", "kSemiInteger"))]
    if objectives is None:
        own = _own_objectives(highs, names)
    else:
        own = [_objective(highs, names, name, given) for name, given in objectives.items()]

    def write(values: Numbers, is_proven: bool) -> None:
        if highs.getNumCol() != count:
            raise changed()
        _load(highs, values)

    def current() -> list[float]:
        solution = highs.getSolution()
        return list(solution.col_value) if solution.value_valid else []

    variables = Variables(names, program.col_lower_, program.col_upper_, is_integer)
    return Arrays(program.model_name_, variables, _rows(program), own, generals), write, current


def _are(kinds: Any, *names: str) -> Any:
    members = highspy.HighsVarType.__members__
    return np.isin(kinds, [int(kind) for name, kind in members.items() if name in names])


def _check_parts(highs: Any, kinds: set[str]) -> None:
    for holder in (highspy.HighsModel, highspy.HighsLp, highspy.HighsLinearObjective):
        check_known(holder.__name__, (field for field in dir(holder) if not field.startswith("_")), _FIELDS)
    check_known("the integrality", kinds, _KINDS)
    if kinds - {"kContinuous"} and highs.getOptionValue("solve_relaxation")[1]:
        raise InputError("the option solve_relaxation is on; turn it off, or make the variables continuous")
    lazy = getattr(highs, "cbMipDefineLazyConstraints", None)
    if lazy is not None and lazy.callbacks:
        raise lazy_callback("cbMipDefineLazyConstraints has a subscriber", "clear it")


def _load(highs: Any, values: Numbers) -> None:
    """HiGHS keeps its last duals unless it is given others. So it first gets NaN, and is then told that it has none."""
    for duals in ([math.nan] * highs.getNumRow(), []):
        solution = highspy.HighsSolution()
        solution.col_value, solution.row_dual = values.tolist(), duals
        if highs.setSolution(solution) == highspy.HighsStatus.kError:
            raise BackendError("HiGHS does not accept the plan, which stays in choice.values")


def _names(stated: list[str], letter: str, count: int) -> list[str]:
    return [name or f"{letter}{number}" for number, name in enumerate([*stated, *[""] * (count - len(stated))])]


def _rows(program: Any) -> Rows:
    matrix = program.a_matrix_
    lengths = np.diff(matrix.start_).astype(np.int64)
    lines, size = np.repeat(np.arange(len(lengths)), lengths), lengths.sum()
    indices, values = matrix.index_[:size], matrix.value_[:size]
    is_by_column = matrix.format_ == highspy.MatrixFormat.kColwise
    entries = (indices, lines, values) if is_by_column else (lines, indices, values)
    names = _names(program.row_names_, "r", program.num_row_)
    return Rows.from_entries(names, program.row_lower_, program.row_upper_, entries)


def _own_objectives(highs: Any, names: list[str]) -> list[Objective]:
    numbered = range(highs.getNumLinearObjectives() if _SHOWS_OBJECTIVES else 0)
    several = [_own_objective(highs, names, f"z{number + 1}", number) for number in numbered]
    return several or [_own_objective(highs, names, "objective")]


def _own_objective(highs: Any, names: list[str], name: str, number: int = 0) -> Objective:
    """Linear objectives replace the costs, but not the Hessian. HiGHS minimises each times its weight."""
    model = highs.getModel()
    for entry in np.flatnonzero(model.hessian_.value_):
        pair = np.searchsorted(model.hessian_.start_, entry, side="right") - 1, model.hessian_.index_[entry]
        raise nonlinear(f"the objective `{name}`", "*".join(names[column] for column in pair))
    if _SHOWS_OBJECTIVES and highs.getNumLinearObjectives():
        own = highs.getLinearObjective(number)
        return Objective(name, cost_vector(name, own.coefficients, len(names)), own.offset, own.weight < 0)
    program = model.lp_
    if not _SHOWS_OBJECTIVES and not np.any(program.col_cost_):
        raise InputError(
            f"the model has no costs, and highspy {highs.version()} does not show those of addLinearObjective; "
            "give the objectives as expressions, or upgrade to highspy 1.15"
        )
    return Objective(name, np.array(program.col_cost_), program.offset_, program.sense_ == highspy.ObjSense.kMaximize)


def _objective(highs: Any, names: list[str], name: str, given: Any) -> Objective:
    if given is highs:
        return _own_objective(highs, names, name)
    if isinstance(given, highs_var):
        # It holds a weak proxy, which equals its model and is not it.
        if given.highs != highs:
            raise foreign(f"the objective `{name}`", f"c{given.index}")
        given = 1.0 * given
    if not isinstance(given, highs_linear_expression):
        return Objective(name, cost_vector(name, given, len(names)))
    if given.bounds is not None:
        raise no_objective(name, given, "highspy, with no comparison")
    for column in given.idxs:
        if not 0 <= column < len(names):
            raise foreign(f"the objective `{name}`", f"c{column}")
    return Objective(name, dense(len(names), given.idxs, given.vals), given.constant or 0.0)
