//! Flow path inequalities, which for lot sizing are the (l, S) inequalities.
//!
//! Balance rows are added up along the flow, so that the sums ask for growing demands D1 < D2 < ... < Dn. A flow that a
//! closed switch stops can serve only the steps of demand whose sums it is in. So
//!
//! ```text
//! sum over the inflows of (the flow itself, or its switch times those steps) >= Dn
//! ```
//!
//! Reference: T. J. Van Roy and L. A. Wolsey, "Valid inequalities and separation for uncapacitated fixed charge
//! networks", Operations Research Letters 4(3), 105–112, 1985.

use super::aggregation::{begin_sum, cancel_a_column};
use super::relaxed::{Relaxed, Substitute};
use super::round::Round;
use super::sum::Term;
use crate::options::Technique;
use crate::rounding::ROUNDING;

const MOST_ROWS: usize = 24;

/// A cut leaves at least this share of the demand unmet.
const LEAST_SHORTFALL: f64 = 1e-3;

#[derive(Clone, Copy)]
struct Inflow {
    variable: usize,
    /// The bound that it is counted from.
    base: Substitute,
    /// An integer whose least value keeps it there, and that integer's own base.
    switch: Option<(usize, Substitute)>,
    /// Its largest coefficient in any of the sums.
    coefficient: f64,
    /// The steps of demand that it can serve.
    served: f64,
}

impl Inflow {
    /// The smaller of its two terms at the relaxed solution: a variable, its base and its coefficient.
    fn term(&self) -> (usize, Substitute, f64) {
        match self.switch {
            Some((switch, base))
                if self.served * base.distance <= self.coefficient * self.base.distance + 1e-9 * self.served =>
            {
                (switch, base, self.served)
            }
            _ => (self.variable, self.base, self.coefficient),
        }
    }
}

#[derive(Clone, Default)]
struct Path {
    inflows: Vec<Inflow>,
    demand: f64,
    error: f64,
    doubt: f64,
}

impl Path {
    fn shortfall(&self) -> f64 {
        self.demand - self.inflows.iter().map(Inflow::term).map(|(_, base, value)| value * base.distance).sum::<f64>()
    }
}

fn base_of(relaxed: &Relaxed<'_>, variable: usize) -> Substitute {
    let lower = relaxed.simple(variable, false);
    if lower.distance.is_finite() { lower } else { relaxed.simple(variable, true) }
}

fn switch_of(relaxed: &Relaxed<'_>, variable: usize, base: Substitute) -> Option<(usize, Substitute)> {
    if relaxed.is_integer(variable) {
        return (base.bound.constant.fract() == 0.0).then_some((variable, base));
    }
    let switches = relaxed.variable_bounds(variable, !base.is_upper).filter_map(|Substitute { bound, .. }| {
        let closed = relaxed.simple(bound.integer, (bound.slope < 0.0) != base.is_upper);
        let is_stopped = bound.constant + bound.slope * closed.bound.constant == base.bound.constant;
        (is_stopped && closed.distance.is_finite()).then_some((bound.integer, closed))
    });
    switches.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance))
}

/// How far the switch of a flow is open, if it has one.
pub(super) fn switch_value(relaxed: &Relaxed<'_>, variable: usize) -> Option<f64> {
    switch_of(relaxed, variable, base_of(relaxed, variable)).map(|(_, closed)| closed.distance)
}

pub(super) fn follow_paths_from(round: &mut Round<'_>, start: usize) {
    let relaxed = round.relaxed;
    for sign in [1.0, -1.0] {
        begin_sum(round, start);
        let (mut path, mut best) = (Path::default(), Path::default());
        for _ in 0..MOST_ROWS {
            if let Some(longer) = extended(round, &path, sign) {
                // A sum that brings more inflow than demand is passed over, unless it is the first.
                if longer.shortfall() >= path.shortfall() - 1e-9 * longer.demand || path.demand == 0.0 {
                    path = longer;
                }
            }
            if path.shortfall() > best.shortfall() + LEAST_SHORTFALL * path.demand {
                best.clone_from(&path);
            }
            // What flows out goes first. An inflow with a switch is what the cut is about.
            let loss = |term: Term| {
                let base = base_of(relaxed, term.variable);
                let size = term.coefficient.abs() * base.distance;
                match (sign * term.coefficient > 0.0) == base.is_upper {
                    true => 1e3 * size,
                    false if switch_of(relaxed, term.variable, base).is_some() => 0.0,
                    false => size,
                }
            };
            if !cancel_a_column(round, loss, true) {
                break;
            }
        }
        if best.demand > 0.0 {
            write(round, &best, Technique::PathCuts);
        }
    }
}

/// The inequality of a path whose one step is `sign * sum >= 0`.
pub(super) fn cut_from_demand(round: &mut Round<'_>, sign: f64, kind: Technique) {
    extended(round, &Path::default(), sign).into_iter().for_each(|path| write(round, &path, kind));
}

fn write(round: &mut Round<'_>, path: &Path, kind: Technique) {
    round.draft.begin(-path.demand, path.error, path.doubt);
    for (variable, base, coefficient) in path.inflows.iter().map(Inflow::term) {
        round.draft.add_slack(round.relaxed, variable, base, -coefficient);
    }
    round.finish_draft(kind);
}

/// The path with `sign * sum >= 0` as its next step, if that asks for more.
fn extended(round: &mut Round<'_>, path: &Path, sign: f64) -> Option<Path> {
    let relaxed = round.relaxed;
    let (mut demand, mut error, mut doubt) = (0.0, 0.0, 0.0);
    round.work += 2 * round.sum.len() as u64;
    for Term { variable, coefficient, size } in round.sum.terms() {
        let base = Some(base_of(relaxed, variable)).filter(|base| base.distance.is_finite())?;
        demand -= sign * coefficient * base.bound.constant;
        error += ROUNDING * size * relaxed.reach(variable).max(base.bound.constant.abs());
        doubt += coefficient.abs() * relaxed.tolerance(variable);
    }
    let step = demand - path.demand;
    if step <= 1e3 * (error + doubt) {
        return None;
    }
    let mut longer =
        Path { inflows: path.inflows.clone(), demand, error: path.error + error, doubt: path.doubt.max(doubt) };
    round.work += (round.sum.len() * (4 + path.inflows.len() / 4)) as u64;
    for Term { variable, coefficient, .. } in round.sum.terms() {
        let (base, (lower, upper)) = (base_of(relaxed, variable), relaxed.bounds(variable));
        let coefficient = sign * if base.is_upper { -coefficient } else { coefficient };
        if coefficient < 0.0 || lower == upper {
            continue;
        }
        match longer.inflows.iter_mut().find(|inflow| inflow.variable == variable) {
            Some(inflow) => {
                (inflow.coefficient, inflow.served) = (inflow.coefficient.max(coefficient), inflow.served + step)
            }
            None => {
                let switch = switch_of(relaxed, variable, base);
                longer.inflows.push(Inflow { variable, base, switch, coefficient, served: step });
            }
        }
    }
    Some(longer)
}
