"""Reads each model file in a folder with Gurobi, CPLEX and HiGHS, and compares it with the JSON file beside it."""

import json
import math
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from solvers import INFINITE, READERS, REFUSALS, Model, Products, Terms


def plain(value: float) -> float:
    return math.copysign(math.inf, value) if abs(value) >= INFINITE else float(value) + 0.0


def tied_to_integers(model: Model, names: set[str]) -> set[int]:
    """The variables that a row makes equal to an integer which is not named."""
    tied = set()
    for terms, products, lower, upper in model.rows:
        if len(terms) == 2 and not products and lower == upper == 0 and terms[0][1] == -terms[1][1]:
            for (own, _), (other, _) in (terms, terms[::-1]):
                if model.variables[other][3] and model.variables[other][0] not in names:
                    tied.add(own)
    return tied


def general_statements(model: Model) -> list[str]:
    lines = []
    for kind, columns, numbers in model.generals:
        names = [model.variables[column][0] for column in columns]
        numbers = [plain(number) for number in numbers]
        if not kind.endswith("indicator"):
            lines.append(f"{kind} of {names}, {numbers}")
            continue
        *coefficients, value, lower, upper = numbers
        terms = sorted(zip(names[:-1], coefficients, strict=True))
        sides = [(">=", lower), ("<=", upper)]
        lines += [f"{kind} {names[-1]!r} = {value}: {terms} {side}" for side in sides if math.isfinite(side[1])]
    return lines


def statements(model: Model, names: set[str]) -> list[str]:
    """What the model says of the named variables. Any other stands for a constant or a range, and is folded in."""

    def fold(terms: Terms) -> tuple[list[tuple[str, float]], float, float]:
        named = []
        least = most = 0.0
        for column, value in terms:
            name, lower, upper, _ = model.variables[column]
            if value != 0 and name in names:
                named.append((name, plain(value)))
            elif value != 0:
                ends = [value * plain(lower), value * plain(upper)]
                least += min(ends)
                most += max(ends)
        return sorted(named), least, most

    def quadratic(products: Products) -> list[tuple[tuple[str, ...], float]]:
        sums: dict[tuple[str, ...], float] = defaultdict(float)
        for first, second, value in products:
            sums[tuple(sorted(model.variables[column][0] for column in (first, second)))] += value
        return sorted(pair for pair in sums.items() if pair[1] != 0)

    tied = tied_to_integers(model, names)
    lines = [
        f"{plain(lower)} <= {name!r} <= {plain(upper)}, integer: {integer or column in tied}"
        for column, (name, lower, upper, integer) in enumerate(model.variables)
        if name in names
    ]
    for terms, products, lower, upper in model.rows:
        named, least, most = fold(terms)
        for relation, side in ((">=", plain(lower) - most), ("<=", plain(upper) - least)):
            if math.isfinite(side):
                lines.append(f"{named} + {quadratic(products)} {relation} {plain(side):.12g}")
    for index, (terms, products, constant, sign) in enumerate(model.objectives):
        named, least, most = fold(terms)
        constants = f"{plain(constant + least)}..{plain(constant + most)}"
        lines.append(f"objective {index}, sign {plain(sign)}: {named} + {quadratic(products)} + {constants}")
    return sorted(lines + general_statements(model))


def difference(read: Callable[[Path], Model], path: Path, expected: Model) -> str:
    names = {variable[0] for variable in expected.variables}
    try:
        found = statements(read(path), names)
    except REFUSALS as error:
        return str(error)
    wanted = statements(expected, names)
    if found == wanted:
        return ""
    return f"lacks {sorted(set(wanted) - set(found))} and has {sorted(set(found) - set(wanted))}"


def main() -> int:
    readings = 0
    faults = 0
    for description in sorted(Path(sys.argv[1]).glob("*.json")):
        path = description.with_suffix("")
        fields = json.loads(description.read_text(encoding="utf-8"))
        solvers = fields.pop("readers")
        expected = Model(**fields)
        for solver in solvers:
            fault = difference(READERS[solver], path, expected)
            readings += 1
            if fault:
                faults += 1
                print(f"{path.name}: {solver}: {fault}")
    print(f"{readings - faults} of {readings} readings by Gurobi, CPLEX and HiGHS are the model that was written.")
    return 1 if faults or not readings else 0


if __name__ == "__main__":
    sys.exit(main())
