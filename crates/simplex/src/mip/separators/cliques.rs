//! Cliques of the conflict graph, as cuts.

use super::cut::LEAST_EFFICACY;
use super::round::{Round, Separator};
use crate::lp::Lp;
use crate::mip::presolve::Literal;
use crate::options::{Technique, Techniques};

const MOST_SEEDS: usize = 200;

/// A violated clique is lifted with literals at 0 up to this size.
const LARGEST_LIFTED: usize = 50;

/// Grows a clique from each fractional literal, always by the neighbour of all that holds most.
pub(super) struct Cliques;

impl Separator for Cliques {
    fn techniques(&self) -> Techniques {
        Technique::CliqueCuts.into()
    }

    fn shares(&self) -> u64 {
        // The implied bounds leave most of their share.
        0
    }

    fn separate(&self, round: &mut Round<'_>, _: &mut Lp) {
        let (relaxed, graph) = (round.relaxed, &round.relaxed.structure.cliques);
        let share = |literal: Literal| literal.share(&relaxed.values);
        let fractional = (0..relaxed.columns).filter(|&j| relaxed.structure.is_binary(j) && relaxed.is_fractional(j));
        let mut seeds: Vec<Literal> =
            fractional.flat_map(|j| [false, true].map(|value| Literal::new(j, value))).collect();
        seeds.retain(|&seed| graph.neighbours(seed).next().is_some());
        seeds.sort_by(|&a, &b| share(b).total_cmp(&share(a)));
        let mut is_neighbour = vec![false; 2 * relaxed.columns];
        for seed in seeds.into_iter().take(MOST_SEEDS) {
            if round.is_spent() {
                return;
            }
            let mut candidates: Vec<Literal> = graph.neighbours(seed).collect();
            round.work += 4 * candidates.len() as u64;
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
                round.work +=
                    2 * graph.neighbours(next).map(|other| is_neighbour[other.index()] = false).count() as u64;
            }
            if total > 1.0 + LEAST_EFFICACY {
                round.draft.begin(1.0, 0.0, 0.0);
                for literal in clique {
                    round.draft.add_slack(
                        relaxed,
                        literal.column(),
                        relaxed.simple(literal.column(), !literal.value()),
                        1.0,
                    );
                }
                round.finish_draft(Technique::CliqueCuts);
            }
        }
    }
}
