"""A PyPSA network is read as its model is now, and a loaded plan leaves no price of another plan in it."""

import pandas as pd
import pypsa
import pytest

from plans import assert_vertices, solve

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")


def two_plants(periods=None):
    network = pypsa.Network()
    network.set_snapshots(pd.date_range("2030-01-01", periods=2, freq="h"))
    if periods:
        network.investment_periods = periods
    network.snapshot_weightings.loc[:, :] = 3.0
    network.add("Carrier", ["AC", "coal", "wind"], co2_emissions=[0, 1, 0])
    network.add("Bus", "town")
    network.add("Load", "demand", bus="town", p_set=10)
    network.add("Generator", ["coal", "wind"], bus="town", p_nom=20, marginal_cost=[30, 90], carrier=["coal", "wind"])
    return network


def coal(network):
    return network.model.variables["Generator-p"].loc[:, "coal"].sum()


def front_of(network):
    return solve(network, {"cost": network, "coal": coal(network)})


def test_a_row_that_is_added_between_two_solves_counts():
    network = two_plants()
    model = network.optimize.create_model()
    assert_vertices(front_of(network), [[1800, 20], [5400, 0]])
    model.add_constraints(coal(network) <= 5, name="cap")
    assert_vertices(front_of(network), [[4500, 5], [5400, 0]])


@pytest.mark.parametrize("periods", [None, [2030, 2040]])
def test_a_loaded_plan_has_no_prices(periods):
    network = two_plants(periods)
    network.add("GlobalConstraint", "cap", carrier_attribute="co2_emissions", sense="<=", constant=30)
    try:
        network.optimize(solver_name="gurobi", multi_investment_periods=bool(periods), assign_all_duals=True)
    except ValueError as error:
        if "conflicting MultiIndex" not in str(error):
            raise
        pytest.skip("PyPSA itself cannot state several periods with this release of xarray")
    assert network.buses_t.marginal_price.town.tolist() == pytest.approx([90] * len(network.snapshots))
    assert network.global_constraints.mu["cap"] == pytest.approx(-60) and not network.generators_t.mu_upper.empty
    front = front_of(network)
    for best in ("coal", "cost", "coal"):
        choice = front.pick(best=best)
        choice.load()
        assert network.generators_t.p.coal.sum() == pytest.approx(choice.objectives["coal"])
        assert network.objective == pytest.approx(choice.objectives["cost"])
        assert network.buses_t.marginal_price.empty and network.generators_t.mu_upper.empty
        assert network.global_constraints.mu.isna().all()
    network.optimize.solve_model(solver_name="gurobi")
    assert network.buses_t.marginal_price.town.tolist() == pytest.approx([90] * len(network.snapshots))


def test_snapshots_outside_the_model_keep_their_plan_and_their_prices():
    network = two_plants()
    network.optimize(solver_name="gurobi")
    network.optimize.create_model(network.snapshots[1:])
    front_of(network).pick(best="coal").load()
    assert network.generators_t.p.coal.tolist() == [10, 0]
    assert network.buses_t.marginal_price.town.tolist() == pytest.approx([30, float("nan")], nan_ok=True)


def test_a_second_plan_replaces_the_first_and_leaves_other_series_alone():
    network = two_plants()
    network.generators_t.p_max_pu["wind"] = [1.0, 0.75]
    network.optimize.create_model()
    front = front_of(network)
    front.pick(best="cost").load()
    network.generators_t.q["coal"] = [1.5, 2.5]
    front.pick(best="coal").load()
    assert network.generators_t.p.to_dict("list") == {"coal": [0, 0], "wind": [10, 10]}
    assert network.loads_t.p.demand.tolist() == [10, 10]
    assert (network.generators_t.q.coal.tolist(), network.generators_t.p_max_pu.wind.tolist()) == (
        [1.5, 2.5],
        [1, 0.75],
    )
