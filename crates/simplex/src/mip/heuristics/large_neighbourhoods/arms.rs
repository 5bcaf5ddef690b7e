//! What each kind of neighbourhood has been worth, and how large it may be.
//!
//! Reference: G. Hendel, "Adaptive large neighborhood search for mixed integer programming", Mathematical Programming
//! Computation 14, 185–221, 2022.

use super::kinds::{KINDS, Kind};

/// At first a neighbourhood frees this share of the integers, and from the second number of them to the third.
const FIRST_SHARE: f64 = 0.2;
const FEWEST: f64 = 8.0;
const MOST_AT_FIRST: f64 = 200.0;

/// One that is searched to its end for nothing grows by this factor, and one that is not shrinks by it.
const GROWTH: f64 = 1.25;

/// What is left of a kind's record after each of its moves.
const MEMORY: f64 = 0.9;

/// Each kind is credited with this share of a mean move that succeeds, so that none is given up.
const PRIOR: f64 = 0.3;

#[derive(Clone, Copy, Default)]
struct Arm {
    /// The integers that it frees; `None` before its first move.
    size: Option<f64>,
    reward: f64,
    effort: f64,
    moves: f64,
}

#[derive(Clone, Default)]
pub(super) struct Arms([Arm; KINDS.len()]);

/// How a move went.
#[derive(Clone, Copy)]
pub(super) struct Record {
    /// From 0 to 1.
    pub reward: f64,
    pub effort: f64,
    pub is_finished: bool,
}

impl Arms {
    /// At random among those that `may_serve`, by the square of their rewards for a unit of effort.
    pub fn choose(&self, may_serve: impl Fn(Kind) -> bool, random: &mut fastrand::Rng) -> Option<Kind> {
        let total = |of: fn(&Arm) -> f64| self.0.iter().map(of).sum::<f64>();
        let mean_effort = (total(|arm| arm.effort) + 1.0) / (total(|arm| arm.moves) + 1.0);
        let worth = |arm: &Arm| ((arm.reward + PRIOR) / (arm.effort / mean_effort + PRIOR)).powi(2);
        // The least of exponential waits falls to each in proportion to its rate.
        let waits = KINDS.into_iter().filter(|&kind| may_serve(kind));
        let waits = waits.map(|kind| (kind, -(1.0 - random.f64()).ln() / worth(&self.0[kind as usize])));
        waits.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(kind, _)| kind)
    }

    pub fn size(&self, kind: Kind, integers: usize) -> f64 {
        self.0[kind as usize].size.unwrap_or((FIRST_SHARE * integers as f64).clamp(FEWEST, MOST_AT_FIRST))
    }

    pub fn learn(&mut self, kind: Kind, integers: usize, Record { reward, effort, is_finished }: Record) {
        let factor = match (reward > 0.0, is_finished) {
            (true, _) => 1.0,
            (false, true) => GROWTH,
            (false, false) => 1.0 / GROWTH,
        };
        let size = Some((factor * self.size(kind, integers)).min(0.9 * integers as f64).max(FEWEST));
        let arm = &mut self.0[kind as usize];
        let [reward, effort, moves] =
            [(arm.reward, reward), (arm.effort, effort), (arm.moves, 1.0)].map(|(old, new)| MEMORY * old + new);
        *arm = Arm { size, reward, effort, moves };
    }
}
