"""The examples and the docs' code, and the energy models against their libraries' own solves."""

import re
import runpy

import cvxpy
import dask.distributed
import pulp
import pytest
from oemof import solph

import nondom
from plans import ROOT, command


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(name):
    return runpy.run_path(str(ROOT / "examples" / f"{name}.py"), run_name="__main__")


def test_pypsa_reads_the_plan_as_a_solved_network_and_finds_no_cheaper_one():
    example = run("pypsa_cost_and_co2")
    network, choice = example["network"], example["choice"]
    supply = network.generators_t.p.sum(axis="columns") + network.storage_units_t.p.sum(axis="columns")
    assert supply.tolist() == pytest.approx(network.loads_t.p.sum(axis="columns").tolist())
    assert network.statistics.capex().sum() + network.statistics.opex().sum() == pytest.approx(
        choice.objectives["cost"]
    )
    capped = example["build_network"]()
    capped.add(
        "GlobalConstraint", "cap", carrier_attribute="co2_emissions", sense="<=", constant=choice.objectives["co2"]
    )
    capped.optimize(solver_name="highs", include_objective_constant=False)
    assert capped.objective == pytest.approx(choice.objectives["cost"], rel=1e-6)


def test_oemof_reads_the_plan_as_a_solved_model_and_finds_no_cheaper_one():
    example = run("oemof_heat")
    choice, flows = example["choice"], example["flows"]
    assert flows.sum().sum() > 0 and example["model"].objective() == pytest.approx(choice.objectives["cost"])
    capped = example["build_model"]()
    solph.constraints.emission_limit(capped, example["emitting_flows"](capped), limit=choice.objectives["co2"] + 1e-7)
    capped.solve(solver="highs", cmdline_options={"mip_rel_gap": 0})
    assert capped.objective() == pytest.approx(choice.objectives["cost"], rel=1e-6)


def test_pulp_reports_the_plan(capsys):
    example = run("pulp_depots")
    assert example["problem"].valid(1e-6) and example["front"].status == "complete"
    assert example["cost"].value() == pytest.approx(example["choice"].objectives["cost"])
    assert "Open" in capsys.readouterr().out


def test_a_limit_on_holdings_costs_risk_and_cvxpy_finds_no_better_portfolio(tmp_path):
    example = run("cvxpy_portfolio")
    frontier, limited, weights = example["frontier"], example["limited"], example["weights"]
    assert (frontier.status, limited.status) == ("complete", "complete")
    assert limited.ideal["variance"] > frontier.ideal["variance"]
    assert weights.sum(axis="columns").tolist() == pytest.approx([1] * len(weights))
    assert all(constraint.value(1e-6) for constraint in example["few"].constraints)
    assert (example["w"].value > 1e-9).sum() <= example["MOST_HOLDINGS"]
    floor = example["gain"] >= example["TARGET"]
    capped = cvxpy.Problem(example["problem"].objective, [*example["problem"].constraints, floor])
    least = capped.solve(solver=cvxpy.CLARABEL, tol_gap_abs=1e-12, tol_gap_rel=1e-10)
    assert least == pytest.approx(example["choice"].objectives["variance"], rel=1e-6)
    assert (tmp_path / "portfolio.png").stat().st_size > 10_000


def blocks_of(page):
    return re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def test_no_python_block_of_the_docs_is_left_out_below():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    counts = {page.name: len(blocks_of(page)) for page in pages if blocks_of(page)}
    assert counts == {"README.md": 1, "alternatives.md": 1, "python.md": 2, "quadratic.md": 4, "tools.md": 1}


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_first_program_of_a_page_runs(page):
    names = {}
    exec(blocks_of(page)[0], names)
    assert names["m"].turbines.value == 1 and names["m"].coal.value == pytest.approx(5)


def test_the_page_on_portfolios_runs_from_top_to_bottom():
    names = {}
    for block in blocks_of("docs/quadratic.md"):
        exec(block, names)
    assert [names[own].status for own in ("frontier", "limited", "tail")] == ["complete"] * 3
    assert names["weights"].shape[1] == 12 and (names["w"].value > 1e-9).sum() <= 4


def test_the_block_on_alternatives_runs():
    model = pulp.LpProblem("power")
    coal, solar = model.add_variable("coal", 0), model.add_variable("solar", 0)
    turbines = model.add_variable("turbines", 0, 20, cat="Integer")
    cost = 50 * coal + 502 * turbines + 60 * solar
    model += cost
    model += coal + 10 * turbines + solar == 100
    names = {"nondom": nondom, "model": model, "cost": cost, "wind": 10 * turbines, "solar": solar}
    exec(blocks_of("docs/alternatives.md")[0], names)
    assert names["space"].ranges == {"wind": (0, 100), "solar": (0, 25)} and len(names["plans"]) == 10


def test_the_block_for_a_cluster_runs():
    first, on_a_cluster = blocks_of("docs/python.md")
    names = {}
    exec(first, names)
    m, alone = names["m"], names.pop("front")
    with dask.distributed.LocalCluster(n_workers=1, threads_per_worker=1, dashboard_address=None) as cluster:
        objectives = {"cost": m.coal + 8 * m.turbines, "co2": 2 * m.coal}
        names.update(dask=dask, address=cluster.scheduler_address, objectives=objectives)
        exec(on_a_cluster, names)
        dask.distributed.get_client().close()
    assert names["front"].vertices == pytest.approx(alone.vertices)


def test_the_recipe_for_pulp_writes_a_file_with_a_second_objective():
    problem = pulp.LpProblem("plan")
    coal, wind = problem.add_variable("coal", 0), problem.add_variable("wind", 0)
    problem += coal + 4 * wind
    problem += coal + wind >= 10
    exec(blocks_of("docs/tools.md")[0], {"problem": problem, "coal": coal, "wind": wind})
    command("solve", "plan.lp", "--objective", "co2", "-o", "front.json")
    assert nondom.load("front.json").vertices.tolist() == [[10, 530], [40, 510]]


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_the_three_figures_of_an_energy_paper_take_under_thirty_lines(tmp_path, monkeypatch):
    assert len((ROOT / "examples" / "energy_figures.py").read_text().splitlines()) < 30
    network = ROOT.parent / "shared" / "data" / "networks" / "model-energy.nc"
    if not network.exists():
        pytest.skip(f"{network} does not exist")
    monkeypatch.setattr("sys.argv", ["", str(network), "56"])
    example = run("energy_figures")
    capacities = example["front"].evaluate("capacity")
    assert [text.get_text() for text in example["right"].get_legend().get_texts()] == list(capacities.columns)
    assert len(capacities.columns) == 6 and (tmp_path / "energy.png").stat().st_size > 10_000
    assert example["middle"].get_ylabel() == "marginal cost (€/t)"


def test_nsga2_stays_behind_the_exact_front():
    score = run("score_nsga2")["score"]
    assert 0.8 < score.hypervolume_ratio < 1 and 0 < score.igd_plus < score.igd and not len(score.beyond)
