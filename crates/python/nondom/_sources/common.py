"""What the readers of the libraries share."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence, Sized
from typing import Any, NamedTuple

from nondom._arrays import Arrays, Numbers, Objective, dense_terms
from nondom._products import Triples, of_triples
from nondom._sources.sums import SumReader, Terms
from nondom.errors import InputError


class RowDuals(NamedTuple):
    #: One for each row, and one for each column.
    rows: Numbers
    reduced_costs: Numbers
    #: By objective, the dual of its cap.
    caps: Mapping[str, float]
    #: The direction of the objective that they all refer to.
    is_maximised: bool


class Plan(NamedTuple):
    #: One for each column.
    values: Numbers
    #: Whether the point is known to be nondominated.
    is_proven: bool
    duals: RowDuals | None


#: Puts a plan into the user's model. If the library keeps solutions apart from models, it returns one.
Writer = Callable[[Plan], Any]
#: The value that each column has in the user's model, or None.
Current = Callable[[], Iterable[float | None]]


class Reading(NamedTuple):
    """A library's model as arrays, and the ways between the two."""

    arrays: Arrays
    write: Writer | None = None
    current: Current | None = None
    sums: SumReader | None = None
    #: The row of a constraint that is given for the objective of this name.
    row_of: Callable[[str, Any], int] | None = None
    #: What the library puts before the names that users give their constraints.
    prefixes: Sequence[str] = ()
    #: What the model's own objective leaves out, and the library counts when it takes a share of the total cost.
    fixed_costs: Callable[[], float] | None = None


class Polynomial(NamedTuple):
    """An expression of a library that gives its terms one by one."""

    terms: Terms
    products: Triples
    constant: float

    def objective(self, name: str, count: int, is_maximised: bool) -> Objective:
        costs = dense_terms(count, self.terms)
        return Objective(name, costs, self.constant, is_maximised, products=of_triples(self.products))


def filled_names(stated: Sequence[str], letter: str, count: int) -> list[str]:
    """A name that is empty or missing becomes the letter and a number."""
    return [name or f"{letter}{number}" for number, name in enumerate([*stated, *[""] * (count - len(stated))])]


def nonlinear(owner: str, term: str) -> InputError:
    return InputError(
        f"{owner} has the nonlinear term `{term}`; an objective may be quadratic, and all else must be linear"
    )


def unsupported(kind: str, name: str) -> InputError:
    return InputError(f"`{name}` is {kind}, which nondom does not take; state it with rows and binary variables")


def unknown(owner: str, part: str) -> InputError:
    return InputError(f"{owner} has `{part}`, which nondom does not know; a front without it could be wrong")


def lazy_callback(sign: str, remedy: str) -> InputError:
    return InputError(f"{sign}, and nondom cannot see what a callback adds; add those rows to the model, and {remedy}")


def foreign(owner: str, variable: str) -> InputError:
    return InputError(f"{owner} has the variable `{variable}`, which is not of this model")


def no_objective(name: str, value: Any, library: str) -> InputError:
    kind = type(value).__name__
    return InputError(f"the objective `{name}` is a {kind}; give one expression or variable of {library}")


def no_row(name: str, count: int) -> InputError:
    if count:
        return InputError(f"the objective `{name}` is a constraint with {count} rows; give one of them")
    return InputError(f"the objective `{name}` is a comparison that is no active constraint of this model")


def changed() -> InputError:
    return InputError("the model's variables have changed since it was solved, so the plan does not fit it")


def changed_rows() -> InputError:
    return InputError("the model's constraints have changed since it was solved, so the duals do not fit it")


def check_known(owner: str, parts: Iterable[str], known: Collection[str]) -> None:
    for part in parts:
        if part not in known:
            raise unknown(owner, part)


def check_fields(model: Any, blank: Any, known: Collection[str]) -> None:
    """Refuses a model that uses a field which is not known, such as one that a later release adds.

    `blank` is a new model. It tells the library's fields from the user's own, and shows how an unused one looks.
    """
    for field in (*getattr(blank, "__slots__", ()), *getattr(blank, "__dict__", ())):
        if field not in known and _is_used(getattr(model, field, None), getattr(blank, field, None)):
            raise unknown("the model", field)


def _is_used(value: Any, unused: Any) -> bool:
    if isinstance(value, Sized) and not len(value):
        return False
    # An array or an expression compares to something that is no bool.
    return (value == unused) is not True
