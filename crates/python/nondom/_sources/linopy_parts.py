"""What a linopy model may hold."""

from typing import Any

import linopy
import numpy as np

from nondom._sources.common import check_fields, check_known

_MODEL_FIELDS = {
    *("_variables", "_constraints", "_objective"),
    # Data, and records of what has already become variables and constraints.
    *("_parameters", "_expressions", "_piecewise_formulations", "_relaxed_registry", "_sos_reformulation_state"),
    *("_xCounter", "_cCounter", "_varnameCounter", "_connameCounter", "_exprnameCounter", "_pwlCounter"),
    # How it is stored.
    *("_blocks", "_chunk", "_dtypes", "_force_dim_names", "_auto_mask", "_freeze_constraints", "_sparse", "matrices"),
    # Solves.
    *("_solver", "solver_model", "solver_name", "_solver_dir", "_set_names_in_solver_io"),
    *("_status", "_termination_condition", "_solution", "_dual"),
}
_VARIABLE_DATA = ("labels", "lower", "upper", "scaling", "solution", "_stashed_lower", "_stashed_upper")
_VARIABLE_MARKS = ("name", "label_range", "binary", "integer", "semi_continuous", "sos_type", "sos_dim", "big_m_upper")
_CONSTRAINT_DATA = ("labels", "coeffs", "vars", "sign", "rhs", "scaling", "dual", "binary_var", "binary_val")
_KINDS = ("C", "B", "I", "S")
_SENSES = ("<", "=", ">")


def check_parts(model: Any, kinds: Any, senses: Any) -> None:
    check_fields(model, linopy.Model(), _MODEL_FIELDS)
    # Any other mark on a variable is the user's own, such as a unit.
    marks = {value for name, value in vars(linopy.constants).items() if name.endswith("_ATTR")}
    for name, variable in model.variables.items():
        check_known(f"the variable `{name}`", variable.data.data_vars, _VARIABLE_DATA)
        check_known(f"the variable `{name}`", marks & variable.attrs.keys(), _VARIABLE_MARKS)
    for name, constraint in model.constraints.items():
        if isinstance(constraint, linopy.Constraint):
            check_known(f"the constraint `{name}`", constraint.data.data_vars, _CONSTRAINT_DATA)
        else:
            check_known(f"the class of the constraint `{name}`", [type(constraint).__name__], ["CSRConstraint"])
    check_known("a variable's type", kinds[~np.isin(kinds, _KINDS)], _KINDS)
    check_known("a constraint's sign", senses[~np.isin(senses, _SENSES)], _SENSES)
