"""What a Pyomo model may hold."""

from typing import Any

import pyomo.environ as pyo

from nondom._sources.common import unknown, unsupported
from nondom._sources.pyomo_kernel import is_cone, is_exported, is_kernel, members, suffixes
from nondom.errors import InputError

_COMPONENTS = {
    *("Block", "Var", "Constraint", "SOSConstraint", "Objective", "Suffix"),
    # These count only through the components that use them.
    *("Param", "Expression", "ExternalFunction", "BooleanVar", "Port", "Connector"),
    *("Set", "SetOf", "RangeSet", "ContinuousSet", "BuildAction", "BuildCheck"),
    # The kernel's.
    *("IBlock", "IVariable", "IConstraint", "ISOS", "IObjective", "ISuffix", "IParameter", "IExpression"),
}
#: Those that go to a solver. Any other may change the model, as AMPL's `relax` and `rhspen` do.
_SUFFIXES = {
    *("sosno", "ref"),
    # Hints, and results that are sent back as a warm start.
    *("priority", "direction", "lazy", "scaling_factor", "sstatus", "dual", "rc", "lrc", "urc", "slack"),
    *("ipopt_zL_in", "ipopt_zU_in", "ipopt_zL_out", "ipopt_zU_out"),
}


def check_parts(model: Any) -> None:
    if not is_kernel(model) and not model.is_constructed():
        raise InputError("the Pyomo model is abstract; give the result of create_instance()")
    if not model.active:
        raise InputError(f"the block `{model}` is deactivated, and so is every constraint in it")
    for kind in model.collect_ctypes(active=True):
        if kind.__name__ in _COMPONENTS:
            continue
        for component in model.component_data_objects(kind, active=True):
            if kind.__name__ in ("DerivativeVar", "Integral"):
                raise InputError(f"`{component.name}` is a {kind.__name__}; apply a discretisation of pyomo.dae first")
            raise unsupported(f"an active {kind.__name__}", component.name)
    for constraint in model.component_data_objects(pyo.Constraint, active=True) if is_kernel(model) else ():
        if is_cone(constraint):
            raise unsupported(f"a cone of the kind {type(constraint).__name__}", constraint.name)
    for suffix in _exported_suffixes(model):
        if len(suffix) and suffix.local_name not in _SUFFIXES:
            raise unknown("the model's export to solvers", f"Suffix {suffix.name}")


def exported(model: Any, name: str) -> Any:
    """The values of the suffixes of this name in all blocks. That of an indexed component holds for each member."""
    values = pyo.ComponentMap()
    for suffix in _exported_suffixes(model):
        if suffix.local_name == name:
            for component, value in suffix.items():
                values.update((member, pyo.value(value)) for member in members(component))
    return values


def _exported_suffixes(model: Any) -> list[Any]:
    return [suffix for suffix in suffixes(model) if is_exported(suffix)]
