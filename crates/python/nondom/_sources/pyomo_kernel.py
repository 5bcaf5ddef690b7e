"""What differs between Pyomo's two kinds of model: the usual one, and that of `pyomo.kernel`."""

from typing import Any

import pyomo.environ as pyo

# Importing it also gives its blocks the usual ways to list components, such as `component_data_objects`.
import pyomo.kernel as pmo
from pyomo.core.kernel.base import ICategorizedObject

_KERNEL_KINDS = {pyo.Constraint: pmo.constraint._ctype, pyo.Objective: pmo.objective._ctype}


def is_kernel(component: Any) -> bool:
    return isinstance(component, ICategorizedObject)


def is_kind(given: Any, kind: Any) -> bool:
    """`kind` is `Constraint` or `Objective`. A container of those is of their kind."""
    return getattr(given, "ctype", None) is (_KERNEL_KINDS[kind] if is_kernel(given) else kind)


def is_cone(constraint: Any) -> bool:
    return any(kind.__module__ == pmo.conic.__name__ for kind in type(constraint).__mro__)


def is_container(component: Any) -> bool:
    return bool(component._is_container if is_kernel(component) else component.is_indexed())


def members(component: Any) -> list[Any]:
    if not is_container(component):
        return [component]
    return list(component.components() if is_kernel(component) else component.values())


def root_of(component: Any) -> Any:
    """The outermost block that holds it. A variable that no block holds has none."""
    if not is_kernel(component):
        return None if component.parent_component() is None else component.model()
    while component.parent is not None:
        component = component.parent
    return component


def suffixes(model: Any) -> list[Any]:
    """The active ones of all blocks."""
    listed = model.component_data_objects if is_kernel(model) else model.component_objects
    return list(listed(pyo.Suffix, active=True))


def is_suffix(component: Any) -> bool:
    return isinstance(component, pyo.Suffix | pmo.suffix)


def is_exported(suffix: Any) -> bool:
    return bool(suffix.direction & suffix.EXPORT)


def is_imported(suffix: Any) -> bool:
    return bool(suffix.direction & suffix.IMPORT)


def new_imported_suffix(model: Any) -> Any:
    kind = pmo.suffix if is_kernel(model) else pyo.Suffix
    return kind(direction=kind.IMPORT)
