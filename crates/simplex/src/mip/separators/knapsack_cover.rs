//! Lifted covers. The binaries of a cover do not all fit; an item outside it counts for as many of the cover's
//! heaviest as it outweighs.
//!
//! Reference: E. Balas, "Facets of the knapsack polytope", Mathematical Programming 8, 146–164, 1975.

use super::cut::LEAST_EFFICACY;
use super::knapsack::Item;
use super::round::Round;
use super::sum::Term;
use crate::options::Technique;
use crate::rounding::ROUNDING;

/// For `sign * sum <= 0`. Returns whether it found a cut.
pub(super) fn knapsack_cover(round: &mut Round<'_>, sign: f64) -> bool {
    let (relaxed, knapsack) = (round.relaxed, &mut round.knapsack);
    round.work += 6 * round.sum.len() as u64;
    let least_load = |term: Term| {
        let is_upper = term.coefficient < 0.0;
        relaxed.nearest[term.variable][usize::from(is_upper)]
    };
    if !knapsack.load(relaxed, &round.sum, sign, least_load) {
        return false;
    }
    for index in 0..knapsack.items.len() {
        match knapsack.items[index] {
            item if item.weight > 0.0 => {}
            item if item.range.is_finite() => knapsack.complement(index),
            _ => return false,
        }
    }
    // What the tolerances let through must not count as too heavy.
    let capacity = knapsack.capacity + 2.0 * (knapsack.error + knapsack.doubt) + 1e-9 * knapsack.capacity.abs();
    let Some(cover) = minimal_cover(&knapsack.items, capacity) else { return false };
    let mut heaviest: Vec<f64> = cover.iter().map(|&index| knapsack.items[index].weight).collect();
    heaviest.sort_by(|a, b| b.total_cmp(a));
    for index in 1..heaviest.len() {
        heaviest[index] += heaviest[index - 1];
    }
    let mut counts: Vec<f64> = (knapsack.items.iter())
        .map(|item| heaviest.partition_point(|&sum| sum <= item.weight * (1.0 + ROUNDING)) as f64)
        .collect();
    cover.iter().for_each(|&index| counts[index] = 1.0);
    let limit = cover.len() as f64 - 1.0;
    if knapsack.items.iter().zip(&counts).map(|(item, count)| item.value * count).sum::<f64>() < limit + LEAST_EFFICACY
    {
        return false;
    }
    round.draft.begin(limit, 0.0, 0.0);
    knapsack.write(relaxed, &mut round.draft, |index, _| counts[index]);
    round.finish_draft(Technique::KnapsackCovers)
}

/// Takes the binaries that are nearest to 1 until they are too heavy, then drops those that it can spare.
fn minimal_cover(items: &[Item], capacity: f64) -> Option<Vec<usize>> {
    let mut cover: Vec<usize> =
        (0..items.len()).filter(|&index| items[index].range == 1.0 && items[index].value > 0.0).collect();
    let price = |index: usize| (1.0 - items[index].value) / items[index].weight;
    cover.sort_by(|&a, &b| price(a).total_cmp(&price(b)));
    let mut weight = 0.0;
    let last = cover.iter().position(|&index| {
        weight += items[index].weight;
        weight > capacity
    })?;
    cover.truncate(last + 1);
    cover.sort_by(|&a, &b| items[a].value.total_cmp(&items[b].value));
    cover.retain(|&index| {
        let is_spare = weight - items[index].weight > capacity;
        weight -= if is_spare { items[index].weight } else { 0.0 };
        !is_spare
    });
    (!cover.is_empty()).then_some(cover)
}
