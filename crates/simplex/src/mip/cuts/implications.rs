//! The cuts that presolve has all but found: cliques of the conflict graph, and bounds that a binary implies.

use super::Separator;
use super::mir::LEAST_EFFICACY;
use crate::mip::presolve::Literal;
use crate::options::Technique;
use crate::problem::ROUNDING;

const MOST_SEEDS: usize = 200;

/// A violated clique is lifted with literals at 0 up to this size.
const LARGEST_LIFTED: usize = 50;

impl Separator<'_> {
    pub(super) fn implied_bound_cuts(&mut self) {
        let relaxed = self.relaxed;
        for (column, is_upper) in (0..relaxed.columns).flat_map(|column| [(column, false), (column, true)]) {
            for substitute in relaxed.variable_bounds(column, is_upper) {
                let bound = substitute.bound;
                let excess = (relaxed.values[column] - bound.at(&relaxed.values)) * if is_upper { 1.0 } else { -1.0 };
                self.work += 1;
                if excess > LEAST_EFFICACY * relaxed.units[column].hypot(bound.slope) {
                    self.draft.begin(0.0, ROUNDING * bound.slope.abs(), relaxed.tolerance(column));
                    self.draft.add_slack(relaxed, column, substitute, -1.0);
                    self.finish_draft(Technique::ImpliedBounds);
                }
            }
        }
    }

    /// Grows a clique from each fractional literal, always by the neighbour of all that holds most.
    pub(super) fn clique_cuts(&mut self) {
        let (relaxed, graph) = (self.relaxed, &self.relaxed.structure.cliques);
        let share = |literal: Literal| literal.share(&relaxed.values);
        let fractional = (0..relaxed.columns).filter(|&j| relaxed.structure.is_binary(j) && relaxed.is_fractional(j));
        let mut seeds: Vec<Literal> =
            fractional.flat_map(|j| [false, true].map(|value| Literal::new(j, value))).collect();
        seeds.retain(|&seed| graph.neighbours(seed).next().is_some());
        seeds.sort_by(|&a, &b| share(b).total_cmp(&share(a)));
        let mut is_neighbour = vec![false; 2 * relaxed.columns];
        for seed in seeds.into_iter().take(MOST_SEEDS) {
            if self.is_spent() {
                return;
            }
            let mut candidates: Vec<Literal> = graph.neighbours(seed).collect();
            self.work += 4 * candidates.len() as u64;
            candidates.sort_by(|&a, &b| share(a).total_cmp(&share(b)).then(a.cmp(&b)));
            candidates.dedup();
            let (mut clique, mut total) = (vec![seed], share(seed));
            while total + candidates.iter().map(|&literal| share(literal)).sum::<f64>() > 1.0 + LEAST_EFFICACY {
                let Some(next) = candidates.pop().filter(|&next| share(next) > 0.0 || clique.len() < LARGEST_LIFTED)
                else {
                    break;
                };
                clique.push(next);
                total += share(next);
                graph.neighbours(next).for_each(|other| is_neighbour[other.index()] = true);
                candidates.retain(|other| is_neighbour[other.index()]);
                self.work += 2 * graph.neighbours(next).map(|other| is_neighbour[other.index()] = false).count() as u64;
            }
            if total > 1.0 + LEAST_EFFICACY {
                self.draft.begin(1.0, 0.0, 0.0);
                for literal in clique {
                    self.draft.add_slack(
                        relaxed,
                        literal.column(),
                        relaxed.simple(literal.column(), !literal.value()),
                        1.0,
                    );
                }
                self.finish_draft(Technique::CliqueCuts);
            }
        }
    }
}
