//! Capacitated lot sizing with set-up times, cost against emissions.

use nondom_core::{Constraint, Model, Objective, Sense, Variable};

/// The capacity of a period is this many percent of what making each demand in its own period takes on average.
const CAPACITY_PERCENT: u32 = 150;

/// Items share one machine. `make[i,t]` is allowed only with `setup[i,t]`, which takes some of the machine's time, and
/// `stock[i,t]` carries it to later demand. Both objectives count set-ups and stock, at rates of their own.
///
/// The model has `3 * items * periods` columns, of which a third are binary. Making each demand in its period is feasible.
pub fn lot_sizing(items: usize, periods: usize, seed: u64) -> Model {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut model = Model::default();
    let mut objectives = ["cost", "co2"].map(|name| Objective::new(name, Sense::Min, Vec::new()));
    let mut machine = vec![(Vec::new(), 0.0); periods];
    for item in 0..items {
        let demands: Vec<f64> = (0..periods).map(|_| f64::from(random.u32(20..=180))).collect();
        let setup_time = f64::from(random.u32(10..=30));
        let setup_rates = [random.u32(300..=900), random.u32(20..=200)].map(f64::from);
        let stock_rates = [random.u32(50..=200), random.u32(150..=300)].map(|cents| f64::from(cents) / 100.0);
        let mut last_stock = None;
        for (period, &demand) in demands.iter().enumerate() {
            let name = |kind: &str| format!("{kind}[{item},{period}]");
            let setup = model.add_variable(Variable::binary(name("setup")));
            let make = model.add_variable(Variable::continuous(name("make"), 0.0, f64::INFINITY));
            let stock = model.add_variable(Variable::continuous(name("stock"), 0.0, f64::INFINITY));
            for (k, objective) in objectives.iter_mut().enumerate() {
                objective.terms.extend([(setup, setup_rates[k]), (stock, stock_rates[k])]);
            }
            let flows =
                last_stock.replace(stock).map(|last| (last, 1.0)).into_iter().chain([(make, 1.0), (stock, -1.0)]);
            model.constraints.push(Constraint::new(name("balance"), demand, flows.collect(), demand));
            let link = vec![(setup, -demands[period..].iter().sum::<f64>()), (make, 1.0)];
            model.constraints.push(Constraint::new(name("link"), f64::NEG_INFINITY, link, 0.0));
            machine[period].0.extend([(setup, setup_time), (make, 1.0)]);
            machine[period].1 += setup_time + demand;
        }
    }
    let mean_load = machine.iter().map(|period| period.1).sum::<f64>() / periods as f64;
    let capacity = (mean_load * f64::from(CAPACITY_PERCENT) / 100.0).round();
    for (period, (terms, load)) in machine.into_iter().enumerate() {
        model.constraints.push(Constraint::new(
            format!("machine[{period}]"),
            f64::NEG_INFINITY,
            terms,
            capacity.max(load),
        ));
    }
    model.objectives = objectives.into();
    model
}
