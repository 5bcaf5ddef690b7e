"""What the readers of the libraries share."""

from collections.abc import Callable, Collection, Iterable, Sized
from typing import Any

from nondom._arrays import Arrays, Numbers
from nondom.errors import InputError

#: Puts a value for each column into the user's model. The flag says whether the point is proven to be nondominated.
Writer = Callable[[Numbers, bool], None]
#: The value that each column has in the user's model, or None.
Current = Callable[[], Iterable[float | None]]
Reading = tuple[Arrays, Writer | None, Current | None]


def nonlinear(owner: str, term: str) -> InputError:
    return InputError(f"{owner} has the nonlinear term `{term}`; nondom needs a linear model")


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
    return InputError(f"the objective `{name}` is a {kind}; give one linear expression or variable of {library}")


def changed() -> InputError:
    return InputError("the model's variables have changed since it was solved, so the plan does not fit it")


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
