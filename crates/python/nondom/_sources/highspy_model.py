"""highspy."""

import math
from collections.abc import Mapping
from typing import Any

import highspy
import numpy as np
from highspy.highs import highs_cons, highs_linear_expression, highs_var

from nondom._arrays import Arrays, Objective, Rows, Variables, cost_vector, dense, semi_continuous
from nondom._products import Part, pairs
from nondom._sources.common import (
    Plan,
    Reading,
    changed,
    changed_rows,
    check_known,
    filled_names,
    foreign,
    lazy_callback,
    no_objective,
    no_row,
)
from nondom._sources.sums import Sums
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


def is_constraint(given: Any) -> bool:
    return isinstance(given, highs_cons)


def read(highs: Any, objectives: Mapping[str, Any] | None) -> Reading:
    program = highs.getLp()
    count = program.num_col_
    names = filled_names(program.col_names_, "c", count)
    stated = program.integrality_ or [highspy.HighsVarType.kContinuous] * count
    kinds = np.fromiter(map(int, stated), np.int64, count)
    _check_parts(highs, {highspy.HighsVarType(kind).name for kind in np.unique(kinds).tolist()})
    is_integer = _are(kinds, "kInteger", "kImplicitInteger", "kSemiInteger")
    generals = [semi_continuous(_are(kinds, "kSemiContinuous", "kSemiInteger"))]
    if objectives is None:
        own = _own_objectives(highs, names)
    else:
        own = [_objective(highs, names, name, given) for name, given in objectives.items()]

    def write(plan: Plan) -> None:
        if highs.getNumCol() != count:
            raise changed()
        if plan.duals is not None and highs.getNumRow() != len(plan.duals.rows):
            raise changed_rows()
        _load(highs, plan)

    def sums(owner: str, given: Any) -> Sums | None:
        if not isinstance(given, highs_var | highs_linear_expression):
            return None
        expression = _checked(highs, count, owner, given)
        return Sums.one(zip(expression.idxs, expression.vals, strict=True), expression.constant or 0.0)

    def row_of(name: str, given: Any) -> int:
        if given.highs != highs or not 0 <= given.index < program.num_row_:
            raise no_row(name, 0)
        return int(given.index)

    def current() -> list[float]:
        solution = highs.getSolution()
        return list(solution.col_value) if solution.value_valid else []

    variables = Variables(names, program.col_lower_, program.col_upper_, is_integer)
    return Reading(Arrays(program.model_name_, variables, _rows(program), own, generals), write, current, sums, row_of)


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


def _load(highs: Any, plan: Plan) -> None:
    """HiGHS keeps its last duals unless it is given others. So it first gets NaN, and is then told that it has none."""
    for duals in ([math.nan] * highs.getNumRow(), []) if plan.duals is None else [plan.duals.rows.tolist()]:
        solution = highspy.HighsSolution()
        solution.col_value, solution.row_dual = plan.values.tolist(), duals
        if highs.setSolution(solution) == highspy.HighsStatus.kError:
            raise BackendError("HiGHS does not accept the plan, which stays in choice.values")


def _rows(program: Any) -> Rows:
    matrix = program.a_matrix_
    lengths = np.diff(matrix.start_).astype(np.int64)
    lines, size = np.repeat(np.arange(len(lengths)), lengths), lengths.sum()
    indices, values = matrix.index_[:size], matrix.value_[:size]
    is_by_column = matrix.format_ == highspy.MatrixFormat.kColwise
    entries = (indices, lines, values) if is_by_column else (lines, indices, values)
    names = filled_names(program.row_names_, "r", program.num_row_)
    return Rows.from_entries(names, program.row_lower_, program.row_upper_, entries)


def _own_objectives(highs: Any, names: list[str]) -> list[Objective]:
    numbered = range(highs.getNumLinearObjectives() if _SHOWS_OBJECTIVES else 0)
    several = [_own_objective(highs, names, f"z{number + 1}", number) for number in numbered]
    return several or [_own_objective(highs, names, "objective")]


def _own_objective(highs: Any, names: list[str], name: str, number: int = 0) -> Objective:
    """Linear objectives replace the costs, but not the Hessian. HiGHS minimises each times its weight."""
    model = highs.getModel()
    products = _products(model.hessian_)
    if _SHOWS_OBJECTIVES and highs.getNumLinearObjectives():
        if products:
            raise InputError(
                "the model has a Hessian beside those of addLinearObjective, and HiGHS would add it to each; "
                "call clearLinearObjectives(), and give the model itself and those as objectives"
            )
        own = highs.getLinearObjective(number)
        return Objective(name, cost_vector(name, own.coefficients, len(names)), own.offset, own.weight < 0)
    program = model.lp_
    if not _SHOWS_OBJECTIVES and not np.any(program.col_cost_) and not products:
        raise InputError(
            f"the model has no costs, and highspy {highs.version()} does not show those of addLinearObjective; "
            "give the objectives as expressions, or upgrade to highspy 1.15"
        )
    is_maximised = program.sense_ == highspy.ObjSense.kMaximize
    return Objective(name, np.array(program.col_cost_), program.offset_, is_maximised, products=products)


def _products(hessian: Any) -> list[Part]:
    """HiGHS adds x'Qx / 2. In the triangular form, an entry off the diagonal stands for its mirror image too."""
    values = np.array(hessian.value_)
    if not values.any():
        return []
    columns = np.repeat(np.arange(hessian.dim_), np.diff(hessian.start_))
    rows, values = np.array(hessian.index_)[: len(columns)], values[: len(columns)]
    is_mirrored = (rows != columns) & (hessian.format_ == highspy.HessianFormat.kTriangular)
    return [pairs(rows, columns, np.where(is_mirrored, values, values / 2))]


def _objective(highs: Any, names: list[str], name: str, given: Any) -> Objective:
    if given is highs:
        return _own_objective(highs, names, name)
    if not isinstance(given, highs_var | highs_linear_expression):
        return Objective(name, cost_vector(name, given, len(names)))
    expression = _checked(highs, len(names), f"the objective `{name}`", given)
    if expression.bounds is not None:
        raise no_objective(name, given, "highspy, with no comparison")
    return Objective(name, dense(len(names), expression.idxs, expression.vals), expression.constant or 0.0)


def _checked(highs: Any, count: int, owner: str, given: Any) -> Any:
    """A variable or an expression of this model, as an expression."""
    if isinstance(given, highs_var):
        # It holds a weak proxy, which equals its model and is not it.
        if given.highs != highs:
            raise foreign(owner, f"c{given.index}")
        given = 1.0 * given
    for column in given.idxs:
        if not 0 <= column < count:
            raise foreign(owner, f"c{column}")
    return given
