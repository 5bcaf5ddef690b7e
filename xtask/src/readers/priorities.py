"""Holds `nondom optimize --order priorities` against Gurobi, on seeded models that Gurobi writes.

The argument is the program. Each level's optimum is unique, though the solutions may not be. So the last level's
sum must be the same, and with no tolerances every level's.
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import cast

import gurobipy as gp

MODELS = 120


def build(environment: gp.Env, seed: int) -> tuple[gp.Model, list[tuple[int, int]]]:
    """Also returns each objective's priority and weight. Every second model has tolerances."""
    draw = random.Random(seed)
    model = gp.Model(env=environment)
    model.Params.MIPGap = 0
    columns = [model.addVar(ub=3, vtype="I" if j < 6 else "C") for j in range(8)]

    def total() -> gp.LinExpr:
        return gp.quicksum(draw.randint(-9, 9) * column for column in columns)

    for _ in range(3):
        model.addConstr(total() <= draw.randint(0, 20))
    model.ModelSense = draw.choice([-1, 1])
    ranks = [(draw.randint(0, 2), draw.choice([1, 1, 2, 3, -1])) for _ in range(4)]
    for index, (priority, weight) in enumerate(ranks):
        absolute, relative = draw.choice([(0, 0), (4, 0), (0, 0.1), (2, 0.2)]) if seed % 2 else (0, 0)
        model.setObjectiveN(total() + draw.randint(-20, 20), index, priority, weight, absolute, relative, f"z{index}")
    return model, ranks


def main() -> None:
    faults = []
    with tempfile.TemporaryDirectory() as folder, gp.Env(params={"OutputFlag": 0}) as environment:
        for seed in range(MODELS):
            model, ranks = build(environment, seed)
            path, result = Path(folder, "model.mps" if seed % 3 == 0 else "model.lp"), Path(folder, "point.json")
            model.write(str(path))
            model.optimize()
            command = [sys.argv[1], "optimize", str(path), "--order", "priorities", "-q", "-o", str(result)]
            subprocess.run(command, check=True)
            own = json.loads(result.read_text())["pieces"][0]["vertices"][0]["z"]
            theirs = [cast(gp.LinExpr, model.getObjective(index)).getValue() for index in range(len(ranks))]
            levels = sorted({priority for priority, _ in ranks})
            for level in levels[:1] if seed % 2 else levels:
                terms = zip(ranks, own, theirs, strict=True)
                difference = sum(weight * (a - b) for (priority, weight), a, b in terms if priority == level)
                if abs(difference) > 1e-4:
                    faults.append(f"seed {seed}, priority {level}: {own}, and Gurobi has {theirs}")
    if faults:
        sys.exit("\n".join(faults))
    print(f"{MODELS} orders agree with Gurobi")


main()
