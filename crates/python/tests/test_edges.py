"""Rows and bounds that an efficient plan meets exactly, in decimal data, leave its point on the front.

That needs no oracle: they only take solutions away, so the plan stays efficient. Each library does its own arithmetic
on the rows, so the sides arrive with its rounding.
"""

import functools
import math
import operator
import random
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

import gurobipy as gp
import highspy
import linopy
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest

import nondom
from plans import dot, finite, pulp_variable, solve

#: On these, a solve has to start again by another method.
RESTARTS = [148, 202, 204, 580, 816, 1015]
COMPARISONS = [operator.le, operator.ge, operator.eq]
#: A hundredth of a cent.
NEAR = 1e-4


@dataclass
class Builder:
    """An empty model of one library."""

    variable: Callable
    require: Callable
    model: Callable
    #: What a constant is multiplied by.
    one: object = 1


def with_pyomo():
    model = pyo.ConcreteModel()
    model.rows = pyo.ConstraintList()

    def variable(name, lower, upper, is_integer):
        domain = pyo.Integers if is_integer else pyo.Reals
        model.add_component(name, pyo.Var(bounds=(finite(lower), finite(upper)), domain=domain))
        return model.component(name)

    return Builder(variable, lambda left, compare, right: model.rows.add(compare(left, right)), lambda: model)


def with_pulp():
    problem = pulp.LpProblem()

    def variable(name, lower, upper, is_integer):
        return pulp_variable(problem, name, finite(lower), finite(upper), "Integer" if is_integer else "Continuous")

    return Builder(variable, lambda left, compare, right: problem.addConstraint(compare(left, right)), lambda: problem)


def with_linopy():
    model = linopy.Model()

    def variable(name, lower, upper, is_integer):
        return model.add_variables(lower, upper, name=name, integer=is_integer)

    return Builder(variable, lambda left, compare, right: model.add_constraints(compare(left, right)), lambda: model)


def with_gurobipy():
    model = gp.Model()

    def variable(name, lower, upper, is_integer):
        return model.addVar(lower, upper, vtype="I" if is_integer else "C", name=name)

    return Builder(variable, lambda left, compare, right: model.addConstr(compare(left, right)), lambda: model)


def with_highspy():
    highs = highspy.Highs()
    highs.silent()

    def variable(name, lower, upper, is_integer):
        kind = highspy.HighsVarType.kInteger if is_integer else highspy.HighsVarType.kContinuous
        return highs.addVariable(lower, upper, type=kind, name=name)

    return Builder(variable, lambda left, compare, right: highs.addConstr(compare(left, right)), lambda: highs)


def with_arrays():
    """An expression is a vector, with its constant last. The columns that are left over are fixed at 0."""
    count = 12
    units, columns, rows = np.eye(count + 1), [], []

    def variable(name, lower, upper, is_integer):
        columns.append((lower, upper, is_integer))
        return units[len(columns) - 1]

    def require(left, compare, right):
        *factors, constant = left - right
        lower = -math.inf if compare is operator.le else -constant
        rows.append(([factors], lower, math.inf if compare is operator.ge else -constant))

    def model():
        lower, upper, integrality = zip(*columns, *[(0, 0, False)] * (count + 1 - len(columns)), strict=True)
        constraints = [([[*factors, 0]], *sides) for (factors,), *sides in rows]
        return nondom.Model(units[:2], integrality=integrality, bounds=(lower, upper), constraints=constraints)

    return Builder(variable, require, model, units[count])


@dataclass
class Row:
    """`factors` times the variables, compared with `side`. A spelling may add `constant` to both."""

    factors: list
    compare: Callable
    side: Decimal
    constant: Decimal = Decimal(0)
    scale: Decimal = Decimal(1)

    def terms(self, variables, scale=1):
        return dot([float(factor * scale) for factor in self.factors], variables)


def plain(builder, x, row, name):
    builder.require(row.terms(x), row.compare, float(row.side) * builder.one)


def constant_on_the_left(builder, x, row, name):
    left = row.terms(x) + float(row.constant) * builder.one
    builder.require(left, row.compare, float(row.side + row.constant) * builder.one)


def constant_and_terms_on_the_right(builder, x, row, name):
    right = row.terms(x, -1) + float(row.side + row.constant) * builder.one
    builder.require(float(row.constant) * builder.one, row.compare, right)


def total_with_a_row(builder, x, row, name):
    total = builder.variable(name, -math.inf, math.inf, False)
    builder.require(1 * total, operator.eq, row.terms(x) + float(row.constant) * builder.one)
    builder.require(1 * total, row.compare, float(row.side + row.constant) * builder.one)


def total_with_a_bound(builder, x, row, name):
    side = float(row.side + row.constant)
    lower, upper = -math.inf if row.compare is operator.le else side, math.inf if row.compare is operator.ge else side
    total = builder.variable(name, lower, upper, False)
    builder.require(total - row.terms(x), operator.eq, float(row.constant) * builder.one)


def data_in_other_units(builder, x, row, name):
    builder.require(row.terms(x, row.scale), row.compare, float(row.side * row.scale) * builder.one)


def scaled_by_the_library(builder, x, row, name):
    left, side = row.terms(x) + float(row.constant) * builder.one, float(row.side + row.constant)
    builder.require(left * float(row.scale), row.compare, side * float(row.scale) * builder.one)


SPELLINGS = [
    plain,
    constant_on_the_left,
    constant_and_terms_on_the_right,
    total_with_a_row,
    total_with_a_bound,
    data_in_other_units,
    scaled_by_the_library,
]


@dataclass
class Portfolio:
    """Each column is its bounds and whether it is an integer."""

    columns: list
    costs: list
    rows: list

    def front(self, builder, spelling):
        x = [
            builder.variable(f"x{number}", float(lower), float(upper), is_integer)
            for number, (lower, upper, is_integer) in enumerate(self.columns)
        ]
        for number, row in enumerate(self.rows):
            spelling(builder, x, row, f"total{number}")
        objectives = {name: dot(map(float, costs), x) for name, costs in zip("fg", self.costs, strict=True)}
        return solve(builder.model(), objectives, threads=1)


def cents(draw, most):
    return Decimal(draw.randint(1, 100 * most)) / 100


def portfolio(draw):
    """Four options, an amount that is whole, and in half of the models one that is not."""
    columns = [(0, 1, True)] * 4 + [(0, 3, True)]
    least = draw.choice([0, 2034, 30000])
    columns.append((least, least + 5, draw.random() < 0.5))
    costs = [[cents(draw, 90) for _ in columns], [-cents(draw, 90) for _ in columns]]
    return Portfolio(columns, costs, [Row([1, 1, 1, 1, 1, 0], operator.le, Decimal(draw.randint(3, 5)))])


def efficient_plan(draw, model):
    """One whose values are whole, so that its sums are exact decimals."""
    front = model.front(with_arrays(), plain)
    choices = [front.pick({"f": (None, f + NEAR / 1e4)}, best="g") for f, _ in front.vertices]
    plans = [own.x[: len(model.columns)] for own in choices if own.attained]
    return draw.choice([plan.round().astype(int).tolist() for plan in plans if abs(plan - plan.round()).max() < 1e-7])


def met_exactly(draw, plan, factors, compare):
    scale = Decimal(draw.choice(["0.001", "0.07", "0.1", "1.1", "3", "1000"]))
    return Row(factors, compare, dot(factors, plan), cents(draw, draw.choice([100, 100_000, 10_000_000])), scale)


@functools.cache
def at_the_edge(seed):
    """A model with a budget, a rate and a bound that an efficient plan meets exactly, and that plan's point."""
    draw = random.Random(seed)
    model = portfolio(draw)
    plan = efficient_plan(draw, model)
    prices = [cents(draw, draw.choice([100, 50_000])) for _ in plan]
    if seed % 2:
        prices[-1] = 0
    model.rows.append(met_exactly(draw, plan, prices, COMPARISONS[seed % 3]))
    # As in 0.7 x >= 21000 with x <= 30000: the row and the bound leave just one value.
    (lower, upper, is_integer), compare = model.columns[-1], draw.choice(COMPARISONS)
    model.columns[-1] = (plan[-1], upper, is_integer) if compare is operator.le else (lower, plan[-1], is_integer)
    model.rows.append(met_exactly(draw, plan, [0] * 5 + [cents(draw, 1)], compare))
    return model, [float(dot(costs, plan)) for costs in model.costs]


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("library", [with_arrays, with_pyomo, with_pulp, with_linopy, with_gurobipy, with_highspy])
def test_a_plan_that_meets_new_rows_and_bounds_exactly_stays_on_the_front(library, spelling):
    # linopy takes a hundred times as long to state a model.
    for seed in range(6) if library is with_linopy else [*range(60), *RESTARTS]:
        model, (f, g) = at_the_edge(seed)
        try:
            front = model.front(library(), spelling)
            choice = front.pick({"f": (None, f + NEAR), "g": (None, g + NEAR)}, best="g")
        except nondom.NondomError as error:
            pytest.fail(f"seed {seed} lost ({f}, {g}): {error}\n{model}")
        assert front.status == "complete", seed
        assert list(choice.objectives.values()) == pytest.approx([f, g], abs=NEAR, rel=0), seed
