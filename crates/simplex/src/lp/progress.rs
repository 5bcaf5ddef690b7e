//! How far a solve has come, so that one that was stopped can go on with the same pivots.

use super::pricing::PartialPricing;
use super::state::Health;
use crate::vector::Vector;

/// A variable, and the bounds that it had.
pub(super) type TrueBounds = Vec<(usize, f64, f64)>;

/// Devex pricing.
#[derive(Clone)]
pub(super) struct Devex {
    pub weights: Vector,
    pub best: PartialPricing,
}

/// A run of the primal method.
#[derive(Clone)]
pub(super) struct Primal {
    pub devex: Devex,
    pub true_bounds: TrueBounds,
    pub steps: usize,
}

/// What a solve does next.
#[derive(Clone)]
pub(super) enum Stage {
    Start,
    /// With the true values, lower bounds and upper bounds.
    PhaseOne([Vector; 3]),
    RoughDual,
    RoughPrimal(Primal),
    /// The beginning of a round with the strict tolerances.
    Round,
    Dual,
    /// The basis is primal feasible.
    Feasible,
    Primal(Primal),
    /// The end of a round.
    Check,
}

/// A whole solve.
#[derive(Clone)]
pub(super) struct Solve {
    pub stage: Stage,
    pub round: usize,
    /// Those of the present run of the dual method.
    pub steps: usize,
    /// Saved before any cost is shifted.
    pub true_costs: Option<Vector>,
}

impl Solve {
    pub fn at(stage: Stage) -> Self {
        Self { stage, round: 0, steps: 0, true_costs: None }
    }
}

/// A stopped solve, with the numbers that it was working on. The program itself has its true ones back.
#[derive(Clone)]
pub(super) struct PausedSolve {
    pub solve: Solve,
    /// The costs, the values, the lower bounds and the upper bounds.
    pub numbers: [Vector; 4],
    pub health: Health,
    pub is_rough: bool,
    pub noise_floor: f64,
}

/// What the stop check has cut short.
#[derive(Clone, Default)]
pub(super) struct Interruption {
    /// Whether each variable is basic, in a basis that was being factorised.
    pub basis: Option<Vec<bool>>,
    pub solve: Option<Box<PausedSolve>>,
}
