"""The columns of a cvxpy problem, and the matrix of affine expressions over them.

The entries of a variable or an expression run down each of its columns in turn, as they do inside cvxpy.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np
from cvxpy.cvxcore.python.canonInterface import get_problem_matrix
from cvxpy.lin_ops.lin_op import CONSTANT_ID
from cvxpy.reductions.matrix_stuffing import extract_mip_idx
from scipy import sparse

from nondom._arrays import Numbers, Variables
from nondom._sources.common import check_known, unknown
from nondom._sources.cvxpy_atoms import described, value_of
from nondom.errors import InputError

_ATTRIBUTES = ("nonneg", "nonpos", "pos", "neg", "bounds", "boolean", "integer", "symmetric", "diag", "sparsity")
_REFUSED_ATTRIBUTES = ("PSD", "NSD", "complex", "imag", "hermitian")


class Affine(NamedTuple):
    """`matrix @ x + constants`, over the columns that there were when it was made."""

    #: A `scipy.sparse.csr_array` with no stored zeros.
    matrix: Any
    constants: Numbers

    def rows(self, start: int, count: int) -> "Affine":
        return Affine(self.matrix[start : start + count], self.constants[start : start + count])


class Columns:
    def __init__(self) -> None:
        #: The user's variables, and the helpers. Both are in the order of their columns.
        self.own: list[Any] = []
        self.helpers: list[Any] = []
        #: By a variable's id, its first column.
        self.starts: dict[int, int] = {}
        self.names: list[str] = []
        self._parts: list[tuple[Numbers, Numbers, Any]] = []

    def add_own(self, variable: Any) -> None:
        """cvxpy's default name counts all the objects of a process, so it would differ from one run to the next."""
        if variable.id not in self.starts:
            self.own.append(variable)
            is_unnamed = variable.name() == f"{cp.settings.VAR_PREFIX}{variable.id}"
            self._add(variable, f"v{len(self.own)}" if is_unnamed else variable.name())

    def add_helper(self, variable: Any, purpose: str) -> None:
        if variable.id not in self.starts:
            self.helpers.append(variable)
            self._add(variable, f"__{purpose}{len(self.helpers)}")

    def span(self, variable: Any) -> slice:
        return slice(self.starts[variable.id], self.starts[variable.id] + variable.size)

    def variables(self) -> Variables:
        lower, upper, is_integer = (np.concatenate([[], *(part[place] for part in self._parts)]) for place in range(3))
        return Variables(self.names, lower, upper, is_integer != 0)

    def affine(self, expressions: Sequence[Any], further: Sequence[Any] = ()) -> Affine:
        """A row for each entry of each expression. The `further` variables get columns after all others."""
        starts, width = dict(self.starts), len(self.names)
        for variable in further:
            starts[variable.id], width = width, width + variable.size
        expressions = [own for own in expressions if own.size]
        height = sum(own.size for own in expressions)
        if not height:
            return Affine(sparse.csr_array((0, width)), np.zeros(0))
        for own in (own for own in expressions if own.canonical_form[1]):
            raise unknown("the problem", f"{described(own)}, with constraints of its own")
        # The default backend of older releases does not take every expression.
        is_plain = all(own._max_ndim() <= 2 and own._all_support_cpp() for own in expressions)
        trees, backend = [own.canonical_form[0] for own in expressions], None if is_plain else cp.SCIPY_CANON_BACKEND
        # It gives the matrix and then the constants as one long column.
        entries = get_problem_matrix(trees, width, starts, {CONSTANT_ID: 1}, {CONSTANT_ID: 0}, height, backend).tocoo()
        columns, rows = np.divmod(entries.row.astype(np.int64), height)
        whole = sparse.csr_array((entries.data, (rows, columns)), shape=(height, width + 1))
        whole.eliminate_zeros()
        return Affine(whole[:, :width], whole[:, width:].toarray().ravel())

    def _add(self, variable: Any, name: str) -> None:
        stated = [key for key, value in variable.attributes.items() if value is not None and value is not False]
        for key in (key for key in stated if key in _REFUSED_ATTRIBUTES):
            raise InputError(f"the variable `{name}` is {key}, and nondom takes only real variables in linear rows")
        check_known(f"the variable `{name}`", stated, _ATTRIBUTES)
        self.starts[variable.id] = len(self.names)
        self.names += entry_names(name, variable.shape)
        self._parts.append(_domain(variable, name))


def entry_names(name: str, shape: tuple[int, ...]) -> list[str]:
    if not shape:
        return [name]
    return [f"{name}[{','.join(map(str, reversed(index)))}]" for index in np.ndindex(shape[::-1])]


def flat(values: Any, shape: tuple[int, ...]) -> Numbers:
    """A new vector, from a number or from a dense or sparse array."""
    array = values.toarray() if sparse.issparse(values) else values
    return np.broadcast_to(np.asarray(array, dtype=np.float64), shape).flatten(order="F")


def _domain(variable: Any, name: str) -> tuple[Numbers, Numbers, Any]:
    """The bounds of each entry, and whether it is whole."""
    marks, shape = variable.attributes, variable.shape
    bounds = [
        value_of(own, f"a bound of `{name}`") if isinstance(own, cp.Expression) else own
        for own in marks["bounds"] or (None, None)
    ]
    lower = flat(-math.inf if bounds[0] is None else bounds[0], shape)
    upper = flat(math.inf if bounds[1] is None else bounds[1], shape)
    if marks["nonneg"] or marks["pos"]:
        lower = np.maximum(lower, 0)
    if marks["nonpos"] or marks["neg"]:
        upper = np.minimum(upper, 0)
    binary, whole = (np.array(own, dtype=np.int64).ravel() for own in extract_mip_idx([variable]))
    lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
    is_integer = np.zeros(variable.size, dtype=np.bool_)
    is_integer[binary] = is_integer[whole] = True
    if marks["diag"] or variable.sparse_idx is not None:
        pattern = np.zeros(shape)
        pattern[(..., *np.diag_indices(shape[-1])) if marks["diag"] else tuple(variable.sparse_idx)] = 1
        is_zero = flat(pattern, shape) == 0
        lower[is_zero] = upper[is_zero] = 0
    return lower, upper, is_integer
