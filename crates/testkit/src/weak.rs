//! Small random models with weak relaxations, on which each kind of cut has something to do.
//! Every variable is bounded, at least by the rows, and both objectives are minimised.

use fastrand::Rng;
use nondom_core::{Constraint, Model, Objective, Sense, Variable};

const NONE: f64 = f64::INFINITY;

/// Lot sizing, a fixed-charge network, a packing or a commitment of plants.
pub fn weak_model(random: &mut Rng) -> Model {
    let mut model = Model::default();
    [lot_sizing, network, packing, commitment][random.usize(..4)](&mut model, random);
    for name in ["z1", "z2"] {
        let cost = |(column, variable): (usize, &Variable)| match variable.integer {
            true => (column, f64::from(random.i32(-15..=40))),
            false => (column, f64::from(random.i32(-2..=12)) / 4.0),
        };
        let terms = model.variables.iter().enumerate().map(cost).collect();
        model.objectives.push(Objective::new(name, Sense::Min, terms));
    }
    model.normalized()
}

fn row(model: &mut Model, lower: f64, terms: Vec<(usize, f64)>, upper: f64) {
    model.constraints.push(Constraint::new(format!("r{}", model.constraints.len()), lower, terms, upper));
}

fn continuous(model: &mut Model, lower: f64, upper: f64) -> usize {
    model.add_variable(Variable::continuous(format!("x{}", model.variables.len()), lower, upper))
}

fn integer(model: &mut Model, lower: f64, upper: f64) -> usize {
    model.add_variable(Variable::integer(format!("y{}", model.variables.len()), lower, upper))
}

/// A flow and its switch, which may be on at 0, or count batches.
fn switched(model: &mut Model, random: &mut Rng, capacity: f64) -> (usize, usize) {
    let kind = random.u8(..8);
    let (flow, switch) = (continuous(model, 0.0, NONE), integer(model, 0.0, if kind == 0 { 2.0 } else { 1.0 }));
    match kind {
        1 => row(model, -NONE, vec![(flow, 1.0), (switch, capacity)], capacity),
        2 => row(model, 0.0, vec![(flow, -2.0), (switch, 2.0 * capacity)], NONE),
        _ => row(model, -NONE, vec![(flow, 1.0), (switch, -capacity)], 0.0),
    }
    (flow, switch)
}

/// Some have backlogs, and some lose part of their stock.
fn lot_sizing(model: &mut Model, random: &mut Rng) {
    let (has_backlog, kept) = (random.u8(..4) == 0, if random.u8(..4) == 0 { 0.75 } else { 1.0 });
    let mut carried = Vec::new();
    for period in (0..random.usize(3..=5)).rev() {
        let capacity = [14.0, 60.0, 1000.0][random.usize(..3)];
        let make = switched(model, random, capacity).0;
        let stock = continuous(model, if random.u8(..6) == 0 { 1.0 } else { 0.0 }, 40.0);
        let mut terms = std::mem::replace(&mut carried, vec![(stock, kept)]);
        terms.extend([(make, 1.0), (stock, -1.0)]);
        if has_backlog && period > 0 {
            let backlog = continuous(model, 0.0, 20.0);
            terms.push((backlog, 1.0));
            carried.push((backlog, -1.0));
        }
        let demand = f64::from(random.u8(..=24)) / 2.0;
        row(model, demand, terms, demand);
    }
}

/// Node 0 is the source.
fn network(model: &mut Model, random: &mut Rng) {
    let mut balances = vec![Vec::new(); 4];
    for arc in 0..6 {
        let to = 1 + arc % 3;
        let from = if arc < 3 { random.usize(..to) } else { (to + random.usize(1..4)) % 4 };
        let capacity = f64::from(if arc < 3 { 40 } else { random.u8(4..=20) });
        let flow = switched(model, random, capacity).0;
        balances[from].push((flow, -1.0));
        balances[to].push((flow, 1.0));
    }
    for terms in balances.into_iter().skip(1) {
        let demand = f64::from(random.u8(..=12));
        row(model, demand, terms, if random.u8(..4) == 0 { demand + 3.0 } else { demand });
    }
}

/// Knapsacks with weights of both signs, and pairs that exclude or imply each other.
fn packing(model: &mut Model, random: &mut Rng) {
    let mut items: Vec<usize> = (0..6).map(|_| integer(model, 0.0, 1.0)).collect();
    items.push(integer(model, -1.0, 2.0));
    let overtime = continuous(model, 0.0, 2.5);
    for _ in 0..random.usize(1..=2) {
        let mut terms: Vec<(usize, f64)> = items.iter().map(|&item| (item, random.i32(-6..=20).into())).collect();
        terms.extend(random.bool().then_some((overtime, -1.0)));
        row(model, random.i32(-5..=14).into(), terms, random.i32(15..=35).into());
    }
    for _ in 0..random.usize(..=8) {
        let (first, sign) = (random.usize(..6), if random.u8(..5) == 0 { -1.0 } else { 1.0 });
        row(model, -NONE, vec![(first, 1.0), ((first + random.usize(1..6)) % 6, sign)], f64::max(sign, 0.0));
    }
}

/// Plants with a least load meet two demands, and one switch may serve both.
fn commitment(model: &mut Model, random: &mut Rng) {
    let mut supplies = [Vec::new(), Vec::new()];
    for _ in 0..random.usize(3..=5) {
        let (on, capacity) = (integer(model, 0.0, 1.0), f64::from(random.u8(8..=30)));
        let mut load = vec![(on, -capacity)];
        for supply in &mut supplies {
            let output = continuous(model, 0.0, NONE);
            supply.push((output, if random.u8(..4) == 0 { 0.5 } else { 1.0 }));
            load.push((output, 1.0));
        }
        row(model, -NONE, load.clone(), 0.0);
        load[0].1 /= 4.0;
        row(model, 0.0, load, NONE);
    }
    for terms in supplies {
        let demand = f64::from(random.u8(2..=14));
        row(model, demand, terms, demand);
    }
}
