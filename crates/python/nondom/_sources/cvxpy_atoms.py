"""Turns cvxpy's expressions into affine ones, with helper variables, their constraints, and quadratic terms.

cvxpy's own reduction does not serve here. It has one objective, and spends far longer on a dense `quad_form` than a
front takes. So only the rule for each piecewise-linear atom is cvxpy's.
"""

import textwrap
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import cvxpy as cp
import numpy as np
from cvxpy.atoms.affine.affine_atom import AffAtom
from cvxpy.atoms.affine.index import special_index
from cvxpy.atoms.atom import Atom
from cvxpy.reductions.dcp2cone.dcp2cone import Dcp2Cone

from nondom._sources.common import nonlinear
from nondom.errors import InputError

#: The atoms that cvxpy states with helper variables and linear constraints.
_WITH_HELPERS = {
    *("abs", "maximum", "minimum", "max", "min", "norm1", "norm_inf", "sum_largest", "dotsort", "cummax", "cumsum"),
    *("Not", "And", "Or", "Xor"),
}


class Square(NamedTuple):
    """A quadratic atom, whose place a variable of its shape has taken."""

    stand_in: Any
    #: An affine expression.
    argument: Any
    #: From the coefficient of each entry of the stand-in, the Q of x'Qx over the entries of the argument. A vector
    #: stands for a diagonal.
    matrix: Callable[[Any], Any]


class Lowering:
    """Gathers what one objective or constraint needs. Messages cite `owner`."""

    def __init__(self, owner: str) -> None:
        self._owner = owner
        self._rules = Dcp2Cone()
        #: Each has the name of the atom that it serves.
        self.constraints: list[tuple[str, Any]] = []
        self.squares: list[Square] = []

    def affine(self, expression: Any, may_be_quadratic: bool = False) -> Any:
        """The expression must have no parameters."""
        if isinstance(expression, cp.Variable):
            return expression
        if not expression.variables():
            if expression.is_complex():
                raise InputError(f"{self._owner} has a complex number, and nondom takes only real ones")
            return expression
        if _is_linear_map(expression):
            arguments = [self.affine(own, may_be_quadratic) for own in expression.args]
            # cvxpy has no matrix for these two. Every part of the model is real.
            if _is_a(expression, "real", "imag"):
                return arguments[0] if _is_a(expression, "real") else 0 * arguments[0]
            if isinstance(expression, special_index):
                return self._by_rule(expression, arguments)
            return _with_arguments(expression, arguments)
        if type(expression).__name__ in _WITH_HELPERS:
            return self._by_rule(expression, [self.affine(own) for own in expression.args])
        if _exponent(expression) == 1:
            return self.affine(expression.args[0], may_be_quadratic)
        if _is_quadratic(expression) or _is_a(expression, "huber", "HuberAtom"):
            if not may_be_quadratic:
                raise nonlinear(self._owner, described(expression))
            return self._square(expression) if _is_quadratic(expression) else self._huber(expression)
        raise self._refusal(expression)

    def _by_rule(self, atom: Any, arguments: list[Any]) -> Any:
        result, constraints = self._rules.canonicalize_expr(atom, arguments, False)
        self.constraints += [(type(atom).__name__.lower(), own) for own in constraints]
        return result

    def _square(self, atom: Any) -> Any:
        if _exponent(atom) == 2 and _is_euclidean_norm(atom.args[0]):
            return self._square(cp.sum_squares(atom.args[0].args[0]))
        argument = self.affine(atom.args[0])
        other = value_of(atom.args[1], self._owner) if len(atom.args) > 1 else 1.0
        if _is_a(atom, "QuadForm") and np.iscomplexobj(other):
            raise InputError(f"{self._owner} has a complex number, and nondom takes only real ones")
        if _is_a(atom, "quad_over_lin") and not np.all(other > 0):
            raise InputError(f"{self._owner} has `{described(atom)}`, whose divisor is not positive")

        def matrix(weights: Any) -> Any:
            if _is_a(atom, "QuadForm"):
                return other if weights[0] == 1 else other * weights[0]
            weights = weights.reshape(atom.shape, order="F")
            if getattr(atom, "axis", None) is not None and not atom.keepdims:
                weights = np.expand_dims(weights, atom.axis)
            return np.broadcast_to(weights, argument.shape).ravel(order="F") / np.ravel(other)

        self.squares.append(Square(cp.Variable(atom.shape), argument, matrix))
        return self.squares[-1].stand_in

    def _huber(self, atom: Any) -> Any:
        """The least sum of a square and a multiple of a size, over all ways to split the argument between the two."""
        argument, limit = self.affine(atom.args[0]), float(value_of(atom.M, self._owner))
        inner = cp.Variable(atom.shape)
        if argument.value is not None:
            inner.value = np.clip(argument.value, -limit, limit)
        return self.affine(cp.square(inner) + 2 * limit * cp.abs(argument - inner), True)

    def _refusal(self, atom: Any) -> InputError:
        hint = ""
        if _is_euclidean_norm(atom) or _exponent(atom) == 0.5:
            hint = ". As an objective, its square has the same best plans"
        return InputError(
            f"{self._owner} has `{described(atom)}`, which is neither piecewise-linear nor a quadratic form; "
            f"nondom takes no cones and no other nonlinear terms{hint}"
        )


def value_of(constant: Any, owner: str) -> Any:
    for parameter in constant.parameters():
        if parameter.value is None:
            raise InputError(f"{owner} has the parameter `{parameter.name()}`, which has no value")
    return constant.value


def without_parameters(expression: Any, owner: str) -> Any:
    """Each counts as its present value."""
    if isinstance(expression, cp.Variable) or not expression.parameters():
        return expression
    if not expression.variables():
        return cp.Constant(value_of(expression, owner))
    if not isinstance(expression, Atom):
        return expression
    return _with_arguments(expression, [without_parameters(own, owner) for own in expression.args])


def curvature(expression: Any, owner: str) -> Literal["convex", "concave"] | None:
    """That which its helper variables need, by cvxpy's rules. It is None if they need none."""
    rest = _without_exact_squares(expression)
    if rest.is_affine():
        return None
    if not (rest.is_convex() or rest.is_concave()):
        raise InputError(f"{owner} is neither convex nor concave by cvxpy's rules (DCP): `{described(expression)}`")
    return "convex" if rest.is_convex() else "concave"


def described(part: Any) -> str:
    """The text of an expression or a constraint, on one short line."""
    return textwrap.shorten(str(part), 90, placeholder=" ...")


def _without_exact_squares(expression: Any) -> Any:
    """The square of an affine expression needs no helper. The solver judges its convexity, far sooner than cvxpy."""
    if not expression.variables():
        return expression
    if _is_quadratic(expression) and expression.args[0].is_affine():
        return cp.Variable(expression.shape)
    if _is_linear_map(expression):
        return _with_arguments(expression, [_without_exact_squares(own) for own in expression.args])
    return expression


def _with_arguments(atom: Any, arguments: list[Any]) -> Any:
    is_same = all(new is old for new, old in zip(arguments, atom.args, strict=True))
    return atom if is_same else atom.copy(arguments)


def _is_a(expression: Any, *names: str) -> bool:
    """By name, since the classes move and gain subclasses from one release to the next."""
    return any(kind.__name__ in names for kind in type(expression).__mro__)


def _is_linear_map(expression: Any) -> bool:
    is_candidate = isinstance(expression, AffAtom) and type(expression).__name__ not in _WITH_HELPERS
    return is_candidate and bool(expression.is_atom_affine())


def _exponent(expression: Any) -> float | None:
    if not _is_a(expression, "power", "Power") or expression.p.value is None:
        return None
    return float(expression.p.value)


def _is_quadratic(expression: Any) -> bool:
    if _is_a(expression, "QuadForm", "quad_over_lin"):
        return not expression.args[1].variables()
    return _exponent(expression) == 2


def _is_euclidean_norm(expression: Any) -> bool:
    return _is_a(expression, "Pnorm") and expression.p == 2 and expression.axis is None
