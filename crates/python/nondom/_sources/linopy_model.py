"""linopy, through its matrices."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import linopy
import numpy as np
import xarray

from nondom._arrays import (
    Arrays,
    General,
    Numbers,
    Objective,
    Rows,
    Variables,
    dense,
    indicator,
    numbers,
    semi_continuous,
)
from nondom._products import pairs
from nondom._sources.common import Plan, Reading, changed, changed_rows, no_objective, no_row
from nondom._sources.linopy_names import Namer
from nondom._sources.linopy_parts import check_parts
from nondom._sources.linopy_sums import as_expression, sums
from nondom.errors import InputError


def is_constraint(given: Any) -> bool:
    return isinstance(given, getattr(linopy.constraints, "ConstraintBase", linopy.Constraint))


def read(model: Any, objectives: Mapping[str, Any] | None) -> Reading:
    _drop_caches(model)
    # Before linopy 0.8, `model.matrices` would keep what it reads, and hide later changes from linopy too.
    matrices = linopy.matrices.MatrixAccessor(model)
    labels, kinds = np.array(matrices.vlabels), matrices.vtypes
    check_parts(model, kinds, matrices.sense)
    # The matrices are in the solver's units, which the user may have scaled.
    scales = np.broadcast_to(getattr(matrices, "var_scaling", 1.0), len(labels))
    namer, row_labels = Namer(), np.array(matrices.clabels, dtype=np.int64)
    names = namer.names(model.variables, labels)
    rows = Rows.with_senses(namer.names(model.constraints, row_labels), matrices.A, matrices.sense, matrices.b)
    rows.scales = _row_scales(model, row_labels)
    if np.any(scales != 1):
        rows.values = np.asarray(rows.values) * scales[np.asarray(rows.columns, dtype=np.int64)]
    # The last entry is for the label -1, which marks what is masked.
    columns = np.full(labels.max(initial=0) + 2, -1)
    columns[labels] = np.arange(len(labels))
    upper = np.minimum(matrices.ub / scales, _big_ms(model, columns, len(labels)))
    variables = Variables(names, matrices.lb / scales, upper, np.isin(kinds, ["B", "I"]))
    if objectives is None:
        objectives = {"objective": model} if model.objective.expression.nterm else {}
    own = [_objective(model, name, given, columns, names) for name, given in objectives.items()]

    row_count = model._cCounter

    def write(plan: Plan) -> None:
        stated = np.concatenate([variable.labels.values.ravel() for _, variable in model.variables.items()])
        if not np.array_equal(stated[stated >= 0], labels):
            raise changed()
        if plan.duals is not None and model._cCounter != row_count:
            raise changed_rows()
        _load(model, np.append(plan.values, np.nan)[columns], plan.is_proven)
        if plan.duals is not None:
            _load_duals(model, row_labels, plan.duals.rows)

    def row_of(name: str, constraint: Any) -> int:
        stated = constraint.labels.values if constraint.model is model and "labels" in constraint.data else []
        found = np.flatnonzero(np.isin(row_labels, stated))
        if len(found) != 1:
            raise no_row(name, len(found))
        return int(found[0])

    def current() -> list[float]:
        values = np.full(len(labels) + 1, np.nan)
        for _, variable in model.variables.items():
            if "solution" in variable.data:
                values[columns[variable.labels.values.ravel()]] = variable.data["solution"].values.ravel()
        return list(values[:-1])

    generals = [semi_continuous(kinds == "S"), *_ordered_sets(model, columns), *_indicators(model, matrices, scales)]
    return Reading(Arrays("", variables, rows, own, generals), write, current, partial(sums, model, columns), row_of)


def _drop_caches(model: Any) -> None:
    """linopy does not renew them after every change."""
    if hasattr(model.variables, "label_index"):
        model.variables.label_index.invalidate()
        model.constraints.label_index.invalidate()
    else:
        model.matrices.clean_cached_properties()


def _load(model: Any, by_label: Numbers, is_proven: bool) -> None:
    model.reset_solution()
    model.solver_model = model.solver_name = None
    model.status, model.termination_condition = "ok", "optimal" if is_proven else "suboptimal"
    for _, variable in model.variables.items():
        own = variable.labels
        variable.solution = xarray.DataArray(by_label[own.values], own.coords, own.dims)
    _drop_caches(model)
    stated = model.objective.expression
    model.objective.set_value(float(stated.solution.sum()) if stated.nterm else 0.0)


def _load_duals(model: Any, labels: Any, duals: Numbers) -> None:
    """A constraint with no terms is no row, and its dual is 0."""
    by_label = np.zeros(model._cCounter + 1)
    by_label[labels], by_label[-1] = duals, np.nan
    for _, constraint in model.constraints.items():
        if not getattr(constraint, "is_indicator", False):
            own = constraint.labels
            constraint.dual = xarray.DataArray(by_label[own.values], own.coords, own.dims)


def _row_scales(model: Any, labels: Any) -> Numbers:
    by_label = np.ones(model._cCounter + 1)
    for _, constraint in model.constraints.items():
        scaling = getattr(constraint, "scaling", None)
        if scaling is not None and np.any(scaling.values != 1):
            by_label[constraint.labels.values] = scaling.broadcast_like(constraint.labels).values
    return numbers(by_label[labels])


def _set_variables(model: Any) -> list[Any]:
    return [model.variables[name] for name in getattr(model.variables, "sos", ())]


def _big_ms(model: Any, columns: Any, count: int) -> Numbers:
    """The upper bound that each column has from the `big_m` of its ordered set."""
    bounds = np.full(count, np.inf)
    for variable in _set_variables(model):
        labels = variable.labels.values
        bounds[columns[labels[labels >= 0]]] = variable.attrs.get("big_m_upper", np.inf)
    return bounds


def _ordered_sets(model: Any, columns: Any) -> Iterator[General]:
    """Each runs along one dimension: in the order of declaration, or before linopy 0.9.1 of the coordinates."""
    for variable in _set_variables(model):
        dimension, kind = variable.attrs["sos_dim"], f"sos{variable.attrs['sos_type']}"
        coordinates = variable.coords[dimension].values
        places = np.arange(len(coordinates)) if hasattr(linopy.common, "sos_weights") else coordinates
        for labels in variable.labels.transpose(..., dimension).values.reshape(-1, len(places)):
            yield General(variable.name, kind, columns[labels[labels >= 0]].tolist(), places[labels >= 0].tolist())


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


def _objective(model: Any, name: str, given: Any, columns: Any, names: list[str]) -> Objective:
    """An expression with dimensions is summed, as in `add_objective`."""
    given = model.objective if given is model else given
    is_maximised = isinstance(given, linopy.Objective) and given.sense == "max"
    expression = as_expression(given.expression if isinstance(given, linopy.Objective) else given)
    if not isinstance(expression, linopy.LinearExpression | linopy.QuadraticExpression):
        raise no_objective(name, given, "linopy")
    if expression.model is not model:
        raise InputError(f"the objective `{name}` is of another model")
    table = expression.flat

    def places(labels: Any) -> Any:
        found = columns[np.minimum(labels.to_numpy(dtype=np.int64), len(columns) - 1)]
        if np.any(found < 0):
            raise InputError(f"the objective `{name}` has a variable that was removed from the model")
        return found

    products = []
    if isinstance(expression, linopy.QuadraticExpression):
        # A linear term has -1 for one of its two variables.
        is_product = (table.vars1 >= 0) & (table.vars2 >= 0)
        quadratic, table = table[is_product], table[~is_product]
        products = [pairs(places(quadratic.vars1), places(quadratic.vars2), quadratic.coeffs)]
        table = table.assign(vars=np.maximum(table.vars1, table.vars2))
    costs = dense(len(names), places(table.vars), table.coeffs)
    return Objective(name, costs, float(expression.const.sum()), is_maximised, products=products)
