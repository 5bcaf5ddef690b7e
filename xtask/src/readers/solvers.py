"""What Gurobi, CPLEX and HiGHS each make of a model file."""

from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

# The three have no types, or types that differ from release to release.
cplex: Any = import_module("cplex")
gurobipy: Any = import_module("gurobipy")
highspy: Any = import_module("highspy")

Terms = list[tuple[int, float]]
Products = list[tuple[int, int, float]]
General = tuple[str, list[int], list[float]]
INFINITE = 1e20
REFUSALS = (gurobipy.GurobiError, cplex.exceptions.CplexError, ValueError)


@dataclass
class Model:
    variables: list[tuple[str, float, float, bool]] = field(default_factory=list)
    """Each with its bounds, and whether it is an integer."""
    rows: list[tuple[Terms, Products, float, float]] = field(default_factory=list)
    objectives: list[tuple[Terms, Products, float, float]] = field(default_factory=list)
    """Each with its constant, and 1 to minimise it or -1 to maximise it."""
    generals: list[General] = field(default_factory=list)
    """Each as its kind, its variables and its numbers."""

    def add_variable(self, name: str, lower: float, upper: float, kind: str) -> None:
        """`kind` is the letter that Gurobi and CPLEX have for it."""
        if kind in "SN":
            self.generals.append(("semi-continuous", [len(self.variables)], [lower, upper]))
            lower = 0
        self.variables.append((name, lower, upper, kind in "BIN"))


def sides(sense: str, right: float) -> tuple[float, float]:
    return (-INFINITE if sense in "<L" else right, INFINITE if sense in ">G" else right)


def condition(kind: str, switch: int, value: float, terms: Terms, bounds: tuple[float, float]) -> General:
    terms = sorted(terms)
    return (kind, [term[0] for term in terms] + [switch], [term[1] for term in terms] + [value, *bounds])


def ordered_set(kind: int | str, members: list[int], weights: list[float]) -> General:
    return (f"SOS{kind}", [member for _, member in sorted(zip(weights, members, strict=True))], [])


def gurobi_sum(expression: Any) -> tuple[Terms, Products]:
    places = range(expression.size())
    if isinstance(expression, gurobipy.LinExpr):
        return [(expression.getVar(k).index, expression.getCoeff(k)) for k in places], []
    products = [(expression.getVar1(k).index, expression.getVar2(k).index, expression.getCoeff(k)) for k in places]
    return gurobi_sum(expression.getLinExpr())[0], products


def gurobi_general(model: Any, general: Any) -> General:
    kind, kinds = general.GenConstrType, gurobipy.GRB
    if kind == kinds.GENCONSTR_INDICATOR:
        switch, value, row, sense, right = model.getGenConstrIndicator(general)
        return condition("indicator", switch.index, value, gurobi_sum(row)[0], sides(sense, right))
    if kind == kinds.GENCONSTR_ABS:
        result, argument = model.getGenConstrAbs(general)
        return ("abs", [argument.index, result.index], [])
    if kind == kinds.GENCONSTR_PWL:
        argument, result, xs, ys = model.getGenConstrPWL(general)
        numbers = [number for point in zip(xs, ys, strict=True) for number in point]
        return ("piecewise-linear", [argument.index, result.index], numbers)
    is_max = kind == kinds.GENCONSTR_MAX
    result, operands, constant = model.getGenConstrMax(general) if is_max else model.getGenConstrMin(general)
    columns = [own.index for own in [*operands, result]]
    return ("max" if is_max else "min", columns, [constant] if abs(constant) < INFINITE else [])


def read_gurobi(path: Path) -> Model:
    gurobipy.setParam("OutputFlag", 0)
    model = gurobipy.read(str(path))
    found = Model()
    for own in model.getVars():
        found.add_variable(own.VarName, own.LB, own.UB, own.VType)
    found.rows += [(*gurobi_sum(model.getRow(row)), *sides(row.Sense, row.RHS)) for row in model.getConstrs()]
    found.rows += [(*gurobi_sum(model.getQCRow(row)), *sides(row.QCSense, row.QCRHS)) for row in model.getQConstrs()]
    found.generals += [gurobi_general(model, general) for general in model.getGenConstrs()]
    for kind, members, weights in map(model.getSOS, model.getSOSs()):
        found.generals.append(ordered_set(kind, [member.index for member in members], weights))
    terms, products = gurobi_sum(model.getObjective())
    if model.NumObj <= 1:
        found.objectives.append((terms, products, model.ObjCon, model.ModelSense))
        return found
    for index in range(model.NumObj):
        model.Params.ObjNumber = index
        terms = gurobi_sum(model.getObjective(index))[0]
        sign = model.ModelSense * model.ObjNWeight
        found.objectives.append((terms, products if index == 0 else [], model.ObjNCon, sign))
    return found


def unpacked(sparse: Any) -> list[Any]:
    return list(zip(*sparse.unpack(), strict=True))


def cplex_generals(model: Any) -> list[General]:
    sets, indicators = model.SOS, model.indicator_constraints
    generals = [ordered_set(sets.get_types(k), *sets.get_sets(k).unpack()) for k in range(sets.get_num())]
    kinds = {indicators.type_.if_: "indicator", indicators.type_.onlyif: "only-if indicator"}
    for k in range(indicators.get_num()):
        switch, value = indicators.get_indicator_variables(k), 1 - indicators.get_complemented(k)
        bounds = sides(indicators.get_senses(k), indicators.get_rhs(k))
        terms = unpacked(indicators.get_linear_components(k))
        generals.append(condition(kinds[indicators.get_types(k)], switch, value, terms, bounds))
    return generals


def read_cplex(path: Path) -> Model:
    model = cplex.Cplex()
    for silence in (model.set_log_stream, model.set_results_stream, model.set_warning_stream):
        silence(None)
    model.parameters.read.fileencoding.set("UTF-8")
    model.read(str(path))
    found = Model(generals=cplex_generals(model))
    columns = model.variables
    is_continuous = model.problem_type[model.get_problem_type()] in ("LP", "QP", "QCP")
    kinds = ["C"] * columns.get_num() if is_continuous else columns.get_types()
    for own in zip(columns.get_names(), columns.get_lower_bounds(), columns.get_upper_bounds(), kinds, strict=True):
        found.add_variable(*own)
    rows = model.linear_constraints
    for index in range(rows.get_num()):
        right = rows.get_rhs(index)
        sense = rows.get_senses(index)
        lower, upper = sides(sense, right)
        if sense == "R":
            lower, upper = sorted([right, right + rows.get_range_values(index)])
        found.rows.append((unpacked(rows.get_rows(index)), [], lower, upper))
    rows = model.quadratic_constraints
    for index in range(rows.get_num()):
        terms, products = unpacked(rows.get_linear_components(index)), unpacked(rows.get_quadratic_components(index))
        found.rows.append((terms, products, *sides(rows.get_senses(index), rows.get_rhs(index))))
    matrix = model.objective.get_quadratic() if model.objective.get_num_quadratic_nonzeros() else []
    products = [(a, b, value / 2) for a, line in enumerate(matrix) for b, value in unpacked(line)]
    several = model.multiobj
    for index in range(several.get_num()):
        sign = several.get_sense() * several.get_weight(index)
        terms = list(enumerate(several.get_linear(index)))
        found.objectives.append((terms, products if index == 0 else [], several.get_offset(index), sign))
    return found


def entries(matrix: Any) -> Products:
    """The row, the column and the value of each, in a matrix of HiGHS."""
    starts, indices, values = matrix.start_, matrix.index_, matrix.value_
    return [(indices[k], j, values[k]) for j in range(len(starts) - 1) for k in range(starts[j], starts[j + 1])]


def read_highs(path: Path) -> Model:
    solver = highspy.Highs()
    solver.silent()
    if solver.readModel(str(path)) == highspy.HighsStatus.kError:
        raise ValueError("the file is refused")
    model = solver.getLp()
    found = Model()
    kinds = ["CISN"[kind.value] for kind in model.integrality_] or ["C"] * model.num_col_
    for own in zip(model.col_names_, model.col_lower_, model.col_upper_, kinds, strict=True):
        found.add_variable(*own)
    found.rows += [([], [], lower, upper) for lower, upper in zip(model.row_lower_, model.row_upper_, strict=True)]
    for row, column, value in entries(model.a_matrix_):
        found.rows[row][0].append((column, value))
    # It keeps one triangle of a matrix that counts half.
    products = [(a, b, value / 2 if a == b else value) for a, b, value in entries(solver.getModel().hessian_)]
    found.objectives.append((list(enumerate(model.col_cost_)), products, model.offset_, model.sense_.value))
    return found


READERS: dict[str, Callable[[Path], Model]] = {"Gurobi": read_gurobi, "CPLEX": read_cplex, "HiGHS": read_highs}
