//! Lists the packings of at least some weight, depth first.
//!
//! A packing has at most one vertex of a clique. So if each of some cliques has a price, and each vertex weighs no more
//! than its cliques cost, then no packing outweighs all the prices together. A node *covers* as many of its candidates in
//! that way as it can for less than the weight that it lacks, and branches only on the others.

use super::set::Set;

/// About the nanoseconds for a node, for a clique, and for each word of a set in a clique.
const WORK_OF_A_NODE: u64 = 100;
const WORK_OF_A_CLIQUE: u64 = 14;
const WORK_OF_A_WORD: u64 = 2;

pub(super) struct Tree<const WORDS: usize> {
    /// From the root to the present node.
    path: Vec<Node<WORDS>>,
    /// The vertices with a positive weight.
    heavy: Set<WORDS>,
    /// During a cover: what is left of each weight, and the clique in hand.
    uncovered_weights: Vec<i32>,
    clique: Vec<usize>,
    pub work: u64,
}

struct Node<const WORDS: usize> {
    packing: Set<WORDS>,
    lacking: i32,
    /// The vertices that may yet join it, and those of them that are to be tried.
    candidates: Set<WORDS>,
    branches: Set<WORDS>,
    first_branches: usize,
}

/// What a step came to.
pub(super) enum Step<const WORDS: usize> {
    Found(Set<WORDS>),
    Moved,
    End,
}

impl<const WORDS: usize> Tree<WORDS> {
    /// It does not list the empty packing.
    pub fn new(neighbours: &[Set<WORDS>], weights: &[i32], least: i32) -> Self {
        let mut tree = Self {
            path: Vec::new(),
            heavy: (0..weights.len()).filter(|&vertex| weights[vertex] > 0).collect(),
            uncovered_weights: weights.into(),
            clique: Vec::new(),
            work: 0,
        };
        tree.enter(neighbours, weights, Set::EMPTY, (0..weights.len()).collect(), least);
        tree
    }

    pub fn step(&mut self, neighbours: &[Set<WORDS>], weights: &[i32]) -> Step<WORDS> {
        let Some(node) = self.path.last_mut() else { return Step::End };
        let Some(vertex) = node.branches.last() else {
            self.path.pop();
            return Step::Moved;
        };
        node.branches.remove(vertex);
        node.candidates.remove(vertex);
        let (mut packing, lacking) = (node.packing, node.lacking - weights[vertex]);
        packing.insert(vertex);
        let candidates = node.candidates.without(&neighbours[vertex]);
        self.enter(neighbours, weights, packing, candidates, lacking);
        if lacking <= 0 { Step::Found(packing) } else { Step::Moved }
    }

    /// As if the branches of a node were alike. The first are the largest, so it errs downwards.
    pub fn share_done(&self) -> f64 {
        self.path.iter().rev().fold(0.0, |below, node| {
            let finished = (node.first_branches - node.branches.len()).saturating_sub(1);
            (finished as f64 + below) / node.first_branches as f64
        })
    }

    fn enter(
        &mut self,
        neighbours: &[Set<WORDS>],
        weights: &[i32],
        packing: Set<WORDS>,
        candidates: Set<WORDS>,
        lacking: i32,
    ) {
        self.work += WORK_OF_A_NODE;
        let branches = if lacking > 0 {
            self.left_by_cover(neighbours, weights, candidates.and(&self.heavy), lacking - 1)
        } else {
            candidates
        };
        if branches != Set::EMPTY {
            self.path.push(Node { packing, lacking, candidates, branches, first_branches: branches.len() });
        }
    }

    /// Covers vertices by greedy cliques whose prices add up to the budget at most, and returns the others.
    fn left_by_cover(
        &mut self,
        neighbours: &[Set<WORDS>],
        weights: &[i32],
        mut open: Set<WORDS>,
        mut budget: i32,
    ) -> Set<WORDS> {
        let Self { uncovered_weights: uncovered, clique, work, .. } = self;
        open.vertices().for_each(|vertex| uncovered[vertex] = weights[vertex]);
        let mut left = Set::EMPTY;
        while let Some(first) = open.first() {
            if uncovered[first] > budget {
                open.remove(first);
                left.insert(first);
                continue;
            }
            clique.clear();
            clique.push(first);
            let (mut common, mut price) = (open.and(&neighbours[first]), uncovered[first]);
            while let Some(next) = common.first() {
                clique.push(next);
                common = common.and(&neighbours[next]);
                price = price.min(uncovered[next]);
            }
            budget -= price;
            for &vertex in clique.iter() {
                uncovered[vertex] -= price;
                open.remove_if(vertex, uncovered[vertex] == 0);
            }
            *work += WORK_OF_A_CLIQUE + WORK_OF_A_WORD * (WORDS * clique.len()) as u64 / 2;
        }
        left
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_lists_each_packing_that_is_heavy_enough_once() {
        const VERTICES: usize = 11;
        for seed in 0..300 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let (density, mut neighbours) = (random.f64(), vec![Set::<1>::EMPTY; VERTICES]);
            for (a, b) in (0..VERTICES).flat_map(|a| (0..a).map(move |b| (a, b))).filter(|_| random.f64() < density) {
                neighbours[a].insert(b);
                neighbours[b].insert(a);
            }
            let weights: Vec<i32> = (0..VERTICES).map(|_| random.i32(-3..10)).collect();
            let least = random.i32(-2..25);
            let members = |bits: usize| (0..VERTICES).filter(move |vertex| bits >> vertex & 1 == 1);
            let is_wanted = |&bits: &usize| {
                members(bits).all(|vertex| neighbours[vertex].and(&members(bits).collect()) == Set::EMPTY)
                    && members(bits).map(|vertex| weights[vertex]).sum::<i32>() >= least
            };
            let (mut tree, mut listed) = (Tree::new(&neighbours, &weights, least), Vec::new());
            loop {
                match tree.step(&neighbours, &weights) {
                    Step::Found(packing) => listed.push(packing.vertices().map(|vertex| 1 << vertex).sum::<usize>()),
                    Step::Moved => {}
                    Step::End => break,
                }
            }
            listed.sort_unstable();
            assert_eq!(listed, Vec::from_iter((1..1 << VERTICES).filter(is_wanted)), "seed {seed}");
        }
    }
}
