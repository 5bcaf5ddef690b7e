//! The kinds of neighbourhood. Each puts the integers in the order in which they are to be fixed.
//!
//! References: E. Danna, E. Rothberg and C. Le Pape, "Exploring relaxation induced neighborhoods to improve MIP solutions",
//! Mathematical Programming 102, 71–90, 2005; T. Berthold, "RENS", Mathematical Programming Computation 6, 33–54, 2014;
//! E. Rothberg, "An evolutionary algorithm for polishing mixed integer programming solutions", INFORMS Journal on Computing
//! 19(4), 534–541, 2007.

use std::collections::VecDeque;

use crate::mip::node_solver::NodeSolver;

/// An integer whose relaxed value is this close to another agrees with it.
const AGREES: f64 = 0.05;

/// A walk through the matrix takes at most so many columns from a row, beside those that are not 0.
const MOST_FROM_A_ROW: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// Around the rounded relaxation, with no regard to any solution.
    Relaxation,
    /// Frees what the relaxation would change, and then what has the least reduced cost.
    Induced,
    /// Frees what differs in another solution, and then the same.
    Crossover,
    /// Frees the columns that are near a random one in the matrix.
    Nearby,
    /// Keeps a random part of what the solution has chosen.
    Support,
    /// Fixes nothing, and has no tree: it moves one column at a time.
    Violations,
}

pub(super) const KINDS: [Kind; 6] =
    [Kind::Relaxation, Kind::Induced, Kind::Crossover, Kind::Nearby, Kind::Support, Kind::Violations];

/// What the root's relaxation says of each integer.
pub(super) struct Guide {
    pub values: Vec<f64>,
    /// From 0 for the integer that costs least to move, to 1.
    ranks: Vec<f64>,
}

impl Guide {
    pub fn of(NodeSolver { program, relaxation, .. }: &NodeSolver, random: &mut fastrand::Rng) -> Self {
        let problem = &program.problem;
        let (values, own): (Vec<f64>, Vec<f64>) =
            (0..problem.columns.len()).map(|column| relaxation.at_root(column)).unzip();
        let mut costs: Vec<f64> = own.iter().map(|cost| cost.abs()).collect();
        // A switch is often basic at 0, and its flow has the reduced cost.
        for row in &problem.rows {
            if let [first, second] = row.terms[..] {
                costs[first.0] += (own[second.0] * first.1 / second.1).abs();
                costs[second.0] += (own[first.0] * second.1 / first.1).abs();
            }
        }
        let columns = &relaxation.integer_columns;
        let mut order: Vec<usize> = (0..columns.len()).collect();
        random.shuffle(&mut order);
        order.sort_by(|&a, &b| costs[columns[a]].total_cmp(&costs[columns[b]]));
        let mut ranks = vec![0.0; order.len()];
        order.iter().enumerate().for_each(|(rank, &integer)| ranks[integer] = rank as f64 / order.len() as f64);
        Self { values: columns.iter().map(|&column| values[column]).collect(), ranks }
    }
}

impl Kind {
    /// The integers, the first to be fixed first. `centre` has their values, and `other` those of another solution.
    pub fn order(
        self,
        solver: &NodeSolver,
        guide: &Guide,
        [centre, other]: [&[f64]; 2],
        random: &mut fastrand::Rng,
    ) -> Vec<usize> {
        let distances = if self == Self::Nearby { distances(solver, centre, random) } else { Vec::new() };
        let kept = 0.2 + 0.7 * random.f64();
        let mut sureness = |integer: usize| {
            let difference = (guide.values[integer] - centre[integer]).abs().min(1.0);
            let by_cost = guide.ranks[integer] * (0.3 + 0.7 * random.f64());
            let induced = if difference > AGREES { -difference * random.f64() } else { by_cost };
            match self {
                Self::Relaxation | Self::Induced | Self::Violations => induced,
                Self::Crossover if centre[integer] != other[integer] => -1.0 - random.f64(),
                Self::Crossover => induced,
                Self::Nearby => distances[integer] * (0.2 + guide.ranks[integer]),
                Self::Support if centre[integer] == 0.0 => induced,
                Self::Support => {
                    if random.f64() < kept {
                        2.0
                    } else {
                        -2.0
                    }
                }
            }
        };
        let mut order: Vec<(f64, usize)> = (0..centre.len()).map(|integer| (sureness(integer), integer)).collect();
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        order.into_iter().map(|(_, integer)| integer).collect()
    }
}

/// For each integer, the columns that a walk from a random one has met before it. The walk begins again where it ends.
fn distances(
    NodeSolver { program, relaxation, .. }: &NodeSolver,
    centre: &[f64],
    random: &mut fastrand::Rng,
) -> Vec<f64> {
    let (problem, by_column, integers) = (&program.problem, program.by_column(), &relaxation.integer_columns);
    let mut is_chosen = vec![false; problem.columns.len()];
    integers.iter().zip(centre).for_each(|(&column, &value)| is_chosen[column] = value != 0.0);
    let mut seeds = integers.to_vec();
    random.shuffle(&mut seeds);
    seeds.sort_by_key(|&column| !is_chosen[column]);
    let mut is_passed: Vec<bool> = problem.rows.iter().map(|row| row.tolerance.is_none()).collect();
    let (mut met, mut count) = (vec![None; problem.columns.len()], 0.0);
    let mut queue = VecDeque::new();
    for seed in seeds {
        queue.push_back(seed);
        while let Some(column) = queue.pop_front() {
            if met[column].is_some() {
                continue;
            }
            count += 1.0;
            met[column] = Some(count);
            for &(row, _) in by_column.line(column) {
                let terms = &problem.rows[row].terms;
                if !std::mem::replace(&mut is_passed[row], true) {
                    let is_taken = |&own: &usize| is_chosen[own] || random.usize(..terms.len()) < MOST_FROM_A_ROW;
                    queue.extend(terms.iter().map(|term| term.0).filter(is_taken));
                }
            }
        }
    }
    integers.iter().map(|&column| met[column].unwrap_or(count)).collect()
}
