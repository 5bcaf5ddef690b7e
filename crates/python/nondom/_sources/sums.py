"""What can be tracked or evaluated: variables and expressions, alone or in the user's own containers."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from nondom.errors import InputError

Terms = list[tuple[int, float]]


@dataclass
class Sums:
    """Linear functions of a model's columns."""

    terms: list[Terms]
    constants: list[float]
    #: The user's own index or keys, or None for one sum that has none.
    labels: Sequence[Any] | None = None

    @classmethod
    def one(cls, terms: Iterable[tuple[int, float]], constant: float = 0.0) -> "Sums":
        return cls([[(int(column), float(value)) for column, value in terms]], [float(constant)])

    @classmethod
    def named(cls, stated: Sequence[tuple[str, Terms, float]]) -> "Sums":
        return cls([own[1] for own in stated], [own[2] for own in stated], [own[0] for own in stated])

    def under(self, names: Iterable[str]) -> list[tuple[str, Terms, float]]:
        return list(zip(names, self.terms, self.constants, strict=True))

    def names(self, group: str) -> list[str]:
        """Such as `capacity[wind]`."""
        return [group] if self.labels is None else [f"{group}[{text_of(label)}]" for label in self.labels]


#: Reads a variable or an expression of one library, for an owner that messages cite. It gives None for anything else.
SumReader = Callable[[str, Any], Sums | None]


def text_of(label: Any) -> str:
    return ",".join(map(str, label)) if isinstance(label, tuple) else str(label)


def variable_of(terms: Terms, constant: float) -> int | None:
    """The column of a sum that is just one variable."""
    return terms[0][0] if len(terms) == 1 and terms[0][1] == 1 and not constant else None


def gathered(owner: str, given: Any, read: SumReader, variables: Sequence[str]) -> Sums:
    """The members of a mapping, a series, an array or a list come one after another, under their keys."""
    own = read(owner, given)
    if own is not None:
        return own
    if hasattr(given, "items"):
        members = [(key, gathered(owner, member, read, variables)) for key, member in given.items()]
    elif isinstance(given, np.ndarray) and given.ndim > 1:
        members = [(key, gathered(owner, given[key], read, variables)) for key in np.ndindex(given.shape)]
    elif isinstance(given, Iterable) and not isinstance(given, str | bytes):
        return _listed([gathered(owner, member, read, variables) for member in given], variables)
    else:
        raise InputError(f"{owner} is a {type(given).__name__}; give variables or linear expressions of the model")
    labels = [label for key, own in members for label in _under_key(key, own)]
    index = getattr(given, "index", None)
    is_series = hasattr(index, "equals") and all(own.labels is None for _, own in members)
    return _joined([own for _, own in members], index if is_series else labels)


def _under_key(key: Any, member: Sums) -> list[Any]:
    def parts(label: Any) -> tuple[Any, ...]:
        return label if isinstance(label, tuple) else (label,)

    return [key] if member.labels is None else [parts(key) + parts(label) for label in member.labels]


def _listed(members: list[Sums], variables: Sequence[str]) -> Sums:
    """A list has no keys. So a member keeps its labels, or its variable's name, unless those repeat."""
    labels: list[Any] = []
    for place, member in enumerate(members):
        if member.labels is None:
            column = variable_of(member.terms[0], member.constants[0])
            labels.append(place if column is None else variables[column])
        else:
            labels.extend(member.labels)
    if len(set(labels)) < len(labels):
        labels = [label for place, member in enumerate(members) for label in _under_key(place, member)]
    return _joined(members, labels)


def _joined(members: list[Sums], labels: Any) -> Sums:
    terms = [terms for member in members for terms in member.terms]
    return Sums(terms, [constant for member in members for constant in member.constants], labels)
