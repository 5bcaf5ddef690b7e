"""The quadratic terms of an objective, as a sum of parts. The compiled module puts them in order."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nondom.errors import InputError


class Block(NamedTuple):
    """x'Qx over some columns, for a dense Q."""

    columns: NDArray[np.int64]
    matrix: NDArray[np.float64]


class Pairs(NamedTuple):
    """The two columns and the coefficient of each product, in any order. Repeated ones add up."""

    first: NDArray[np.int64]
    second: NDArray[np.int64]
    values: NDArray[np.float64]


Part = Block | Pairs
Triples = list[tuple[int, int, float]]


def pairs(first: ArrayLike, second: ArrayLike, values: ArrayLike) -> Pairs:
    return Pairs(_indices(first), _indices(second), np.ascontiguousarray(values, dtype=np.float64))


def of_triples(triples: Iterable[tuple[int, int, float]]) -> list[Part]:
    table = np.array(list(triples), dtype=np.float64).reshape(-1, 3)
    return [pairs(*table.T)] if len(table) else []


def of_matrix(columns: ArrayLike, matrix: Any) -> Part:
    """x'Qx over those columns, for a square matrix of NumPy or SciPy. A dense one may be shared, not copied."""
    places = _indices(columns)
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo()
        return pairs(places[entries.row], places[entries.col], entries.data)
    array = np.asarray(matrix, dtype=np.float64)
    # The transpose gives the same sum, and spares a copy of a matrix that is stored by columns, as those of pandas are.
    return Block(places, np.ascontiguousarray(array.T if array.flags.f_contiguous else array))


def of_users_matrix(owner: str, matrix: Any, count: int) -> Part:
    """A checked copy of a matrix over all `count` variables."""
    try:
        stated = matrix if hasattr(matrix, "tocoo") else np.asarray(matrix)
        if stated.dtype.kind not in "biufO":
            raise TypeError(f"its entries are of the type {stated.dtype}")
        copy = stated.astype(np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{owner} is not a matrix of real numbers: {error}") from error
    if copy.shape != (count, count):
        raise InputError(f"{owner} has the shape {copy.shape}; with {count} variables it must be {(count, count)}")
    return of_matrix(np.arange(count), copy)


def _indices(values: ArrayLike) -> NDArray[np.int64]:
    return np.ascontiguousarray(values, dtype=np.int64)
