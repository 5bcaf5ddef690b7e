"""What the readers of the libraries share."""

from collections.abc import Callable
from typing import Any

from nondom._arrays import Arrays, Numbers
from nondom.errors import InputError

#: Puts a value for each column into the user's model. The flag says whether the point is proven to be nondominated.
Writer = Callable[[Numbers, bool], None]
Reading = tuple[Arrays, Writer | None]


def nonlinear(owner: str, term: str) -> InputError:
    return InputError(f"{owner} has the nonlinear term `{term}`; nondom needs a linear model")


def unsupported(kind: str, name: str) -> InputError:
    return InputError(f"`{name}` is {kind}, which nondom does not take; state it with rows and binary variables")


def foreign(owner: str, variable: str) -> InputError:
    return InputError(f"{owner} has the variable `{variable}`, which is not of this model")


def no_objective(name: str, value: Any, library: str) -> InputError:
    kind = type(value).__name__
    return InputError(f"the objective `{name}` is a {kind}; give one linear expression or variable of {library}")


def changed() -> InputError:
    return InputError("the model's variables have changed since it was solved, so the plan does not fit it")
