"""The models of the page's tests."""

import random
from pathlib import Path

INSTANCES = Path(__file__).parents[4] / "instances"
HEATING = (INSTANCES / "heating.lp").read_text()
PORTFOLIO = (INSTANCES / "portfolio.lp").read_text()

#: A segment from (0, 10) to an open end at (4, 6), and a point at (4, 4).
SMALL = """Minimize
 cost: 4 flow + 4 b
 co2: - 4 flow + 10 a + 4 b
Subject To
 a + b = 1
 flow - a <= 0
Binaries
 a b
End
"""
TRIANGLE = "Minimize\n f: 2 x\n g: 2 y\n h: 2 z\nSubject To\n x + y + z = 1\nEnd"

#: The parabola risk = gain², from 0 to 2.
PARABOLA = """Maximize multi-objectives
 gain: x
 risk: Weight=-1
 [ 2 x ^2 ] / 2
Subject To
 c: x + y <= 9
Bounds
 -1 <= x <= 2
End
"""


def seeded(seed, senses, size=6):
    """Plants with fixed charges that share a demand. Returns the model, and the flag that gives it these senses."""
    draw = random.Random(seed).randint
    lines = ["Minimize"]
    for k, sense in enumerate(senses):
        sign = "+" if sense == "min" else "-"
        terms = [f"{sign} {draw(10, 400) / 10} x{j} {sign} {draw(0, 60)} y{j}" for j in range(size)]
        lines.append(f" z{k}: {' '.join(terms)}")
    lines += ["Subject To", " demand: " + " + ".join(f"x{j}" for j in range(size)) + f" = {2 * size}"]
    lines += [f" x{j} - {draw(4, 9)} y{j} <= 0" for j in range(size)]
    lines += ["Binaries", " ".join(f"y{j}" for j in range(size)), "End"]
    return "\n".join(lines), f"--sense {','.join(senses)}"


def vertices_of(front):
    return [vertex for piece in front["pieces"] for vertex in piece["vertices"]]


def extents_of(front):
    columns = zip(*(vertex["z"] for vertex in vertices_of(front)), strict=True)
    return [(min(column), max(column)) for column in columns]


def signs_of(front):
    return [1 if objective["sense"] == "min" else -1 for objective in front["objectives"]]
