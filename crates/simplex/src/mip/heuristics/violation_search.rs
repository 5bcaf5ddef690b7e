//! A search with no linear program: it moves one column at a time, to lower a weighted sum of the rows' violations. Rows that
//! stay violated get heavier.
//!
//! Reference: B. Luteberget and G. Sartor, "Feasibility Jump: an LP-free Lagrangian MIP heuristic", Mathematical Programming
//! Computation 15, 365–388, 2023.

use crate::halt::{Halt, StopCheck};
use crate::matrix::compressed::Compressed;
use crate::mip::effort::TERM;
use crate::problem::Problem;

/// A move is chosen from so many violated rows, and so many columns of each.
const SAMPLED_ROWS: usize = 4;
const SAMPLED_COLUMNS: usize = 96;

/// A column that has moved stays for a number of steps in this range.
const TENURE: std::ops::RangeInclusive<u64> = 2..=4;

/// The weights lose half of what they have gained after so many rises.
const RISES_TO_HALVE: u64 = 300;

/// A row is met within this share of its largest coefficient. The slice decides in the end.
const MET: f64 = 1e-8;

/// The effort between two looks at the stop check, which is about that of a pivot.
const EFFORT_BETWEEN_CHECKS: f64 = 3e4;

#[derive(Clone, Copy)]
struct Side {
    lower: f64,
    upper: f64,
    activity: f64,
    weight: f64,
    /// Its place among the violated.
    place: Option<u32>,
}

impl Side {
    fn violation(&self, change: f64) -> f64 {
        let activity = self.activity + change;
        let excess = (self.lower - activity).max(activity - self.upper);
        if excess > MET { excess } else { 0.0 }
    }
}

#[derive(Clone)]
pub(in crate::mip) struct ViolationSearch {
    /// Each row is divided by its largest coefficient.
    by_row: Compressed,
    by_column: Compressed,
    columns: Vec<(f64, f64, bool)>,
    rows: Vec<Side>,
    violated: Vec<usize>,
    pub values: Vec<f64>,
    /// The step from which each column may move again.
    rests_until: Vec<u64>,
    steps: u64,
    rises: u64,
    random: fastrand::Rng,
    pub effort: f64,
}

impl ViolationSearch {
    /// It begins at `start`, rounded and brought within the bounds.
    pub fn new(problem: &Problem, start: impl Iterator<Item = f64>, seed: u64) -> Self {
        let columns: Vec<_> = problem.columns.iter().map(|own| (own.lower, own.upper, own.integer)).collect();
        let within = |(value, &(lower, upper, is_integer)): (f64, &(f64, f64, bool))| {
            if is_integer { value.round() } else { value }.max(lower).min(upper)
        };
        let values: Vec<f64> = start.zip(&columns).map(within).collect();
        let (mut rows, mut entries) = (Vec::new(), Vec::new());
        for row in problem.rows.iter().filter(|row| !row.terms.is_empty()) {
            let scale = 1.0 / row.terms.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
            entries.extend(row.terms.iter().map(|&(column, value)| (rows.len(), column, scale * value)));
            let activity = scale * row.terms.iter().map(|&(column, value)| value * values[column]).sum::<f64>();
            rows.push(Side { lower: scale * row.lower, upper: scale * row.upper, activity, weight: 1.0, place: None });
        }
        let mut search = Self {
            by_row: Compressed::new(rows.len(), entries.iter().copied()),
            by_column: Compressed::new(columns.len(), entries.iter().map(|&(row, column, value)| (column, row, value))),
            rests_until: vec![0; columns.len()],
            effort: 10.0 * TERM * entries.len() as f64,
            violated: Vec::new(),
            steps: 0,
            rises: 0,
            random: fastrand::Rng::with_seed(seed),
            columns,
            rows,
            values,
        };
        (0..search.rows.len()).for_each(|row| search.file(row));
        search
    }

    /// Goes on until every row is met, or its effort in all has reached `most_effort`. Returns which.
    pub fn run(&mut self, most_effort: f64, stop: &StopCheck) -> Result<bool, Halt> {
        while !self.violated.is_empty() && self.effort < most_effort {
            let checks = (self.effort / EFFORT_BETWEEN_CHECKS) as u64;
            self.step();
            if (self.effort / EFFORT_BETWEEN_CHECKS) as u64 > checks && stop() {
                return Err(Halt::Stopped);
            }
        }
        Ok(self.violated.is_empty())
    }

    fn step(&mut self) {
        self.steps += 1;
        let moves = (0..SAMPLED_ROWS.min(self.violated.len())).filter_map(|_| self.best_move_of_a_row());
        let best = moves.max_by(|a, b| a.2.total_cmp(&b.2));
        if best.is_none_or(|best| best.2 <= 0.0) {
            self.raise_weights();
        }
        let Some((column, change, _)) = best else { return };
        self.values[column] += change;
        self.rests_until[column] = self.steps + self.random.u64(TENURE);
        for index in 0..self.by_column.line(column).len() {
            let (row, value) = self.by_column.line(column)[index];
            self.rows[row].activity += value * change;
            self.file(row);
        }
    }

    /// Of the moves that would mend a random violated row, or go as far as they can: a column, its change and its gain.
    fn best_move_of_a_row(&mut self) -> Option<(usize, f64, f64)> {
        let row = self.violated[self.random.usize(..self.violated.len())];
        let Side { lower, upper, activity, .. } = self.rows[row];
        let lack = if activity < lower { lower } else { upper } - activity;
        let terms = self.by_row.line(row);
        let (before, after) = terms.split_at(self.random.usize(..terms.len()));
        let (mut best, mut tried, mut visits) = (None::<(usize, f64, f64)>, 0, 20);
        for &(column, value) in after.iter().chain(before) {
            visits += 2;
            let ((least, greatest, is_integer), present) = (self.columns[column], self.values[column]);
            let full = lack / value;
            let step = if is_integer { (full.abs() - MET).ceil().copysign(full) } else { full };
            let change = (present + step).max(least).min(greatest) - present;
            if change == 0.0 || self.rests_until[column] > self.steps {
                continue;
            }
            let gain = |&(row, value): &(usize, f64)| {
                let side = &self.rows[row];
                side.weight * (side.violation(0.0) - side.violation(value * change))
            };
            let entries = self.by_column.line(column);
            let gain: f64 = entries.iter().map(gain).sum();
            best = best.filter(|best| best.2 >= gain).or(Some((column, change, gain)));
            visits += 2 * entries.len();
            tried += 1;
            if tried == SAMPLED_COLUMNS {
                break;
            }
        }
        self.effort += TERM * visits as f64;
        best
    }

    fn raise_weights(&mut self) {
        self.violated.iter().for_each(|&row| self.rows[row].weight += 1.0);
        self.effort += TERM * self.violated.len() as f64;
        self.rises += 1;
        if self.rises.is_multiple_of(RISES_TO_HALVE) {
            self.rows.iter_mut().for_each(|side| side.weight = f64::midpoint(1.0, side.weight));
        }
    }

    /// Keeps a row on the list of the violated, or off it.
    fn file(&mut self, row: usize) {
        match (self.rows[row].violation(0.0) > 0.0, self.rows[row].place) {
            (true, None) => {
                self.rows[row].place = Some(self.violated.len() as u32);
                self.violated.push(row);
            }
            (false, Some(place)) => {
                self.violated.swap_remove(place as usize);
                self.violated.get(place as usize).into_iter().for_each(|&moved| self.rows[moved].place = Some(place));
                self.rows[row].place = None;
            }
            _ => {}
        }
    }
}
