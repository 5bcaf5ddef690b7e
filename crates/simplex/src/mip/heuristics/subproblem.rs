//! What is left of a program once many of its columns are fixed, presolved for one objective.
//!
//! Only heuristics use it, and a slice checks whatever they find. So its reductions need not be exact.

use crate::lp::{Basis, Status};
use crate::mip::program::Program;
use crate::problem::{Problem, Row};

const MOST_PASSES: usize = 10;

/// Values are the same within this share of their size.
const NOISE: f64 = 1e-9;

/// A row that misses by more than this share of its size has no solution.
const MISS: f64 = 1e-6;

#[derive(Clone)]
pub(in crate::mip) struct Subproblem {
    pub problem: Problem,
    /// The places of its columns and its rows in the whole.
    pub columns: Vec<usize>,
    rows: Vec<usize>,
    /// A value for each column of the whole, which is 0 for its own.
    fixed: Vec<f64>,
    /// The terms that were read to make it.
    pub work: usize,
}

/// A row of the whole that may still bind.
struct Live<'a> {
    index: usize,
    row: &'a Row,
    sides: (f64, f64),
}

struct Reducer<'a> {
    program: &'a Program,
    bounds: Vec<(f64, f64)>,
    has_changed: bool,
}

impl Subproblem {
    /// The program with some of its `cuts`, within `bounds`, and with its parameter at `cap`. `None` if it has no solution.
    pub fn new<'a>(
        program: &'a Program,
        cuts: impl IntoIterator<Item = (usize, &'a Row)>,
        mut bounds: Vec<(f64, f64)>,
        costs: &[f64],
        cap: f64,
    ) -> Option<Self> {
        let whole = &*program.problem;
        let uncapped = whole.parametric_row().filter(|_| cap.is_infinite());
        whole
            .parameter
            .iter()
            .for_each(|&column| bounds[column] = if cap.is_finite() { (cap, cap) } else { (0.0, 0.0) });
        let rows = whole.rows.iter().enumerate().filter(|row| Some(row.0) != uncapped).chain(cuts);
        let mut rows: Vec<Live<'_>> =
            rows.map(|(index, row)| Live { index, row, sides: program.sides_of(index, row) }).collect();
        let (mut reducer, mut work) = (Reducer { program, bounds, has_changed: true }, 0);
        for _ in 0..MOST_PASSES {
            if !std::mem::take(&mut reducer.has_changed) {
                break;
            }
            work += 2 * rows.iter().map(|live| live.row.terms.len()).sum::<usize>();
            let mut is_feasible = true;
            rows.retain_mut(|live| reducer.keeps(live).unwrap_or_else(|| std::mem::take(&mut is_feasible)));
            is_feasible.then_some(())?;
            reducer.fix_dually(&rows, costs);
        }
        Some(Self { work, ..reducer.finish(&rows, costs) })
    }

    /// A value for each column of the whole.
    pub fn restore(&self, values: &[f64]) -> Vec<f64> {
        let mut whole = self.fixed.clone();
        self.columns.iter().zip(values).for_each(|(&column, &value)| whole[column] = value);
        whole
    }

    pub fn fixed_cost(&self, costs: &[f64]) -> f64 {
        self.fixed.iter().zip(costs).map(|(value, cost)| value * cost).sum()
    }

    /// Its part of a basis of the whole.
    pub fn basis_from(&self, whole: &Basis) -> Basis {
        Basis {
            columns: self.columns.iter().map(|&column| whole.columns[column]).collect(),
            rows: self.rows.iter().map(|&row| whole.rows.get(row).copied().unwrap_or(Status::Basic)).collect(),
        }
    }
}

impl Reducer<'_> {
    fn is_free(&self, column: usize) -> bool {
        self.bounds[column].0 < self.bounds[column].1
    }

    /// Drops a side that cannot bind, and turns the row into bounds where it can. Returns whether anything is left of it,
    /// or `None` if it cannot be met.
    fn keeps(&mut self, Live { row, sides: (lower, upper), .. }: &mut Live<'_>) -> Option<bool> {
        let (mut least, mut greatest, mut fixed, mut size) = (0.0, 0.0, 0.0, 1.0);
        let (mut count, mut last) = (0, (0, 0.0));
        for &(column, value) in &row.terms {
            let (at_lower, at_upper) = (value * self.bounds[column].0, value * self.bounds[column].1);
            if self.is_free(column) {
                least += at_lower.min(at_upper);
                greatest += at_lower.max(at_upper);
                (count, last) = (count + 1, (column, value));
            } else {
                fixed += at_lower;
                size += at_lower.abs();
            }
        }
        let (room_below, room_above) = (fixed + greatest - *lower, *upper - fixed - least);
        if room_below.min(room_above) < -MISS * size {
            return None;
        }
        if fixed + least >= *lower - NOISE * size {
            *lower = f64::NEG_INFINITY;
        }
        if fixed + greatest <= *upper + NOISE * size {
            *upper = f64::INFINITY;
        }
        if count == 0 || (lower.is_infinite() && upper.is_infinite()) {
            return Some(false);
        }
        if room_below.min(room_above) <= NOISE * size {
            for &(column, value) in &row.terms {
                let (own_lower, own_upper) = self.bounds[column];
                self.fix(column, if (value > 0.0) == (room_below < room_above) { own_upper } else { own_lower });
            }
            return Some(false);
        }
        if count == 1 {
            let ends = [(*lower - fixed) / last.1, (*upper - fixed) / last.1];
            self.narrow(last.0, ends[0].min(ends[1]), ends[0].max(ends[1]));
        }
        Some(count > 1)
    }

    fn fix(&mut self, column: usize, value: f64) {
        self.has_changed |= self.is_free(column);
        self.bounds[column] = (value, value);
    }

    fn narrow(&mut self, column: usize, lower: f64, upper: f64) {
        let is_integer = self.program.problem.columns[column].integer;
        let (lower, upper) = if is_integer { ((lower - MISS).ceil(), (upper + MISS).floor()) } else { (lower, upper) };
        let (old_lower, old_upper) = self.bounds[column];
        let lower = lower.max(old_lower).min(old_upper);
        let upper = upper.min(old_upper).max(lower);
        let is_point = lower.is_finite() && upper - lower <= NOISE * (1.0 + lower.abs());
        self.bounds[column] = (lower, if is_point { lower } else { upper });
        self.has_changed = true;
    }

    /// Sends a column to a bound, if neither its cost nor any row minds.
    fn fix_dually(&mut self, rows: &[Live<'_>], costs: &[f64]) {
        let mut is_locked: Vec<[bool; 2]> = costs.iter().map(|&cost| [cost < 0.0, cost > 0.0]).collect();
        for Live { row, sides, .. } in rows {
            for &(column, value) in &row.terms {
                is_locked[column][usize::from(value < 0.0)] |= sides.0.is_finite();
                is_locked[column][usize::from(value > 0.0)] |= sides.1.is_finite();
            }
        }
        for (column, [down, up]) in is_locked.into_iter().enumerate() {
            match self.bounds[column] {
                (lower, _) if !down && lower.is_finite() => self.fix(column, lower),
                (_, upper) if !up && upper.is_finite() => self.fix(column, upper),
                _ => {}
            }
        }
    }

    fn finish(self, rows: &[Live<'_>], costs: &[f64]) -> Subproblem {
        let mut own = Subproblem {
            problem: Problem { options: self.program.options, ..Problem::default() },
            columns: Vec::new(),
            rows: Vec::new(),
            fixed: vec![0.0; self.bounds.len()],
            work: 0,
        };
        let mut places = vec![0; self.bounds.len()];
        for (column, &(lower, upper)) in self.bounds.iter().enumerate() {
            if self.is_free(column) {
                let is_integer = self.program.problem.columns[column].integer;
                places[column] = own.problem.add_column(lower, upper, costs[column], is_integer);
                own.columns.push(column);
            } else {
                own.fixed[column] = lower;
            }
        }
        for &Live { index, row, sides: (lower, upper) } in rows {
            let fixed: f64 = row.terms.iter().map(|&(column, value)| value * own.fixed[column]).sum();
            let free = row.terms.iter().filter(|term| self.is_free(term.0));
            let terms: Vec<(usize, f64)> = free.map(|&(column, value)| (places[column], value)).collect();
            if !terms.is_empty() {
                own.problem.add_row_within(lower - fixed, &terms, upper - fixed, row.tolerance);
                own.rows.push(index);
            }
        }
        own
    }
}
