//! A front: its pieces, their solutions, and how the run ended.

use std::collections::HashMap;
use std::fmt;

use super::{Content, HalfSpace, KeptBasis, ShardPart, Solution, Stats, Within};
use crate::model::Sense;
use crate::numerics::ALL_VALUES;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The pieces are the whole front, or all of it that lies in the ranges asked for.
    Complete,
    /// The run ended early; [`Front::stop_cause`] says why.
    Partial,
    /// The model has no solution.
    Infeasible,
    /// An objective improves without limit; [`Front::unbounded_objective`] says which.
    Unbounded,
}

impl Status {
    /// Its name in results.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

/// Why a result is partial.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopCause {
    /// The time limit passed.
    TimeLimit,
    /// The [`Interrupt`](crate::Interrupt) was raised.
    Interrupted,
    /// The [gap](crate::Settings::gap) that was asked for is proven.
    Gap,
    /// It has the [number of points](crate::Settings::points) that was asked for.
    Points,
    /// The solver reached a limit that its options set, such as on nodes, solutions or work.
    SolverLimit,
    /// The algorithm may lose points by design.
    Inexact,
    /// The backend or the arithmetic failed, with this message.
    Failed(String),
}

impl fmt::Display for StopCause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::TimeLimit => "the time limit was reached",
            Self::Interrupted => "the run was interrupted",
            Self::Gap => "the gap was reached",
            Self::Points => "the points that were asked for were found",
            Self::SolverLimit => "the solver reached a limit of its own, such as on nodes, solutions or work",
            Self::Inexact => "the algorithm is not exact",
            Self::Failed(message) => message,
        })
    }
}

/// One objective of a front.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Axis {
    /// The objective's name in the model.
    pub name: String,
    /// Its good direction.
    pub sense: Sense,
    /// The least and greatest values asked for; infinite where the front was not restricted.
    pub range: (f64, f64),
    /// How close to its best value it was asked to be, if it was.
    pub within: Option<Within>,
}

impl Axis {
    /// The least and the greatest of the values that are no worse than this one.
    pub(crate) fn as_good_as(&self, value: f64) -> (f64, f64) {
        if self.sense == Sense::Min { (f64::NEG_INFINITY, value) } else { (value, f64::INFINITY) }
    }

    /// The part of its range that is no worse than this value. The ends cross if there is none.
    pub(crate) fn range_up_to(&self, value: f64) -> (f64, f64) {
        let (lower, upper) = self.as_good_as(value);
        (self.range.0.max(lower), self.range.1.min(upper))
    }

    /// The good end and the bad end of some of its values, with the signs that they have when it is minimised.
    pub(crate) fn minimised(&self, (lower, upper): (f64, f64)) -> (f64, f64) {
        if self.sense == Sense::Min { (lower, upper) } else { (-upper, -lower) }
    }

    /// An objective with no restriction on its range.
    pub fn new(name: impl Into<String>, sense: Sense) -> Self {
        Self { name: name.into(), sense, range: ALL_VALUES, within: None }
    }
}

/// A corner of a piece, or an isolated point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vertex {
    /// The value of each objective.
    pub z: Vec<f64>,
    /// Whether this very point is dominated, though the points beside it are not.
    pub open: bool,
    /// An index into [`Front::solutions`].
    pub solution: usize,
}

impl Vertex {
    /// A vertex from its parts.
    pub fn new(z: Vec<f64>, open: bool, solution: usize) -> Self {
        Self { z, open, solution }
    }
}

/// The convex hull of its vertices, less some regions. The vertices' solutions share their integer values, so any mix of
/// them is feasible.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// The one with the best value of the first objective comes first. Those of a polygon go around it.
    pub vertices: Vec<Vertex>,
    /// Each region holds the points that are in all of its half-spaces. With two objectives there is none.
    pub minus: Vec<Vec<HalfSpace>>,
    /// With quadratic objectives: their values at the even mix of each of its [pairs](Piece::pairs) of solutions, which
    /// fix those at any mix. A piece with two vertices is then an *arc*. It is empty for a linear model.
    pub middles: Vec<Vec<f64>>,
    /// Whether the piece is known to be nondominated. Always true in a complete front.
    pub proven: bool,
}

impl Piece {
    /// A piece from its parts.
    pub fn new(vertices: Vec<Vertex>, proven: bool) -> Self {
        Self { vertices, minus: Vec::new(), middles: Vec::new(), proven }
    }
}

/// A row that some solutions miss, within the feasibility tolerance, because its data allow no exact solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MissedRow {
    /// The row's name.
    pub row: String,
    /// The most by which a solution misses it.
    pub amount: f64,
}

impl MissedRow {
    /// A miss from its parts.
    pub fn new(row: impl Into<String>, amount: f64) -> Self {
        Self { row: row.into(), amount }
    }

    /// Whether it is large enough to tell a user of: more than the last digits of the data explain.
    pub fn is_telling(&self) -> bool {
        self.amount > crate::numerics::DATA
    }
}

/// A Pareto front, whole or partial, with a solution, or its integer values, at every vertex.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Front {
    /// How the run ended.
    pub status: Status,
    /// What the pieces are.
    pub content: Content,
    /// The objectives, in the model's order.
    pub objectives: Vec<Axis>,
    /// The variables' names, which solutions refer to by index.
    pub variables: Vec<String>,
    /// The indices of the integer variables, rising.
    pub integers: Vec<usize>,
    /// Whether the model has any. Then solutions of different pieces may not mix, even if they share their integer values.
    pub has_general_constraints: bool,
    /// From the best value of the first objective to its worst.
    pub pieces: Vec<Piece>,
    /// The solutions that vertices refer to.
    pub solutions: Vec<Solution>,
    /// The names of the values that every vertex keeps: see [`Solution::tracked`].
    pub tracked: Vec<String>,
    /// For a linear program with two objectives whose solutions were not all kept, optimal bases along the front.
    pub bases: Vec<KeptBasis>,
    /// In a partial front, a bound between 0 and 1 on how far a missing point can lie beyond the pieces,
    /// with each objective scaled by its range. 1 means "1 or more, or unknown".
    pub gap: Option<f64>,
    /// In a partial front with a point and a lower bound, the same bound in each objective's own units. It needs no ranges.
    pub absolute_gap: Option<Vec<f64>>,
    /// In a partial front of two objectives with a gap, lines through these points, each from the best value of the first
    /// objective to its worst. Every missing point is on one, or is dominated by a point that is.
    pub lower_bound: Vec<Vec<Vec<f64>>>,
    /// In a partial front of more objectives, regions that hold no solution. Each holds the points that are in all of its
    /// half-spaces, and whatever dominates one of them.
    pub excluded: Vec<Vec<HalfSpace>>,
    /// In a partial front, why the run ended.
    pub stop_cause: Option<StopCause>,
    /// In an unbounded result, the index of the objective at fault.
    pub unbounded_objective: Option<usize>,
    /// If it is only a part of the front, which. Its status is that of the part.
    pub shard: Option<ShardPart>,
    /// The model's [`fingerprint`](crate::Model::fingerprint).
    pub fingerprint: String,
    /// The [`tolerance`](crate::Settings::tolerance) of the run.
    pub tolerance: f64,
    /// The [`feasibility_tolerance`](crate::Settings::feasibility_tolerance) of the run.
    pub feasibility_tolerance: f64,
    /// The rows for which that tolerance was needed, from the largest miss.
    pub missed_rows: Vec<MissedRow>,
    /// The version of nondom that computed it.
    pub program_version: String,
    /// The work done.
    pub stats: Stats,
}

impl Front {
    /// Forgets the helper variables, which follow so many of the model's own.
    pub(crate) fn keep_variables(&mut self, count: usize) {
        self.variables.truncate(count);
        self.integers.retain(|&column| column < count);
        let mut last = None;
        for solution in &mut self.solutions {
            let own = solution.nonzeros().take_while(|&(column, _)| column < count);
            *solution = solution.with_values(Solution::beside(last, own));
            last = Some(&*solution);
        }
    }

    /// A result with no pieces, to be filled in.
    pub fn new(status: Status, objectives: Vec<Axis>) -> Self {
        Self {
            status,
            content: Content::Front,
            objectives,
            variables: Vec::new(),
            integers: Vec::new(),
            has_general_constraints: false,
            pieces: Vec::new(),
            solutions: Vec::new(),
            tracked: Vec::new(),
            bases: Vec::new(),
            gap: None,
            absolute_gap: None,
            lower_bound: Vec::new(),
            excluded: Vec::new(),
            stop_cause: None,
            unbounded_objective: None,
            shard: None,
            fingerprint: String::new(),
            tolerance: crate::numerics::DEFAULT_TOLERANCE,
            feasibility_tolerance: crate::numerics::DEFAULT_FEASIBILITY_TOLERANCE,
            missed_rows: Vec::new(),
            program_version: env!("CARGO_PKG_VERSION").into(),
            stats: Stats::default(),
        }
    }

    /// Whether the model is infeasible or unbounded.
    pub(crate) fn has_no_front(&self) -> bool {
        matches!(self.status, Status::Infeasible | Status::Unbounded)
    }

    /// Whether its unproven pieces may repeat or be dominated by others. With three or more objectives, a time limit or an
    /// interrupt can leave no time to carve them, and curved pieces are never carved.
    pub fn may_be_uncarved(&self) -> bool {
        self.objectives.len() > 2
            && self.status == Status::Partial
            && (matches!(self.stop_cause, Some(StopCause::TimeLimit | StopCause::Interrupted)) || self.is_curved())
    }

    pub(crate) fn vertices(&self) -> impl Iterator<Item = &Vertex> + Clone {
        self.pieces.iter().flat_map(|piece| &piece.vertices)
    }

    /// One objective's value at every vertex.
    pub(crate) fn values_in(&self, objective: usize) -> impl Iterator<Item = f64> + Clone {
        self.vertices().map(move |vertex| vertex.z[objective])
    }

    /// Moves another front's solutions to the end of its own. The other's vertices then refer to them there.
    pub(crate) fn take_solutions_of(&mut self, other: &mut Self) {
        let vertices = other.pieces.iter_mut().flat_map(|piece| &mut piece.vertices);
        vertices.for_each(|vertex| vertex.solution += self.solutions.len());
        self.solutions.append(&mut other.solutions);
    }

    pub(crate) fn forget_proofs(&mut self) {
        self.pieces.iter_mut().for_each(|piece| piece.proven = false);
        self.absolute_gap = None;
        self.excluded.clear();
    }

    /// Takes back all that it says of what is missing.
    pub(crate) fn void_gap(&mut self) {
        self.gap = self.gap.map(|_| 1.0);
        self.absolute_gap = None;
        self.lower_bound.clear();
        self.excluded.clear();
    }

    /// For each piece, the number of its integer values. They are counted from 0, in the order in which they first appear.
    pub fn integer_solutions(&self) -> Vec<usize> {
        let mut numbers = HashMap::new();
        let mut last: Option<(Option<&Solution>, usize)> = None;
        let number = |piece: &Piece| {
            let solution = piece.vertices.first().and_then(|vertex| self.solutions.get(vertex.solution));
            // Long runs of pieces keep the very same integer values, and nothing else.
            let number = last.filter(|last| last.0 == solution).map(|last| last.1).unwrap_or_else(|| {
                let next = numbers.len();
                *numbers.entry(solution.map(|solution| self.integer_values(solution))).or_insert(next)
            });
            last = Some((solution, number));
            number
        };
        self.pieces.iter().map(number).collect()
    }

    pub(crate) fn integer_values(&self, solution: &Solution) -> Vec<(usize, u64)> {
        let last = self.integers.last();
        let values = solution.nonzeros().take_while(|(column, _)| Some(column) <= last);
        let values = values.filter(|(column, _)| self.integers.binary_search(column).is_ok());
        values.map(|(column, value)| (column, value.to_bits())).collect()
    }

    /// The number of distinct vertices: an end that several pieces share counts once.
    pub fn end_point_count(&self) -> usize {
        let mut points: Vec<&[f64]> = self.vertices().map(|vertex| vertex.z.as_slice()).collect();
        points.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        points.dedup();
        points.len()
    }
}
