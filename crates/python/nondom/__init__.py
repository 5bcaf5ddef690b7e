"""The whole Pareto front of a mixed-integer program, from the model that you already have.

    front = nondom.solve(model, objectives={"cost": model.cost, "co2": model.co2}, gap=0.01)
    choice = front.pick(where={"cost": (None, 5400)}, best="co2")
    choice.load()

The model is a path, a `Model` of arrays, or a model of Pyomo, PuLP, linopy, PyPSA, cvxpy, gurobipy, highspy, docplex
or OR-Tools.
"""

from nondom._alternatives import Plans, Space
from nondom._api import Verification, alternatives, backends, extreme, load, merge, nadir, optimize, read, solve, verify
from nondom._choice import Choice
from nondom._core import VERSION as __version__
from nondom._front import Front
from nondom._model import Model
from nondom._score import Score
from nondom.errors import BackendError, FileError, InfeasibleError, InputError, NondomError, OptionError, UnboundedError

__all__ = [
    "BackendError",
    "Choice",
    "FileError",
    "Front",
    "InfeasibleError",
    "InputError",
    "Model",
    "NondomError",
    "OptionError",
    "Plans",
    "Score",
    "Space",
    "UnboundedError",
    "Verification",
    "__version__",
    "alternatives",
    "backends",
    "extreme",
    "load",
    "merge",
    "nadir",
    "optimize",
    "read",
    "solve",
    "verify",
]
