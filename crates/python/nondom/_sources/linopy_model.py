"""linopy, through its matrices."""

import itertools
from collections.abc import Iterator, Mapping
from typing import Any

import linopy
import numpy as np
import xarray

from nondom._arrays import Arrays, General, Numbers, Objective, Rows, Variables, dense, indicator, semi_continuous
from nondom._sources.common import Reading, changed, no_objective, nonlinear
from nondom.errors import InputError


def read(model: Any, objectives: Mapping[str, Any] | None) -> Reading:
    matrices = model.matrices
    labels = np.array(matrices.vlabels)
    # The matrices are in the solver's units, which the user may have scaled.
    scales = np.broadcast_to(getattr(matrices, "var_scaling", 1.0), len(labels))
    namer = _Namer()
    names = namer.names(model.variables, labels)
    variables = Variables(names, matrices.lb / scales, matrices.ub / scales, np.isin(matrices.vtypes, ["B", "I"]))
    rows = Rows.with_senses(namer.names(model.constraints, matrices.clabels), matrices.A, matrices.sense, matrices.b)
    rows.values = np.asarray(rows.values) * scales[np.asarray(rows.columns, dtype=np.int64)]
    # The last entry is for the label -1, which marks what is masked.
    columns = np.full(labels.max(initial=0) + 2, -1)
    columns[labels] = np.arange(len(labels))
    if objectives is None:
        objectives = {"objective": model} if model.objective.expression.nterm else {}
    own = [_objective(model, name, given, columns, names) for name, given in objectives.items()]

    def write(values: Numbers, is_proven: bool) -> None:
        if not np.array_equal(model.matrices.vlabels, labels):
            raise changed()
        model.reset_solution()
        model.status, model.termination_condition = "ok", "optimal" if is_proven else "suboptimal"
        by_label = np.append(values, np.nan)[columns]
        for _, variable in model.variables.items():
            own = variable.labels
            variable.solution = xarray.DataArray(by_label[own.values], own.coords, own.dims)
        stated = model.objective.expression
        model.objective.set_value(float(stated.solution.sum()) if stated.nterm else 0.0)

    generals = [semi_continuous(matrices.vtypes == "S"), *_ordered_sets(model, columns)]
    generals += _indicators(model, matrices, scales)
    return Arrays("", variables, rows, own, generals), write


def _ordered_sets(model: Any, columns: Any) -> Iterator[General]:
    """Each runs along one dimension, in the order in which its members are declared."""
    for name in getattr(model.variables, "sos", ()):
        variable = model.variables[name]
        dimension, kind = variable.attrs["sos_dim"], f"sos{variable.attrs['sos_type']}"
        places = np.arange(variable.sizes[dimension])
        for labels in variable.labels.transpose(..., dimension).values.reshape(-1, len(places)):
            yield General(str(name), kind, columns[labels[labels >= 0]].tolist(), places[labels >= 0].tolist())


def _indicators(model: Any, matrices: Any, scales: Any) -> Iterator[General]:
    matrix = getattr(matrices, "indicator_A", None)
    if matrix is None:
        return
    groups = model.indicator_constraints.items()
    names = [str(name) for name, group in groups for _ in range(np.count_nonzero(group.labels.values >= 0))]
    for row, name in enumerate(names if len(names) == matrix.shape[0] else ["indicator"] * matrix.shape[0]):
        span = slice(matrix.indptr[row], matrix.indptr[row + 1])
        terms = zip(matrix.indices[span].tolist(), matrix.data[span] * scales[matrix.indices[span]], strict=True)
        switch, value = int(matrices.indicator_binvar[row]), int(matrices.indicator_binval[row])
        yield indicator(name, switch, value, terms, matrices.indicator_sense[row], matrices.indicator_b[row])


class _Namer:
    """Names labels, as in `Generator-p[2030-01-01 00:00:00,gas]`. It keeps the text of shared coordinates."""

    def __init__(self) -> None:
        self._axes: list[tuple[Any, list[str]]] = []
        self._places: dict[tuple[int, ...], str] = {}

    def names(self, groups: Any, wanted: Any) -> list[str]:
        names: list[str] = []
        labels = [np.empty(0, dtype=np.int64)]
        for name, group in groups.items():
            own = group.labels
            labels.append(own.values.ravel())
            if not own.dims:
                names.append(str(name))
            elif own.size:
                # One long text is several times as fast as a name at a time.
                places = self._places_of([own.get_index(dimension) for dimension in own.dims])
                names += places.replace("\0", f"\0{name}[").split("\0")[1:]
        stated = np.concatenate(labels)
        if np.array_equal(stated, wanted):
            return names
        numbers = np.zeros(stated.max(initial=0) + 2, dtype=np.int64)
        numbers[stated] = np.arange(len(stated))
        return [names[number] for number in numbers[wanted].tolist()]

    def _places_of(self, indices: list[Any]) -> str:
        """Each combination of coordinates, after a NUL and with its closing bracket."""
        axes = [self._text_of(index) for index in indices]
        key = tuple(map(id, axes))
        if key not in self._places:
            self._places[key] = "\0" + "]\0".join(map(",".join, itertools.product(*axes))) + "]"
        return self._places[key]

    def _text_of(self, index: Any) -> list[str]:
        for known, text in self._axes:
            if known.dtype == index.dtype and known.equals(index):
                return text
        levels = [index.get_level_values(level).astype(str).tolist() for level in range(index.nlevels)]
        self._axes.append(
            (index, [",".join(map(str, parts)).replace("\0", " ") for parts in zip(*levels, strict=True)])
        )
        return self._axes[-1][1]


def _objective(model: Any, name: str, given: Any, columns: Any, names: list[str]) -> Objective:
    """An expression with dimensions is summed, as in `add_objective`."""
    given = model.objective if given is model else given
    is_maximised = isinstance(given, linopy.Objective) and given.sense == "max"
    expression = given.expression if isinstance(given, linopy.Objective) else given
    if isinstance(expression, linopy.Variable | linopy.variables.ScalarVariable):
        expression = 1 * expression
    if isinstance(expression, linopy.expressions.ScalarLinearExpression):
        expression = expression.to_linexpr()
    if not isinstance(expression, linopy.LinearExpression | linopy.QuadraticExpression):
        raise no_objective(name, given, "linopy")
    if expression.model is not model:
        raise InputError(f"the objective `{name}` is of another model")
    table = expression.flat
    if isinstance(expression, linopy.QuadraticExpression):
        for pair in table.loc[(table.vars1 >= 0) & (table.vars2 >= 0), ["vars1", "vars2"]].to_numpy():
            raise nonlinear(f"the objective `{name}`", "*".join(names[columns[label]] for label in pair))
        table = table.assign(vars=np.maximum(table.vars1, table.vars2))
    places = columns[np.minimum(table.vars.to_numpy(dtype=np.int64), len(columns) - 1)]
    if np.any(places < 0):
        raise InputError(f"the objective `{name}` has a variable that was removed from the model")
    return Objective(name, dense(len(names), places, table.coeffs), float(expression.const.sum()), is_maximised)
