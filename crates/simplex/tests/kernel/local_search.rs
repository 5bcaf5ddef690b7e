//! Local search on plants that share nothing but one budget, whose optimum is the sum of their own by enumeration.

use std::sync::Arc;

use nondom_simplex::{Aim, BranchAndBound, Cutoff, DualBound, Halt, Problem, Span, Technique};

const PLANTS: usize = 60;
const UNITS: usize = 4;

/// Each unit has a fixed cost, a cost for its output, an emission for being on, and a capacity.
struct Plant {
    demand: f64,
    units: [[f64; 4]; UNITS],
}

impl Plant {
    fn random(random: &mut fastrand::Rng) -> Self {
        let units = [(); UNITS].map(|()| [20, 5, 9, 6].map(|most| f64::from(random.u32(2..=most))));
        Self { demand: f64::from(random.u32(1..=8)), units }
    }

    /// The cheapest units that are on go first. Infinite if they are too few.
    fn cost(&self, is_on: &[f64], price: f64) -> f64 {
        let mut units: Vec<[f64; 4]> =
            self.units.iter().zip(is_on).filter(|(_, on)| **on > 0.5).map(|own| *own.0).collect();
        units.sort_by(|a, b| a[1].total_cmp(&b[1]));
        let (mut left, mut cost) = (self.demand, 0.0);
        for [fixed, rate, emission, capacity] in units {
            cost += fixed + price * emission + rate * left.min(capacity);
            left -= left.min(capacity);
        }
        if left > 0.0 { f64::INFINITY } else { cost }
    }

    fn least_cost(&self, price: f64) -> f64 {
        let choices = (0..1 << UNITS).map(|bits: u32| [0, 1, 2, 3].map(|unit| f64::from(bits >> unit & 1)));
        choices.map(|is_on| self.cost(&is_on, price)).fold(f64::INFINITY, f64::min)
    }
}

/// The problem, with the emissions as its parametric row, and the solution that has every unit on.
fn problem_of(plants: &[Plant]) -> (Problem, Vec<f64>) {
    let (mut problem, mut values, mut emissions) = (Problem::default(), Vec::new(), Vec::new());
    for plant in plants {
        let (mut outputs, mut left) = (Vec::new(), plant.demand);
        for [fixed, rate, emission, capacity] in plant.units {
            let (on, output) =
                (problem.add_column(0.0, 1.0, fixed, true), problem.add_column(0.0, capacity, rate, false));
            problem.add_row(f64::NEG_INFINITY, &[(on, -capacity), (output, 1.0)], 0.0);
            outputs.push((output, 1.0));
            emissions.push((on, emission));
            values.extend([1.0, left.min(capacity)]);
            left -= left.min(capacity);
        }
        problem.add_row(plant.demand, &outputs, plant.demand);
    }
    problem.add_parametric_row(&emissions);
    problem.options.is_eager = true;
    (problem, values)
}

fn aim(price: f64) -> Aim {
    Aim { price, caps: [1e6, f64::INFINITY], gain: 1e-3, steps: u64::MAX }
}

#[test]
fn it_takes_every_plant_to_its_optimum_at_the_price() {
    for seed in 0..10 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let plants: Vec<Plant> = (0..PLANTS).map(|_| Plant::random(random)).collect();
        let ((problem, values), price) = (problem_of(&plants), f64::from(random.u32(..4)));
        let mut tree = BranchAndBound::new(&problem, Arc::new(|| false));
        let assignment = tree.improve_locally(&values, &mut aim(price)).unwrap().expect("every unit on is too many");
        let costs = plants.iter().zip(assignment.chunks(UNITS)).map(|(plant, is_on)| plant.cost(is_on, price));
        let (reached, least) = (costs.sum::<f64>(), plants.iter().map(|plant| plant.least_cost(price)).sum::<f64>());
        assert_eq!(reached, least, "seed {seed}");
    }
}

#[test]
fn it_waits_for_a_stopped_search_and_heeds_its_switch_and_its_steps() {
    let random = &mut fastrand::Rng::with_seed(1);
    let (mut problem, values) = problem_of(&(0..PLANTS).map(|_| Plant::random(random)).collect::<Vec<_>>());
    let improves = |problem: &Problem, is_stopped: bool, steps: u64| {
        let mut tree = BranchAndBound::new(problem, Arc::new(|| false));
        if is_stopped {
            tree.limit_nodes(0);
            assert_eq!(tree.run(Span { low: 1e6, high: 1e6 }, &mut Sky), Err(Halt::Stopped));
        }
        tree.improve_locally(&values, &mut Aim { steps, ..aim(0.0) }).unwrap().is_some()
    };
    problem.options.is_eager = false;
    assert!(improves(&problem, true, u64::MAX));
    assert!(!improves(&problem, false, u64::MAX));
    assert!(!improves(&problem, true, 0));
    problem.options.techniques -= Technique::LocalSearch;
    assert!(!improves(&problem, true, u64::MAX));
}

/// A cutoff that prunes nothing.
struct Sky;

impl Cutoff for Sky {
    fn narrow(&self, _: DualBound, span: Span) -> Option<Span> {
        Some(span)
    }

    fn headroom(&self, _: DualBound, _: Span) -> f64 {
        f64::INFINITY
    }

    fn highest(&self, _: Span) -> f64 {
        f64::INFINITY
    }

    fn offer(&mut self, _: &[f64]) -> Result<bool, Halt> {
        Ok(false)
    }
}
