//! Zero-half cuts: half the sum of some rows of whole numbers, in which the coefficients are even and the limit is odd.
//!
//! Elimination modulo 2 finds the rows, and their sum is then rounded like any other.
//!
//! Reference: A. M. C. A. Koster, A. Zymolka and M. Kutschka, "Algorithms to separate {0, 1/2}-Chvátal-Gomory cuts",
//! Algorithmica 55, 375–391, 2009.

use super::knapsack::Knapsack;
use super::mir::round_knapsack;
use super::relaxed::{LEAST_FRACTION, Relaxed, Substitute};
use super::round::{Round, Separator};
use crate::lp::Lp;
use crate::options::{Technique, Techniques};

/// Twice the violation is 1, less the slacks of the rows and of the odd columns. They may take this much.
const MOST_SLACK: f64 = 0.8;

const MOST_CUTS: usize = 100;

/// A sum of more rows gives a cut that is too long.
const MOST_ROWS: usize = 40;

pub(super) struct ZeroHalf;

/// A sum of rows, modulo 2.
#[derive(Clone)]
struct Parity {
    /// The odd columns that are off their bounds, in order; and likewise the rows.
    columns: Vec<usize>,
    rows: Vec<usize>,
    is_odd: bool,
}

impl Separator for ZeroHalf {
    fn techniques(&self) -> Techniques {
        Technique::ZeroHalfCuts.into()
    }

    /// It uses what the separators before it have left.
    fn shares(&self) -> u64 {
        0
    }

    fn separate(&self, round: &mut Round<'_>, _: &mut Lp) {
        let relaxed = round.relaxed;
        let slack_of = |row: usize| relaxed.distance(relaxed.columns + row);
        let is_fit =
            |&row: &usize| relaxed.structure.is_whole[row] && relaxed.is_lasting(row) && slack_of(row) < MOST_SLACK;
        let mut rows: Vec<usize> = (0..relaxed.structure.is_whole.len()).filter(is_fit).collect();
        round.random.shuffle(&mut rows);
        rows.sort_by(|&a, &b| slack_of(a).total_cmp(&slack_of(b)));
        // For each column, the sum that cancels it.
        let mut pivots: Vec<Option<Parity>> = vec![None; relaxed.columns];
        let mut cuts = 0;
        for row in rows {
            if round.is_spent() || cuts == MOST_CUTS {
                return;
            }
            round.work += relaxed.rows[row].terms.len() as u64 / 4;
            let Some(mut sum) = Parity::of(relaxed, row) else { continue };
            while sum.rows.len() <= MOST_ROWS {
                round.work += (sum.columns.len() + sum.rows.len()) as u64;
                let columns = sum.columns.iter().map(|&column| relaxed.distance(column));
                if sum.is_odd && columns.chain(sum.rows.iter().map(|&row| slack_of(row))).sum::<f64>() < MOST_SLACK {
                    cuts += usize::from(round_half(round, &sum.rows));
                    break;
                }
                let farthest =
                    sum.columns.iter().max_by(|&&a, &&b| relaxed.distance(a).total_cmp(&relaxed.distance(b)));
                match farthest.map(|&column| &mut pivots[column]) {
                    Some(Some(pivot)) => sum = sum.plus(pivot),
                    Some(vacant) => {
                        *vacant = Some(sum);
                        break;
                    }
                    None => break,
                }
            }
        }
    }
}

fn nearest(relaxed: &Relaxed<'_>, variable: usize) -> Substitute {
    let [lower, upper] = relaxed.nearest[variable];
    if upper.distance < lower.distance { upper } else { lower }
}

impl Parity {
    /// With each column counted from its nearest bound. `None` if one has no bound, or the row's is not whole.
    fn of(relaxed: &Relaxed<'_>, row: usize) -> Option<Self> {
        let (mut limit, mut columns) = (nearest(relaxed, relaxed.columns + row).bound.constant, Vec::new());
        for &(column, _) in relaxed.rows[row].terms.iter().filter(|term| term.1 % 2.0 != 0.0) {
            let own = nearest(relaxed, column);
            limit -= own.bound.constant;
            columns.extend((own.distance > LEAST_FRACTION).then_some(column));
        }
        columns.sort_unstable();
        (limit.fract() == 0.0).then(|| Self { columns, rows: vec![row], is_odd: limit % 2.0 != 0.0 })
    }

    fn plus(&self, other: &Self) -> Self {
        Self {
            columns: in_only_one(&self.columns, &other.columns),
            rows: in_only_one(&self.rows, &other.rows),
            is_odd: self.is_odd != other.is_odd,
        }
    }
}

/// Both lists rise, and so does this.
fn in_only_one(first: &[usize], second: &[usize]) -> Vec<usize> {
    let mut all = [first, second].concat();
    all.sort();
    all.chunk_by(|a, b| a == b).filter(|same| same.len() == 1).map(|same| same[0]).collect()
}

/// Returns whether that gave a cut.
fn round_half(round: &mut Round<'_>, rows: &[usize]) -> bool {
    let relaxed = round.relaxed;
    round.sum.clear();
    for &row in rows {
        let weight = if nearest(relaxed, relaxed.columns + row).is_upper { 0.5 } else { -0.5 };
        relaxed.add_row(&mut round.sum, row, weight);
        round.work += 5 * relaxed.rows[row].terms.len() as u64;
    }
    round.knapsack.load(relaxed, &round.sum, 1.0, |term| Knapsack::nearest_bound(relaxed, term))
        && round_knapsack(round, Technique::ZeroHalfCuts)
}
