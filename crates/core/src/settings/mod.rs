//! What a caller can choose about a run, and how it watches and stops one.

mod algorithm;
mod allowance;
mod checkpoint;
mod order;
mod range;
mod record;
mod slack;
mod solutions;
mod start;
mod track;

use std::sync::Arc;
use std::time::Duration;

use nondom_simplex::Options;

use crate::error::SolveError;
use crate::front::Shard;
use crate::oracle::limits::Interrupt;
pub use algorithm::Algorithm;
pub use allowance::Allowance;
pub(crate) use allowance::allow;
pub use checkpoint::Checkpoint;
pub(crate) use checkpoint::damaged;
pub use order::Order;
pub use range::ObjectiveRange;
pub(crate) use range::{allowed_values, objective_named};
pub(crate) use record::{Kind, Record};
pub use slack::Slack;
pub use solutions::Solutions;
pub use start::Start;
pub use track::Track;
pub(crate) use track::tracked_quantities;

const MOST_POINTS: usize = 100_000;

/// How far a run has come.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the front that is proven, from 0 to 1.
    pub proven: f64,
    /// About how many pieces that share holds.
    pub pieces: usize,
    /// The proven [gap](crate::Front::gap) of the front so far, if one is known.
    pub gap: Option<f64>,
}

/// Hears of a run's progress, often and from any thread; it should return quickly.
pub type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// The choices for a run. Start from [`Settings::default`].
#[derive(Clone)]
#[non_exhaustive]
pub struct Settings {
    /// Default: [`Algorithm::Auto`].
    pub algorithm: Algorithm,
    /// Default: `None`, which uses every core. The front does not depend on it.
    pub threads: Option<usize>,
    /// Default: `None`.
    pub time_limit: Option<Duration>,
    /// No nondominated point lies further beyond a complete front than this share of each objective's range.
    /// From 1e-10 to 0.1. Default: 1e-8.
    pub tolerance: f64,
    /// How far a solution may miss a row: by this much, or by this share of the size of the row's terms if that is below 1.
    /// It is used only where rounded data leave no exact solution. From 0 to 0.01. Default: 1e-6.
    pub feasibility_tolerance: f64,
    /// For [`Algorithm::PadmeSome`], the least distance between the unit normals of two extreme-inequalities
    /// that are used. Default: 0.1.
    pub eta: f64,
    /// For [`solve`](crate::solve) and [`alternatives`](crate::alternatives): it stops once the proven [gap](crate::Front::gap) is at most this.
    /// For [`optimize`](crate::optimize): it may stop once no nondominated point can beat its sum by more than this
    /// share of that sum. From 0 to 1. Default: 0.
    pub gap: f64,
    /// For [`solve`](crate::solve): only so many nondominated points, chosen to make the gap small.
    /// With a [`gap`](Settings::gap), each need only be within that of the front. Default: `None`.
    pub points: Option<usize>,
    /// For [`extreme`](crate::extreme): it may stop once no solution lies further beyond the hull than this share of each
    /// objective's range. From 0 to 1. Default: `None`, which is 1e-3 for a quadratic model with continuous variables, and
    /// else 0.
    pub epsilon: Option<f64>,
    /// Several ranges all apply. Default: none.
    pub ranges: Vec<ObjectiveRange>,
    /// For [`solve`](crate::solve): only the part of the front that all of these allow. Unlike with a range, the gap is then
    /// a share of that part's own ranges. Default: none.
    pub within: Vec<Allowance>,
    /// For [`solve`](crate::solve): known solutions. With `auto`, a partial front is as good as each that is feasible.
    /// Default: none.
    pub starts: Vec<Start>,
    /// Keys and values for the backend. Default: none.
    pub solver_options: Vec<(String, String)>,
    /// Default: a flag that nobody else holds.
    pub interrupt: Interrupt,
    /// Default: `None`.
    pub observer: Option<Observer>,
    /// The run goes on from what this holds, and adds to it. Default: `None`.
    pub checkpoint: Option<Checkpoint>,
    /// For [`solve`](crate::solve): only this part of the front, for [`merge`](crate::merge). Default: `None`.
    pub shard: Option<Shard>,
    /// For [`solve`](crate::solve) and [`extreme`](crate::extreme): which vertices keep their whole solution.
    /// Default: `None`, which is all; but only some for a front with over [`Solutions::LARGEST_DEFAULT`] bytes of them.
    pub solutions: Option<Solutions>,
    /// For [`solve`](crate::solve) and [`extreme`](crate::extreme): values that every vertex keeps, whichever solutions are
    /// dropped. Default: none.
    pub track: Vec<Track>,
    /// Whether rows and variables are removed first, where the front does not need them. Default: `true`.
    pub presolve: bool,
    /// The names of techniques of branch and cut that the kernel is not to use, such as `cuts` or `probing`.
    /// The front does not depend on them. Default: none.
    pub without: Vec<String>,
    /// The megabytes that a [decision diagram](Algorithm::Diagram) may take. With 0, `auto` tries
    /// neither that nor [`Algorithm::Packing`]. Default: 2000.
    pub diagram_memory: u64,
}

impl Settings {
    /// The default of [`Settings::tolerance`].
    pub const DEFAULT_TOLERANCE: f64 = crate::numerics::DEFAULT_TOLERANCE;

    /// The default of [`Settings::feasibility_tolerance`].
    pub const DEFAULT_FEASIBILITY_TOLERANCE: f64 = crate::numerics::DEFAULT_FEASIBILITY_TOLERANCE;

    /// The default of [`Settings::diagram_memory`].
    pub const DEFAULT_DIAGRAM_MEMORY: u64 = 2000;

    pub(crate) fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    pub(crate) fn kernel_options(&self) -> Options {
        Options::without(&self.without).unwrap_or_default()
    }

    /// Checks all that does not depend on the model.
    pub fn validate(&self) -> Result<(), SolveError> {
        let Self { tolerance, feasibility_tolerance, eta, gap, .. } = self;
        let cause = if !(1e-10..=0.1).contains(tolerance) {
            format!("the tolerance is {tolerance:e}; it must be from 1e-10 to 0.1")
        } else if !(0.0..=0.01).contains(feasibility_tolerance) {
            format!("the feasibility tolerance is {feasibility_tolerance:e}; it must be from 0 to 0.01")
        } else if !(0.0..f64::INFINITY).contains(eta) {
            format!("eta is {eta}; it must be a number, 0 or more")
        } else if !(0.0..=1.0).contains(gap) {
            format!("the gap is {gap}; it must be from 0 to 1")
        } else if let Some(epsilon) = self.epsilon.filter(|epsilon| !(0.0..=1.0).contains(epsilon)) {
            format!("epsilon is {epsilon}; it must be from 0 to 1")
        } else if let Err(cause) = Options::without(&self.without) {
            cause
        } else if let Some(points) = self.points.filter(|points| !(1..=MOST_POINTS).contains(points)) {
            format!("the number of points is {points}; it must be from 1 to {MOST_POINTS}")
        } else if let Some(cause) = self.within.iter().find_map(Allowance::fault) {
            cause
        } else if self.threads == Some(0) {
            "the number of threads must be at least 1".into()
        } else {
            return Ok(());
        };
        Err(SolveError::Settings(cause))
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Auto,
            threads: None,
            time_limit: None,
            tolerance: Self::DEFAULT_TOLERANCE,
            feasibility_tolerance: Self::DEFAULT_FEASIBILITY_TOLERANCE,
            eta: 0.1,
            gap: 0.0,
            points: None,
            epsilon: None,
            ranges: Vec::new(),
            within: Vec::new(),
            starts: Vec::new(),
            solver_options: Vec::new(),
            interrupt: Interrupt::default(),
            observer: None,
            checkpoint: None,
            shard: None,
            solutions: None,
            track: Vec::new(),
            presolve: true,
            without: Vec::new(),
            diagram_memory: Self::DEFAULT_DIAGRAM_MEMORY,
        }
    }
}
