//! Flow covers. A sum of rows is read as one node: flows in and out, each under a capacity that a binary may switch on.
//!
//! A cover is a set of arcs that, if full, would overload the node. It says which bound stands in for each flow and
//! which binaries are complemented. Rounding that knapsack gives the flow cover inequality, lifted.
//!
//! Reference: Q. Louveaux and L. A. Wolsey, "Lifting, superadditivity, mixed integer rounding and single node flow sets
//! revisited", 4OR 1(3), 173–207, 2003.

use super::knapsack::Knapsack;
use super::mir::round_knapsack;
use super::relaxed::{LEAST_FRACTION, Relaxed, Substitute};
use super::round::Round;
use super::sum::Term;
use crate::options::Technique;

struct Arc {
    variable: usize,
    /// The binary that switches it on, if any.
    switch: Option<usize>,
    /// The bound that is the capacity.
    bound: Option<Substitute>,
    /// The load that it adds to the node when full; negative for an arc that relieves the node.
    capacity: f64,
    flow: f64,
    openness: f64,
    is_in_cover: bool,
}

impl Arc {
    /// A flow is counted from its lower bound. `None` if it has no capacity.
    fn of(relaxed: &Relaxed<'_>, Term { variable, coefficient, .. }: Term) -> Option<Self> {
        let (lower, upper) = relaxed.bounds(variable);
        let flow = coefficient.abs() * (relaxed.values[variable] - lower);
        let arc = |switch: Option<usize>, bound, capacity: f64| {
            let openness = switch.map_or(1.0, |switch| relaxed.values[switch]);
            Self { variable, switch, bound, capacity: coefficient * capacity, flow, openness, is_in_cover: false }
        };
        if variable >= relaxed.columns || lower == upper || !lower.is_finite() {
            return None;
        }
        if relaxed.is_integer(variable) {
            return relaxed.structure.is_binary(variable).then(|| arc(Some(variable), None, 1.0));
        }
        let switched = relaxed.variable_bounds(variable, true).filter(|substitute| {
            let bound = substitute.bound;
            bound.constant == lower && bound.slope > 0.0 && relaxed.structure.is_binary(bound.integer)
        });
        match switched.min_by(|a, b| a.distance.total_cmp(&b.distance)) {
            Some(nearest) => Some(arc(Some(nearest.bound.integer), Some(nearest), nearest.bound.slope)),
            None => upper.is_finite().then(|| arc(None, Some(relaxed.simple(variable, true)), upper - lower)),
        }
    }

    /// What it takes from the violation to have the arc in the cover, and to have it out.
    fn losses(&self) -> (f64, f64) {
        let fullness = self.flow / self.capacity.abs();
        match self.switch {
            Some(_) => (1.0 - self.openness, self.openness),
            None => (1.0 - fullness, fullness),
        }
    }
}

/// Chooses the cover, and returns by how much it overloads the node.
fn choose_cover(arcs: &mut [Arc], room: f64) -> Option<f64> {
    // The search starts from the least load: no arc that adds any, and every arc that relieves.
    arcs.iter_mut().for_each(|arc| arc.is_in_cover = arc.capacity < 0.0);
    let mut overload = arcs.iter().map(|arc| arc.capacity.min(0.0)).sum::<f64>() - room;
    let price = |arc: &Arc| if arc.capacity > 0.0 { arc.losses().0 } else { arc.losses().1 };
    arcs.sort_by(|a, b| price(a).total_cmp(&price(b)));
    let least = 1e-6 * room.abs().max(1e-3);
    for arc in arcs {
        if overload > least && price(arc) > LEAST_FRACTION {
            break;
        }
        arc.is_in_cover ^= true;
        overload += arc.capacity.abs();
    }
    (overload > least).then_some(overload)
}

/// For `sign * sum <= 0`. Returns whether it found a cut.
pub(super) fn flow_cover(round: &mut Round<'_>, sign: f64) -> bool {
    let relaxed = round.relaxed;
    let (mut arcs, mut room) = (Vec::new(), 0.0);
    round.work += 4 * round.sum.len() as u64;
    for term in round.sum.terms().map(|term| Term { coefficient: sign * term.coefficient, ..term }) {
        let arc = Arc::of(relaxed, term);
        let base = if arc.is_some() { relaxed.bounds(term.variable).0 } else { relaxed.values[term.variable] };
        room -= term.coefficient * base;
        arcs.extend(arc);
    }
    let is_telling = |arc: &Arc| arc.bound.is_some() && arc.switch.is_some_and(|switch| relaxed.is_fractional(switch));
    if !arcs.iter().any(is_telling) {
        return false;
    }
    let Some(overload) = choose_cover(&mut arcs, room) else { return false };
    arcs.sort_unstable_by_key(|arc| arc.variable);
    let choose = |term: Term| {
        let Ok(index) = arcs.binary_search_by_key(&term.variable, |arc| arc.variable) else {
            return Knapsack::nearest_bound(relaxed, term);
        };
        let arc = &arcs[index];
        let is_lifted = match arc.capacity > 0.0 {
            true => arc.flow > (arc.capacity - overload).max(0.0) * arc.openness,
            false => arc.flow >= overload.min(-arc.capacity) * arc.openness,
        };
        let capacity = arc.bound.filter(|_| arc.is_in_cover || (is_lifted && arc.switch.is_some()));
        capacity.unwrap_or_else(|| relaxed.simple(term.variable, false))
    };
    round.work += 8 * round.sum.len() as u64;
    if !round.knapsack.load(relaxed, &round.sum, sign, choose) {
        return false;
    }
    let mut covered: Vec<usize> = arcs.iter().filter(|arc| arc.is_in_cover).filter_map(|arc| arc.switch).collect();
    covered.sort_unstable();
    for index in 0..round.knapsack.items.len() {
        let item = round.knapsack.items[index];
        if item.range == 1.0 && item.is_from_upper != covered.binary_search(&item.variable).is_ok() {
            round.knapsack.complement(index);
        }
    }
    round_knapsack(round, Technique::FlowCovers)
}
