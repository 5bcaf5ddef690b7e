//! The whole front of a set packing, by branch and bound on its graph of conflicts.
//!
//! Problem class: any number of objectives, over binaries whose rows only forbid pairs. Their relaxations are weak, and a
//! bound by cliques is nearly as good for a thousandth of the cost. The search region is kept as boxes. For the box below u,
//! and prices λ ≥ 0 that suit it, one *pass* lists
//!
//! ```text
//! { packings v : λ · z(v) ≤ λ · (u − 1) }
//! ```
//!
//! A packing in that box splits it, and ends the pass. Otherwise the pass proves it empty, with every other box that the
//! same inequality holds. A tabu search goes before each tree, so that few trees are begun in vain.
//!
//! Reference, for the bound: "A new upper bound for the maximum weight clique problem", European Journal of Operational
//! Research, 2018, doi:10.1016/j.ejor.2018.03.020.

mod graph;
mod set;
mod tabu;
mod tree;
mod weights;

use super::listing::Listing;
use super::program::BinaryProgram;
use super::workers::{Setback, Workers};
use crate::engine::Run;
use crate::geometry::dominance::{is_at_most, is_below};
use crate::geometry::region::Region;
use crate::numerics::dot;
use crate::settings::Algorithm;
use graph::{Choices, Graph};
use set::Set;
use tabu::Tabu;
use tree::{Step, Tree};
use weights::Weights;

/// The work between two looks at the limits, in about nanoseconds like all that follow.
const WORK_AT_ONCE: u64 = 200_000;

/// A tabu search has so many moves for each vertex, or this share of the work of the last tree if that is more.
const MOVES_FOR_A_VERTEX: u64 = 10;
const TABU_ONE_IN: u64 = 16;

/// The work to weigh a box against one coordinate of a known point.
const WORK_OF_A_COORDINATE: u64 = 150;

/// After so much work on one tree, the search is hopeless if the whole tree seems to need the second number.
const TELLING_WORK: u64 = 200_000_000;
const HOPELESS_WORK: f64 = 1e14;

/// The error says why the model does not fit.
pub(super) fn begin<'a>(run: &Run<'a>, program: &BinaryProgram) -> Result<Box<dyn Listing + 'a>, String> {
    let choices = Choices::new(program).map_err(|row| {
        let name = &run.instance.program.constraints[program.rows[row].constraint].name;
        format!("needs rows that only forbid pairs of binaries, as x + y + z <= 1 does, and `{name}` says more")
    })?;
    match choices.useful().count() {
        ..=256 => Ok(Box::new(Packing::<4>::new(run, program, choices))),
        257..=1024 => Ok(Box::new(Packing::<16>::new(run, program, choices))),
        1025..=4096 => Ok(Box::new(Packing::<64>::new(run, program, choices))),
        count => Err(format!("takes up to 4096 binaries, and the model has {count}")),
    }
}

struct Packing<'a, const WORDS: usize> {
    program: BinaryProgram,
    graph: Graph<WORDS>,
    /// The sum of the sizes of each objective's costs, or 1.
    spans: Vec<f64>,
    known: Known<WORDS>,
    pass: Option<Pass<WORDS>>,
    work_of_last_tree: u64,
    random: fastrand::Rng,
    workers: Workers<'a>,
}

/// In what a packing adds to each objective.
struct Known<const WORDS: usize> {
    region: Region,
    /// None dominates another.
    points: Vec<(Vec<i64>, Set<WORDS>)>,
}

impl<const WORDS: usize> Known<WORDS> {
    fn offer(&mut self, costs: &[i64], packing: Set<WORDS>) {
        if self.region.contains(costs) {
            self.region.insert(costs);
            self.points.retain(|other| !is_at_most(costs, &other.0));
            self.points.push((costs.into(), packing));
        }
    }
}

/// The search of one box.
struct Pass<const WORDS: usize> {
    bound: Vec<i64>,
    weights: Weights,
    tabu: Tabu<WORDS>,
    work_for_tabu: u64,
    tree: Tree<WORDS>,
}

impl<const WORDS: usize> Pass<WORDS> {
    fn work(&self) -> u64 {
        self.tabu.work + self.tree.work
    }
}

impl<'a, const WORDS: usize> Packing<'a, WORDS> {
    fn new(run: &Run<'a>, program: &BinaryProgram, choices: Choices) -> Self {
        let graph = Graph::new(program, choices);
        let sums = |part: fn(i64) -> i64| -> Vec<i64> {
            (0..graph.base.len()).map(|k| graph.costs.iter().map(|costs| part(costs[k])).sum()).collect()
        };
        let (least, greatest) = (sums(|cost| cost.min(0)), sums(|cost| cost.max(0)));
        let spans: Vec<f64> = least.iter().zip(&greatest).map(|(low, high)| (high - low).max(1) as f64).collect();
        let bound: Vec<i64> = (0..spans.len()).map(|k| greatest[k].min(program.caps[k] - graph.base[k]) + 1).collect();
        let mut known = Known { region: Region::between(&least, &bound), points: Vec::new() };
        let units: Vec<f64> = spans.iter().map(|span| 1.0 / span).collect();
        // The boxes that reach farthest go first, because their passes close others too.
        known
            .region
            .order_by(Box::new(move |bound| dot(&units, &Vec::from_iter(bound.iter().map(|&side| side as f64)))));
        if program.has_impossible_row() {
            known.region.prove(&bound);
        }
        known.offer(&vec![0; spans.len()], Set::EMPTY);
        let (random, workers) = (fastrand::Rng::with_seed(0), Workers::new(run));
        Self { program: program.clone(), graph, spans, known, pass: None, work_of_last_tree: 0, random, workers }
    }

    /// `None` if no box is left.
    fn next_pass(&self) -> Option<Pass<WORDS>> {
        let Self { graph, known, spans, .. } = self;
        let bound = known.region.bounds().next()?.to_vec();
        let points: Vec<&[i64]> = known.points.iter().map(|point| &point.0[..]).collect();
        let weights = Weights::for_box(&bound, &points, spans, &graph.costs);
        self.workers.count(WORK_OF_A_COORDINATE * ((points.len() + 1) * spans.len()) as u64);
        let heaviest = known.points.iter().max_by_key(|point| weights.least_in(&point.0));
        Some(Pass {
            tabu: Tabu::new(graph, &weights.of_vertices, heaviest.map_or(Set::EMPTY, |point| point.1)),
            work_for_tabu: (MOVES_FOR_A_VERTEX * graph.len().pow(2) as u64).max(self.work_of_last_tree / TABU_ONE_IN),
            tree: Tree::new(&graph.neighbours, &weights.of_vertices, weights.least_in(&bound)),
            bound,
            weights,
        })
    }

    /// Returns whether the pass goes on.
    fn step(&mut self, pass: &mut Pass<WORDS>) -> bool {
        let weights = &pass.weights.of_vertices;
        if pass.tabu.work < pass.work_for_tabu {
            pass.tabu.step(&self.graph, weights, &mut self.random);
            self.known.offer(&pass.tabu.costs, pass.tabu.packing);
            return !is_below(&pass.tabu.costs, &pass.bound);
        }
        match pass.tree.step(&self.graph.neighbours, weights) {
            Step::Moved => true,
            Step::Found(packing) => {
                let costs = self.graph.costs_of(packing);
                self.known.offer(&costs, packing);
                !is_below(&costs, &pass.bound)
            }
            Step::End => {
                self.close_boxes(pass);
                false
            }
        }
    }

    fn close_boxes(&mut self, Pass { bound, weights, .. }: &Pass<WORDS>) {
        let (region, least) = (&mut self.known.region, weights.least_in(bound));
        let listed: Vec<Vec<i64>> =
            region.bounds().filter(|own| weights.least_in(own) >= least).map(Vec::from).collect();
        listed.iter().for_each(|bound| region.prove(bound));
    }
}

impl<const WORDS: usize> Listing for Packing<'_, WORDS> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Packing
    }

    fn advance(&mut self) -> Result<bool, Setback> {
        self.workers.check_limits()?;
        let Some(mut pass) = self.pass.take().or_else(|| self.next_pass()) else { return Ok(true) };
        let (before, mut goes_on) = (pass.work(), true);
        while goes_on && pass.work() < before + WORK_AT_ONCE {
            goes_on = self.step(&mut pass);
        }
        self.workers.count(pass.work() - before);
        if goes_on {
            self.pass = Some(pass);
        } else if pass.tabu.work >= pass.work_for_tabu {
            tracing::debug!(?pass.bound, pass.tree.work, boxes = self.known.region.bounds().len(), "a tree has ended");
            self.work_of_last_tree = pass.tree.work;
        }
        Ok(false)
    }

    fn work(&self) -> u64 {
        self.workers.work()
    }

    fn is_hopeless(&self) -> bool {
        let mut trees = self.pass.iter().map(|pass| &pass.tree);
        trees.any(|tree| tree.work > TELLING_WORK && tree.work as f64 > HOPELESS_WORK * tree.share_done())
    }

    fn progress(&self) -> (f64, usize) {
        let (closed, open) = (self.known.region.proofs().len(), self.known.region.bounds().len());
        (closed as f64 / (closed + open).max(1) as f64, self.known.points.len())
    }

    fn solutions(&self) -> Box<dyn Iterator<Item = Vec<f64>> + '_> {
        Box::new(self.known.points.iter().map(|point| self.program.values_with(self.graph.items_of(point.1))))
    }
}
