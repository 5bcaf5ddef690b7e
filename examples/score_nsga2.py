"""Scores a run of pymoo's NSGA-II against the exact front of the same linear program."""

from pathlib import Path
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.problems.functional import FunctionalProblem

import nondom

model = nondom.read(Path(__file__).with_name("blend.lp"))
front = nondom.solve(model)

# pymoo minimises, and wants each row to be at most 0.
signs = np.array([1 if sense == "min" else -1 for sense in model.sense.values()])
costs, offset, (matrix, lower, upper) = model.c, model.offset, model.constraints


def objective(k: int) -> Any:
    return lambda x: signs[k] * (costs[k] @ x + offset[k])


def worst_miss(x: Any) -> float:
    return float(np.max(np.maximum(lower - matrix @ x, matrix @ x - upper)))


bounds = {"xl": model.bounds.lb, "xu": model.bounds.ub}
problem = FunctionalProblem(len(model.names), [objective(0), objective(1)], constr_ieq=[worst_miss], **bounds)
run = minimize(problem, NSGA2(pop_size=40), ("n_gen", 60), seed=1)

score = front.score(signs * run.F, scaled=True)
print(f"NSGA-II reaches {score.hypervolume_ratio:.1%} of the exact hypervolume, with an IGD+ of {score.igd_plus:.4f}.")
print(f"The exact front's own vertices reach {front.score(front.vertices).hypervolume_ratio:.1%}.")
