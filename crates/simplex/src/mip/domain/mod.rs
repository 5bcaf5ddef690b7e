//! The bounds of every column at a node, what the rows imply for them, and a trail to take changes back.
//!
//! A row's least activity is summed afresh each time: a running sum would lose its digits to big-M terms.

mod conflicts;
mod learning;

use std::collections::VecDeque;
use std::sync::Arc;

use crate::matrix::compressed::Compressed;
use crate::problem::{Problem, Row};
use crate::rounding::{BOUND_SLACK, ROUNDING};
pub(super) use conflicts::Conflict;
use conflicts::Conflicts;

/// An implied bound this close to a whole number admits it; the slice then decides.
pub(super) const INTEGER_MARGIN: f64 = 1e-6;

/// An implied bound beyond this is of no use, and would hurt the scaling.
pub(super) const LARGEST_IMPLIED: f64 = 1e9;

/// As a share of the size of a row's terms, more than a slice's linear program or its exact check may allow.
const TOLERANT_MARGIN: f64 = 1e-9;

/// Rows that only pass ever smaller changes around are left after this many visits for each.
const VISITS_PER_ROW: usize = 8;

/// A row with more terms, such as a cap on an objective, waits until the others have nothing more to say.
const LONGEST_SHORT: usize = 64;

/// An integer with more values than this narrows as a continuous column does, by a share of its range.
const LARGEST_STEPPED_RANGE: f64 = 1000.0;

/// Each side of each row as `terms <= limit`: side `2 * row` is the upper one, and the next is the lower, negated.
pub(super) struct Sides {
    terms: Compressed,
    /// The sides whose least activity rises with a column's lower bound (line `2 * column`), or with its upper (the next).
    watchers: Compressed,
    tolerances: Vec<f64>,
    /// Whether a row was free at first.
    may_move: Vec<bool>,
    is_integer: Vec<bool>,
    /// The side that has the parameter, and that column.
    parametric: Option<(usize, usize)>,
}

/// How a domain reads the rows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    /// Each row may be missed by its tolerance. So no assignment that a slice admits is lost.
    Tolerant,
    /// As stated, and for continuous columns alone. The bounds are fit to be coefficients.
    Exact,
}

#[derive(Clone, Copy)]
pub(super) struct Change {
    pub column: usize,
    pub is_upper: bool,
    old: f64,
    new: f64,
    reason: Reason,
    /// The place on the trail of the change that it replaced.
    previous: Option<u32>,
}

/// What implied a bound.
#[derive(Clone, Copy, PartialEq)]
enum Reason {
    /// Nothing that the domain knows of: a branch, say.
    Given,
    Side(u32),
    /// With the cutoff at the time.
    Costs(f64),
    Conflict(u32),
}

#[derive(Clone, Copy)]
enum Failure {
    Broken(Reason),
    /// The bounds of this column.
    Crossed(usize),
}

#[derive(Clone)]
pub(super) struct Domain {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// A continuous bound changes only by more than this share of its range.
    pub least_gain: f64,
    /// The terms visited so far.
    pub work: u64,
    sides: Arc<Sides>,
    reading: Reading,
    limits: Vec<f64>,
    costs: Arc<[(usize, f64)]>,
    trail: Vec<Change>,
    /// The place there of the last change to each column's lower bound (`2 * column`) and its upper (the next).
    latest: Vec<Option<u32>>,
    /// That of the last propagation.
    failure: Option<Failure>,
    conflicts: Conflicts,
    /// The changes before this have had their sides queued.
    announced: usize,
    /// The short sides that wait, and the long ones.
    queues: [VecDeque<usize>; 2],
    is_queued: Vec<bool>,
}

/// The bounds leave no solution.
pub(super) struct Empty;

impl Domain {
    /// The parameter is free. No row has been propagated.
    pub fn new(problem: &Problem, reading: Reading, least_gain: f64) -> Self {
        // A free row may get bounds later.
        let is_watched = |side: usize| {
            let row = &problem.rows[side / 2];
            [row.upper, row.lower][side % 2].is_finite() || (row.lower.is_infinite() && row.upper.is_infinite())
        };
        let count = 2 * problem.rows.len();
        let entries = (0..count).filter(|&side| is_watched(side)).flat_map(|side| {
            let sign = if side % 2 == 0 { 1.0 } else { -1.0 };
            problem.rows[side / 2].terms.iter().map(move |&(column, value)| (side, column, sign * value))
        });
        let watchers =
            entries.clone().map(|(side, column, value)| (2 * column + usize::from(value < 0.0), side, value));
        let sides = Sides {
            terms: Compressed::new(count, entries),
            watchers: Compressed::new(2 * problem.columns.len(), watchers),
            tolerances: problem.rows.iter().map(tolerance_of).collect(),
            may_move: problem.rows.iter().map(|row| row.lower.is_infinite() && row.upper.is_infinite()).collect(),
            is_integer: problem.columns.iter().map(|column| column.integer).collect(),
            parametric: problem.parametric_row().map(|row| 2 * row).zip(problem.parameter),
        };
        let (lower, upper) = problem.column_bounds().unzip();
        let mut domain = Self {
            lower,
            upper,
            least_gain,
            work: 0,
            sides: Arc::new(sides),
            reading,
            limits: problem.rows.iter().flat_map(|row| [row.upper, -row.lower]).collect(),
            costs: Arc::default(),
            trail: Vec::new(),
            latest: vec![None; 2 * problem.columns.len()],
            failure: None,
            conflicts: Conflicts::default(),
            announced: 0,
            queues: Default::default(),
            is_queued: vec![false; count],
        };
        if let Some(parameter) = problem.parameter {
            (domain.lower[parameter], domain.upper[parameter]) = (f64::NEG_INFINITY, f64::INFINITY);
        }
        domain.set_costs(problem.columns.iter().map(|column| column.cost));
        domain
    }

    /// A copy that reads the rows in another way, and starts a trail of its own.
    pub fn read_as(&self, reading: Reading) -> Self {
        let mut copy = Self { reading, ..self.clone() };
        copy.forget_trail();
        copy
    }

    /// It undoes the trail, and forgets the conflicts that rest on the costs or on rows that may move.
    pub fn set_costs(&mut self, costs: impl Iterator<Item = f64>) {
        self.undo_to(0);
        self.conflicts.retain(|conflict| !conflict.is_passing);
        self.costs = costs.enumerate().filter(|term| term.1 != 0.0).collect();
    }

    /// For a row that was free at first, while nothing that rests on it is on the trail.
    pub fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) {
        self.limits[2 * row] = upper;
        self.limits[2 * row + 1] = -lower;
    }

    /// Makes the next propagation visit both sides of a row.
    pub fn queue_row(&mut self, row: usize) {
        self.enqueue(2 * row);
        self.enqueue(2 * row + 1);
    }

    pub fn is_integer(&self, column: usize) -> bool {
        self.sides.is_integer[column]
    }

    /// A place on the trail to come back to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn changes_since(&self, mark: usize) -> &[Change] {
        &self.trail[mark..]
    }

    pub fn undo_to(&mut self, mark: usize) {
        for change in self.trail.drain(mark..).rev() {
            (if change.is_upper { &mut self.upper } else { &mut self.lower })[change.column] = change.old;
            self.latest[2 * change.column + usize::from(change.is_upper)] = change.previous;
        }
        if mark == 0 {
            self.conflicts.make_room();
        }
        self.announced = self.announced.min(mark);
    }

    /// Makes the present bounds the first.
    pub fn forget_trail(&mut self) {
        self.trail.clear();
        self.latest.fill(None);
        self.announced = 0;
    }

    /// The place on the trail up to which the changes have been propagated.
    pub fn settled(&self) -> usize {
        self.announced
    }

    /// Lets the changes so far go without propagation.
    pub fn pass_over_changes(&mut self) {
        self.announced = self.trail.len();
    }

    /// Narrows a column to these bounds, where they are tighter.
    pub fn narrow(&mut self, column: usize, lower: f64, upper: f64) -> Result<(), Empty> {
        self.narrow_by(Reason::Given, column, lower, upper)
    }

    fn narrow_by(&mut self, reason: Reason, column: usize, lower: f64, upper: f64) -> Result<(), Empty> {
        if lower > self.lower[column] {
            self.change(reason, column, false, lower);
        }
        if upper < self.upper[column] {
            self.change(reason, column, true, upper);
        }
        if self.lower[column] > self.upper[column] { Err(self.fail(Failure::Crossed(column))) } else { Ok(()) }
    }

    fn change(&mut self, reason: Reason, column: usize, is_upper: bool, new: f64) {
        let old = std::mem::replace(&mut (if is_upper { &mut self.upper } else { &mut self.lower })[column], new);
        let previous = self.latest[2 * column + usize::from(is_upper)].replace(self.trail.len() as u32);
        self.trail.push(Change { column, is_upper, old, new, reason, previous });
    }

    fn fail(&mut self, failure: Failure) -> Empty {
        self.failure = Some(failure);
        Empty
    }

    /// Narrows the bounds by the rows that the last changes touch, and by `costs <= cutoff`.
    pub fn propagate(&mut self, cutoff: f64) -> Result<(), Empty> {
        let result = self.visit_sides(cutoff);
        self.queues.iter_mut().flat_map(|queue| queue.drain(..)).for_each(|side| self.is_queued[side] = false);
        self.pass_over_changes();
        result
    }

    fn visit_sides(&mut self, cutoff: f64) -> Result<(), Empty> {
        let (sides, costs) = (self.sides.clone(), self.costs.clone());
        // The trail's length when the costs were last visited.
        let mut costs_seen = None;
        for _ in 0..VISITS_PER_ROW * (self.limits.len() + 1) {
            while let Some(&Change { column, is_upper, .. }) = self.trail.get(self.announced) {
                self.announced += 1;
                let watchers = sides.watchers.line(2 * column + usize::from(is_upper));
                self.work += watchers.len() as u64;
                watchers.iter().for_each(|watcher| self.enqueue(watcher.0));
                self.visit_conflicts(2 * column + usize::from(is_upper), cutoff)?;
            }
            if let Some(side) = self.queues.iter_mut().find_map(VecDeque::pop_front) {
                self.is_queued[side] = false;
                let tolerance = if self.reading == Reading::Tolerant { sides.tolerances[side / 2] } else { 0.0 };
                let terms = sides.terms.line(side);
                let is_one_column = sides.parametric.is_some_and(|own| own.0 == side) && terms.len() <= 2;
                self.apply(Reason::Side(side as u32), terms, self.limits[side] + tolerance, is_one_column)?;
            } else if cutoff < f64::INFINITY && costs_seen != Some(self.mark()) {
                self.apply(Reason::Costs(cutoff), &costs, cutoff, costs.len() == 1)?;
                costs_seen = Some(self.mark());
            } else {
                break;
            }
        }
        Ok(())
    }

    fn can_bind(&self, side: usize) -> bool {
        let is_uncapped = |&(own, parameter): &(usize, usize)| own == side && self.upper[parameter] == f64::INFINITY;
        self.limits[side] < f64::INFINITY && !self.sides.parametric.as_ref().is_some_and(is_uncapped)
    }

    fn enqueue(&mut self, side: usize) {
        if self.can_bind(side) && !std::mem::replace(&mut self.is_queued[side], true) {
            self.queues[usize::from(self.sides.terms.line(side).len() > LONGEST_SHORT)].push_back(side);
        }
    }

    /// Narrows the bounds by `terms <= limit`. An objective that is one column takes any gain: a window is narrow.
    fn apply(&mut self, reason: Reason, terms: &[(usize, f64)], limit: f64, takes_any_gain: bool) -> Result<(), Empty> {
        self.work += 2 + terms.len() as u64;
        let (mut least, mut magnitude, mut widest, mut unbounded) = (0.0, limit.abs(), 0.0, 0);
        for &(column, value) in terms {
            let (at_lower, at_upper) = (value * self.lower[column], value * self.upper[column]);
            let term = if at_lower < at_upper { at_lower } else { at_upper };
            let width = (at_upper - at_lower).abs();
            widest = if width > widest { width } else { widest };
            if term > f64::NEG_INFINITY {
                least += term;
                magnitude += term.abs();
            } else {
                unbounded += 1;
            }
        }
        let margin = if self.reading == Reading::Tolerant { TOLERANT_MARGIN } else { ROUNDING };
        let room = limit - least + margin * magnitude;
        if unbounded > 1 || widest <= room {
            return Ok(());
        }
        if unbounded == 0 && room < 0.0 {
            return Err(self.fail(Failure::Broken(reason)));
        }
        self.work += terms.len() as u64;
        for &(column, value) in terms {
            let (lower, upper) = (self.lower[column], self.upper[column]);
            if value.abs() * (upper - lower) <= room {
                continue;
            }
            let own = if value > 0.0 { lower } else { upper };
            if own.is_finite() == (unbounded == 0) {
                let bound = room / value + if unbounded == 0 { own } else { 0.0 };
                let bound = if self.reading == Reading::Exact {
                    shortest_near(bound, margin * magnitude / value)
                } else {
                    bound
                };
                self.imply(reason, column, bound, value > 0.0, takes_any_gain)?;
            }
        }
        Ok(())
    }

    fn imply(
        &mut self,
        reason: Reason,
        column: usize,
        bound: f64,
        is_upper: bool,
        takes_any_gain: bool,
    ) -> Result<(), Empty> {
        let (lower, upper) = (self.lower[column], self.upper[column]);
        let is_integer = self.is_integer(column);
        let bound = match (is_integer, is_upper) {
            (true, _) if self.reading == Reading::Exact => return Ok(()),
            (true, true) => (bound + INTEGER_MARGIN).floor(),
            (true, false) => (bound - INTEGER_MARGIN).ceil(),
            (false, _) => bound,
        };
        let gain = if is_upper { upper - bound } else { bound - lower };
        let range = if (upper - lower).is_finite() { upper - lower } else { bound.abs() };
        let takes_any_gain = takes_any_gain || (is_integer && range <= LARGEST_STEPPED_RANGE);
        if bound.abs() > LARGEST_IMPLIED || gain <= if takes_any_gain { 0.0 } else { self.least_gain * range } {
            return Ok(());
        }
        if is_upper {
            self.narrow_by(reason, column, lower, bound)
        } else {
            self.narrow_by(reason, column, bound, upper)
        }
    }
}

/// A row's own, and what rounding may have left of a zero bound.
fn tolerance_of(row: &Row) -> f64 {
    let smallest = row.terms.iter().map(|term| term.1.abs()).reduce(f64::min).unwrap_or(1.0);
    row.tolerance.unwrap_or(0.0) + BOUND_SLACK * smallest
}

/// A short decimal, if rounding explains the difference. Coefficients that differ only in their last digits make bases
/// that are nearly singular.
fn shortest_near(bound: f64, margin: f64) -> f64 {
    let short = (bound * 1e6).round() / 1e6;
    if (short - bound).abs() <= 2.0 * margin.abs() { short } else { bound }
}
