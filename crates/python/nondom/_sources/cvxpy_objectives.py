"""The objectives of a cvxpy problem, with their quadratic terms."""

from dataclasses import replace
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from nondom._arrays import Objective, dense
from nondom._products import of_matrix
from nondom._sources.cvxpy_atoms import Lowering, curvature, without_parameters
from nondom._sources.cvxpy_columns import Affine, Columns
from nondom._sources.cvxpy_rows import Constraints


def objective(name: str, expression: Any, columns: Columns, constraints: Constraints) -> Objective:
    """It may add columns and constraints. Its costs cover the columns that there are when it returns."""
    owner = f"the objective `{name}`"
    expression, lowering = without_parameters(expression, owner), Lowering(owner)
    linear = lowering.affine(expression, may_be_quadratic=True)
    needed = curvature(expression, owner)
    constraints.add_helpers(lowering)
    squares, count = lowering.squares, len(columns.names)
    whole = columns.affine([linear], further=[own.stand_in for own in squares])
    costs = whole.matrix.toarray().ravel()
    result = Objective(name, costs[:count], float(whole.constants[0]), curvature=needed)

    arguments, row, column, products = columns.affine([own.argument for own in squares]), 0, count, []
    for square in squares:
        argument = arguments.rows(row, square.argument.size)
        matrix = square.matrix(costs[column : column + square.stand_in.size])
        matrix = sparse.diags_array(matrix) if matrix.ndim == 1 else matrix
        row, column = row + square.argument.size, column + square.stand_in.size
        if _is_worth_expanding(argument, matrix):
            products.append(_expand(argument, matrix, result))
        else:
            helper = cp.Variable(square.argument.shape, value=square.argument.value)
            constraints.add_helper("factor", helper == square.argument)
            products.append(of_matrix(np.arange(helper.size) + columns.starts[helper.id], matrix))
    return replace(result, products=products)


def _is_worth_expanding(argument: Affine, matrix: Any) -> bool:
    """Whether the products of the argument's own variables are no more than its entries.

    They are far more for a few factors of many variables, which then get variables of their own.
    """
    if np.diff(argument.matrix.indptr).max(initial=0) <= 1:
        return True
    used = len(np.unique(argument.matrix.indices))
    return bool(used * (used + 1) // 2 <= argument.matrix.nnz + matrix.size + used)


def _expand(argument: Affine, matrix: Any, objective: Objective) -> Any:
    """Returns the products of (Ax + b)'Q(Ax + b), and adds the rest to the objective."""
    factor, shift = argument.matrix, argument.constants
    if shift.any():
        slopes = matrix @ shift + shift @ matrix
        entries = factor.tocoo()
        objective.costs += dense(len(objective.costs), entries.col, entries.data * slopes[entries.row])
        objective.constant += float(shift @ slopes) / 2
    if np.all(np.diff(factor.indptr) == 1) and np.all(factor.data == 1):
        return of_matrix(factor.indices, matrix)
    used = np.unique(factor.indices)
    factor = factor[:, used]
    if factor.nnz * 4 > factor.shape[0] * factor.shape[1]:
        factor = factor.toarray()
    return of_matrix(used, factor.T @ (matrix @ factor))
