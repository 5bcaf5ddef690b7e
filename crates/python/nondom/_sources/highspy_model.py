"""highspy."""

from collections.abc import Mapping
from typing import Any

import highspy
import numpy as np

from nondom._arrays import Arrays, Numbers, Objective, Rows, Variables, cost_vector, dense, numbers, semi_continuous
from nondom._sources.common import Reading, changed, foreign, no_objective, nonlinear
from nondom.errors import BackendError


def read(highs: Any, objectives: Mapping[str, Any] | None) -> Reading:
    program = highs.getLp()
    count = program.num_col_
    names = _names(program.col_names_, "c", count)
    kinds = list(program.integrality_) or [highspy.HighsVarType.kContinuous] * count
    types = highspy.HighsVarType
    is_integer = [kind not in (types.kContinuous, types.kSemiContinuous) for kind in kinds]
    generals = [semi_continuous([kind in (types.kSemiContinuous, types.kSemiInteger) for kind in kinds])]
    if objectives is None:
        own = _own_objectives(highs, names)
    else:
        own = [_objective(highs, names, name, given) for name, given in objectives.items()]

    def write(values: Numbers, is_proven: bool) -> None:
        if highs.getNumCol() != count:
            raise changed()
        solution = highspy.HighsSolution()
        solution.col_value = values.tolist()
        if highs.setSolution(solution) == highspy.HighsStatus.kError:
            raise BackendError("HiGHS does not accept the plan, which stays in choice.values")

    variables = Variables(names, program.col_lower_, program.col_upper_, is_integer)
    return Arrays(program.model_name_, variables, _rows(program), own, generals), write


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
    """HiGHS minimises each of several objectives times its weight."""
    stated = [highs.getLinearObjective(number) for number in range(highs.getNumLinearObjectives())]
    several = [
        Objective(f"z{number}", numbers(own.coefficients), own.offset, own.weight < 0)
        for number, own in enumerate(stated, 1)
    ]
    return several or [_objective(highs, names, "objective", highs)]


def _objective(highs: Any, names: list[str], name: str, given: Any) -> Objective:
    if given is highs:
        model = highs.getModel()
        for entry in np.flatnonzero(model.hessian_.value_):
            pair = np.searchsorted(model.hessian_.start_, entry, side="right") - 1, model.hessian_.index_[entry]
            raise nonlinear(f"the objective `{name}`", "*".join(names[column] for column in pair))
        program = model.lp_
        return Objective(
            name, np.array(program.col_cost_), program.offset_, program.sense_ == highspy.ObjSense.kMaximize
        )
    if isinstance(given, highspy.highs_var):
        given = 1.0 * given
    if not isinstance(given, highspy.highs_linear_expression):
        return Objective(name, cost_vector(name, given, len(names)))
    if given.bounds is not None:
        raise no_objective(name, given, "highspy, with no comparison")
    for column in given.idxs:
        if column >= len(names):
            raise foreign(f"the objective `{name}`", f"c{column}")
    return Objective(name, dense(len(names), given.idxs, given.vals), given.constant or 0.0)
