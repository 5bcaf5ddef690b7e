//! Fixed-charge network design, cost against emissions.

use std::collections::BTreeSet;

use nondom_core::{Constraint, Model, Objective, Sense, Variable};

/// Each node is linked with this many of its nearest, and with the nearest that comes before it.
const NEIGHBOURS: usize = 3;

/// One node in this many is a source.
const NODES_FOR_A_SOURCE: usize = 10;

/// Nodes lie at random in a square. The first few are sources, and the others have a demand or pass flow on.
/// `flow[a,b]` is allowed only with `build[a,b]`. Cost is mostly for building, and emissions are for flow alone.
///
/// The model has about `4 * nodes` arcs, each with two columns. Its only bound on a flow is the whole demand.
pub fn fixed_charge_network(nodes: usize, seed: u64) -> Model {
    let mut random = fastrand::Rng::with_seed(seed);
    let places: Vec<[u32; 2]> = (0..nodes).map(|_| [(); 2].map(|()| random.u32(..1000))).collect();
    let distance =
        |a: usize, b: usize| 10 + (0..2).map(|k| places[a][k].abs_diff(places[b][k]).pow(2)).sum::<u32>().isqrt();
    let sources = nodes.div_ceil(NODES_FOR_A_SOURCE);
    let demands: Vec<u32> = (0..nodes)
        .map(|node| if node >= sources && (node + 1 == nodes || random.u8(..4) > 0) { random.u32(10..=100) } else { 0 })
        .collect();
    let whole_demand = f64::from(demands.iter().sum::<u32>());

    let mut arcs = BTreeSet::new();
    for node in 0..nodes {
        let mut others: Vec<usize> = (0..nodes).filter(|&other| other != node).collect();
        others.sort_by_key(|&other| distance(node, other));
        for &other in others.iter().take(NEIGHBOURS).chain(others.iter().find(|&&other| other < node)) {
            arcs.extend([(node, other), (other, node)]);
        }
    }

    let mut model = Model::default();
    let mut objectives = ["cost", "co2"].map(|name| Objective::new(name, Sense::Min, Vec::new()));
    let mut balances = vec![Vec::new(); nodes];
    for (from, to) in arcs {
        let name = |kind: &str| format!("{kind}[{from},{to}]");
        let build = model.add_variable(Variable::binary(name("build")));
        let flow = model.add_variable(Variable::continuous(name("flow"), 0.0, f64::INFINITY));
        let mut rate = |least: u32, most: u32| f64::from(distance(from, to) * random.u32(least..=most)) / 100.0;
        objectives[0].terms.extend([(build, rate(5000, 15_000).round()), (flow, rate(5, 15))]);
        objectives[1].terms.push((flow, rate(20, 180)));
        model.constraints.push(Constraint::new(
            name("link"),
            f64::NEG_INFINITY,
            vec![(build, -whole_demand), (flow, 1.0)],
            0.0,
        ));
        balances[from].push((flow, -1.0));
        balances[to].push((flow, 1.0));
    }
    // Together the sources can give half as much again as is asked for.
    let supply = (1.5 * whole_demand / sources as f64).ceil();
    for (node, terms) in balances.into_iter().enumerate() {
        let demand = f64::from(demands[node]);
        let least = if node < sources { -supply } else { demand };
        model.constraints.push(Constraint::new(format!("balance[{node}]"), least, terms, demand));
    }
    model.objectives = objectives.into();
    model
}
